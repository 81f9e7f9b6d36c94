"""From columns to signed amounts: one signed column, debit less credit, or an amount with its D/C mark."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from operator import eq, mul, neg

from excel_bridge.file_formats.grid import is_blank, sample_of
from excel_bridge.submissions.ledgers.bulk import has_any
from excel_bridge.submissions.ledgers.cells import has_side, side_of
from excel_bridge.submissions.ledgers.chart import Places
from excel_bridge.submissions.ledgers.measures import Measure, debit_less_credit, measure_of
from excel_bridge.submissions.ledgers.runs import HALF_CENT, same
from excel_bridge.submissions.ledgers.table import Column, Table
from excel_bridge.submissions.ledgers.totals import Sifter
from excel_bridge.submissions.ledgers.vectors import Ints, each, everywhere, total, where, without
from excel_bridge.submissions.ledgers.words import SIDES, Role


class SignReader:
    def __init__(self, table: Table, places: Places, lines: Ints) -> None:
        """`lines` are those of one set of books, on which a reading of the signs can be tried."""
        self._table, self._places, self._lines = table, places, lines
        usual = where(table.lines, lambda length: length == table.usual_length, table.numbering.lengths)
        self._plain = without(usual, table.totals)
        self._sample = sample_of(self._plain)

    def measures(self, columns: Sequence[Column]) -> list[Measure]:
        named = list(self._named_pairs(columns))
        rest = [column for column in columns if all(column not in pair for pair in named)]
        marked = self._marked(rest)
        rest = [column for column in rest if all(column not in own.columns for own in marked) and has_any(column.cells)]
        unnamed = list(self._unnamed_pairs(rest))
        signed = [column for column in rest if all(column not in pair for pair in unnamed)]
        found = [
            *(debit_less_credit(*pair) for pair in named),
            *marked,
            *self._oriented(unnamed),
            *self._signed(signed),
        ]
        return sorted(found, key=lambda measure: min(column.index for column in measure.columns))

    def _named_pairs(self, columns: Sequence[Column]) -> Iterator[tuple[Column, Column]]:
        debits, credits = ([c for c in columns if side in c.heading.roles] for side in (Role.DEBIT, Role.CREDIT))
        for by_words in (True, False):
            for debit in list(debits):
                fitting = [c for c in credits if not by_words or c.heading.without_side == debit.heading.without_side]
                if fitting:
                    credit = (
                        fitting[0]
                        if len(fitting) > 1 and by_words
                        else min(fitting, key=lambda c: abs(c.index - debit.index))
                    )
                    debits.remove(debit)
                    credits.remove(credit)
                    yield debit, credit

    def _is_one_sided(self, column: Column) -> bool:
        values = [value for line in self._sample or range(len(column.steps)) if (value := column.steps[line])]
        return 10 * min(sum(value < 0 for value in values), sum(value > 0 for value in values)) <= len(values) / 2

    def _unnamed_pairs(self, columns: Sequence[Column]) -> Iterator[tuple[Column, Column]]:
        """Two columns are debit and credit if their totals agree, or if each line has only one of them."""
        free = [column for column in columns if self._is_one_sided(column) and any(column.steps)]
        totals = {column: abs(total(column.steps, self._plain)) for column in free}
        for one, other in [*pairwise(free), *((a, b) for a in free for b in free if a.index < b.index)]:
            if one in totals and other in totals and not everywhere(self._table.lines, eq, one.steps, other.steps):
                exclusive = not any(one.steps[line] and other.steps[line] for line in self._sample)
                if (
                    same(totals[one], totals[other])
                    or (exclusive and other.index == one.index + 1)
                    or self._balance(one, other)
                ):
                    del totals[one], totals[other]
                    yield one, other

    def _balance(self, one: Column, other: Column) -> bool:
        is_next = other.index == one.index + 1 and not self._adds_to_zero(one.steps)
        return is_next and self._adds_to_zero(debit_less_credit(one, other).values)

    def _adds_to_zero(self, values: Ints) -> bool:
        return Sifter(self._table, self._places, values, self._lines).sift().adds_to_zero

    def _vote(self, values: Ints) -> int:
        """Positive if costs are mostly debit and revenue credit. A year's changes to the balance sheet say less."""
        votes = each(mul, self._places.each(lambda place: place.side), values)
        return total(votes, self._places.where(self._plain, lambda place: place.is_result)) or total(votes, self._plain)

    def _size(self, values: Ints) -> int:
        return sum(abs(values[line]) for line in self._sample)

    def _oriented(self, pairs: Sequence[tuple[Column, Column]]) -> list[Measure]:
        """All pairs of a ledger have debit on the same side."""
        found = [debit_less_credit(*pair) for pair in pairs]
        if found and self._vote(max((own.values for own in found), key=self._size)) < 0:
            return [replace(own, columns=own.columns[::-1], values=each(neg, own.values)) for own in found]
        return found

    def _marked(self, columns: Sequence[Column]) -> list[Measure]:
        """Amounts whose side stands in a column of its own, to the right or to the left."""
        flags = [column for column in self._table.labels if self._is_flag(column)]
        free = {c.index: c for c in columns if not c.heading.roles & SIDES and any(c.steps)}
        order = sorted([*free, *(flag.index for flag in flags)])
        options = []
        for step in (-1, 1):
            beside = [order.index(flag.index) + step for flag in flags]
            if flags and all(0 <= position < len(order) and order[position] in free for position in beside):
                options.append([self._with_flag(free[order[n]], flag) for n, flag in zip(beside, flags, strict=True)])
        if len(flags) == 1:
            options += [[self._with_flag(column, flags[0])] for column in free.values()]
        usable = [option for option in options if all(self._is_unsigned(own.columns[0]) for own in option)]
        balanced = (option for option in usable if all(self._adds_to_zero(own.values) for own in option))
        return (
            next(balanced, usable[0] if usable and not self._adds_to_zero(usable[0][0].columns[0].steps) else [])
            if usable
            else []
        )

    def _is_flag(self, column: Column) -> bool:
        marks = [side_of(value) for line in self._sample if not is_blank(value := column.cells[line])]
        return -1 in marks and sum(map(bool, marks)) >= 0.8 * len(marks)

    def _is_unsigned(self, column: Column) -> bool:
        return 4 * sum(column.steps[line] < 0 for line in self._sample) <= sum(
            bool(column.steps[n]) for n in self._sample
        )

    def _with_flag(self, column: Column, flag: Column) -> Measure:
        sides = flag.coded.each(lambda mark: side_of(mark) or 1)
        return measure_of([column], each(mul, column.steps, sides), "marked")

    def _signed(self, columns: Sequence[Column]) -> list[Measure]:
        """All signed columns of a ledger follow one convention, which the largest shows best."""
        usable = [column for column in columns if Role.ASIDE not in column.heading.roles] or columns
        if not usable:
            return []
        largest = max(usable, key=lambda column: (not self._is_one_sided(column), self._size(column.steps)))
        factors, signs = None, "signed"
        if any(has_side(largest.cells[line]) for line in self._sample):
            signs = "marked"
        elif self._is_unsigned(largest) and not self._adds_to_zero(largest.steps):
            natural = self._places.each(lambda place: place.side or 1)
            if self._adds_to_zero(each(mul, largest.steps, natural)):
                factors, signs = natural, "natural"
        elif self._vote(largest.steps) < -HALF_CENT:
            factors, signs = self._places.each(lambda _: -1), "reversed"
        return [measure_of([c], each(mul, c.steps, factors) if factors else c.steps, signs) for c in columns]
