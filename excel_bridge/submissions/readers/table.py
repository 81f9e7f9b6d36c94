"""The plain layout: a row a code, a column a year."""

from decimal import Decimal
from difflib import get_close_matches

from excel_bridge.decisions.builder import slug
from excel_bridge.decisions.labels import code_labels
from excel_bridge.file_formats.cell_numbers import number_in
from excel_bridge.file_formats.grid import Sheet, is_blank, text_of
from excel_bridge.file_formats.tables import table_under
from excel_bridge.submissions.accounts import Accounts, code_name
from excel_bridge.submissions.findings import quoted
from excel_bridge.submissions.readers.collector import Collector
from excel_bridge.submissions.readers.header import ACTIVITY_WORDS, CODE_WORDS, Header, Heading, years_in
from excel_bridge.submissions.readers.names import activity_of, code_of
from excel_bridge.submissions.rubrics import SUMS
from excel_bridge.texts import texts

_TOTALS = {equation.total for equation in SUMS}
# Columns beside the amounts that may carry a year in their heading.
_ASIDE_WORDS = {"comment", "comments", "remark", "remarks", "note", "notes", "opmerking", "opmerkingen", "toelichting",
                "commentaire", "commentaires", "remarque", "remarques", "difference", "verschil", "ecart", "delta",
                "variation", "evolutie", "evolution", "change"}  # fmt: skip


def year_columns(collector: Collector, headings: list[Heading]) -> dict[int, Heading]:
    columns: dict[int, Heading] = {}
    for heading in headings:
        if not heading.year or heading.words & _ASIDE_WORDS:
            continue
        year = heading.year.year
        if year in columns:
            first = collector.sheet.cell(columns[year].row, columns[year].column)
            collector.report("year-repeated", heading.row, heading.column, year=year, first=first.address)
            continue
        columns[year] = heading
    for year in [year for year, heading in columns.items() if heading.year and heading.year.ends_elsewhere][:1]:
        collector.report("broken-year", columns[year].row, columns[year].column, year=year)
    return columns


def read_table(sheet: Sheet, header: Header, activity: str | None, scale: Decimal) -> Collector:
    body = range(header.bottom + 1, len(sheet.rows))
    coded = [row for row in body if code_of(sheet.value(row, header.key.column))]
    collector = Collector(sheet, scale, (sheet.value(row, own.column) for row in coded for own in header.years))
    columns = year_columns(collector, header.others)
    anchor, activity_column = sheet.cell(header.key.row, header.key.column), header.label_column(ACTIVITY_WORDS)
    for row in body:
        written = sheet.value(row, header.key.column)
        code = code_of(written)
        if code is None:
            if slug(text_of(written)) in CODE_WORDS:  # the header again, perhaps with other years
                headed = {own.column for own in header.others}
                found = [own for own in years_in(table_under(sheet, row)) if own.column in headed]
                columns = year_columns(collector, found) or columns
            else:
                _pass_over(collector, row, header.key.column, columns)
            continue
        own = activity
        if activity_column is not None:
            own = activity_of(text_of(sheet.heading(row, activity_column)))
            if own is None:
                collector.report("activity-unknown", row, activity_column)
                continue
        _read_row(collector, collector.of(own, anchor), code, row, header.key.column, columns)
    collector.finish()
    return collector


def _read_row(
    collector: Collector, accounts: Accounts, code: str, row: int, code_column: int, columns: dict[int, Heading]
) -> None:
    sheet = collector.sheet
    filled = {year for year, heading in columns.items() if not is_blank(sheet.value(row, heading.column))}
    if repeated := [(code, y) for y in filled if (code, y) in accounts.amounts or (code, y) in accounts.faulty]:
        collector.report("code-repeated", row, code_column, name=code_name(code), first=accounts.rows[code].address)
        accounts.faulty.update(repeated)
        return
    accounts.rows.setdefault(code, sheet.cell(row, code_column))
    for year, heading in columns.items():
        accounts.columns.setdefault(year, sheet.cell(heading.row, heading.column))
        if (code, year) not in accounts.amounts:
            collector.take(accounts, code, year, row, heading.column)
    if code in _TOTALS:
        typed = [columns[year].column for year in sorted(filled) if (row, columns[year].column) not in sheet.formulas]
        for column in typed if 2 * len(typed) < len(filled) else ():
            collector.report("typed-over-formula", row, column)


def _pass_over(collector: Collector, row: int, code_column: int, columns: dict[int, Heading]) -> None:
    """A row without a known code is a heading or a note, unless it holds amounts."""
    sheet = collector.sheet
    numeric = [h.column for h in columns.values() if isinstance(number_in(sheet.value(row, h.column), "."), Decimal)]
    written = text_of(sheet.value(row, code_column))
    if any(text_of(sheet.value(row, code_column + 1)) in label for label in texts("sheets", "sum_checks").values()):
        for column in numeric if sheet.formulas else ():
            if (row, column) not in sheet.formulas:
                collector.report("typed-over-formula", row, column)
    elif numeric and written:
        nearest = get_close_matches(slug(written), code_labels(), n=1, cutoff=0)[0]
        collector.report("code-unknown", row, code_column, text=quoted(written), nearest=nearest)
    elif numeric:
        collector.report("row-without-code", row, code_column)
