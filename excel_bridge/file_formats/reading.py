"""Opening a file by what it is, whatever its name says."""

import hashlib
import io
import os
import zipfile
from pathlib import Path

from excel_bridge.engine.errors import WaccError, unusable
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats import limits
from excel_bridge.file_formats.delimited import split_delimited, text_in
from excel_bridge.file_formats.grid import Book, Sheet
from excel_bridge.file_formats.xlsx import read_xlsx

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".csv", ".tsv", ".xbrl")
# Ledgers come under these names too, but so do notes and our own reports.
OTHER_SUFFIXES = (".txt", ".prn", ".lst", ".htm", ".html", ".mht", ".mhtml", ".xml")
_ZIP, _COMPOUND = b"PK", b"\xd0\xcf\x11\xe0"


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise WaccError(tr("{path} is a folder. Name a file.", path=path))
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise unusable(error, path) from None
    if len(data) > limits.FILE_BYTES:
        raise limits.over_limit(path.name, tr("{size} MB", size=limits.FILE_BYTES // limits.MEGABYTE))
    if not data or data.isspace():
        raise WaccError(tr("{file} is empty. Save or download it again.", file=path.name))
    return data


def read_book(source: str | os.PathLike[str]) -> Book:
    path = Path(source)
    data = read_bytes(path)
    checksum = hashlib.sha256(data).hexdigest()
    if not data.startswith((_ZIP + b"\x03", _ZIP + b"\x05", _COMPOUND)):
        if path.suffix.lower() in (".xlsx", ".xlsm", ".xlsb", ".ods"):
            raise WaccError(
                tr("{file} is not a workbook, whatever its name says. Save it from Excel as .xlsx.", file=path.name)
            )
        text, encoding = text_in(path, data)
        del data  # a long file is not kept three times over
        return _read_text(path, checksum, text, encoding)
    try:
        kind, sheets = _read_workbook(path.name, data)
    except (WaccError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # each parser fails in its own way, and a Rust panic is no Exception
        raise WaccError(tr("{file} is damaged or incomplete. Save or download it again.", file=path.name)) from error
    return Book(path, kind, checksum, sheets)


def _read_text(path: Path, checksum: str, text: str, encoding: str) -> Book:
    from excel_bridge.file_formats.markup import is_markup, read_markup
    from excel_bridge.file_formats.printed import read_printed

    if is_markup(text):
        kind, sheets = read_markup(path, text)
        return Book(path, kind, checksum, sheets, encoding)
    if printed := read_printed(path.name, path.stem, text):
        return Book(path, "list", checksum, [printed], encoding)
    sheet, separator = split_delimited(path, text)
    return Book(path, "csv", checksum, [sheet], encoding, separator)


def unpack(file: str, data: bytes) -> dict[str, bytes]:
    """Every part of a zip package. zipfile stops at a part's declared size, so the declared total binds."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        if sum(part.file_size for part in package.infolist()) > limits.UNPACKED_BYTES:
            raise limits.over_limit(file, tr("{size} MB when unpacked", size=limits.UNPACKED_BYTES // limits.MEGABYTE))
        parts = {}
        for part in package.infolist():
            with package.open(part) as stream:
                parts[part.filename.replace("\\", "/")] = stream.read(part.file_size + 1)
        return parts


def _read_workbook(file: str, data: bytes) -> tuple[str, list[Sheet]]:
    protected = WaccError(tr("{file} is password-protected. Save a copy without the password.", file=file))
    if data.startswith(_COMPOUND):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise protected
        from excel_bridge.file_formats.xls import read_xls

        return "xls", read_xls(file, data, protected)
    parts = unpack(file, data)
    if "xl/workbook.xml" in parts:
        return "xlsx", read_xlsx(file, data, parts)
    if "xl/workbook.bin" in parts:
        from excel_bridge.file_formats.xlsb import read_xlsb

        return "xlsb", read_xlsb(file, data, parts)
    if b"spreadsheet" in parts.get("mimetype", b""):
        if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
            raise protected
        from excel_bridge.file_formats.ods import read_ods

        return "ods", read_ods(file, data, parts["content.xml"])
    raise WaccError(tr("{file} is not a workbook. Give an Excel, OpenDocument or CSV file.", file=file))
