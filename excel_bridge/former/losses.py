"""What openpyxl drops when it saves someone's workbook."""

import re
from pathlib import Path

from excel_bridge.file_formats.reading import read_bytes, unpack

# A pattern for the part's name, one for its content, and what a user calls it.
_LOST = (
    (r"xl/drawings/drawing", rb"<(\w+:)?(sp|cxnSp|grpSp)[ >]", "text boxes and shapes"),
    (r"xl/worksheets/", rb"sparklineGroup", "sparklines"),
    (r"xl/worksheets/", rb"<x14:conditionalFormatting", "extended conditional formats"),
    (r"xl/worksheets/", rb"<x14:dataValidation", "drop-down lists that point at other sheets"),
    (r"xl/worksheets/", rb"legacyDrawingHF", "pictures in headers and footers"),
    (r"xl/vbaProject", rb"", "macros"),
    (r"xl/(ctrlProps|activeX)/", rb"", "buttons and other controls"),
    (r"xl/(slicers|timelines)/", rb"", "slicers"),
    (r"xl/threadedComments/", rb"", "threaded comments"),
    (r"xl/(embeddings|diagrams)/", rb"", "embedded objects and SmartArt"),
    (r"xl/charts/chartEx", rb"", "waterfall and other newer charts"),
    (r"xl/charts/(style|colors)", rb"", "some chart formatting"),
    (r"xl/media/.*\.(svg|emf|wmf)$", rb"", "vector pictures"),
    (r"xl/richData/", rb"", "pictures inside cells"),
    (r"xl/connections", rb"", "data connections"),
)


def losses(path: Path) -> list[str]:
    parts = unpack(path.name, read_bytes(path))
    return [
        what
        for name, content, what in _LOST
        if any(re.match(name, part) and re.search(content, data) for part, data in parts.items())
    ]
