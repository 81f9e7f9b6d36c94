"""From a sheet to a ledger's table: which rows are its lines, and which columns hold amounts and names."""

import re
from collections.abc import Collection, Iterator
from decimal import Decimal

from excel_bridge.file_formats.grid import Sheet, is_blank, sample_of, text_of
from excel_bridge.file_formats.tables import Layout
from excel_bridge.submissions.ledgers import words
from excel_bridge.submissions.ledgers.account_column import AccountColumn
from excel_bridge.submissions.ledgers.bulk import containing, has_any
from excel_bridge.submissions.ledgers.cells import decimal_mark_of, is_number, side_of
from excel_bridge.submissions.ledgers.headings import headings_of
from excel_bridge.submissions.ledgers.line_words import called_totals, carry_accounts_down
from excel_bridge.submissions.ledgers.locating import is_heading
from excel_bridge.submissions.ledgers.steps import in_steps
from excel_bridge.submissions.ledgers.table import Column, Table
from excel_bridge.submissions.ledgers.vectors import take, where, without
from excel_bridge.submissions.ledgers.words import OF_AMOUNTS, SIDES, Role

_NO_WORDING = re.compile(r"[0-9\s]+")
_LABELS = {Role.YEAR, Role.PERIOD, Role.DETAIL, Role.ENTITY, Role.COUNT, Role.ACCOUNT}


def read_lines(
    sheet: Sheet, layout: Layout, accounts: AccountColumn, scale: Decimal, wanted: Collection[int] = ()
) -> Table:
    """`wanted` are the columns that a mapping says hold amounts."""
    width = max(
        max(len(sheet.rows[row]) for row in [*layout.tiers, *sample_of(layout.body)]),
        layout.numeric[-1] + 1,
        *(own + 1 for own in wanted),
    )
    headings = headings_of(sheet, layout, width)
    rows = without(layout.body, list(_rows_passed_over(sheet, layout, accounts)))
    columns = [Column(sheet, rows, index, headings[index]) for index in range(width)]
    key = columns.pop(layout.key)
    numbered = [line for line in sample_of(range(len(rows))) if accounts.numbers[rows[line]]]
    found = _amount_columns(columns, layout, numbered)
    amounts = [column for column in columns if column in found or column.index in wanted]
    labels = [column for column in columns if column not in amounts and has_any(column.cells)]
    mark = decimal_mark_of(column.cells[line] for column in amounts for line in sample_of(range(len(rows))))
    for column in amounts:
        column.steps, column.problems = in_steps(column.cells, mark, 4 + scale.adjusted())
        if mark is None and any(problem.readings for problem in column.problems.values()):
            mark = decimal_mark_of(value for own in amounts for value in own.cells)
            column.steps, column.problems = in_steps(column.cells, mark, 4 + scale.adjusted())
    has_names = 2 * sum(bool(accounts.names[rows[line]]) for line in numbered) > len(numbered)
    name_column = None if has_names else _names(labels, numbered)
    names = name_column.texts if name_column else accounts.names.take(rows)
    numbers, padded_to = accounts.numbers.take(rows).coded().unpadded()
    table = Table(sheet, layout, key, rows, numbers, names, amounts, labels, name_column, set(), set(), padded_to)
    bare = where(table.lines, lambda length: length == 0, take(accounts.numbers.lengths, rows))
    table.totals = called_totals(table, bare)
    carry_accounts_down(table, without(bare, table.totals))
    return table


def _rows_passed_over(sheet: Sheet, layout: Layout, accounts: AccountColumn) -> Iterator[int]:
    """The headings of groups and of pages."""

    def wording(row: int) -> str:
        return _NO_WORDING.sub("", "".join(map(text_of, sheet.rows[row])))

    above = {wording(row) for row in (*layout.titles, *layout.tiers)} - {""}
    with_numbers = {tuple(map(text_of, sheet.rows[row])) for row in (*layout.titles, *layout.tiers)}
    # A title such as '1000 Brussels' looks like an account with its name.
    names = filter(None, (accounts.names[row] for row in (*layout.titles, *layout.tiers)))
    hints = tuple({max(re.findall("[!-/:-~]+", name.lower()), key=len, default="") for name in names} - {""})
    for row in containing(sheet.texts(layout.key, range(layout.body.stop)), hints) if hints else ():
        if row in layout.body and accounts.names[row] and wording(row) in above and not _has_cents(sheet, row, layout):
            yield row
    for row in accounts.lacking(layout.body):
        if any(is_number(sheet.value(row, column)) for column in layout.numeric):
            is_page = wording(row) in above or words.PAGE.search(" ".join(map(text_of, sheet.rows[row])))
            is_repeated = tuple(map(text_of, sheet.rows[row])) in with_numbers
            if is_repeated or (is_page and not _has_cents(sheet, row, layout)):
                yield row
        elif is_heading(sheet, row, layout.key, layout.numeric) or all(
            is_blank(sheet.value(row, column)) for column in layout.numeric
        ):
            yield row


def _has_cents(sheet: Sheet, row: int, layout: Layout) -> bool:
    """Whether a row holds more than a page number or a year."""
    values = (sheet.value(row, column) for column in layout.numeric)
    return any(is_number(value) and not re.fullmatch("[0-9]{1,4}", text_of(value)) for value in values)


def _amount_columns(columns: list[Column], layout: Layout, numbered: list[int]) -> list[Column]:
    def is_whole(column: Column) -> bool:
        return all(re.fullmatch("[0-9]*", text_of(column.cells[line])) for line in numbered)

    def is_label(column: Column) -> bool:
        roles, texts = column.heading.roles, {text_of(column.cells[line]) for line in numbered} - {""}
        periods = r"(?:19|20)[0-9]{2}(?:\.?0?[01]?[0-9])?|0{0,2}1?[0-9](?:\.20[0-9]{2})?"
        if roles & (OF_AMOUNTS - {Role.OPENING, Role.MOVEMENT}) or column.heading.period.year:
            return False
        if (
            texts - {"0"}
            and all(re.fullmatch(periods, text) for text in texts)
            and (len(numbered) > 4 or roles & _LABELS)
        ):
            return True
        is_named = roles & (_LABELS - {Role.YEAR, Role.PERIOD} | {Role.NAME})
        return bool(is_named and (is_whole(column) or Role.DETAIL in roles)) or (
            not roles & OF_AMOUNTS
            and others_have_cents
            and is_whole(column)
            and len({len(t) for t in texts}) == 1
            and len(texts) < len(numbered) / 2
            and texts != {"0"}
        )

    def is_flag(column: Column) -> bool:
        return any(side_of(column.cells[line]) and column.cells[line] != "-" for line in numbered)

    numeric = [column for column in columns if column.index in layout.numeric]
    others_have_cents = not all(map(is_whole, numeric))
    found = [column for column in numeric if not is_label(column) and not is_flag(column)]
    # A column that its heading calls one of amounts counts as one, even when it is empty or full of faults.
    named = SIDES | {Role.OPENING, Role.CLOSING}
    others = [c for c in columns if c not in numeric and c.heading.roles & named and not is_flag(c)]
    others = [c for c in others if not any(re.search(r"[^\W\d]{4}", text_of(c.cells[line])) for line in numbered[:9])]
    return sorted([*found, *others], key=lambda column: column.index)


def _names(labels: list[Column], numbered: list[int]) -> Column | None:
    def variety(column: Column) -> float:
        texts = {text for line in numbered if re.search(r"[^\W\d]{2}", text := text_of(column.cells[line]))}
        roles = column.heading.roles
        weight = (
            0 if roles & {Role.DETAIL, Role.ACTIVITY, Role.CURRENCY} else 3 if roles & {Role.NAME, Role.ACCOUNT} else 1
        )
        return len(texts) * weight if weight > 1 or 4 * len(texts) > min(len(numbered), 100) else 0

    best = max(labels, key=variety, default=None)
    return best if best and variety(best) else None
