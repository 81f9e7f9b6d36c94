"""Telling a ledger's accounts from its totals. A row is left out as a total only when the arithmetic shows it."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

from excel_bridge.submissions.ledgers import words
from excel_bridge.submissions.ledgers.breakdowns import account_subtotals, bare_details, numbered_details
from excel_bridge.submissions.ledgers.chart import Places
from excel_bridge.submissions.ledgers.evidence import Evidence
from excel_bridge.submissions.ledgers.runs import same, stem_of
from excel_bridge.submissions.ledgers.scanning import Scanner, by_class, by_stem, by_sum
from excel_bridge.submissions.ledgers.table import Table
from excel_bridge.submissions.ledgers.vectors import (
    Ints,
    among,
    counts_by,
    having,
    merged,
    take,
    total,
    without,
)

_FAMILY = 3  # this many proven totals of one shape show that the shape means a total
_NEARLY_ALL = 0.8


@dataclass
class Sifting:
    leaves: Ints  # the lines that count
    totals: list[int]  # proven, and left out
    unexplained: list[int]  # neither
    net: int  # debit less credit of the leaves
    unmarked: list[int] = field(default_factory=list)  # the totals that only the arithmetic shows
    is_doubtful: bool = False  # another reading adds up too

    @property
    def adds_to_zero(self) -> bool:
        return same(self.net, 0)


class Sifter:
    def __init__(self, table: Table, places: Places, values: Ints, lines: Ints, known: Ints = ()) -> None:
        """`known` are lines that another column has shown to be accounts."""
        self._table, self._accounts, self._places, self._values = table, table.accounts, places, values
        live = having(lines, values)
        odd = without(table.numbering.odd_lines, known)
        self._plain, self._marked = without(live, odd), having(live, counts_by(odd, len(table.rows)))
        self._subtotals = {*account_subtotals(table, values, live), *numbered_details(table, values, self._marked)}
        self._scanner = Scanner(table, values, self._plain, self._subtotals)

    def sift(self) -> Sifting:
        plain = self._repaired(self._settle(set(), set()))
        return self._with_unmarked(plain) if self._scanner.may_hide_totals() else plain

    def _settle(self, unmarked: set[int], kept: set[int]) -> Sifting:
        """From the most specific number to the least: a row that is no total may be part of a wider one."""
        table, totals = self._table, (self._subtotals | unmarked) - kept
        leaves = merged(without(self._plain, totals), kept)
        waiting = without(self._marked, kept | totals)
        called = merged(without(waiting, having(waiting, table.numbering.lengths)), table.totals.intersection(waiting))
        evidence = Evidence(table, self._places, self._values, leaves)
        for lines in self._levels(without(waiting, called)):
            totals |= (proven := evidence.by_number(lines, self._marked, waiting))
            waiting = without(waiting, lines)
            if len(proven) < len(lines):
                leaves = merged(leaves, without(lines, proven))
                evidence = Evidence(table, self._places, self._values, leaves)
        totals |= evidence.by_words(called)
        totals.update(bare_details(table, self._values, without(called, totals), leaves))
        unexplained = list(without(called, totals))
        if sum(self._accounts[line].endswith("999") for line in totals) >= _FAMILY:
            nines = among((line for line in self._marked if self._accounts[line].endswith("9999")), leaves)
            failed = [line for line in nines if not self._is_result_account(line)]
            leaves, unexplained = without(leaves, failed), sorted([*unexplained, *failed])
        net = total(self._values, self._places.where(leaves, lambda place: place.counts))
        return Sifting(leaves, sorted(totals), unexplained, net, sorted(unmarked))

    def _levels(self, lines: Ints) -> list[list[int]]:
        """By the length of their stems, from the longest."""
        levels: dict[int, list[int]] = defaultdict(list)
        for line in lines:
            number = self._accounts[line]
            levels[len(number if number in self._table.stems else stem_of(number))].append(line)
        return [levels[length] for length in sorted(levels, reverse=True)]

    def _is_result_account(self, line: int) -> bool:
        return bool(words.RESULT.search(self._table.names[line])) and self._places[line].rubric == "14"

    def _repaired(self, first: Sifting) -> Sifting:
        """An account may equal its neighbours by chance, or have 'total' in its name."""
        if first.adds_to_zero:
            return first
        loose = [line for line in first.unexplained if self._may_be_account(line)]
        by_chance = [[n] for n in first.totals if same(self._values[n], -first.net) and self._may_be_account(n)]
        for kept in [*by_chance[:_FAMILY], loose, *([line] for line in loose[:_FAMILY]), list(self._subtotals)]:
            if kept and (other := self._settle(set(first.unmarked) - set(kept), set(kept))).adds_to_zero:
                return other
        return first

    def _may_be_account(self, line: int) -> bool:
        number, name = self._accounts[line], self._table.words_on(line)
        if not number:
            return self._places[line].is_technical
        is_shaped = len(number) < self._table.usual_length or number.endswith("999")
        return line not in self._table.totals or not (
            is_shaped or re.search(r"(?i)(?:tota\w+|somme?|summe)\W+[0-9]", name)
        )

    def _with_unmarked(self, plain: Sifting) -> Sifting:
        """Totals that neither their number nor their words give away. The ledger must balance without them."""
        for fits in (by_stem, by_class, by_sum):
            for direction in (1, -1):
                for found, several, covered, _ in self._scanner.attempts(direction, fits):
                    is_thorough = covered >= _NEARLY_ALL
                    if (
                        plain.adds_to_zero
                        and not (is_thorough and len(found) > _FAMILY)
                        and (fits is not by_stem or several < 2)
                    ):
                        break
                    if not several and not (is_thorough and fits is by_stem and self._have_own_numbers(found)):
                        break
                    other = self._settle(set(found), set())
                    if other.adds_to_zero and fits is by_sum:
                        plain.is_doubtful = plain.adds_to_zero
                        return plain
                    if other.adds_to_zero:
                        other.is_doubtful = plain.adds_to_zero and self._are_details(found)
                        return other
        return plain

    def _have_own_numbers(self, found: Collection[int]) -> bool:
        codes = self._accounts.codes
        others = counts_by(take(codes, without(self._plain, found)), len(self._accounts.distinct))
        return 2 * sum(bool(others[codes[line]]) for line in found) < len(found)

    def _are_details(self, found: Collection[int]) -> bool:
        """One cost centre with half of each account looks just like the accounts' subtotals."""
        varying = [column for column in self._table.details if len(column.coded.distinct) > 2]
        return not self._have_own_numbers(found) and any(all(own.coded[line] for line in found) for own in varying)
