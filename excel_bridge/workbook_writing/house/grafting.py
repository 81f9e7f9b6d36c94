"""Bringing what openpyxl has written into the user's workbook."""

import re
from collections import defaultdict

from excel_bridge.workbook_editing.dependence import Place
from excel_bridge.workbook_editing.markup import Element, edit, find, find_all, has
from excel_bridge.workbook_editing.sheets import Row, SheetPart
from excel_bridge.workbook_editing.structure import Name, Tab
from excel_bridge.workbook_editing.workbook import EditedWorkbook
from excel_bridge.workbook_writing.house.stand_ins import StandIn, format_behind
from excel_bridge.workbook_writing.row_map import RowMap

_STYLE = re.compile(r'(<(?:c|row)\s[^>]*?\bs="|<col\s[^>]*?\bstyle=")([0-9]+)')


class Graft:
    def __init__(self, ours: EditedWorkbook, theirs: EditedWorkbook) -> None:
        self._ours, self._theirs = ours, theirs

    def _restyled(self, xml: str) -> str:
        ours, theirs = self._ours.styles, self._theirs.styles
        xml = _STYLE.sub(lambda found: f"{found[1]}{theirs.take(ours, int(found[2]))}", xml)
        return re.sub(r'(?<= dxfId=")[0-9]+(?=")', lambda n: str(theirs.take_rule_format(ours, int(n[0]))), xml)

    def whole_sheet(self, title: str) -> Tab:
        source, package = self._ours.sheet(title), self._theirs.package
        part = package.take(self._ours.package, source.part)
        package.write(part, self._restyled(package.text(part)))
        tab = self._theirs.add_tab(title, part)
        tab.entry.set(state="hidden" if next(t for t in self._ours.tabs if t.title == title).is_hidden else None)
        sheet = self._theirs.sheet(title)
        self._theirs.changes.before.update({Place(sheet, *at): None for at in sheet.filled()})
        self._theirs.names += [Name(own.entry, tab) for own in self._ours.names if own.tab and own.tab.title == title]
        return tab

    def cells(self, sheet: SheetPart, rows: RowMap, stand_in: StandIn) -> None:
        """The placeholders' values. Each keeps the user's format, but for what the value itself has set."""
        source, columns = self._ours.sheet(sheet.title), defaultdict(list)
        for row_number, column in stand_in.placeholders:
            columns[row_number].append(column)
        for target, row in enumerate(rows.rows, 1):
            if row.scope is None or (target not in source.rows and row.source not in columns):
                continue
            line = source.rows.get(target, Row())
            for column in sorted({*columns.get(row.source, ()), *line.cells}):
                if (row.source, column) not in stand_in.literals:
                    self._cell(source.cell(target, column), Place(sheet, target, column))
            if height := float(line.settings.get("ht", "0")):
                self._height(sheet, target, height, may_shrink=stand_in.is_laid_out)
        self._extras(source, sheet)
        if stand_in.is_laid_out:
            self._layout(source, sheet)

    def _cell(self, cell: Element, place: Place) -> None:
        sheet, row, column = place
        style = int(cell.get("s") or 0)
        new = self._theirs.styles.take(self._ours.styles, style, format_behind(self._ours.styles.name(style)))
        self._theirs.changes.before[place] = sheet.value(row, column)
        sheet.put(row, column, cell.set(s=new or None, t=cell.get("t") or None if cell.body else None))

    def _height(self, sheet: SheetPart, number: int, height: float, *, may_shrink: bool) -> None:
        row = sheet.rows.setdefault(number, Row(f' r="{number}"'))
        if may_shrink or height > float(row.settings.get("ht", "0")):
            row.set(ht=f"{height:g}", customHeight=1)

    def _layout(self, source: SheetPart, sheet: SheetPart) -> None:
        for name in ("cols", "rowBreaks"):
            sheet.frame = edit(sheet.frame, name, lambda _: [])
            for own in find_all(source.frame, name):
                sheet.insert(own)
        setup = find(source.frame, "pageSetup")
        settings = {key: setup.get(key) for key in ("orientation", "fitToHeight") if setup.get(key)}
        if not has(sheet.frame, "pageSetup"):
            sheet.insert(Element("pageSetup"))
        sheet.frame = edit(sheet.frame, "pageSetup", lambda own: own.set(**settings))

    def _extras(self, source: SheetPart, sheet: SheetPart) -> None:
        """What a value has added beside its cell."""
        sheet.extend("hyperlinks", [own for own in find_all(source.frame, "hyperlink") if not own.link])
        sheet.extend("dataValidations", list(find_all(source.frame, "dataValidation")))
        taken = sheet.merged_index()
        free = [area for area in source.merged() if not any(taken.at(*at) for at in area.cells())]
        sheet.extend("mergeCells", [Element("mergeCell").set(ref=area) for area in free])
        for rules in find_all(source.frame, "conditionalFormatting"):
            sheet.insert(Element(rules.tag, rules.attributes, self._restyled(rules.body)))
        for drawing in self._ours.package.linked(source.part, "drawing"):
            self._charts(drawing, sheet)

    def _charts(self, drawing: str, sheet: SheetPart) -> None:
        ours, package = self._ours.package, self._theirs.package
        if not (existing := package.linked(sheet.part, "drawing")):
            link = package.link(sheet.part, "drawing", package.take(ours, drawing))
            sheet.insert(Element("drawing", {"xmlns:r": package.link_space, "r:id": link}))
            return
        # A sheet has one drawing, so our charts join the user's shapes.
        root, part = find(ours.text(drawing), "wsDr"), existing[0]
        links = {own.id: package.link(part, own.kind, package.take(ours, own.part)) for own in ours.links(drawing)}
        last_id = max((int(own.get("id")) for own in find_all(package.text(part), "cNvPr")), default=0)
        body = re.sub(r'(?<=:id=")[^"]+', lambda found: links[found[0]], root.body)
        body = edit(body, "cNvPr", lambda own: own.set(id=last_id + int(own.get("id"))))
        body = edit(body, "oneCellAnchor|twoCellAnchor", lambda own: own.set(**root.attributes))
        self._theirs.edit_part(part, "wsDr", lambda own: Element(own.tag, own.attributes, own.body + body))
