"""Finding a ledger on a sheet by what its columns hold: account numbers in one, amounts in others."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from excel_bridge.engine.text import folded
from excel_bridge.file_formats.cell_numbers import NotANumber
from excel_bridge.file_formats.grid import Broken, Sheet, is_blank, sample_of, text_of
from excel_bridge.submissions.ledgers.cells import account_in, accounts_in, amount_in
from excel_bridge.submissions.ledgers.words import OF_AMOUNTS, SIDES, Role, roles_in
from excel_bridge.submissions.readers.names import year_of

_FARTHEST_HEADING, _WIDEST = 400, 120
_ENOUGH_ACCOUNTS = 30
_NO_ACCOUNTS = {Role.DETAIL, Role.YEAR, Role.PERIOD, Role.ENTITY}
_MOST_TIERS = 3


class Layout(NamedTuple):
    key: int  # the column of accounts
    numeric: list[int]  # the columns that hold numbers
    tiers: list[int]  # the rows of headings, from the top
    titles: list[int]
    body: range


@lru_cache(maxsize=8192, typed=True)  # the same sample of cells is asked about many times
def is_number(value: object) -> bool:
    number = amount_in(value, None)
    return isinstance(number, Decimal) or (isinstance(number, NotANumber) and bool(number.readings))


def _heading_above(sheet: Sheet, row: int, column: int) -> frozenset[Role]:
    above = (sheet.value(own, column) for own in range(row - 1, max(row - _FARTHEST_HEADING, -1), -1))
    words = (value for value in above if isinstance(value, str) and value.strip() and not is_number(value))
    return roles_in(next(words, ""))


def key_columns(sheet: Sheet) -> list[int]:
    """The columns that may hold account numbers, the likeliest first."""
    rows = sample_of(range(len(sheet.rows)))
    width = min(max((len(sheet.rows[row]) for row in rows), default=0), _WIDEST)
    scores = {column: _likeness(sheet, rows, column) for column in range(width)}
    return sorted((column for column in scores if scores[column]), key=lambda column: -scores[column])


def _likeness(sheet: Sheet, rows: Sequence[int], column: int) -> float:
    cells = {row: value for row in rows if not is_blank(value := sheet.value(row, column))}
    found = {row: own for row, own in zip(cells, accounts_in(list(cells.values())).numbers, strict=True) if own}
    if not found:
        return 0
    numbers = [number.lstrip("0") or "0" for number in found.values()]
    # A title may hold a number too, so the heading is looked for above the first few.
    headings = [_heading_above(sheet, row, column) for row in list(found)[:3]]
    is_named = any(Role.ACCOUNT in roles and not roles & SIDES and Role.DETAIL not in roles for roles in headings)
    texts = [text_of(cells[row]) for row in found]
    is_counter = len(numbers) > 4 and sum(int(b) - int(a) == 1 for a, b in pairwise(numbers)) > 0.8 * len(numbers)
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


def _numeric_columns(sheet: Sheet, key: int, rows: Sequence[int]) -> list[int]:
    filled, numbers = Counter[int](), Counter[int]()
    for row in rows:
        for column, value in enumerate(sheet.rows[row][:_WIDEST]):
            if column != key and not is_blank(value):
                filled[column] += 1
                numbers[column] += is_number(value) or isinstance(value, Broken)
    return sorted(column for column in filled if 2 * numbers[column] >= filled[column])


def is_heading(sheet: Sheet, row: int, key: int, numeric: Sequence[int]) -> bool:
    """Words, dates, years or the numbers of periods stand over the amounts."""
    values = [value for column in numeric if not is_blank(value := sheet.value(row, column))]
    is_account = account_in(sheet.value(row, key)) is not None
    if any(isinstance(value, date) or (isinstance(value, str) and not is_number(value)) for value in values):
        return not is_account or (bool(year_of(sheet.value(row, key))) and not any(map(is_number, values)))
    labels = r"(?:19|20)[0-9]{2}(?:[.]?0?[01][0-9]?)?|0?[01]?[0-9][.]20[0-9]{2}"
    texts = [text_of(value) for value in values]
    counts_up = (
        len(texts) > 2 and all(map(str.isdigit, texts)) and all(int(b) - int(a) == 1 for a, b in pairwise(texts))
    )
    return bool(values) and not is_account and (counts_up or all(re.fullmatch(labels, text) for text in texts))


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
    starts = [row for row in entries[:3] if _heading_row(sheet, row, key, numeric) is not None] or entries[:1]
    first = next((row for row in starts if _names_amounts(sheet, _heading_row(sheet, row, key, numeric))), starts[0])
    numeric = _numeric_columns(sheet, key, [row for row in numbered if row >= first])
    return layout_from(sheet, key, numeric, range(len(sheet.rows)), first)


def _names_amounts(sheet: Sheet, row: int | None) -> bool:
    cells = sheet.filled(range(row, row + 1)) if row is not None else ()
    return sum(bool(roles_in(text_of(value)) & {*OF_AMOUNTS, Role.ACCOUNT}) for _, _, value in cells) > 1


def _heading_row(sheet: Sheet, first: int, key: int, numeric: Sequence[int], top: int = 0) -> int | None:
    return next((row for row in range(first - 1, top - 1, -1) if is_heading(sheet, row, key, numeric)), None)


def layout_from(sheet: Sheet, key: int, numeric: list[int], rows: range, first: int) -> Layout:
    """The ledger in these rows whose first account is in row `first`."""
    lowest = _heading_row(sheet, first, key, numeric, rows.start)
    if lowest is None:
        return Layout(key, numeric, [], list(range(rows.start, first)), range(first, rows.stop))
    tiers = sorted([*_upper_tiers(sheet, lowest, key, numeric, rows.start), lowest])
    titles = [row for row in range(rows.start, lowest) if row not in tiers]
    return Layout(key, numeric, tiers, titles, range(lowest + 1, rows.stop))


def _upper_tiers(sheet: Sheet, lowest: int, key: int, numeric: Sequence[int], top: int) -> Iterator[int]:
    below = lowest
    for _ in range(_MOST_TIERS - 1):
        own = [text_of(sheet.value(below, column)) for column in numeric]
        is_bare = len(set(own)) < len(own) or is_blank(sheet.value(below, key))
        row = below - 1 - (is_bare and not any(sheet.filled(range(below - 1, below))))  # a rule may lie between
        if row < top or not _is_tier(sheet, row, below, key, numeric):
            return
        yield (below := row)


def _is_tier(sheet: Sheet, row: int, below: int, key: int, numeric: Sequence[int]) -> bool:
    """A title that happens to stand over a column adds nothing to that column's heading."""
    if any(
        a[0] <= row <= b[0] and a[1] <= min(key, numeric[0]) and b[1] >= max(key, numeric[0]) for a, b in sheet.merged
    ):
        return False
    span = range(numeric[0], numeric[-1] + 2)
    lower = [folded(re.sub(r"\(.*\)", "", text_of(sheet.value(below, column)))) for column in span]
    shown = [n for n, column in enumerate(span) if column != key and not is_blank(sheet.heading(row, column))]
    is_needed = any(
        lower.count(lower[n]) > 1 or (not lower[n] and span[n] in numeric) or roles_in(lower[n]) & SIDES
        for n in shown
        if lower[n] or span[n] in numeric
    )
    beside = (
        text_of(v) for _, c, v in sheet.filled(range(row, row + 1)) if c <= key and not is_blank(sheet.value(below, c))
    )
    is_title = any(not roles_in(text) & {Role.ACCOUNT, Role.NAME} for text in beside)
    repeats = len(set(filter(None, lower))) < len(list(filter(None, lower)))
    return (is_needed or sum(span[n] in numeric for n in shown) > 1) and (repeats or not is_title)


def is_ledger(sheet: Sheet, layout: Layout) -> bool:
    """Either the headings say so, or the numbers run over several classes of a chart of accounts."""
    found = accounts_in([sheet.value(row, layout.key) for row in sample_of(layout.body)])
    numbers = {number.lstrip("0") for number in found.numbers if number}
    named = {c: roles_in(text_of(v)) for row in layout.tiers for _, c, v in sheet.filled(range(row, row + 1))}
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
