"""A copy of a submitted file in which each finding colours its cell and stands in a note."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from excel_bridge.file_formats.grid import Book, text_of
from excel_bridge.file_formats.reading import read_book
from excel_bridge.submissions.findings import Finding
from excel_bridge.workbook_editing.comments import add_notes
from excel_bridge.workbook_editing.package import parts_of
from excel_bridge.workbook_editing.workbook import EditedWorkbook
from excel_bridge.workbook_writing.cells import put
from excel_bridge.workbook_writing.naming import free_title
from excel_bridge.workbook_writing.rows import new_workbook
from excel_bridge.workbook_writing.saving import to_bytes
from excel_bridge.workbook_writing.styles import SEVERITY_COLOURS


def marked_copy(path: Path, findings: Sequence[Finding], language: str) -> bytes:
    return marked(path, findings, language).save().data


def marked(path: Path, findings: Sequence[Finding], language: str) -> EditedWorkbook:
    """An xlsx or xlsm keeps all that it holds; any other format is copied as values."""
    book = read_book(path)
    workbook = EditedWorkbook.open(path, book) if book.kind == "xlsx" else _values_of(book)
    for source, sheet in zip(book.sheets, workbook.sheets, strict=True):
        merged, at_cell = sheet.merged_index(), defaultdict(list)
        for found in findings:
            if found.cell and found.cell[:2] == (path.name, source.name):
                at = found.cell.row + 1, found.cell.column + 1
                at_cell[next(((area.top, area.left) for area in merged.at(*at)), at)].append(found)
        for at, (gravest, *_) in at_cell.items():
            cell = sheet.cell(*at)
            style = workbook.styles.coloured(int(cell.get("s") or 0), SEVERITY_COLOURS[gravest.severity])
            sheet.put(*at, cell.set(s=style))
        notes = {at: "\n\n".join(f"{f.rule}: {f.message(language)}" for f in own) for at, own in at_cell.items()}
        if notes:
            add_notes(workbook, sheet, notes, "wacc")
    return workbook


def _values_of(book: Book) -> EditedWorkbook:
    workbook = new_workbook()
    for source in book.sheets:
        sheet = workbook.create_sheet(free_title(source.name, workbook.sheetnames))
        for row, column, value in source.filled(range(len(source.rows))):
            put(sheet.cell(row + 1, column + 1), value if isinstance(value, int | float | date) else text_of(value))
    return EditedWorkbook(book.path.name, parts_of(to_bytes(workbook, fit=False)))
