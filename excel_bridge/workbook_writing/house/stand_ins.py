"""An openpyxl sheet for each of the user's, with the rows that hold tags and placeholders and little else."""

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, NamedStyle
from openpyxl.worksheet.dimensions import ColumnDimension
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.faults import Fault
from excel_bridge.file_formats.grid import cell_at
from excel_bridge.file_formats.xml_text import printable
from excel_bridge.workbook_editing.areas import letters_of
from excel_bridge.workbook_editing.markup import find, find_all
from excel_bridge.workbook_editing.sheets import SheetPart
from excel_bridge.workbook_editing.structure import Structure, Tab
from excel_bridge.workbook_writing.blocks import is_tag
from excel_bridge.workbook_writing.placeholders import has_placeholder

_MARK = "~"  # a stand-in's named style starts with it, and with the number of the user's format
_LAYS_OUT = "paged("  # a placeholder that asks for the whole sheet to be laid out
_WHITE = ("FFFFFFFF", "00FFFFFF")


def format_behind(style: str) -> int | None:
    """The user's format for which a named style stands."""
    return int(style.split(_MARK)[1]) if style.startswith(_MARK) else None


class StandIn:
    def __init__(self, book: Structure, tab: Tab) -> None:
        self.tab, self._book = tab, book
        filled, formulas = (tab.sheet.filled(), tab.sheet.formulas()) if tab.sheet else ({}, {})
        for at, formula in formulas.items():
            if any(token.kind == "text" and "{{" in token.text and "}}" in token.text for token in formula.tokens):
                problem = tr("A formula cannot hold a placeholder. Use the figure's name, as in =wacc*2.")
                raise Fault(cell_at(tab.title, *at), problem)
        values = {at: 0 if at in formulas else cell.value for at, cell in filled.items()}
        self.placeholders = {at: str(value) for at, value in values.items() if has_placeholder(value)}
        self.has_tags = any(map(is_tag, self.placeholders.values()))
        self.is_laid_out = any(_LAYS_OUT in text for text in self.placeholders.values())
        # What stands beside a tag, or in the way of a list, is there to be refused.
        rows = {row for row, _ in self.placeholders}
        self._values = {at: own for at, own in values.items() if own != "" and (self.is_laid_out or at[0] in rows)}
        self.literals = self._values.keys() - self.placeholders.keys()

    def uses(self, words: str) -> bool:
        return any(words in " ".join(text.split()) for text in self.placeholders.values() if "{%" in text)

    def add_to(self, workbook: Workbook, position: int) -> None:
        own, sheet = workbook.create_sheet(self.tab.title, position), self.tab.sheet
        own.sheet_state = "hidden" if self.tab.is_hidden or not sheet else "visible"
        if not sheet or not self._values:
            return
        last_row, last_column = (max(at[side] for at in self._values) for side in (0, 1))
        rows = [row for row in sheet.rows if row <= last_row] if self.is_laid_out else []
        blanks = [(row, column) for row in rows for column in sheet.rows[row].cells if column <= last_column]
        merged = sheet.merged_index()
        for at in {*self._values, *blanks}:
            value, style = self._values.get(at), int(sheet.cell(*at).get("s") or 0)
            if value is None and not style:
                continue
            cell = own.cell(*at, value if isinstance(value, float | None) else printable(str(value)))
            cell.data_type = "s" if isinstance(cell.value, str) else "n"
            cell.style = self._style(workbook, style, may_wrap=self.is_laid_out or not merged.at(*at))
            if isinstance(code := self._book.styles.number_format(style), int):
                cell._style.numFmtId = code
            else:
                cell.number_format = code
        self._measures(sheet, own)

    def _style(self, workbook: Workbook, style: int, *, may_wrap: bool) -> str:
        """With the looks that decide how much room a text needs."""
        name, styles = f"{_MARK}{style}{_MARK}{may_wrap:d}", self._book.styles
        if name not in workbook.named_styles:
            font, alignment = styles.font(style).body, find(styles.format(style).body, "alignment")
            is_bold = any(own.get("val", "1") in ("1", "true") for own in find_all(font, "b"))
            colour = "FFFFFF" if find(font, "color").get("rgb") in _WHITE else "000000"
            side = "right" if alignment.get("horizontal") == "right" else None
            looks = Font(size=float(find(font, "sz").get("val", "11")), bold=is_bold, color=colour)
            wrapping = Alignment(horizontal=side, wrap_text=may_wrap and alignment.is_on("wrapText"))
            workbook.add_named_style(NamedStyle(name, font=looks, alignment=wrapping))
        return name

    def _measures(self, sheet: SheetPart, own: Worksheet) -> None:
        for first, last, column in sheet.columns:
            width = float(column.get("width", "9")) or 9
            own.column_dimensions[letters_of(first)] = ColumnDimension(
                own, letters_of(first), min=first, max=last, width=width
            )
        for number in sheet.rows if self.is_laid_out else {row for row, _ in self._values}:
            if (settings := sheet.rows[number].settings).is_on("customHeight"):
                own.row_dimensions[number].height = float(settings.get("ht", "0"))
        for side, inches in find(sheet.frame, "pageMargins").attributes.items():
            setattr(own.page_margins, side, float(inches))
        for name in (name for name in self._book.names if name.tab is self.tab and name.name == "_xlnm.Print_Titles"):
            if self.is_laid_out and name.target:
                own.print_title_rows = "{}:{}".format(*name.target[1][::2])
