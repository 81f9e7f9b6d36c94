"""CSV in the encodings and with the separators that Excel and data providers write."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import cast

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats import limits
from excel_bridge.file_formats.grid import Sheet
from excel_bridge.file_formats.missplit import check_commas, check_quotes, rows_of

_SAMPLE_CHARACTERS = 100_000
_PACKED_FROM = 30_000  # lines
_LINE_END = re.compile(r"\r\n|[\r\n]")
_SEPARATORS = "\t;|"  # a comma is also a decimal mark, so it separates only when none of these does


def decode(data: bytes) -> tuple[str, str]:
    """Only labels can hold other letters than ASCII, and users' older files are Western European."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif data[1:200:2].count(0) > len(data[:200]) // 3:
        encodings = ["utf-16-le"]
    elif data[:200:2].count(0) > len(data[:200]) // 3:
        encodings = ["utf-16-be"]
    else:
        encodings = ["utf-8", "cp1252", "latin-1"]
    for encoding in encodings[:-1]:
        try:
            return data.decode(encoding).lstrip("\ufeff"), encoding
        except UnicodeDecodeError:
            continue
    return data.decode(encodings[-1]).lstrip("\ufeff"), encodings[-1]


def text_in(path: Path, data: bytes) -> tuple[str, str]:
    """A text file's text and encoding."""
    wrong_kind = WaccError(
        tr("{file} is not a spreadsheet or a CSV file. Give an Excel, OpenDocument or CSV file.", file=path.name)
    )
    try:
        text, encoding = decode(data)
    except UnicodeDecodeError:
        raise wrong_kind from None
    opening = text[:_SAMPLE_CHARACTERS]
    if re.search(r"[\x00-\x08]", opening) or opening.lstrip().startswith(("%PDF", "{")):
        raise wrong_kind
    return text.rstrip("\x1a"), encoding


def read_delimited(path: Path, data: bytes) -> tuple[Sheet, str, str]:
    text, encoding = text_in(path, data)
    sheet, separator = split_delimited(path, text)
    return sheet, encoding, separator


def split_delimited(path: Path, text: str) -> tuple[Sheet, str]:
    lines = max(text.count(end) if end in text else 0 for end in "\r\n")
    limits.check_extents(path.name, [(lines, 0)])
    declared = re.match(r'"?sep=(.)"?[^\S\r\n]*(?=[\r\n])', text)
    separator = declared[1] if declared else _separator(text[:_SAMPLE_CHARACTERS])
    limits.check_extents(path.name, [(1, text.count(separator) + lines)])
    start = declared.end() if declared else 0  # which leaves that row empty
    reader = rows_of(_lines(text, start), separator)
    try:
        if lines >= _PACKED_FROM and "\0" not in text and "\1" not in text:
            sheet = _packed(path, _pieces(text, start), separator, reader)
        else:
            sheet = Sheet(path.name, path.stem, cast(list[list[object]], list(reader)))
    except csv.Error:
        check_quotes(path, _lines(text, start), separator)
        raise WaccError(
            tr("{file} cannot be read at line {line}. Export it again.", file=path.name, line=reader.line_num)
        ) from None
    if '"' in text and len(sheet.rows) < lines + (text[-1] not in "\r\n"):  # some cell runs over several lines
        check_quotes(path, _lines(text, start), separator)
    if separator == ",":
        check_commas(sheet)
    last_line = _last_line(text)
    if last_line.count('"') % 2 and re.search(rf'(^|{re.escape(separator)})"[^"]*$', last_line):
        raise WaccError(tr("{file} is cut off in its last line. Export or download it again.", file=path.name))
    return sheet, separator


def _packed(path: Path, pieces: Iterator[str], separator: str, rows: Iterator[list[str]]) -> Sheet:
    from excel_bridge.file_formats.packed import PackedSheet
    from excel_bridge.file_formats.packing import Irregular, pack_lines, pack_rows

    with suppress(Irregular):
        return PackedSheet(path.name, path.stem, pack_lines(pieces, separator))
    return PackedSheet(path.name, path.stem, pack_rows(rows))


def _lines(text: str, start: int) -> Iterator[str]:
    return chain.from_iterable(io.StringIO(piece, newline="") for piece in _pieces(text, start))


def _pieces(text: str, start: int) -> Iterator[str]:
    """Whole lines, some at a time."""
    while start < len(text):
        end = found.end() if (found := _LINE_END.search(text, start + _SAMPLE_CHARACTERS)) else len(text)
        yield text[start:end]
        start = end


def _last_line(text: str) -> str:
    end = len(text)
    while end and text[end - 1] in "\r\n":
        end -= 1
    start = text.rfind("\n", 0, end) + 1
    return text[max(start, text.rfind("\r", start, end) + 1) : end]


def _separator(sample: str) -> str:
    lines = re.sub(r'"[^"]*"', "", sample).splitlines()
    split = {separator: sum(separator in line for line in lines) for separator in _SEPARATORS + ","}
    best = max(_SEPARATORS, key=split.__getitem__)
    return best if split[best] and 2 * split[best] >= split[","] else ","
