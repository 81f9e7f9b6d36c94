"""Rows that only break one account down, or add its rows up, and so must not count beside it."""

from collections.abc import Iterator
from operator import sub

from excel_bridge.submissions.ledgers.runs import same
from excel_bridge.submissions.ledgers.table import Table
from excel_bridge.submissions.ledgers.vectors import (
    Ints,
    adjoining,
    among,
    each,
    having,
    run_starts,
    running,
    take,
    total,
    where,
    without,
)


def account_subtotals(table: Table, values: Ints, live: Ints) -> Iterator[int]:
    """Of the rows of one account, the first or last may be their sum. It then lacks the others' detail."""
    if not table.details:
        return
    rows = without(having(live, table.numbering.lengths), table.totals)
    starts, amounts = run_starts(take(table.accounts.codes, rows)), take(values, rows)
    sums = take(running(amounts), starts)
    halved = where(
        range(len(starts) - 1),
        lambda count, net, first, last: (count > 1) & (same(2 * first, net) | same(2 * last, net)),
        each(sub, starts[1:], starts[:-1]),
        each(sub, sums[1:], sums[:-1]),
        take(amounts, starts[:-1]),
        take(amounts, each(lambda start: start - 1, starts[1:])),
    )
    for run in halved:
        lines = rows[starts[run] : starts[run + 1]]
        for line in (lines[0], lines[-1]):
            if same(2 * values[line], sums[run + 1] - sums[run]) and any(
                [other for other in lines if not column.coded[other]] == [line] for column in table.details
            ):
                yield line
                break


def numbered_details(table: Table, values: Ints, marked: Ints) -> Iterator[int]:
    """In an outline, cost centres with numbers of their own break down the account above them."""
    accounts, usual = table.accounts, table.usual_length
    odd = where(marked, lambda length: (length > 0) & (length != usual), table.numbering.lengths)
    for lines in adjoining(without(odd, table.totals)):
        if (
            (above := lines[0] - 1) >= 0
            and same(total(values, lines), values[above])
            and not among([above], marked)
            and not any(accounts[line].startswith(accounts[above]) for line in lines)
        ):
            yield from lines


def bare_details(table: Table, values: Ints, loose: Ints, leaves: Ints) -> Iterator[int]:
    """Rows without a number that add up to the account beside them."""
    for lines in adjoining(line for line in loose if not table.accounts[line] and line not in table.totals):
        net = total(values, lines)
        if any(same(values[line], net) for line in among((lines[0] - 1, lines[-1] + 1), leaves)):
            yield from lines
