"""Books that are counted twice, or that hold two ledgers. Both still add up to zero."""

from bisect import bisect_right
from collections import defaultdict
from itertools import pairwise
from operator import itemgetter, ne
from statistics import median_high

from excel_bridge.file_formats.grid import sample_of, text_of
from excel_bridge.submissions.ledgers.balances import Balances
from excel_bridge.submissions.ledgers.coded import coded
from excel_bridge.submissions.ledgers.numbering import HEAD
from excel_bridge.submissions.ledgers.runs import UNLIKELY, grain_of, same
from excel_bridge.submissions.ledgers.table import Column
from excel_bridge.submissions.ledgers.vectors import (
    Ints,
    count_distinct,
    counts_by,
    distinct,
    each,
    having,
    highest,
    order,
    run_starts,
    running,
    select,
    sums_by,
    take,
    total,
    where,
)
from excel_bridge.submissions.ledgers.words import Role, roles_in

_START = 3000  # lines
_MANY_LINES = 24  # an account: more than a line a month, pasted twice


def _kinds(balances: Balances, positions: Ints, *columns: Ints) -> tuple[Ints, Ints]:
    """`distinct` over the leaves at these positions, which are alike if they agree in account and columns."""
    lines = take(balances.leaves, positions)
    starts: Ints = ()
    kinds = take(balances.owners, positions)
    for column in columns:
        codes = distinct(take(column, lines))[1]
        starts, kinds = distinct(each(lambda kind, code: kind * len(lines) + code, kinds, codes))
    return starts, kinds


def _variety(balances: Balances, positions: Ints, *columns: Ints) -> Ints:
    """For each account, how many of its leaves at these positions differ in one of the columns."""
    starts = _kinds(balances, positions, *columns)[0]
    return counts_by(take(take(balances.owners, positions), starts), len(balances))


def _headed(groups: Ints, values: Ints, accounts: Ints) -> list[int]:
    """The sizes of the groups of several accounts in which one line equals all the others, wherever it stands."""
    size = highest(groups) + 1
    sums = take(sums_by(groups, values, size), groups)
    heads = select(groups, each(lambda value, net: same(2 * value, net) | same(3 * value, net), values, sums))
    if not heads:
        return []
    counts, variety = counts_by(groups, size), counts_by(take(groups, distinct(accounts)[0]), size)
    return [counts[group] for group in set(heads) if variety[group] > 1]


def _has_hidden_totals(balances: Balances) -> bool:
    """Nearly every class or group is headed by its sum. Small groups prove less, and their start tells enough."""
    table, values, owners = balances.table, take(balances.values, balances.leaves), balances.owners
    heads = table.numbering.heads.take(balances.leaves)
    for length in range(1, HEAD):
        sizes = _headed(heads.map(itemgetter(slice(length))).codes, values, owners)
        if sum(size > 3 for size in sizes) > 1 and 2 * sum(sizes) > len(values):
            return True
    numbers = [table.accounts[line] for line in balances.leaves[:_START]]
    for length in range(HEAD, table.usual_length):
        sizes = _headed(coded(own[:length] for own in numbers).codes, values[:_START], owners[:_START])
        if sum(size > 3 for size in sizes) > 20 and sum(sizes) > 0.9 * len(numbers):
            return True
    return False


def _has_totals_that_cancel(balances: Balances) -> bool:
    """Some groups start or end with their own sum, and a short ledger adds up to zero without those lines too."""
    for length in (1, 2) if len(balances.leaves) <= _START else ():
        groups: dict[str, list[int]] = defaultdict(list)
        for line in balances.leaves:
            groups[balances.table.numbering.heads[line][:length]].append(balances.values[line])
        for end in (0, -1):
            heads = [own[end] for own in groups.values() if len(own) > 2 and same(2 * own[end], sum(own))]
            if any(head and (-head in heads or same(sum(heads), 0)) for head in heads):
                return True
    return False


def _halved(balances: Balances) -> int:
    """The accounts of which one line holds half, while no cost centre explains it."""
    values, sums = take(balances.values, balances.leaves), take(balances.amounts, balances.owners)
    halves = select(balances.owners, each(lambda value, net: (net != 0) & same(2 * value, net), values, sums))
    accounts = having(range(len(balances)), counts_by(halves, len(balances)))
    for column in balances.table.labelled(Role.DETAIL) if accounts else ():
        filled = having(range(len(values)), take(column.coded.each(bool), balances.leaves))
        accounts = where(accounts, ne, _variety(balances, filled, column.coded.codes), balances.line_counts)
    return len(accounts)


def _come_in_multiples(balances: Balances) -> bool:
    """Among an account's many lines, round amounts repeat by chance. Copies all do so equally often."""
    starts, kinds = _kinds(balances, range(len(balances.leaves)), balances.values)
    counts = counts_by(kinds, len(starts))
    commonest = max(range(len(tally := counts_by(counts, highest(counts) + 1))), key=tally.__getitem__)
    return any(sum(tally[::copies]) > 0.8 * len(counts) for copies in (2, 3, 5, 7, max(commonest, 2)))


def _are_copied(balances: Balances, most: float) -> bool:
    """Whether in more than `most` accounts half the lines repeat another."""
    counts, positions = balances.line_counts, range(len(balances.leaves))
    repeats = len(positions) - count_distinct(take(balances.values, balances.leaves))
    if 2 * repeats < total(counts, order(counts)[: int(most) + 1]):  # too few even for the shortest accounts
        return False

    if len(positions) > _MANY_LINES * len(balances) and not _come_in_multiples(balances):
        return False

    def copied(suspects: Ints, *columns: Ints) -> Ints:
        variety = _variety(balances, having(positions, take(suspects, balances.owners)), *columns)
        return each(lambda kinds, count: (kinds > 0) & (2 * kinds <= count), variety, counts)

    suspects = copied(each(lambda count: count > 1, counts), balances.values)
    labels = (column.coded.codes for column in balances.table.labels)
    return total(suspects) > most and total(copied(suspects, balances.values, *labels)) > most


def is_counted_twice(balances: Balances) -> bool:
    table, most = balances.table, max(1, 0.9 * len(select(balances.amounts, balances.amounts)))
    stems = select(balances.amounts, take(table.numbering.is_stem, balances.first_lines)) if table.stems else ()
    return (
        _has_hidden_totals(balances)
        or _has_totals_that_cancel(balances)
        or _halved(balances) > most
        or _are_copied(balances, most)
        or (len(stems) > 1 and same(sum(stems), 0) and any(stems))
    )


def second_ledger(balances: Balances) -> int | None:
    """The line on which another company's or another year's books start."""
    table, leaves = balances.table, balances.leaves
    for column in table.labelled(Role.ENTITY) if leaves else ():
        if others := having(_unlike_the_first(column, leaves), column.coded.each(bool)):
            return others[0]
    if table.labelled(Role.DETAIL) or table.labelled(Role.PERIOD) or len(balances) == len(leaves):
        return None
    for column in (own for own in (*table.labels, *table.amounts) if own is not table.name_column):
        if _tells_books_apart(column, balances):
            return _unlike_the_first(column, leaves)[0]
    return _fresh_start(balances)


def _unlike_the_first(column: Column, lines: Ints) -> Ints:
    first = column.coded.codes[lines[0]]
    return where(lines, lambda code: code != first, column.coded.codes)


def _tells_books_apart(column: Column, balances: Balances) -> bool:
    """The lines with each of its few labels add up to zero, and many accounts have several labels."""
    leaves, values = balances.leaves, balances.values
    # Amounts are quicker to count than their texts, of which there are at least as many.
    if column.steps and count_distinct(take(column.steps, leaves)) >= len(leaves) / 4:
        return False
    starts, labels = distinct(take(column.coded.codes, leaves))
    if not 1 < len(starts) < len(leaves) / 4:
        return False
    if not all(same(net, 0) for net in sums_by(labels, take(values, leaves), len(starts))):
        return False
    variety = _variety(balances, range(len(leaves)), column.coded.codes)
    return 3 * total(each(lambda kinds: kinds > 1, variety)) > len(balances)


def _closes_by_chance(balances: Balances, sums: Ints, closed: Ints) -> bool:
    """Where the accounts take turns anyway and amounts are round, the running sum is bound to touch zero."""
    start, end = max(pairwise([-1, *closed, len(sums)]), key=lambda ends: ends[1] - ends[0])
    owners = balances.owners[start + 1 : end + 1]
    if len(run_starts(owners)) - 1 < 1.5 * count_distinct(owners):
        return False
    sample = [balances.values[line] for line in sample_of(balances.leaves)]
    reach = median_high(map(abs, sample)) or 1
    nearby = total(each(lambda net: abs(net) <= reach, sums)) - len(closed)
    expected = nearby * median_high(map(grain_of, sample)) / (2 * reach)
    return expected > UNLIKELY and len(closed) < 5 + 5 * expected


def _fresh_start(balances: Balances) -> int | None:
    """Where the lines so far add up to zero, and many of their accounts come again."""
    table, leaves = balances.table, balances.leaves
    sums = running(take(balances.values, leaves))[1:-1]
    if not (closed := select(range(len(sums)), each(lambda net: same(net, 0), sums))):
        return None
    if _closes_by_chance(balances, sums, closed):
        return None
    last_lines = take(leaves[::-1], distinct(balances.owners[::-1])[0])[::-1]
    for position in closed:
        last, line = leaves[position], leaves[position + 1]
        if bisect_right(balances.first_lines, last) - bisect_right(last_lines, last) > max(1, len(balances) / 3):
            between = table.sheet.filled(range(table.rows[last] + 1, table.rows[line]))
            if not any(Role.DETAIL in roles_in(text_of(value)) for _, _, value in between):
                return line
    return None
