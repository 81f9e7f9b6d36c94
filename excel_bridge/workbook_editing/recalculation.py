"""New stored results for the formulas that depend on changed cells, and for no others."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache

from excel_bridge.file_formats.grid import Broken
from excel_bridge.file_formats.xml_text import escape
from excel_bridge.workbook_editing.dependence import Dependence, Node, Place
from excel_bridge.workbook_editing.evaluation import can_evaluate, evaluate
from excel_bridge.workbook_editing.markup import coded, edit
from excel_bridge.workbook_editing.sheets import SheetPart, Value
from excel_bridge.workbook_editing.structure import Structure

_SKIP_CELLS = {"SUBTOTAL", "AGGREGATE"}  # they pass over hidden rows and over each other


@dataclass
class Changes:
    before: dict[Place, Value] = field(default_factory=dict)  # each changed cell, with what it held
    names: set[str] = field(default_factory=set)  # that are new, in lower case
    has_moved_rows: bool = False


@dataclass
class Outcome:
    recalculated: list[Place] = field(default_factory=list)
    left_to_excel: list[Place] = field(default_factory=list)  # they have no stored result now
    errors: list[tuple[Place, str]] = field(default_factory=list)
    cells: list[Place] = field(default_factory=list)  # that show the results of all these formulas


def are_same(first: Value, second: Value) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-7)
    return type(first) is type(second) and first == second


class Recalculation:
    def __init__(self, workbook: Structure, changes: Changes) -> None:
        self._workbook, self._changes, self._dependence = workbook, changes, Dependence(workbook)
        self._nodes = self._dependence.nodes
        self._stored = cache(lambda sheet: {at: cell.value for at, cell in sheet.filled().items()})
        self._skipped = cache(self._cells_that_subtotals_skip)

    def _cells(self, places: Iterable[Place]) -> list[Place]:
        return [cell for place in places for cell in self._nodes[place].cells]

    def _stored_at(self, place: Place) -> Value:
        return self._stored(place.sheet).get(place[1:])

    def run(self) -> Outcome:
        changed, reached = self._changes.before, self._dependence.reached
        theirs = [place for place in self._nodes if place not in changed]
        unknown = self._without_results(theirs)
        own = {place for place in self._nodes if place in changed}
        if len(unknown) == len(theirs):  # no spreadsheet program has ever saved this workbook
            own |= {place for place in unknown if place.sheet.has_new_cells}
        certain = own | reached([*changed, *self._cells(own)])
        roams = any(node.may_read for node in self._nodes.values())
        possible = reached([*changed, *self._cells(certain)], perhaps=True) - certain if roams else set()
        if not certain | possible:
            return Outcome()
        needed = certain | possible | unknown
        after = self._evaluate(needed, {})
        # The same sums over the former inputs show what has really changed, and where the engine is not Excel.
        can_prove = not self._changes.has_moved_rows and not self._changes.names and bool(certain - unknown - own)
        wants_before = can_prove or (possible and not self._changes.has_moved_rows)
        before = self._evaluate(needed - changed.keys(), changed) if wants_before else {}
        failed = {
            place
            for place in needed
            for cell in self._nodes[place].cells
            if after.get(cell) is None
            or (can_prove and place not in unknown and before.get(cell) is not None and not self._agrees(before, cell))
        }
        kept = {place for place in possible if self._is_untouched(place, before, after, unknown)}
        failed -= kept
        failed |= reached(self._cells(failed), perhaps=True) - (kept if not failed & certain else set())
        return self._store((certain | possible) - (kept - failed), failed, after)

    def _agrees(self, results: Mapping[Place, Value], cell: Place) -> bool:
        return are_same(results.get(cell), self._stored_at(cell))

    def _is_untouched(
        self, place: Place, before: Mapping[Place, Value], after: Mapping[Place, Value], unknown: Collection[Place]
    ) -> bool:
        def is_untouched(cell: Place) -> bool:
            if after.get(cell) is None:  # an error of the engine's says nothing, unless Excel had one too
                return cell in after and before.get(cell) is None and isinstance(self._stored_at(cell), Broken)
            return (place not in unknown and self._agrees(after, cell)) or before.get(cell) == after[cell]

        return all(map(is_untouched, self._nodes[place].cells))

    def _without_results(self, places: list[Place]) -> set[Place]:
        """Some programs store 0 for every formula, and ask for a calculation on opening."""
        asks = self._workbook.setting("calcPr").is_on("fullCalcOnLoad")
        if asks and all(self._stored_at(place) in (0, None) for place in places):
            return set(places)
        return {place for place in places if self._stored_at(place) is None}

    def _evaluate(self, places: set[Place], instead: Mapping[Place, Value]) -> dict[Place, Value]:
        """A formula that the engine cannot take is absent from the results."""
        if self._workbook.setting("calcPr").get("fullPrecision") in ("0", "false"):
            return {}  # Excel then rounds each cell as it is shown
        nodes = [node for place, node in self._nodes.items() if place in places and self._can_evaluate(node)]
        sheets = {sheet for node in nodes for sheet in (*node.may_read, *(own for own, _ in node.reads))}
        values = {sheet: dict(self._stored(sheet)) for sheet in self._workbook.sheets if sheet in sheets}
        for (sheet, row, column), value in instead.items():
            values.get(sheet, {})[row, column] = value
        date_system = "1904" if self._workbook.setting("workbookPr").is_on("date1904") else "1900"
        try:
            return evaluate(nodes, values, date_system)
        except (KeyboardInterrupt, SystemExit):
            raise
        except BaseException:  # a Rust panic is no Exception; Excel calculates instead
            return {}

    def _can_evaluate(self, node: Node) -> bool:
        if node.functions & _SKIP_CELLS:
            for sheet, area in node.reads:
                hidden, subtotals = self._skipped(sheet)
                if any(area.top <= row <= area.bottom for row in hidden) or any(area.holds(*at) for at in subtotals):
                    return False
        return can_evaluate(node)

    def _cells_that_subtotals_skip(self, sheet: SheetPart) -> tuple[set[int], list[tuple[int, int]]]:
        own = [
            place[1:] for place, node in self._nodes.items() if place.sheet is sheet and node.functions & _SKIP_CELLS
        ]
        return sheet.hidden_rows(), own

    def _store(self, places: set[Place], failed: set[Place], results: Mapping[Place, Value]) -> Outcome:
        outcome = Outcome()
        for place in (place for place in self._nodes if place in places):
            (outcome.left_to_excel if place in failed else outcome.recalculated).append(place)
            outcome.cells += self._nodes[place].cells
            for cell in self._nodes[place].cells:
                value, stored = None if place in failed else results[cell], self._stored_at(cell)
                if isinstance(value, Broken):
                    outcome.errors.append((cell, value.shown))
                if value != stored or type(value) is not type(stored):
                    _store_result(cell, value)
        return outcome


def _store_result(place: Place, value: Value) -> None:
    cell = place.sheet.cell(place.row, place.column).set(t=None, vm=None)
    cell.body = edit(cell.body, "v|is", lambda _: [])
    if value is not None:
        kind, text = stored_form(value)
        formula, tag, rest = cell.body.partition("<extLst")
        cell.set(t=kind).body = f"{formula}<v>{text}</v>{tag}{rest}"
    place.sheet.put(place.row, place.column, cell)


def stored_form(value: str | float | Broken) -> tuple[str | None, str]:
    if isinstance(value, Broken):
        return "e", value.shown
    if isinstance(value, str):
        return "str", escape(coded(value))
    return ("b", str(int(value))) if isinstance(value, bool) else (None, repr(value + 0.0).removesuffix(".0"))
