"""Where the rows of a template's sheet end up, once they have repeated, moved or gone."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from excel_bridge.workbook_editing.areas import LAST_ROW, Area
from excel_bridge.workbook_writing.blocks import Block, Row, blocks_in


@dataclass
class RowMap:
    """Where each row of one template sheet ended up."""

    title: str
    root: Block
    rows: list[Row]
    filled: set[tuple[int, int]] = field(default_factory=set)  # the template's cells that hold something
    _sources: list[int] = field(init=False)
    _targets: dict[int, list[int]] = field(init=False, default_factory=dict)

    def __post_init__(self) -> None:
        for target, row in enumerate(self.rows, 1):
            self._targets.setdefault(row.source, []).append(target)
        self._sources = sorted(self._targets)
        self.loops = [block for block in blocks_in(self.root) if block.variable]
        ends = [entry if isinstance(entry, int) else entry.last for entry in self.root.body]
        self.height = max([*ends, self.root.last])
        self.is_still = len(self.rows) == self.height and all(r.source == n for n, r in enumerate(self.rows, 1))

    def targets(self, first: int, last: int, seen_from: Row | None = None) -> list[int]:
        """Seen from inside a block, only the rows of the same repetition count."""
        turns = dict(seen_from.turns) if seen_from else {}
        for loop in self.loops:
            if first <= loop.first or last >= loop.last:
                turns.pop(loop.first, None)  # a range that leaves the block takes all its repetitions
        sources = self._sources[bisect_left(self._sources, first) : bisect_right(self._sources, last)]
        found = [
            target
            for source in sources
            for target in self._targets[source]
            if all(turns.get(block, turn) == turn for block, turn in self.rows[target - 1].turns)
        ]
        below = [
            row if row == LAST_ROW else min(row + len(self.rows) - self.height, LAST_ROW)
            for row in (max(first, self.height + 1), last)
        ]
        return sorted({*found, *(below if last > self.height else [])})

    def runs(self, first: int, last: int, start: int, end: int) -> list[tuple[int, int]]:
        """The new rows from `start` to `end`, without those that are no copy of a row from `first` to `last`."""
        crossed = (loop for loop in self.loops if loop.first < last and first < loop.last)
        if all(first <= loop.first + 1 and last >= loop.last - 1 for loop in crossed):
            return [(start, end)]
        others = [n for n, row in enumerate(self.rows[start - 1 : end], start) if not first <= row.source <= last]
        return [(a + 1, b - 1) for a, b in zip([start - 1, *others], [*others, end + 1], strict=True) if b > a + 1]

    def is_empty_between(self, runs: Sequence[tuple[int, int]], area: Area) -> bool:
        sources = {row.source for (_, end), (start, _) in pairwise(runs) for row in self.rows[end : start - 1]}
        return not any(row in sources and area.left <= column <= area.right for row, column in self.filled)

    def row(self, target: int) -> Row | None:
        """None below the last tag or placeholder, where nothing repeats."""
        return self.rows[target - 1] if 0 < target <= len(self.rows) else None

    def stretched(self, area: Area) -> list[Area]:
        """One area from the first of its rows to the last, or none if all are gone."""
        found = self.targets(area.top, area.bottom)
        return [area._replace(top=found[0], bottom=found[-1])] if found else []

    def spread(self, area: Area) -> list[Area]:
        """The same cells after the move, in runs."""
        if area.bottom > self.height:
            return self.stretched(area)
        runs: list[Area] = []
        for target in self.targets(area.top, area.bottom):
            if runs and runs[-1].bottom == target - 1:
                runs[-1] = runs[-1]._replace(bottom=target)
            else:
                runs.append(area._replace(top=target, bottom=target))
        return runs

    def repeated(self, area: Area) -> list[Area]:
        """The area once for each repetition of its first row."""
        first = [*self._sources[bisect_left(self._sources, area.top) :][:1], max(area.top, self.height + 1)][0]
        return [
            area._replace(top=start, bottom=self.targets(first, area.bottom, self.row(start))[-1])
            for start in (self.targets(first, first) if first <= area.bottom else ())
        ]

    def nearest(self, source: int) -> int:
        """For things that hang on a row, such as a picture."""
        return (self.targets(source, LAST_ROW) or [1])[0]

    def above(self, opening_tag: int, seen_from: Row) -> list[int]:
        """From inside a loop, its opening tag's row stands for the row above this repetition."""
        loop = next((loop for loop in self.loops if loop.first == opening_tag), None)
        if loop is None or opening_tag not in dict(seen_from.turns):
            return []
        return [self.targets(loop.first + 1, loop.last - 1, seen_from)[0] - 1]
