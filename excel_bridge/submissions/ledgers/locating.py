"""Finding a ledger on a sheet by what its columns hold: account numbers in one, amounts in others."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import Broken, Sheet, is_blank, sample_of, text_of
from excel_bridge.file_formats.tables import Layout as Layout
from excel_bridge.file_formats.tables import cells_by_column, counts_up, table_in
from excel_bridge.submissions.ledgers.account_column import accounts_in
from excel_bridge.submissions.ledgers.cells import account_in, is_number
from excel_bridge.submissions.ledgers.words import OF_AMOUNTS, SIDES, Role, roles_in
from excel_bridge.submissions.readers.names import year_of

_FARTHEST_HEADING, _WIDEST = 400, 120
_ENOUGH_ACCOUNTS = 30
_NO_ACCOUNTS = {Role.DETAIL, Role.YEAR, Role.PERIOD, Role.ENTITY}
_MOST_TIERS = 3


def _heading_above(sheet: Sheet, row: int, column: int) -> frozenset[Role]:
    for above in range(row - 1, max(row - _FARTHEST_HEADING, -1), -1):
        value = sheet.value(above, column)
        if isinstance(value, str) and value.strip() and not is_number(value):
            # Alone in its row, 'Boekjaar 2023' is a title, and heads no column of years.
            is_title = column == 0 and len(sheet.in_row(above)) == 1 and re.search("[0-9]", value)
            return roles_in(value) - {Role.YEAR, Role.PERIOD} if is_title else roles_in(value)
    return frozenset()


def key_columns(sheet: Sheet) -> list[int]:
    """The columns that may hold account numbers, the likeliest first."""
    columns = cells_by_column(sheet, sample_of(range(len(sheet.rows))), _WIDEST)
    scores = {column: _likeness(sheet, column, cells) for column, cells in columns.items()}
    return sorted((column for column in scores if scores[column]), key=lambda column: -scores[column])


def _likeness(sheet: Sheet, column: int, cells: dict[int, object]) -> float:
    accounts = zip(cells, accounts_in(list(cells.values())).numbers, strict=True)
    found = {row: own for row, own in accounts if own}
    if not found:
        return 0
    numbers = [number.lstrip("0") or "0" for number in found.values()]
    # A title may hold a number too, so the heading is looked for above the first few.
    headings = [_heading_above(sheet, row, column) for row in list(found)[:3]]
    is_named = any(Role.ACCOUNT in roles and not roles & SIDES and Role.DETAIL not in roles for roles in headings)
    texts = [text_of(cells[row]) for row in found]
    is_counter = _is_counter([int(number) for number in numbers], len(sheet.rows))
    negatives = sum(is_number(value) and text_of(value).strip("0123456789., ") != "" for value in cells.values())
    if not is_named and (is_counter or negatives > len(found) / 10 or headings[-1] & (_NO_ACCOUNTS | SIDES)):
        return 0
    uniform = Counter(map(len, numbers)).most_common(1)[0][1] / len(numbers)
    rising = sum(a <= b for a, b in pairwise(found.values())) / max(len(numbers) - 1, 1)
    classes = min(len({number[0] for number in numbers}), 4) / 4
    is_long = sum(len(number) > 2 for number in numbers) / len(numbers)
    score = min(len(set(numbers)), _ENOUGH_ACCOUNTS) * (1 + uniform + 2 * rising) * classes * (0.5 + is_long)
    with_cents = sum(bool(re.fullmatch(r"[0-9.]*\.[0-9]{1,2}", text)) for text in texts) > len(texts) / 2
    is_amount = with_cents or bool(headings[-1] & OF_AMOUNTS and not is_named)
    return score * (2 if is_named else 1) * (0.3 if is_amount else 1)


def _is_counter(numbers: list[int], height: int) -> bool:
    """Accounts may follow one another too, but they leap from class to class."""
    ordered, quarter = sorted(numbers), len(numbers) // 4
    follow = sum(b - a == 1 for a, b in pairwise(numbers)) > 0.8 * len(numbers)
    return len(numbers) > 4 and follow and ordered[-1 - quarter] - ordered[quarter] <= height


def _numeric_columns(sheet: Sheet, key: int, rows: Sequence[int]) -> list[int]:
    return [
        column
        for column, cells in cells_by_column(sheet, rows, _WIDEST).items()
        if column != key and 2 * sum(is_number(own) or isinstance(own, Broken) for own in cells.values()) >= len(cells)
    ]


def is_heading(sheet: Sheet, row: int, key: int, numeric: Sequence[int]) -> bool:
    """Words, dates, years or the numbers of periods stand over the amounts."""
    values = [value for column in numeric if not is_blank(value := sheet.value(row, column))]
    is_account = account_in(sheet.value(row, key)) is not None
    if any(isinstance(value, date) or (isinstance(value, str) and not is_number(value)) for value in values):
        return not is_account or (bool(year_of(sheet.value(row, key))) and not any(map(is_number, values)))
    labels = r"(?:19|20)[0-9]{2}(?:[.]?0?[01][0-9]?)?|0?[01]?[0-9][.]20[0-9]{2}"
    texts = [text_of(value) for value in values]
    return bool(values) and not is_account and (counts_up(texts) or all(re.fullmatch(labels, own) for own in texts))


def locate(sheet: Sheet, key: int) -> Layout | None:
    rows = sample_of(range(len(sheet.rows)))
    numbered = [row for row in rows if account_in(sheet.value(row, key))]
    if not _numeric_columns(sheet, key, numbered):  # an outline: each account heads the rows with its amounts
        numbered = [row + 1 for row in numbered if row + 1 < len(sheet.rows)]
    numeric = _numeric_columns(sheet, key, numbered)
    entries = [row for row in numbered if any(is_number(sheet.value(row, column)) for column in numeric)]
    if not entries:
        return None
    # A title's row can look like an account's, as an address beside a page number does.
    starts = {row: own for row in entries[:3] if (own := _headed(sheet, key, numeric, range(row, row))).tiers}
    first = next((row for row, own in starts.items() if _names_amounts(own)), min(starts, default=entries[0]))
    numeric = _numeric_columns(sheet, key, [row for row in numbered if row >= first])
    return layout_from(sheet, key, numeric, range(len(sheet.rows)), first)


def _names_amounts(layout: Layout) -> bool:
    return len(layout.columns(lambda value: roles_in(text_of(value)) & {*OF_AMOUNTS, Role.ACCOUNT})) > 1


def _headed(sheet: Sheet, key: int, numeric: list[int], body: range, top: int = 0) -> Layout:
    return table_in(sheet, key, numeric, body, top).headed(lambda row: is_heading(sheet, row, key, numeric))


def layout_from(sheet: Sheet, key: int, numeric: list[int], rows: range, first: int) -> Layout:
    """The ledger in these rows whose first account is in row `first`."""
    layout = _headed(sheet, key, numeric, range(first, rows.stop), rows.start)
    while 0 < len(layout.tiers) < _MOST_TIERS:
        below = layout.tiers[0]
        own = [text_of(sheet.value(below, column)) for column in numeric]
        is_bare = len(set(own)) < len(own) or is_blank(sheet.value(below, key))
        row = below - 1 - (is_bare and not sheet.in_row(below - 1))  # a rule may lie between
        if row < rows.start or not _is_tier(layout, row):
            break
        layout = layout.with_tier(row)
    return layout


def gist(heading: str) -> str:
    """'Debit (1)' and 'Debit (3)' are the same heading."""
    return folded(re.sub(r"\(.*\)", "", heading))


def _is_tier(layout: Layout, row: int) -> bool:
    """A title that happens to stand over a column adds nothing to that column's heading."""
    sheet, key, numeric, below = layout.sheet, layout.key, layout.numeric, layout.tiers[0]
    left, right = sorted((key, numeric[0]))
    if any(start[0] <= row <= end[0] and start[1] <= left and end[1] >= right for start, end in sheet.merged):
        return False
    lower = {column: gist(text_of(sheet.value(below, column))) for column in range(numeric[0], numeric[-1] + 2)}
    repeated = {text for text, count in Counter(lower.values()).items() if text and count > 1}
    shown = [column for column in lower if column != key and not is_blank(sheet.heading(row, column))]
    is_needed = any(
        lower[column] in repeated or roles_in(lower[column]) & SIDES if lower[column] else column in numeric
        for column in shown
    )
    beside = (text_of(v) for c, v in sheet.in_row(row) if c <= key and not is_blank(sheet.value(below, c)))
    is_title = any(not roles_in(text) & {Role.ACCOUNT, Role.NAME} for text in beside)
    return (is_needed or sum(column in numeric for column in shown) > 1) and (bool(repeated) or not is_title)


def is_ledger(sheet: Sheet, layout: Layout) -> bool:
    """Either the headings say so, or the numbers run over several classes of a chart of accounts."""
    found = accounts_in([sheet.value(row, layout.key) for row in sample_of(layout.body)])
    numbers = {number.lstrip("0") for number in found.numbers if number}
    named = {c: roles_in(text_of(v)) for row in layout.tiers for c, v in sheet.in_row(row)}
    roles = frozenset[Role]().union(*named.values())
    long = {number for number in numbers if len(number) > 2}
    if roles >= SIDES or Role.ACCOUNT in named.get(layout.key, ()):
        return True
    is_wide = len(long) > 4 and len({number[0] for number in long}) > 2
    return (is_wide and 2 * max(Counter(map(len, long)).values()) > len(long)) or (
        bool(long)
        and all(len(number) > 3 for number in numbers)
        and bool(roles & OF_AMOUNTS)
        and len({n[0] for n in long}) > 1
    )
