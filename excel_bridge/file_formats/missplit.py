"""CSV that splits into other cells than its writer meant: by a stray quote, or by decimal commas."""

import csv
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.faults import Fault
from excel_bridge.file_formats.grid import Cell, Sheet, sample_of

if TYPE_CHECKING:
    from _csv import Reader

_LETTER = re.compile(r"[^\W\d]")
_CUT_AMOUNT = re.compile(r"(?<![^,])[-(]?[0-9][0-9. ]*,[0-9]{1,2}[-)]?(?![^,])")
_DECIMAL_POINT = re.compile(r"-?[0-9]+\.[0-9]{1,2}")


def rows_of(lines: Iterable[str], separator: str) -> "Reader":
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t")


def check_quotes(path: Path, lines: Iterable[str], separator: str) -> None:
    """A cell may run over several lines, but not over lines that are rows themselves."""
    taken: list[str] = []  # the lines of the row at hand

    def taking() -> Iterator[str]:
        for line in lines:
            taken.append(line)
            yield line

    row, line = 0, 1
    try:
        for cells in rows_of(taking(), separator):
            if len(taken) > 1 and _swallows_rows(cells, taken, separator):
                break
            row, line = row + 1, line + len(taken)
            taken.clear()
        else:
            return
    except csv.Error:  # the cell grew too long
        if len(taken) < 2:
            return
    column = len(next(rows_of(taken[:1], separator))) - 1
    raise Fault(
        Cell(path.name, path.stem, row, column),
        tr(
            "A quotation mark on line {line} is not closed, so the lines after it would be lost. "
            "Remove it in Notepad, or from the name in your accounting package.",
            line=line,
        ),
    )


def _swallows_rows(cells: list[str], lines: list[str], separator: str) -> bool:
    def shape(line: str) -> list[bool]:
        return [bool(_LETTER.search(own)) for own in line.split(separator)]

    inner = (own.split(separator) for cell in cells if re.search("[\r\n]", cell) for own in cell.splitlines())
    holds_number = any(re.search("[0-9]", own) and not _LETTER.search(own) for row in inner if row[1:] for own in row)
    return holds_number and shape(lines[0]) in map(shape, lines[1:])


def check_commas(sheet: Sheet) -> None:
    """Where commas separate, an unquoted 11470,50 is two cells, and its row is wider than the headings."""
    rows = {row: [str(own) for own in sheet.rows[row]] for row in sample_of(range(len(sheet.rows)))}
    if any(_DECIMAL_POINT.fullmatch(own) for cells in rows.values() for own in cells):
        return
    cuts = {row: len(_CUT_AMOUNT.findall(",".join(own.replace(",", ";") for own in rows[row]))) for row in rows}
    width = max((len(rows[row]) for row in rows if not cuts[row]), default=0)
    wider = [row for row in rows if len(rows[row]) > width]
    endings = {rows[row][-1] for row in wider}
    is_label = len(endings) == 1 and "00" not in endings  # such as the period, in a column without a heading
    if width > 1 and wider and not is_label and all(len(rows[row]) - cuts[row] <= width for row in wider):
        raise Fault(
            sheet.cell(wider[0], width),
            tr(
                "This row has more cells than there are headings, as when decimal commas cut amounts in two. "
                "Export the file with semicolons between the cells, or give this column a heading."
            ),
        )
