"""A column of amounts as whole numbers of the smallest step, which add up exactly."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from operator import lt
from typing import NamedTuple

from excel_bridge.file_formats.cell_numbers import LARGEST, NotANumber
from excel_bridge.submissions.ledgers.bulk import MOST_DIGITS, NINES, is_packed, shapes_of
from excel_bridge.submissions.ledgers.cells import amount_in, has_side
from excel_bridge.submissions.ledgers.vectors import Ints, compact, products, replaced, take, where

_NOT_DIGITS = bytes(set(range(256)).difference(b"0123456789"))


class _Reading(NamedTuple):
    """How all cells of one shape are read, so that each need not be parsed."""

    unit: int  # the steps that the last digit is worth, with the cell's sign
    least: int  # digits that make a lower number are read otherwise: 0.123 has no thousands


_ONE_BY_ONE = _Reading(0, 10**MOST_DIGITS)


@lru_cache(maxsize=4096)
def _reading_of(shape: bytes, mark: str | None, places: int) -> _Reading:
    text, count = shape.decode(), shape.count(b"9")

    def unit_in(example: str) -> Fraction | None:
        number, digits = amount_in(example, mark), int(re.sub("[^0-9]", "", example))
        return Fraction(number) * 10**places / digits if isinstance(number, Decimal) and digits else None

    if not count:
        return _ONE_BY_ONE if amount_in(text, mark) else _Reading(0, 0)
    may_be_year = has_side(text) and re.search("(?<!9)9999(?![9.,])", text)  # 'Debit 2023' is no amount
    if count > MOST_DIGITS or may_be_year or re.search("9[eE][-+]?9", text):
        return _ONE_BY_ONE
    if not (unit := unit_in(text)) or unit.denominator > 1:
        return _ONE_BY_ONE
    return _Reading(int(unit), 0 if count == 1 or unit_in(text.replace("9", "0", 1)) == unit else 10 ** (count - 1))


def in_steps(cells: Sequence[object], mark: str | None, places: int) -> tuple[Ints, dict[int, NotANumber]]:
    """The steps on each line, and the cells that are no amount."""
    if not is_packed(cells):
        steps, problems = _one_by_one(cells, mark, places)
        return compact(steps), problems
    shapes, digits = shapes_of(cells)
    readings = [_reading_of(shape, mark, places) for shape in shapes.distinct]
    odd = where(range(len(cells)), lt, digits, take([own.least for own in readings], shapes.codes))
    steps, problems = _one_by_one(cells.pick(odd), mark, places)
    plain = products(digits, take([own.unit for own in readings], shapes.codes))
    return replaced(plain, odd, steps), {odd[at]: problem for at, problem in problems.items()}


def _one_by_one(cells: Iterable[object], mark: str | None, places: int) -> tuple[list[int], dict[int, NotANumber]]:
    factor: int = 10**places
    problems = {}

    def steps_in(line: int, value: object) -> int:
        if type(value) is float and abs(value) * factor < LARGEST:
            return round(value * factor)
        if type(value) is str:
            reading = _reading_of((raw := value.encode(errors="replace")).translate(NINES), mark, places)
            if reading is not _ONE_BY_ONE and (digits := int(raw.translate(None, _NOT_DIGITS) or 0)) >= reading.least:
                return digits * reading.unit
        if isinstance(number := amount_in(value, mark), NotANumber):
            problems[line] = number
            return 0
        return round((number or 0) * factor)

    return [0 if value in (None, "") else steps_in(line, value) for line, value in enumerate(cells)], problems
