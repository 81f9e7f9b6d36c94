"""The record of a run: what was used and what was written, each file with its checksum."""

import hashlib
from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path

import tomli_w
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.decisions.result import rate
from excel_bridge.dossier.reading import Dossier
from excel_bridge.dossier.rules import Rules
from excel_bridge.dossier.words import said
from excel_bridge.engine.messages import current_language
from excel_bridge.engine.units import show
from excel_bridge.file_formats.output import write_all, write_whole
from excel_bridge.file_formats.paths import relative_path
from excel_bridge.file_formats.reading import read_bytes
from excel_bridge.texts import phrases, word
from excel_bridge.version import __version__
from excel_bridge.workbook_writing.rows import add_headings, add_row, new_sheet, new_workbook
from excel_bridge.workbook_writing.saving import to_bytes

DECISION_FILE, RECORD = "decision.toml", "record.xlsx"


def write_record(dossier: Dossier, rules: Rules, submissions: list[Path], folder: Path, started: datetime) -> None:
    """With the decision files and the dossier as it was run. `submissions` has the files found in folders too."""
    copy = folder / f"{dossier.path.stem}-{said('help', 'as_run')}{dossier.path.suffix}"
    write_all(_decision_files(rules, folder) | {copy: read_bytes(dossier.book.path)})
    write_whole(folder / RECORD, _workbook(dossier, rules, submissions, folder, started))


def _decision_files(rules: Rules, folder: Path) -> dict[Path, bytes]:
    """Each update with its evidence, and the parameters on top. A later dossier can name the last as its decision."""
    files = {}
    extends = relative_path(rules.file, folder) if rules.file else rules.decision.published.id
    for applied in rules.updates:
        from excel_bridge.reports.evidence_workbook import update_evidence

        files[folder / f"{applied.stem}.toml"] = tomli_w.dumps(applied.entries | {"extends": extends}).encode()
        files[folder / f"{applied.stem}.xlsx"] = update_evidence(applied.update, current_language())
        extends = f"{applied.stem}.toml"
    if rules.entries or rules.updates:
        head = {"extends": extends} if rules.decision.base else {}
        entries = rules.entries or {"id": rules.decision.id, "title": rules.decision.title._asdict()}
        files[folder / DECISION_FILE] = tomli_w.dumps(head | dict(entries)).encode()
    return files


def _workbook(dossier: Dossier, rules: Rules, submissions: list[Path], folder: Path, started: datetime) -> bytes:
    """All that is in `folder` by now counts as written."""
    t, workbook = phrases(current_language()), new_workbook()
    sheet = new_sheet(workbook, said("help", "record"), [17, 30, 62])
    add_row(sheet, (said("help", "record_title"), "title"))
    facts = {
        said("help", "run_at"): started.isoformat(" ", "seconds"),
        said("help", "program"): f"wacc-excel-bridge {__version__}",
        t["decision"]: rules.decision.id,
        **{f"{t['status']} {year}": word(rate(rules.decision, year).status).now() for year in rules.years},
    }
    for label, value in facts.items():
        add_row(sheet, (label, "text"), (value, "text"))
    used = _files_used(dossier, rules, submissions)
    listed = [(role, relative_path(path, dossier.folder), _checksum(path)) for role, path in used]
    _section(
        sheet,
        "record_used",
        ("role", "file", "checksum"),
        [(said("sheets", "dossier"), dossier.path.name, dossier.book.checksum), *listed],
    )
    _section(sheet, "record_set", ("name", "value", "source"), list(_values(rules)))
    written = [(said("help", "result"), path.name, _checksum(path)) for path in sorted(folder.iterdir())]
    _section(sheet, "record_written", ("role", "file", "checksum"), written)
    return to_bytes(workbook)


def _files_used(dossier: Dossier, rules: Rules, submissions: list[Path]) -> Iterator[tuple[str, Path]]:
    if rules.file:
        yield said("keys", "decision"), rules.file
    for file in dossier.all_files:
        found = [path for path in submissions if path.parent == file.path] if file.path.is_dir() else [file.path]
        yield from ((said("roles", file.role), path) for path in found)


def _values(rules: Rules) -> Iterator[tuple[str, str, str]]:
    for own in sorted(rules.parameters, key=lambda own: (own.cell.row, own.year)):
        if own.year in rules.years:
            value = show(own.value, own.figure.unit, None, current_language())
            yield own.figure.name, f"{own.year}: {value} ({own.cell})", own.source


def _section(sheet: Worksheet, title: str, headings: Iterable[str], rows: list[tuple[str, str, str]]) -> None:
    if rows:
        add_row(sheet)
        add_row(sheet, (said("help", title), "section"))
        add_headings(sheet, [said("columns", heading) for heading in headings])
    for first, second, third in rows:
        add_row(sheet, (first, "text"), (second, "text"), (third, "source"))


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
