"""The sums of Belgian annual accounts."""

from typing import NamedTuple


class Sum(NamedTuple):
    total: str
    parts: dict[str, int]  # each with its sign
    on_the_face: bool  # part of the balance sheet's own arithmetic, so it must hold with whatever rows are given


def _sum(equation: str, on_the_face: bool = False) -> Sum:
    total, _, *parts = equation.split()
    return Sum(total, {part.lstrip("-"): -1 if part.startswith("-") else 1 for part in parts}, on_the_face)


# Parts come before the totals that use them.
SUMS = (
    _sum("22/27 = 22 23 24 25 26 27"),
    _sum("3 = 30/36 37"),
    _sum("40/41 = 40 41"),
    _sum("10/15 = 10/11 12 13 14 15 -19"),
    _sum("42/48 = 42 43 44 45 46 47/48"),
    _sum("70/76A = 70 71 72 74 76A"),
    _sum("21/28 = 21 22/27 28", True),
    _sum("29/58 = 29 3 40/41 50/53 54/58 490/1", True),
    _sum("17/49 = 17 42/48 492/3", True),
    _sum("20/58 = 20 21/28 29/58", True),
    _sum("10/49 = 10/15 16 17/49", True),
)
BALANCE = _sum("20/58 = 10/49", True)

# The National Bank's full model also reports these. Its abridged models leave parts out.
FULL_MODEL_SUMS = tuple(
    map(
        _sum,
        (
            "21 = 210 211 212 213",
            "28 = 280/1 282/3 284/8",
            "29 = 290 291",
            "30/36 = 30/31 32 33 34 35 36",
            "50/53 = 50 51/53",
            "10/11 = 10 11 110 111",
            "13 = 130/1 132 133",
            "16 = 160/5 168",
            "17 = 170/4 175 176 178/9",
            "43 = 430/8 439",
            "44 = 440/4 441",
            "45 = 450/3 454/9",
            "60 = 600/8 609",
            "60/66A = 60 61 62 630 631/4 635/8 640/8 649 66A",
            "65/66B = 65 66B",
            "75/76B = 75 76B",
            "9901 = 70/76A -60/66A",
            "9903 = 9901 75/76B -65/66B",
            "9904 = 9903 780 -680 -67/77",
        ),
    )
)
# Rubrics that nearly every set of accounts leaves out.
SELDOM_USED = {"20", "19", "15", "12", "37", "71", "72", "76A"}


def may_be_negative(code: str) -> bool:
    return code in ("10/15", "14", "71", "54/58") or code.startswith(
        ("balance_", "regulatory_fund", "corrected_equity")
    )
