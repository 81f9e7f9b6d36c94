"""A house template from opening to saving."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.workbook.defined_name import DefinedName

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats import faults
from excel_bridge.workbook_editing.areas import Area
from excel_bridge.workbook_editing.markup import Element, edit, find_all
from excel_bridge.workbook_editing.package import parts_of
from excel_bridge.workbook_editing.structure import MAIN, Name, Tab
from excel_bridge.workbook_editing.workbook import DAYS_FROM_1900_TO_1904, EditedWorkbook, Saved
from excel_bridge.workbook_writing.blocks import Scope
from excel_bridge.workbook_writing.house.computed_references import computed_references
from excel_bridge.workbook_writing.house.grafting import Graft
from excel_bridge.workbook_writing.house.mover import Mover
from excel_bridge.workbook_writing.house.moving_cells import move_cells
from excel_bridge.workbook_writing.house.moving_frame import move_frame
from excel_bridge.workbook_writing.house.moving_parts import NOT_REPEATABLE, move_parts, move_pivot_sources
from excel_bridge.workbook_writing.house.stand_ins import StandIn
from excel_bridge.workbook_writing.house.unfilled import unfilled_placeholders
from excel_bridge.workbook_writing.naming import free_title
from excel_bridge.workbook_writing.opening import FORMAT_NAME, check_format
from excel_bridge.workbook_writing.placeholders import has_placeholder
from excel_bridge.workbook_writing.references import rows_referred_to
from excel_bridge.workbook_writing.saving import to_bytes
from excel_bridge.workbook_writing.template import FilledPage, fill_template

_MARGINS = "oddHeader|oddFooter|evenHeader|evenFooter|firstHeader|firstFooter"


class HouseTemplate:
    """First `fill`, then write into the openpyxl workbook as into any other, then `save`."""

    def __init__(self, path: Path) -> None:
        self._book = book = EditedWorkbook.open(path)
        if "purl.oclc.org" in book.space or not book.sheets:
            raise WaccError(
                tr("{file} cannot be used as a template. Save it from Excel as an ordinary .xlsx.", file=path.name)
            )
        if book.setting("calcPr").get("fullPrecision") in ("0", "false"):
            raise WaccError(
                tr(
                    "{file} is set to 'precision as displayed', so Excel would round the annex's amounts. "
                    "Turn that off under File, Options, Advanced.",
                    file=path.name,
                )
            )
        check_format(next((own.entry.text for own in book.names if own.name == FORMAT_NAME), None), path.name)
        book.names = [own for own in book.names if own.name != FORMAT_NAME]
        self._stand_ins = {tab.title: StandIn(book, tab) for tab in book.tabs}
        self._pages: list[FilledPage] = []

    def uses(self, words: str) -> bool:
        """Whether a tag holds these words."""
        return any(own.uses(words) for own in self._stand_ins.values())

    def fill(self, workbook: Workbook, names: Scope, missing: Mapping[str, str]) -> None:
        """`workbook` holds the sheets that come behind the user's."""
        for sheet in workbook.worksheets:
            if (title := free_title(sheet.title, list(self._stand_ins))) != sheet.title:
                sheet.title = title
        for position, stand_in in enumerate(self._stand_ins.values()):
            stand_in.add_to(workbook, position)
        for own in self._book.names:  # so that a figure does not take one of them
            if not own.name.startswith("_xl"):
                workbook.defined_names[own.name] = DefinedName(own.name, attr_text="0")
        has_tags = any(own.has_tags for own in self._stand_ins.values())
        self._pages = fill_template(workbook, names, missing, set(self._referred_to()) if has_tags else ())

    def _referred_to(self) -> Iterator[tuple[str, int, int]]:
        book, package = self._book, self._book.package
        for sheet in book.sheets:
            for formula in sheet.formulas().values():
                yield from rows_referred_to(formula.tokens, sheet.title)
            for rule in find_all(sheet.frame, "formula|formula1|formula2|f"):
                yield from rows_referred_to(rule.text if "$" in rule.text or "!" in rule.text else "", sheet.title)
        charts = [package.text(part) for part in package.parts if "/charts/chart" in part and part.endswith(".xml")]
        for own in (*(name.entry for name in book.names), *find_all("".join(charts), "f")):
            yield from rows_referred_to(own.text, "")
        yield from ((table.sheet.title.casefold(), *table.area[::2]) for table in book.tables())
        caches = "".join(map(package.text, package.linked(MAIN, "pivotCacheDefinition")))
        for source in find_all(caches, "worksheetSource"):
            yield source.get("sheet").casefold(), *Area.of(source.get("ref", "A1"))[::2]

    def save(self, workbook: Workbook) -> Saved:
        if self._book.setting("workbookPr").is_on("date1904"):
            _count_days_from_1904(workbook)
        book, ours = self._book, EditedWorkbook("", parts_of(to_bytes(workbook)))
        graft, taken = Graft(ours, book), {own.name for own in book.names}
        notes = list(unfilled_placeholders(book, self._stand_ins.values()))
        theirs = [(page.source_title, page.rows) for page in self._pages if page.source_title in self._stand_ins]
        notes += computed_references(book, theirs)
        placed = [pair for stand_in in self._stand_ins.values() for pair in self._tabs_for(stand_in)]
        self._move(placed)
        for tab, page in placed:
            tab.rename(page.sheet.title)
        for tab, page in placed:
            if tab.sheet:
                graft.cells(tab.sheet, page.rows, self._stand_ins[page.source_title])
                tab.sheet.frame = edit(tab.sheet.frame, _MARGINS, lambda own, page=page: _fill_margin(own, page))  # type: ignore[misc]
        for tab in ours.tabs:
            if tab.title not in {own.title for own, _ in placed}:
                graft.whole_sheet(tab.title)
        new = [own for own in ours.names if not own.tab and own.name not in taken]
        book.names += new
        book.changes.names |= {own.name.casefold() for own in new}
        saved = book.save()
        return saved._replace(notes=notes + saved.notes)

    def _tabs_for(self, stand_in: StandIn) -> list[tuple[Tab, FilledPage]]:
        """A sheet that repeats is copied, with all that it holds."""
        book, first = self._book, stand_in.tab
        pages, tabs = [page for page in self._pages if page.source_title == first.title], [first]
        kinds = [link.kind for link in book.package.links(first.part) if link.kind in NOT_REPEATABLE]
        if kinds and len(pages) != 1:
            raise WaccError(
                tr(
                    "Template: the sheet {sheet} cannot repeat, because it holds {what}. Put that on another sheet.",
                    sheet=first.title,
                    what=tr(NOT_REPEATABLE[kinds[0]]),
                )
            )
        for _ in pages[1:]:
            tab = book.add_tab(first.title, book.package.take(book.package, first.part), book.tabs.index(tabs[-1]) + 1)
            tab.entry.set(state=first.entry.get("state") or None)
            if tab.sheet:  # macros know a sheet by its code name
                tab.sheet.frame = edit(tab.sheet.frame, "sheetPr", lambda own: own.set(codeName=None))
            book.names += [Name(own.entry.copy(), tab) for own in book.names if own.tab is first]
            tabs.append(tab)
        if not pages:
            book.remove_tab(first)
            book.changes.has_moved_rows = True
        return list(zip(tabs, pages, strict=False))

    def _move(self, placed: list[tuple[Tab, FilledPage]]) -> None:
        book = self._book
        book.changes.has_moved_rows |= any(not page.rows.is_still for _, page in placed)
        if not book.changes.has_moved_rows and all(page.sheet.title == page.source_title for _, page in placed):
            return
        for tab, page in placed:
            page.rows.filled.update(tab.sheet.filled() if tab.sheet and not page.rows.is_still else ())
        maps = {page.source_title.casefold(): page.rows for _, page in placed if not page.repeats}
        repeating = frozenset(title.casefold() for title in self._stand_ins) - maps.keys()
        movers: dict[Tab | None, Mover] = {None: Mover("", maps, repeating)}
        for tab, page in placed:
            movers[tab] = Mover(page.source_title, maps | {page.source_title.casefold(): page.rows}, repeating)
            if tab.sheet:
                book.changes.before.update(dict.fromkeys(move_cells(tab.sheet, movers[tab])))
                move_frame(tab.sheet, movers[tab])
            move_parts(book, tab.part, movers[tab])
        move_pivot_sources(book, movers[None])
        for name in book.names:
            with faults.at(tr("the name {name}", name=name.name)):
                is_layout = name.name.startswith("_xlnm.")  # a print area or a filter, which adds nothing up
                name.entry.text = movers[name.tab].name(name.entry.text, "bridge" if is_layout else "refuse")


def _count_days_from_1904(workbook: Workbook) -> None:
    workbook.epoch = CALENDAR_MAC_1904
    for cell in (cell for sheet in workbook.worksheets for cell in sheet._cells.values()):
        if isinstance(cell.value, float) and cell.is_date:
            cell.value -= DAYS_FROM_1900_TO_1904


def _fill_margin(margin: Element, page: FilledPage) -> None:
    if has_placeholder(margin.text):
        margin.text = page.fill_margin(margin.text)
