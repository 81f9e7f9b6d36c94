"""Finding a decision by its name: a bundled one, or a user's file with those that it extends."""

import os
from functools import cache, lru_cache
from pathlib import Path

from excel_bridge.decisions.decision import Decision
from excel_bridge.decisions.file_keys import FORMAT as FORMAT
from excel_bridge.decisions.file_keys import decision_from as decision_from
from excel_bridge.decisions.file_keys import standalone
from excel_bridge.decisions.regulator import BENCHMARKS, files_of_all
from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.messages import tr
from excel_bridge.toml_file import Keys, read_toml

_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


@cache
def _bundled_files() -> dict[str, Path]:
    return {path.stem: path for path in files_of_all("*.toml") if path.name != BENCHMARKS}


def list_decisions() -> list[Decision]:
    """The bundled decisions."""
    return [_bundled(name) for name in _bundled_files()]


@cache
def _bundled(name: str) -> Decision:
    return standalone(read_toml(_bundled_files()[name], FORMAT), name, bundled=True)


def load_decision(name: "str | os.PathLike[str] | Decision", folder: Path | None = None) -> Decision:
    """A bundled decision by its id, in any letter case, or a user's file; a relative path starts at `folder`."""
    return name if isinstance(name, Decision) else load_within(os.fspath(name).strip(), folder, ())


def load_named(name: str, folder: Path) -> Decision:
    """The decision that a submission names. That is never a workbook, or a submission could set parameters."""
    return load_within(name.strip(), folder, (), takes_dossiers=False)


def own_file(given: "str | os.PathLike[str] | Decision") -> Path | None:
    """None for a bundled decision, and for one that is loaded already."""
    name = "" if isinstance(given, Decision) else os.fspath(given).strip()
    return Path(name) if not is_bundled(name) and Path(name).is_file() else None


def name_from(folder: Path, given: "str | os.PathLike[str] | Decision") -> str | None:
    """How a submission in `folder` names a user's own file: by its full path, if it lies outside that folder."""
    if not (file := own_file(given)):
        return None
    file, folder = file.resolve(), folder.resolve()
    return (file.relative_to(folder) if file.is_relative_to(folder) else file).as_posix()


def is_bundled(name: str) -> bool:
    return name.lower() in _bundled_files()


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() in _WORKBOOKS


def load_within(name: str, folder: Path | None, extending: tuple[Path, ...], takes_dossiers: bool = True) -> Decision:
    """`extending` holds the files that led here."""
    if is_bundled(name):
        return _bundled(name.lower())
    path = (folder or Path()) / name
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on an impossible name)
        if name.lower().endswith((".toml", *_WORKBOOKS)):
            raise WaccError(tr("The decision file {path} does not exist. Check the path.", path=path))
        raise unknown(tr("decision"), name, _bundled_files())
    path = path.resolve()
    if path in extending:
        raise WaccError(tr("{file} extends itself. End the chain at a bundled decision.", file=path.name))
    if is_workbook(path):
        if not takes_dossiers:
            raise WaccError(tr("A submission cannot name a dossier. Name a decision, or run {file}.", file=path.name))
        from excel_bridge.dossier.rules import dossier_decision

        return dossier_decision(path, extending)
    stat = path.stat()
    keys = _read(path, stat.st_mtime_ns, stat.st_size)
    if "extends" not in keys.entries:
        return decision_from(keys, None)
    try:
        base = load_within(keys.get("extends", str), path.parent, (*extending, path), takes_dossiers)
    except WaccError as error:
        raise keys.error("extends", error) from None
    return decision_from(keys, base)


@lru_cache(maxsize=64)
def _read(path: Path, *stamp: int) -> Keys:
    return read_toml(path, FORMAT)
