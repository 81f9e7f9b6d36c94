"""What was done to a model besides filling it in."""

import math
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from excel_bridge.engine.numbers import candidates
from excel_bridge.engine.text import Text, folded
from excel_bridge.file_formats.grid import Cell
from excel_bridge.file_formats.reading import read_book
from excel_bridge.reporting_models.contents import At, Contents, Page, contents_of
from excel_bridge.reporting_models.defined_names import changed_names
from excel_bridge.reporting_models.formula_forms import Form
from excel_bridge.reporting_models.pairing import Pair, Pairing, plain
from excel_bridge.reporting_models.quoting import contrasted, lines, shown
from excel_bridge.submissions.findings import Finding, finding, quoted
from excel_bridge.submissions.readers.mapping import CellMap, sheet_named
from excel_bridge.submissions.readers.model import locate
from excel_bridge.workbook_editing.areas import Area
from excel_bridge.workbook_editing.sheets import Value
from excel_bridge.workbook_editing.workbook import DAYS_FROM_1900_TO_1904

_LINES = ("row", "row-inserted", "row-deleted"), ("column", "column-inserted", "column-deleted")


def blank_model(path: Path, mapping: CellMap | None) -> Contents:
    """A cell that the mapping reads is an input, whatever it holds."""
    book = read_book(path)
    blank = contents_of(path, book)
    if mapping and mapping.describes(book):
        cells = [stated.cell for key, stated in mapping.stated(book).items() if stated.cell and key != "unit"]
        for layout in mapping.sheets:
            sheet = sheet_named(book, layout.keys, "name")
            cells += [sheet.cell(*at) for at in locate(sheet, layout).places.values()]
        pages = {folded(page.title): page for page in blank.pages}
        for cell in cells:
            pages[folded(cell.sheet)].inputs.add((cell.row + 1, cell.column + 1))
    return blank


class Comparison:
    def __init__(self, blank: Contents, actual: Contents) -> None:
        self._blank, self._actual, self.pairing = blank, actual, Pairing(blank, actual)

    def _cell(self, page: Page, at: At = (1, 1)) -> Cell:
        return Cell(self._actual.file, page.title, at[0] - 1, at[1] - 1)

    def _shown(self, page: Page, at: At) -> Text:
        is_blank = any(page is own for own in self._blank.pages)
        is_1904 = (self._blank if is_blank else self._actual).is_1904
        return shown(page.values.get(at), is_date=at in page.dates, is_1904=is_1904)

    def findings(self) -> Iterator[Finding]:
        if not (self._actual.shows_formulas and self._blank.shows_formulas):
            file = self._blank.file if self._actual.shows_formulas else self._actual.file
            yield finding("formulas-not-compared", None, file=file)
        for page in self.pairing.missing:
            yield finding("sheet-missing", self._cell(page), sheet=page.title)
        for page in self.pairing.added:
            yield finding("sheet-added", self._cell(page), sheet=page.title)
            yield from self._hidden(page, set(), set())
        for pair in self.pairing.pairs.values():
            if pair.blank.title.casefold() != pair.actual.title.casefold():
                yield finding("sheet-renamed", self._cell(pair.actual), sheet=pair.blank.title, name=pair.actual.title)
            yield from self._lines(pair)
            yield from self._formulas(pair) if self._actual.shows_formulas else ()
            yield from self._fixed(pair) if self._blank.shows_formulas else self._fixed(pair, str)
            labels = {value for value in pair.blank.fixed().values() if isinstance(value, str)}
            yield from self._hidden(pair.actual, self._hidden_by_the_model(pair), labels)
        yield from changed_names(self._blank, self._actual, self.pairing)
        yield from (finding(rule, None) for rule in sorted(self._actual.settings - self._blank.settings))

    def _lines(self, pair: Pair) -> Iterator[Finding]:
        for side, (axis, (kind, inserted, deleted)) in enumerate(zip(pair.axes, _LINES, strict=True)):
            for rule, runs in ((inserted, axis.inserted), (deleted, axis.deleted)):
                for run in runs:
                    line = run[0] if rule == inserted else axis.nearest(run[0])
                    cell = self._cell(pair.actual, (1, line) if side else (line, 1))
                    yield finding(rule, cell, lines=lines(kind, run))

    def _formulas(self, pair: Pair) -> Iterator[Finding]:
        for at, before in pair.blank.formulas.items():
            if (place := pair.to(at)) is None:
                continue
            cell, now, value = (
                self._cell(pair.actual, place),
                pair.actual.formulas.get(place),
                pair.actual.values.get(place),
            )
            if now is None and value is None:
                yield finding("formula-removed", cell, formula=quoted(before.text))
            elif now is None and not (before.skeleton.startswith("#") and plain(value).startswith("#")):
                yield finding(
                    "formula-overwritten", cell, formula=quoted(before.text), value=self._shown(pair.actual, place)
                )
            elif now and not self._is_same_formula(pair, before, now):
                yield finding("formula-changed", cell, **contrasted(self.pairing, pair.actual, before, now))
            elif now:
                yield from self._array(pair, at, place)

    def _is_same_formula(self, pair: Pair, before: Form, now: Form) -> bool:
        if before.has_unknown_table or now.has_unknown_table:  # an ods does not say where its columns are
            before, now = before.as_written(pair.blank.title), now.as_written(pair.actual.title)
        return self.pairing.is_same_formula(before, now)

    def _array(self, pair: Pair, at: At, place: At) -> Iterator[Finding]:
        """The same text calculates something else as an array formula, or over other cells."""
        if pair.blank.arrays is None or pair.actual.arrays is None:
            return
        before, now, form = pair.blank.arrays.get(at), pair.actual.arrays.get(place), pair.blank.formulas[at]
        if not (before or now):
            return
        area, other = before.area if before else Area(*at, *at), now.area if now else Area(*place, *place)
        lost = [own for cell in area.cells() if (own := pair.to(cell)) and not other.holds(*own)]
        typed = [own for own in lost if own in pair.actual.values and own not in pair.actual.formulas]
        for own in typed:
            fields = {"formula": f"{{{quoted(form.text)}}}", "value": self._shown(pair.actual, own)}
            yield finding("formula-overwritten", self._cell(pair.actual, own), **fields)
        if before and now:
            is_same = before.kind == "dynamic" or pair.is_same_area(area, other)  # that one spills as far as it needs
        else:
            takes_many = any(token.kind == "name" or token.text == "{" for token in form.tokens)
            is_same = not takes_many and all(own.is_cell for own in (area, other, *(a for _, a in form.references)))
        if not is_same and not typed:
            text = quoted(pair.actual.formulas[place].text)
            theirs = f"{{{text}}} ({pair.moved(area)})" if before else text
            own_text = f"{{{text}}} ({other})" if now else text
            yield finding("formula-changed", self._cell(pair.actual, place), formula=theirs, text=own_text)

    def _fixed(self, pair: Pair, kind: type = object) -> Iterator[Finding]:
        for at, before in pair.blank.fixed().items():
            if (place := pair.to(at)) is None or not isinstance(before, kind):
                continue
            now, formula = pair.actual.values.get(place), pair.actual.formulas.get(place)
            is_formula = formula is not None and self._blank.shows_formulas
            if not self._is_same(before, now) or (is_formula and isinstance(before, float | bool)):
                rule = "number-changed" if isinstance(before, float | bool) else "label-changed"
                value = Text.same(quoted(formula.text)) if formula else self._shown(pair.actual, place)
                yield finding(rule, self._cell(pair.actual, place), expected=self._shown(pair.blank, at), value=value)

    def _is_same(self, before: Value, now: Value) -> bool:
        if isinstance(before, float) and isinstance(now, float):
            days = DAYS_FROM_1900_TO_1904 * (self._blank.is_1904 - self._actual.is_1904)
            return any(math.isclose(before + shift, now, rel_tol=1e-13) for shift in {0, days})
        return before == now or plain(before) == plain(now)

    def _hidden_by_the_model(self, pair: Pair) -> set[At]:
        blank = pair.blank
        own = [at for at in (*blank.formulas, *blank.results) if blank.hides(at)]
        own += [
            at
            for at, value in blank.values.items()
            if blank.hides(at)
            and (at not in blank.inputs or self._is_same(value, pair.actual.values.get(pair.to(at) or (0, 0))))
        ]
        return {place for at in own if (place := pair.to(at))}

    def _hidden(self, page: Page, known: set[At], labels: set[str]) -> Iterator[Finding]:
        """One finding for a hidden sheet, or for hidden rows or columns that lie side by side."""
        if not (page.is_hidden or page.hidden_rows or page.hidden_columns):
            return
        rows, columns, groups = _first_of_run(page.hidden_rows), _first_of_run(page.hidden_columns), defaultdict(list)
        for at in sorted(at for at in {*page.values, *page.uncalculated} if page.hides(at) and at not in known):
            value = page.values.get(at)
            numbers = candidates(value) if isinstance(value, str) and value not in labels else []
            if (isinstance(value, float) and value) or any(numbers) or at in page.uncalculated:
                group = (0, 0) if page.is_hidden else (rows[at[0]], 0) if at[0] in rows else (0, columns[at[1]])
                groups[group].append(self._cell(page, at))
        for first, *others in groups.values():
            yield finding("hidden-amounts", first, others, count=len(others) + 1)


def _first_of_run(lines: set[int]) -> dict[int, int]:
    firsts: dict[int, int] = {}
    for line in sorted(lines):
        firsts[line] = firsts.get(line - 1, line)
    return firsts
