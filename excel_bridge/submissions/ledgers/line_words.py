"""What a line's words add: that it is a total, or that it goes on with the account above."""

from array import array
from collections.abc import Sequence
from dataclasses import replace

from excel_bridge.file_formats.grid import is_blank
from excel_bridge.submissions.ledgers import words
from excel_bridge.submissions.ledgers.bulk import containing, examples_of
from excel_bridge.submissions.ledgers.numbering import Numbering
from excel_bridge.submissions.ledgers.table import Table
from excel_bridge.submissions.ledgers.vectors import Ints, select


def called_totals(table: Table, bare: Ints) -> set[int]:
    """`bare` are the lines without a number."""
    totals = {
        line
        for line in bare
        if words.TOTAL.search(text := table.words_on(line))
        or (words.CARRIED.search(text) and not words.RESULT.search(text))
    }
    for column in (table.key, *table.labels):
        own = set(_lines_that_say_total(column.texts))
        # A column that names each account's class marks nothing.
        if len(own.difference(bare)) < 0.8 * (len(table.rows) - len(bare)):
            totals |= own
    return totals


def _lines_that_say_total(texts: Sequence[str]) -> Ints:
    lines = containing(texts, words.TOTAL_HINTS)
    return select(lines, examples_of(texts, lines).each(lambda text: bool(words.TOTAL.search(text))))


def carry_accounts_down(table: Table, loose: Ints) -> None:
    """An account that is split over several rows may be named on the first alone."""
    accounts, names, details = table.accounts, table.names, table.details
    if not loose or (loose[0] == 0 and not names[0] and any(column.cells[0] for column in details)):
        return  # where the rows of detail come first, the account's own row is their total

    def is_bare(line: int) -> bool:
        return all(is_blank(column.cells[line]) for column in table.amounts)

    headed = {line - 1 for line in loose if line and accounts[line - 1] and is_bare(line - 1)}
    before = Numbering(accounts, table.totals)
    is_outline = bool(headed) and 2 * len(headed) > sum(accounts[line] not in before.stems for line in before.entries)
    parent, done, codes = None, -1, array("i", accounts.codes)
    for line in loose:
        if (above := next((own for own in range(line - 1, done, -1) if accounts[own]), None)) is not None:
            parent = None if above in table.totals else above
        done = line
        if parent is not None and table.words_on(line):
            is_same = is_blank(table.key.cells[line]) and names[line] in ("", names[parent])
            has_detail = any(not is_blank(column.cells[line]) for column in details)
            if (is_same and (has_detail or names[line])) or (
                is_outline and parent in headed and not words.UNDISTRIBUTED.search(table.words_on(line))
            ):
                codes[line] = codes[parent]
                table.inherited.add(line)
    table.accounts = replace(accounts, codes=codes)
