"""The totals in a ledger that its accounts do not add up to."""

import re
from collections.abc import Iterator
from itertools import count, takewhile

from excel_bridge.submissions.findings import Finding, finding, quoted
from excel_bridge.submissions.ledgers import words
from excel_bridge.submissions.ledgers.runs import HALF_CENT, LeafSums, same
from excel_bridge.submissions.ledgers.table import Column, in_euros
from excel_bridge.submissions.ledgers.vectors import counts_by, having, total, without
from excel_bridge.submissions.ledgers.year import Year


class TotalChecks:
    def __init__(self, year: Year) -> None:
        self._year, self._table, self._values, self._sifting = year, year.table, year.values, year.sifting
        self.has_grand_total = False  # that agrees; known once all findings are taken

    def findings(self) -> Iterator[Finding]:
        yield from self._unexplained()
        yield from self._shifted()
        if self._sifting.adds_to_zero:
            yield from self._grand_total()

    def _finding(self, line: int, rule: str = "ledger-total-differs", column: Column | None = None) -> Finding:
        cell = self._table.cell(line, column) if column else self._year.cell(line)
        value = in_euros(abs(column.steps[line]) if column else self._values[line])
        return finding(rule, cell, year=self._year.year, text=quoted(self._table.words_on(line)), value=value)

    def _unexplained(self) -> Iterator[Finding]:
        table, sifting = self._table, self._sifting
        leaf_sums = LeafSums(table, sifting.leaves, self._values)
        for line in sifting.unexplained:
            text = quoted(table.words_on(line))
            if line not in table.totals and not table.accounts[line] and (text or not sifting.adds_to_zero):
                yield self._finding(line, "ledger-row-unread")
            elif (
                table.accounts[line]
                or any(leaf_sums.under(own) is not None for own in re.findall(r"\b[0-9]{1,3}\b", text))
            ) and not words.PAGE.search(text):
                yield self._finding(line)

    def _shifted(self) -> Iterator[Finding]:
        """An amount that was moved between two groups leaves their totals wrong by as much, either way."""
        table = self._table
        if len(loose := [line for line in self._sifting.unexplained if not table.accounts[line]]) < 2:
            return
        counted = counts_by(self._sifting.leaves, len(table.rows))
        for step in (-1, 1):
            gaps: dict[int, int] = {}
            for line in loose:
                beside = takewhile(
                    lambda n: 0 <= n < len(table.rows) and (counted[n] or (table.accounts[n] and not self._values[n])),
                    count(line + step, step),
                )
                if net := sum(self._values[own] for own in beside):
                    gaps[line] = self._values[line] - net
            sizes = set(gaps.values())
            yield from (self._finding(line) for line, gap in gaps.items() if gap and -gap in sizes)

    def _grand_total(self) -> Iterator[Finding]:
        """Lines that cancel out can be lost without upsetting the sum of zero."""
        table, measure, lines, leaves = self._table, self._year.measure, self._year.lines, self._sifting.leaves
        last = next((n for n in reversed(lines[-3:]) if n in table.totals and not self._values[n]), None)
        if last is None or measure.signs != "sides" or not (printed := abs(measure.columns[0].steps[last])):
            return
        debit, left_out = measure.columns[0].steps, {*self._sifting.totals, *self._sifting.unexplained, *table.totals}
        left_out.update(having(lines, table.numbering.is_stem))
        found = max(total(debit, without(lines, left_out.difference(leaves[-1:]))), total(debit, leaves))
        self.has_grand_total = same(printed, found)
        if printed - found >= HALF_CENT and not same(printed, total(debit, lines) - debit[last]):
            yield self._finding(last, column=measure.columns[0])
