"""How much room text and numbers take in Arial, in points."""

import re
from decimal import Decimal
from functools import cache, lru_cache

# Thousandths of the font size. Digits and most small letters take the usual width.
_USUAL, _CAPITAL, _BOLD = 556, 700, 1.08
_GROUPS = {222: "ijl'", 278: " ftI.,:;/![]\u00a0", 333: "r()-", 400: '*"', 500: "cksvxyz", 740: "w", 950: "mMW%@…→—"}
_WIDTHS = {letter: width for width, letters in _GROUPS.items() for letter in letters}
_DATE = "00/00/0000"


@cache
def _thousandths(letter: str) -> int:
    return _WIDTHS.get(letter, 1000 if ord(letter) > 0x2E7F else _CAPITAL if letter.isupper() else _USUAL)


@lru_cache(maxsize=4096)
def _ems(text: str) -> float:
    return sum(map(_thousandths, text)) / 1000


def text_width(text: str, size: float, *, bold: bool = False) -> float:
    return _ems(text) * size * (_BOLD if bold else 1)


def line_count(text: str, width: float, size: float, *, bold: bool = False) -> int:
    """As a spreadsheet wraps: at spaces, and inside a word only if that is wider than the cell."""
    room, lines = max(width / text_width(" ", size, bold=bold) * _ems(" "), 1), 0
    if "\n" not in text and _ems(text) < room - _ems(" "):
        return 1
    for paragraph in text.split("\n"):
        lines, used = lines + 1, -_ems(" ")
        for word in paragraph.split(" "):
            own = _ems(word)
            if used + _ems(" ") + own <= room:
                used += _ems(" ") + own
            else:
                more, rest = divmod(own, room)
                lines, used = lines + (used > 0) + int(more), rest
    return lines


def as_shown(value: object, number_format: str) -> str:
    """A cell's text, near enough to measure it."""
    if not isinstance(value, Decimal | float | int):
        return str(value)
    if "yy" in number_format:
        return _DATE
    decimals = len(found[1]) if (found := re.search(r"\.(0+)", number_format)) else 0
    signs = "".join(sign for sign in "%+*" if sign in number_format)
    return f"{value * 100 if '%' in signs else value:,.{decimals}f}{signs}".replace("%", " %")  # as French prints it
