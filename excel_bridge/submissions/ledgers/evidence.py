"""Whether the arithmetic shows that a line which looks like a total is one."""

import re
from bisect import bisect_left
from collections import defaultdict
from functools import cached_property

from excel_bridge.submissions.ledgers import words
from excel_bridge.submissions.ledgers.chart import Places
from excel_bridge.submissions.ledgers.runs import UNLIKELY, LeafSums, same, stem_of
from excel_bridge.submissions.ledgers.table import Table
from excel_bridge.submissions.ledgers.vectors import (
    Ints,
    each,
    sums_by,
    take,
)

_FAMILY_SHARE = 0.1  # of lines with one shape: if as many sum their own accounts, the shape means a total


class Evidence:
    def __init__(self, table: Table, places: Places, values: Ints, leaves: Ints) -> None:
        """`leaves` are the lines known to be accounts."""
        self._table, self._places, self._values, self._leaves = table, places, values, leaves
        self._leaf_sums = LeafSums(table, leaves, values)

    def by_words(self, lines: Ints) -> set[int]:
        """The totals among lines that are called one, or that have no number."""
        return set(filter(self._is_named_sum, lines))

    def by_number(self, lines: Ints, *borders: Ints) -> set[int]:
        """The totals among lines whose numbers have one shape. At the rising `borders` a group may end.

        Where amounts are round or lines are many, an account often equals some run of its neighbours. Such a
        match counts only if other lines of the shape are the sums of just their own accounts.
        """
        found = {line for line in lines if self._sums_stem(line) or self._sums_run(line)}
        weak = {line for line in found if self._leaf_sums.chance(line, self._values[line]) * len(lines) > UNLIKELY}
        if not weak:
            return found
        exact = sum(self._sums_stem(line) or any(self._sums_group(line, own) for own in borders) for line in found)
        return found if exact >= _FAMILY_SHARE * len(lines) else found - weak

    def _sums_stem(self, line: int) -> bool:
        number = self._table.accounts[line]
        sizes = [len(number)] if number in self._table.stems else range(len(stem_of(number)), len(number))
        sums = (self._leaf_sums.under(number[:size]) for size in sizes)
        return any(net is not None and same(net, self._values[line]) for net in sums)

    def _sums_run(self, line: int) -> bool:
        accounts = self._table.accounts
        runs = self._leaf_sums.runs(line, self._values[line])
        return any(len(ends) > 1 or accounts[ends[0]].startswith(stem_of(accounts[line])) for ends in runs)

    def _sums_group(self, line: int, borders: Ints) -> bool:
        at = bisect_left(borders, line)
        above, below = borders[at - 1] if at else 0, borders[at + 1] if at + 1 < len(borders) else len(self._values)
        return any(same(self._leaf_sums.between(*ends), self._values[line]) for ends in ((above, line), (line, below)))

    def _is_named_sum(self, line: int) -> bool:
        table, leaf_sums, value = self._table, self._leaf_sums, self._values[line]
        is_called = line in table.totals
        if any(leaf_sums.runs(line, value)) or (is_called and any(leaf_sums.runs(line, -value))):
            return True
        text = table.words_on(line)
        named = [own.lstrip("0") if table.padded_to else own for own in re.findall("[0-9]+", text)]
        sums = [leaf_sums.under(own) for written in named if written for own in {written, stem_of(written)}]
        if is_called or words.RESULT.search(text):
            sums += self._known_sums
        return any(net is not None and same(abs(net), abs(value)) for net in sums)

    @cached_property
    def _known_sums(self) -> list[int]:
        """The result, and the sides of the balance sheet and of the income statement."""
        sums: dict[object, int] = defaultdict(int)
        values, places = take(self._values, self._leaves), self._places.distinct
        kinds = each(lambda place, value: 2 * place + (value > 0), take(self._places.codes, self._leaves), values)
        for kind, value in enumerate(sums_by(kinds, values, 2 * len(places))):
            place, sign = places[kind // 2], "debit" if value > 0 else "credit"
            for key in (place.is_result, (place.is_result, place.side), sign, (place.is_result, sign)) if value else ():
                sums[key] += value
        return list(sums.values())
