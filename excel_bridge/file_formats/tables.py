"""Where a table stands on a sheet, and the two ways to find one: by a heading, or by what a column holds.

A reader brings only its own knowledge: what its keys look like, which rows are headings, and what a heading means.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple, TypeVar

from excel_bridge.file_formats.cell_numbers import NotANumber
from excel_bridge.file_formats.grid import Sheet, is_blank

T = TypeVar("T")
_SEARCHED_ROWS = 200


class Layout(NamedTuple):
    sheet: Sheet
    key: int  # the column that says what each row is: a code, an account, a date
    numeric: list[int]  # the columns that may hold its numbers; none where the headings choose them
    tiers: list[int]  # the rows of headings, from the top
    titles: Sequence[int]  # the other rows above the body
    body: range

    @property
    def heading_row(self) -> int:
        """The lowest tier. Without headings, the first row stands in."""
        return self.tiers[-1] if self.tiers else self.body.start

    def columns(self, meaning: Callable[[object], T | None]) -> list[tuple[T, int]]:
        """What each heading in the lowest tier means, with its column. One without a meaning is left out."""
        return [(own, column) for column, value in self.sheet.in_row(self.heading_row) if (own := meaning(value))]

    def with_tier(self, row: int) -> "Layout":
        tiers = sorted([*self.tiers, row])
        titles = [own for own in self.titles if own < tiers[-1] and own != row]
        return self._replace(tiers=tiers, titles=titles, body=range(tiers[-1] + 1, self.body.stop))

    def headed(self, is_heading: Callable[[int], bool]) -> "Layout":
        """Under the nearest row of headings, if there is one."""
        row = next(filter(is_heading, reversed(self.titles)), None)
        return self if row is None else self.with_tier(row)


def table_in(sheet: Sheet, key: int, numeric: list[int], body: range, top: int = 0) -> Layout:
    """A table whose body is known, and whose headings are still to be found among the rows from `top` on."""
    return Layout(sheet, key, numeric, [], range(top, body.start), body)


def table_under(sheet: Sheet, row: int, key: int = 0) -> Layout:
    return Layout(sheet, key, [], [row], range(row), range(row + 1, len(sheet.rows)))


def tables_headed(sheet: Sheet, is_key: Callable[[str], bool], rows: int = _SEARCHED_ROWS) -> Iterator[Layout]:
    """A table under each text that may head its key column, from the top."""
    for row, column, value in sheet.filled(range(rows)):
        if isinstance(value, str) and is_key(value):
            yield table_under(sheet, row, column)


def cells_by_column(sheet: Sheet, rows: Iterable[int], widest: int | None = None) -> dict[int, dict[int, object]]:
    """What each column holds in these rows, from the left and without blanks: to judge which are keys or numbers."""
    columns: dict[int, dict[int, object]] = defaultdict(dict)
    for row in rows:
        for column, value in enumerate(sheet.rows[row][:widest]):
            if not is_blank(value):
                columns[column][row] = value
    return dict(sorted(columns.items()))


def is_numeric(number: Decimal | NotANumber | None) -> bool:
    """While a table is sought its decimal mark is not known, so a number with two readings counts too."""
    return isinstance(number, Decimal) or bool(number and number.readings)


def counts_up(texts: Sequence[str]) -> bool:
    """As the numbers of rows or of periods do."""
    is_whole = len(texts) > 2 and all(map(str.isdecimal, texts))
    return is_whole and all(int(b) - int(a) == 1 for a, b in pairwise(texts))
