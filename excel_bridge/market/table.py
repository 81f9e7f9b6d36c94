"""Finding every series on a sheet, each with its name, its field and its own dates."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from string import digits

from excel_bridge.file_formats.grid import Sheet, TurnedSheet, text_of
from excel_bridge.file_formats.tables import counts_up
from excel_bridge.market import fields
from excel_bridge.market.axes import Axis, axes_of
from excel_bridge.market.dates import Written, written_date, written_year
from excel_bridge.market.dimensions import Dimensions
from excel_bridge.market.fields import Label
from excel_bridge.market.grids import unfolded
from excel_bridge.market.headings import header_row, labels_above, title_of, titles_of
from excel_bridge.market.values import bare, is_value
from excel_bridge.market.wording import place_in_words

_SEARCHED_ROWS = 60
_LONGEST_FLAG = 3


@dataclass(frozen=True, eq=False)
class DatedTable:
    sheet: Sheet
    date_column: int
    dates: dict[int, Written]  # by row
    header_row: int | None
    series: dict[str, tuple[int, list[int]]]  # by name: the column and the rows
    labels: dict[str, Label] = field(default_factory=dict)
    top: int = 0  # where its headings may start
    has_flags: bool = False  # Eurostat's bulk files put them after the number
    title: str = ""
    empty: tuple[str, ...] = ()  # the headings of columns without any value

    def notes(self, column: int | None = None) -> str:
        """All that stands above the data in the column of dates and in this one."""
        above = self.sheet.filled(range(self.top, min(self.dates)))
        return " ".join(text_of(value) for _, own, value in above if own in (column, self.date_column))

    def description(self, name: str) -> str:
        """The titles above a series, and the words that stand beside its first value."""
        column, rows = self.series[name]
        header = min(self.dates) if self.header_row is None else self.header_row
        beside = [own for own in self.sheet.rows[rows[0]] if isinstance(own, str) and len(own) > _LONGEST_FLAG]
        words = [own for own in beside if not written_date(own) and not is_value(own) and bare(own)]
        return " ; ".join([*titles_of(self.sheet, self.top, header, [self.date_column, column]), *words])

    def place(self, column: int) -> str:
        """'column C', or 'row 3' where the dates run across."""
        address = self.sheet.cell(0, column).address
        return f"row {address[1:]}" if isinstance(self.sheet, TurnedSheet) else f"column {address.rstrip(digits)}"


def find_tables(sheet: Sheet) -> list[DatedTable]:
    has_flags = bool(re.search(r"(?i)\\time", text_of(sheet.value(0, 0))))
    if grids := unfolded(sheet):
        return [table for grid in grids for table in _tables(grid, has_flags)]
    down = list(_tables(sheet, has_flags))
    if not _has_dates_across(sheet):
        return down
    across = list(_tables(TurnedSheet(sheet), has_flags))
    # A row of dates may also be no more than each column's first day.
    return max((down, across), key=lambda tables: max((len(set(own.dates.values())) for own in tables), default=0))


def find_table(sheet: Sheet) -> DatedTable | None:
    """The first of a sheet's tables."""
    return next(iter(find_tables(sheet)), None)


def _has_dates_across(sheet: Sheet) -> bool:
    for cells in sheet.rows[:_SEARCHED_ROWS]:
        sample = [value for value in cells[:_SEARCHED_ROWS] if value not in (None, "")]
        dates = {found for value in sample if (found := written_date(value) or written_year(value))}
        if len(dates) > max(1, len(sample) * 0.6) or len(dates) > _SEARCHED_ROWS / 2:
            return True
    return False


def _tables(sheet: Sheet, has_flags: bool) -> Iterator[DatedTable]:
    for axis in axes_of(sheet, has_flags):
        if (table := _table(axis, has_flags)).series:
            yield table


def _table(axis: Axis, has_flags: bool) -> DatedTable:
    layout, sheet, rows, header = axis.layout, axis.layout.sheet, list(axis.dates), header_row(axis.layout)
    heads = {column: text_of(sheet.value(header, column)) if header is not None else "" for column in layout.numeric}
    numeric = [column for column in heads if any(is_value(sheet.value(row, column), has_flags) for row in rows)]
    numeric = [column for column in numeric if len(numeric) < 2 or not _counts_rows(sheet, rows, column)]
    dimensions, title = Dimensions(axis, heads, numeric), title_of(axis)
    columns = dimensions.observed or [column for column in numeric if column not in dimensions.columns]
    above = labels_above(layout, header, columns, title)
    empty = tuple(
        text for column, text in heads.items() if text and all(bare(sheet.value(row, column)) is None for row in rows)
    )
    top = min(layout.titles, default=rows[0])
    table = DatedTable(sheet, layout.key, axis.dates, header, {}, {}, top, has_flags, title, empty)
    groups = dimensions.groups()
    for column in columns:
        for beside, own in groups:
            label = _joined(
                Label("", "", "") if dimensions.observed and dimensions.columns else above[column], beside, len(columns)
            )
            name = label.heading if label.subject in label.heading else f"{label.subject} {label.heading}".strip()
            name = name or place_in_words(table.place(column))
            name += f" ({table.place(column).split()[1]})" * (name in table.series)
            table.series[name], table.labels[name] = (column, own), label
    return table


def _joined(above: Label, beside: Label, columns: int) -> Label:
    """In a long table the rows name the share, so a column can only be one of its fields."""
    if not beside.subject and not beside.field:
        return above
    own_field = (
        beside.field or above.field or (above.heading if columns > 1 and not fields.is_generic(above.heading) else "")
    )
    return Label(beside.subject or above.subject, own_field, f"{above.heading} {beside.heading}".strip())


def _counts_rows(sheet: Sheet, rows: list[int], column: int) -> bool:
    texts = sheet.texts(column, rows[:_SEARCHED_ROWS])
    return texts[0] in ("0", "1", "01") and counts_up(list(texts))
