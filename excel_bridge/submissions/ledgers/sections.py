"""Several ledgers under each other on one sheet, such as one for each year."""

from collections.abc import Iterator

from excel_bridge.file_formats.grid import Sheet, text_of
from excel_bridge.file_formats.tables import Layout
from excel_bridge.submissions.ledgers.account_column import AccountColumn
from excel_bridge.submissions.ledgers.cells import is_number
from excel_bridge.submissions.ledgers.locating import is_heading, layout_from
from excel_bridge.submissions.ledgers.settling import settle
from excel_bridge.submissions.ledgers.titles import stated_periods, title_lines
from excel_bridge.submissions.ledgers.vectors import adjoining
from excel_bridge.submissions.readers.names import activity_of


def sections_of(sheet: Sheet, layout: Layout, accounts: AccountColumn) -> Iterator[Layout]:
    """A new ledger starts where the numbers start again, under another year, activity or heading."""
    current, numbers = layout, accounts.numbers
    for gap in adjoining(accounts.lacking(layout.body)):
        above, row = gap[0] - 1, gap[-1] + 1
        if above in layout.body and row in layout.body and numbers[row] < numbers[above]:
            totals = [own for own in gap if _holds_amounts(sheet, own, layout)]
            start = next((own for own in gap if own not in totals), row)
            following = layout_from(sheet, layout.key, layout.numeric, range(start, layout.body.stop), row)
            if _differs(sheet, following, current):
                yield current._replace(body=range(current.body.start, start))
                current = following._replace(tiers=following.tiers or current.tiers)
    yield current


def _holds_amounts(sheet: Sheet, row: int, layout: Layout) -> bool:
    has_number = any(is_number(sheet.value(row, column)) for column in layout.numeric)
    return has_number and not is_heading(sheet, row, layout.key, layout.numeric)


def activity_in_titles(sheet: Sheet, layout: Layout) -> str | None:
    return activity_of(" ".join(text_of(value) for _, values in title_lines(sheet, layout) for value in values))


def _differs(sheet: Sheet, new: Layout, old: Layout) -> bool:
    def stated(layout: Layout) -> list[object]:
        above = layout._replace(body=range(0))
        period = settle(stated_periods(title_lines(sheet, above)), (), ())
        lowest = [[text_of(sheet.value(row, column)) for column in layout.numeric] for row in layout.tiers[-1:]]
        return [period.year, period.last, activity_in_titles(sheet, layout), lowest]

    return any(own and own != other for own, other in zip(stated(new), stated(old), strict=True))
