"""Telling a ledger's accounts from its totals. A row is left out as a total only when the arithmetic shows it."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from operator import sub

from excel_bridge.submissions.ledgers import words
from excel_bridge.submissions.ledgers.chart import Places
from excel_bridge.submissions.ledgers.runs import Cover, same, stem_of
from excel_bridge.submissions.ledgers.scanning import Scanner, by_class, by_stem, by_sum
from excel_bridge.submissions.ledgers.table import Table
from excel_bridge.submissions.ledgers.vectors import (
    Ints,
    among,
    counts_by,
    each,
    having,
    merged,
    run_starts,
    running,
    sums_by,
    take,
    total,
    where,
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
    def balances(self) -> bool:
        return same(self.net, 0)


class Sifter:
    def __init__(self, table: Table, places: Places, values: Ints, lines: Ints) -> None:
        self._table, self._places, self._values = table, places, values
        self._accounts = table.accounts
        live = having(lines, values)
        self._plain = without(live, table.numbering.odd_lines)
        self._marked = having(live, counts_by(table.numbering.odd_lines, len(table.rows)))
        self._subtotals = {*self._account_subtotals(live), *self._numbered_details(set(self._marked))}
        self._scanner = Scanner(table, values, self._plain, self._subtotals)

    def sift(self) -> Sifting:
        plain = self._repaired(self._settle(set(), set()))
        return self._with_unmarked(plain) if self._scanner.may_hide_totals() else plain

    def _account_subtotals(self, live: Ints) -> Iterator[int]:
        """Of the rows of one account, the first or last may be their sum. It then lacks the others' detail."""
        table = self._table
        details = [column for column in table.labels if column is not table.name_column]
        if not details:
            return
        rows = without(having(live, table.numbering.lengths), table.totals)
        starts, values = run_starts(take(self._accounts.codes, rows)), take(self._values, rows)
        sums = take(running(values), starts)
        halved = where(
            range(len(starts) - 1),
            lambda count, net, first, last: (count > 1) & (same(2 * first, net) | same(2 * last, net)),
            each(sub, starts[1:], starts[:-1]),
            each(sub, sums[1:], sums[:-1]),
            take(values, starts[:-1]),
            take(values, each(lambda start: start - 1, starts[1:])),
        )
        for run in halved:
            lines = rows[starts[run] : starts[run + 1]]
            for line in (lines[0], lines[-1]):
                if same(2 * self._values[line], sums[run + 1] - sums[run]) and any(
                    [other for other in lines if not column.coded[other]] == [line] for column in details
                ):
                    yield line
                    break

    def _numbered_details(self, marked: set[int]) -> Iterator[int]:
        """In an outline, cost centres with numbers of their own break down the account above them."""
        table = self._table
        odd = [n for n in self._marked if 0 < len(self._accounts[n]) != table.usual_length and n not in table.totals]
        for _, run in groupby(enumerate(odd), lambda pair: pair[1] - pair[0]):
            lines = [line for _, line in run]
            above = lines[0] - 1
            is_apart = not any(self._accounts[line].startswith(self._accounts[above]) for line in lines)
            if (
                above >= 0
                and above not in marked
                and is_apart
                and same(sum(self._values[n] for n in lines), self._values[above])
            ):
                yield from lines

    def _settle(self, unmarked: set[int], kept: set[int]) -> Sifting:
        """From the most specific number to the least: a row that is no total may be part of a wider one."""
        totals = (self._subtotals | unmarked) - kept
        leaves = merged(without(self._plain, totals), kept)
        levels: dict[tuple[bool, int], list[int]] = defaultdict(list)
        for line in (line for line in self._marked if line not in kept and line not in totals):
            number = self._accounts[line]
            is_called = line in self._table.totals or not number
            levels[
                is_called, 0 if is_called else -len(number if number in self._table.stems else stem_of(number))
            ].append(line)
        unexplained, cover = [], None
        for (is_called, _), lines in sorted(levels.items()):
            cover = cover or Cover(self._table, leaves, self._values)
            proven = {line for line in lines if self._is_total(line, cover, leaves)}
            totals |= proven
            if is_called:
                unexplained = self._without_details([line for line in lines if line not in proven], leaves, totals)
            elif len(proven) < len(lines):
                leaves, cover = merged(leaves, without(lines, proven)), None
        if sum(self._accounts[line].endswith("999") for line in totals) >= _FAMILY:
            nines = among((line for line in self._marked if self._accounts[line].endswith("9999")), leaves)
            failed = [line for line in nines if not self._is_result_account(line)]
            leaves, unexplained = without(leaves, failed), sorted([*unexplained, *failed])
        net = total(self._values, self._places.where(leaves, lambda place: place.counts))
        return Sifting(leaves, sorted(totals), unexplained, net, sorted(unmarked))

    def _is_result_account(self, line: int) -> bool:
        return bool(words.RESULT.search(self._table.names[line])) and self._places[line].rubric == "14"

    def _is_total(self, line: int, cover: Cover, leaves: Ints) -> bool:
        number, value, is_called = self._accounts[line], self._values[line], line in self._table.totals
        if number and not is_called:
            stem = stem_of(number)
            stems = [number] if number in self._table.stems else [number[:n] for n in range(len(stem), len(number))]
            if any((net := cover.under(own)) is not None and same(net, value) for own in stems):
                return True
            return any(len(ends) > 1 or self._accounts[ends[0]].startswith(stem) for ends in cover.runs(line, value))
        if any(cover.runs(line, value)) or (is_called and any(cover.runs(line, -value))):
            return True
        named = [
            own.lstrip("0") if self._table.padded_to else own
            for own in re.findall("[0-9]+", self._table.words_on(line))
        ]
        sums = [cover.under(own) for written in named if written for own in {written, stem_of(written)}]
        if is_called or words.RESULT.search(self._table.words_on(line)):
            sums += self._known_sums(leaves)
        return any(net is not None and same(abs(net), abs(value)) for net in sums)

    def _known_sums(self, leaves: Ints) -> list[int]:
        """The result, and the sides of the balance sheet and of the income statement."""
        sums: dict[object, int] = defaultdict(int)
        leaves = leaves if len(leaves) * len(self._marked) < 10**7 else ()
        values, places = take(self._values, leaves), self._places.distinct
        kinds = each(lambda place, value: 2 * place + (value > 0), take(self._places.codes, leaves), values)
        for kind, value in enumerate(sums_by(kinds, values, 2 * len(places))):
            place = places[kind // 2]
            for key in (
                (
                    place.is_result,
                    (place.is_result, place.side),
                    ("sign", value > 0),
                    (place.is_result, "sign", value > 0),
                )
                if value
                else ()
            ):
                sums[key] += value
        return list(sums.values())

    def _without_details(self, loose: list[int], leaves: Ints, totals: set[int]) -> list[int]:
        """Rows without a number that add up to the account beside them only break that account down."""
        details = [line for line in loose if not self._accounts[line] and line not in self._table.totals]
        for _, run in groupby(enumerate(details), lambda pair: pair[1] - pair[0]):
            lines = [line for _, line in run]
            net = total(self._values, lines)
            if any(same(self._values[line], net) for line in among((lines[0] - 1, lines[-1] + 1), leaves)):
                totals.update(lines)
        return [line for line in loose if line not in totals]

    def _repaired(self, first: Sifting) -> Sifting:
        """An account may equal its neighbours by chance, or have 'total' in its name."""
        if first.balances:
            return first
        loose = [line for line in first.unexplained if self._may_be_account(line)]
        by_chance = [[n] for n in first.totals if same(self._values[n], -first.net) and self._may_be_account(n)]
        for kept in [*by_chance[:_FAMILY], loose, *([line] for line in loose[:_FAMILY]), list(self._subtotals)]:
            if kept and (other := self._settle(set(first.unmarked) - set(kept), set(kept))).balances:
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
                for found, several, covered in self._scanner.attempts(direction, fits):
                    is_thorough = covered >= _NEARLY_ALL
                    if (
                        plain.balances
                        and not (is_thorough and len(found) > _FAMILY)
                        and (fits is not by_stem or several < 2)
                    ):
                        break
                    if not several and not (is_thorough and fits is by_stem and self._have_own_numbers(found)):
                        break
                    other = self._settle(set(found), set())
                    if other.balances and fits is by_sum:
                        plain.is_doubtful = plain.balances
                        return plain
                    if other.balances:
                        other.is_doubtful = plain.balances and self._are_details(found)
                        return other
        return plain

    def _have_own_numbers(self, found: Collection[int]) -> bool:
        codes = self._accounts.codes
        others = counts_by(take(codes, without(self._plain, found)), len(self._accounts.distinct))
        return 2 * sum(bool(others[codes[line]]) for line in found) < len(found)

    def _are_details(self, found: Collection[int]) -> bool:
        """One cost centre with half of each account looks just like the accounts' subtotals."""
        columns = [column for column in self._table.labels if column is not self._table.name_column]
        varying = [column for column in columns if len(column.coded.distinct) > 2]
        return not self._have_own_numbers(found) and any(all(own.coded[line] for line in found) for own in varying)
