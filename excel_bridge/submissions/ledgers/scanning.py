"""Looking for totals that neither their number nor their words give away: lines that equal those before them."""

from collections.abc import Callable, Container, Iterator
from functools import cached_property
from random import Random
from typing import NamedTuple

from excel_bridge.submissions.ledgers.runs import LeafSums, in_cents, near, same, stem_of
from excel_bridge.submissions.ledgers.table import STEPS_A_CENT, Table
from excel_bridge.submissions.ledgers.vectors import Ints, take, without
from excel_bridge.submissions.ledgers.words import Role

_START, _MOST_RETRIES, _SHUFFLES = 3000, 80, 4

Fits = Callable[[str, str, str, int], bool]  # a total's number, its nearest and farthest member, and their count


def by_stem(number: str, nearest: str, farthest: str, count: int) -> bool:
    stem = number if number == nearest == farthest else stem_of(number)
    return nearest.startswith(stem) and farthest.startswith(stem if count == 1 else stem[:1])


def by_class(number: str, nearest: str, farthest: str, count: int) -> bool:
    return number[: 2 if count == 1 else 1] == nearest[: 2 if count == 1 else 1]


def by_sum(number: str, nearest: str, farthest: str, count: int) -> bool:
    return True


class Scan(NamedTuple):
    totals: dict[int, int]  # each with the number of its members
    several: int  # how many have more than one
    covered: float  # the share of the accounts that is a member
    joined: int  # how many have several members, and start where another ends


class Scanner:
    def __init__(self, table: Table, values: Ints, plain: Ints, subtotals: set[int]) -> None:
        """`plain` are the lines that look like accounts, and `subtotals` those known to be none."""
        self._table, self._accounts, self._values = table, table.accounts, values
        self._plain = without(plain, subtotals)
        self._is_short = len(self._plain) <= _START

    def may_hide_totals(self) -> bool:
        """Totals that double a long ledger are many, so the start of it tells."""
        start = self._plain[:_START]
        return self._is_short or any(len(self._scan(start[::direction], by_sum).totals) > 1 for direction in (1, -1))

    def attempts(self, direction: int, fits: Fits) -> Iterator[Scan]:
        """All that looks like a total, then the same with one of those as an account after all."""
        start = self._plain[:_START][::direction]
        first = self._scan(start, fits)
        if len(first.totals) >= (1 if self._is_short else 2) and self._beats_chance(first, start, fits):
            yield first if self._is_short else self._scan(self._plain[::direction], fits)
            singles = [line for line, count in first.totals.items() if count == 1]
            for kept in singles[:_MOST_RETRIES] if self._is_short and first.several else ():
                yield self._scan(start, fits, {kept})
        if fits is by_stem and self._is_short and self._stem_sums:
            yield self._scan(start, fits, set(start) - self._stem_sums)

    @cached_property
    def _stem_sums(self) -> set[int]:
        """The lines that equal all other accounts under their number together. Chance seldom gives that."""
        sums, found = LeafSums(self._table, self._plain, self._values), set()
        for line in self._plain:
            number = self._accounts[line]
            nets = (sums.under(number[:size]) for size in range(len(stem_of(number)), len(number)))
            if any(same(net or 0, 2 * self._values[line]) for net in nets):
                found.add(line)
        return found

    def _beats_chance(self, found: Scan, lines: Ints, fits: Fits) -> bool:
        """Round amounts often equal some run, but as often when they are shuffled. Their runs seldom join up.

        The totals are not shuffled along: in a short ledger they would meet their own members again.
        """
        others, count = [line for line in lines if line not in found.totals], len(found.totals)
        values = take(self._values, others)

        def by_chance(seed: int) -> int:
            sizes = Random(seed).sample(list(map(abs, values)), len(values))
            shuffled = [size if own > 0 else -size for size, own in zip(sizes, values, strict=True)]
            return len(self._scan(others, fits, values=shuffled).totals)

        spare = 0 if self._is_short else 1
        return 2 * found.joined > count + 1 or all(count > spare + 3 * by_chance(seed) for seed in range(_SHUFFLES))

    def _scan(self, lines: Ints, fits: Fits, kept: Container[int] = (), values: Ints = ()) -> Scan:
        accounts = self._accounts
        details = self._table.labelled(Role.DETAIL)
        members: list[int] = []
        ends, joined = {0}, 0
        starts, net, found, covered, reach = {0: 0}, 0, {}, 0, 0
        for line, value in zip(lines, values or take(self._values, lines), strict=True):
            if (before := net - value) % STEPS_A_CENT:
                start = next((starts[key] for key in near(before) if key in starts), None)
            else:
                start = starts.get(before // STEPS_A_CENT)
            if (
                start is not None
                and (count := len(members) - start)
                and line not in kept
                and not any(column.coded[line] for column in details)
                and fits(accounts[line], accounts[members[-1]], accounts[members[start]], count)
            ):
                found[line] = count
                joined += count > 1 and start in ends
                ends.add(len(members))
                covered, reach = covered + len(members) - max(start, reach), len(members)
                continue
            members.append(line)
            net += value
            starts[in_cents(net)] = len(members)
        return Scan(found, sum(count > 1 for count in found.values()), covered / max(len(members), 1), joined)
