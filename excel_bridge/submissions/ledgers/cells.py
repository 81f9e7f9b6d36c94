"""A ledger's cell as an account number or as an amount."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from excel_bridge.file_formats.cell_numbers import LARGEST, NotANumber, number_in, table_mark
from excel_bridge.file_formats.tables import is_numeric

_NUMBER = r"(?:[0-9]{1,3}(?:[ ,][0-9]{3})+|[0-9]{2}(?: [0-9]{2})+)(?![0-9.-])|[0-9]+(?:[._-][0-9]+)*"
_LEADING = re.compile(rf"[\s*'\[(=\"]*(?:[A-Z][A-Z0-9]{{1,3}}/(?=[0-9]{{4}}))?({_NUMBER})[\])\"]?\s*(.*)", re.DOTALL)
_TRAILING = re.compile(r"([\W\d]*+.+)(?:[(\[]([0-9][0-9.]{2,}[0-9])[)\]]| [-–] ([0-9][0-9.]{2,}[0-9]))", re.DOTALL)
_RANGE = re.compile(r"([0-9]+) ?(/|\.\.+|[-–]|t/m|to|à) ?([0-9]+)")
_DATE = re.compile(r"[0-9]{4}-[01][0-9]-[0-3][0-9]|[0-3]?[0-9]([-/.])[0-3]?[0-9]\1(?:19|20)[0-9]{2}")
_ZERO_FRACTION, _REST_OF_AMOUNT = re.compile(",0+"), re.compile(r",[0-9]|%|-$|[eE][-+][0-9]")
_DEBIT_MARKS = {"d", "dr", "db", "dt", "deb", "debit", "debet", "débit", "s", "soll", "+"}
_CREDIT_MARKS = {"c", "cr", "ct", "cre", "cred", "credit", "crédit", "krediet", "h", "haben", "-"}
_MARKED = re.compile(r"\s*(?:(.*[0-9)])\s*\(?([^\W\d]+)\.?\)?|([^\W\d]+)\.?\s*([-(0-9].{2,}))\s*")
_PERIOD = re.compile(r"\s*(?:[0-9]{1,2}\.)?(?:19|20)[0-9]{2}\s*")  # 'Debit 2023' is a heading
_LONGEST_TEXT, _LONGEST_NUMBER = 300, 40
_SMALLEST = 0.0001  # that is written without an exponent


class Account(NamedTuple):
    number: str  # digits alone
    name: str = ""


def account_in(value: object) -> Account | None:
    """From 110000, '0000110000', '110.000', '110000 Capital' or 'Capital (110000)'. A range is no account."""
    if isinstance(value, str):
        found = Account(value) if value.isdigit() and value.isascii() else _account_in_text(value.strip())
        return found if found and len(found.number) <= _LONGEST_NUMBER else None
    if isinstance(value, int | float) and not isinstance(value, bool) and (value == 0 or _SMALLEST <= value < LARGEST):
        return Account(str(int(value)) if value == int(value) else f"{value:.15g}".replace(".", ""))
    return None


def _account_in_text(text: str) -> Account | None:
    text = text[:_LONGEST_TEXT].replace("\u00a0", " ")
    if text[:1].isdigit() and (_DATE.match(text) or _is_range(text)):
        return None
    if found := _LEADING.fullmatch(text):
        number, name = found[1], "" if _ZERO_FRACTION.fullmatch(found[2]) else found[2]
        if not number.isdigit():
            number = re.sub(r"(?<=^[0-9]{6})\.0$|[^0-9]", "", number)
        return None if _REST_OF_AMOUNT.match(name) else Account(number, name.strip("-–:| "))
    if found := _TRAILING.fullmatch(text):
        return Account((found[2] or found[3]).replace(".", ""), found[1].strip())
    return None


def _is_range(text: str) -> bool:
    if not (found := _RANGE.match(text)):
        return False
    first, joint, last = found.groups()
    if joint in "-–":
        return (
            len(first) == len(last)
            and last > first
            and (len(last) < 3 or last.endswith("99"))
            and not text[found.end() :].startswith("-")
        )
    return joint != "/" or len(first) < 4


def side_of(value: object) -> int | None:
    """1 for a mark that means debit, -1 for credit."""
    mark = value.strip().rstrip(".").lower() if isinstance(value, str) else ""
    return 1 if mark in _DEBIT_MARKS else -1 if mark in _CREDIT_MARKS else None


def _without_side(value: object) -> tuple[object, int | None]:
    if isinstance(value, str) and value.rstrip().endswith(("+", ">")):  # as in 12,00+ and <12.00>
        return value.strip().removesuffix("+").replace("<", "(").replace(">", ")"), None
    is_marked = isinstance(value, str) and len(value) < _LONGEST_TEXT and (found := _MARKED.fullmatch(value))
    if is_marked and found and not _PERIOD.fullmatch(found[1] or found[4]) and (side := side_of(found[2] or found[3])):
        return found[1] or found[4], side
    return value, None


def decimal_mark_of(values: Iterable[object]) -> str | None:
    return table_mark(_without_side(value)[0] for value in values if isinstance(value, str))


def amount_in(value: object, mark: str | None) -> Decimal | NotANumber | None:
    """Debit positive, where the cell says Dr or Cr."""
    body, side = _without_side(value)
    number = number_in(body, mark)
    return number * side if side and isinstance(number, Decimal) else number


def has_side(value: object) -> bool:
    return _without_side(value)[1] is not None


@lru_cache(maxsize=8192, typed=True)  # the same sample of cells is asked about many times
def is_number(value: object) -> bool:
    return is_numeric(amount_in(value, None))
