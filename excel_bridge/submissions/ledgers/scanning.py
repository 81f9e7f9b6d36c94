"""Looking for totals that neither their number nor their words give away: lines that equal those before them."""

from collections.abc import Callable, Iterator

from excel_bridge.submissions.ledgers.runs import in_cents, near, stem_of
from excel_bridge.submissions.ledgers.table import STEPS_A_CENT, Table
from excel_bridge.submissions.ledgers.vectors import (
    Ints,
    take,
    without,
)
from excel_bridge.submissions.ledgers.words import Role

_MOST_RETRIED_LINES, _MOST_RETRIES = 3000, 80

Fits = Callable[[str, str, str, int], bool]  # a total's number, its nearest and farthest member, and their count


def by_stem(number: str, nearest: str, farthest: str, count: int) -> bool:
    stem = number if number == nearest == farthest else stem_of(number)
    return nearest.startswith(stem) and farthest.startswith(stem if count == 1 else stem[:1])


def by_class(number: str, nearest: str, farthest: str, count: int) -> bool:
    return number[: 2 if count == 1 else 1] == nearest[: 2 if count == 1 else 1]


def by_sum(number: str, nearest: str, farthest: str, count: int) -> bool:
    return True


class Scanner:
    def __init__(self, table: Table, values: Ints, plain: Ints, subtotals: set[int]) -> None:
        """`plain` are the lines that look like accounts, and `subtotals` those known to be none."""
        self._table, self._accounts, self._values = table, table.accounts, values
        self._plain = without(plain, subtotals)

    def may_hide_totals(self) -> bool:
        """Totals that double a long ledger are many, so the start of it tells."""
        start = self._plain[:_MOST_RETRIED_LINES]
        found = (self._scan(start[::direction], by_sum, None)[0] for direction in (1, -1))
        return len(start) == len(self._plain) or any(len(own) > 1 for own in found)

    def attempts(self, direction: int, fits: Fits) -> Iterator[tuple[dict[int, int], int, float]]:
        """All that looks like a total, then the same with one of those as an account after all."""
        first = self._scan(self._plain[::direction], fits, None)
        yield first
        singles = [line for line, count in first[0].items() if count == 1]
        for kept in singles[:_MOST_RETRIES] if len(self._plain) <= _MOST_RETRIED_LINES and first[1] else ():
            yield self._scan(self._plain[::direction], fits, kept)

    def _scan(self, lines: Ints, fits: Fits, kept: int | None) -> tuple[dict[int, int], int, float]:
        """Each total with the number of its members, how many have several, and the share of accounts covered."""
        accounts = self._accounts
        details = self._table.labelled(Role.DETAIL)
        members: list[int] = []
        starts, net, found, covered, reach = {0: 0}, 0, {}, 0, 0
        for line, value in zip(lines, take(self._values, lines), strict=True):
            if (before := net - value) % STEPS_A_CENT:
                start = next((starts[key] for key in near(before) if key in starts), None)
            else:
                start = starts.get(before // STEPS_A_CENT)
            if (
                start is not None
                and (count := len(members) - start)
                and line != kept
                and not any(column.coded[line] for column in details)
                and fits(accounts[line], accounts[members[-1]], accounts[members[start]], count)
            ):
                found[line] = count
                covered, reach = covered + len(members) - max(start, reach), len(members)
                continue
            members.append(line)
            net += value
            starts[in_cents(net)] = len(members)
        return found, sum(count > 1 for count in found.values()), covered / max(len(members), 1)
