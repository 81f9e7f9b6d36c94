"""A sheet's rows as the keys of a TOML file, so that both pass the same checks."""

import re
from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from datetime import date
from typing import Any, NamedTuple, TypeVar

from excel_bridge.dossier.entries import Entry
from excel_bridge.dossier.faults import Faults
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.engine.numbers import from_float
from excel_bridge.file_formats.faults import Fault
from excel_bridge.file_formats.grid import Cell
from excel_bridge.toml_file import Keys

T = TypeVar("T")
KeyPath = tuple[str | int, ...]  # a number stands for a place in a list of tables


class Line(NamedTuple):
    path: KeyPath
    value: object
    cell: Cell
    is_heading: bool = False  # it only says which table the other lines belong to


class KeyFault(Fault):
    def __init__(self, path: KeyPath, cell: Cell, problem: str) -> None:
        super().__init__(cell, problem)
        self.path = path


class SheetKeys(Keys):
    def __init__(self, entries: dict[str, Any], cells: Mapping[KeyPath, Cell], path: KeyPath = ()) -> None:
        super().__init__(entries, cells[()].file)
        self._cells, self._path = cells, path

    def error(self, key: str, problem: object) -> WaccError:
        path = (*self._path, *([key] if key in self.entries else key.split(".")))
        nearest = next(path[:length] for length in range(len(path), -1, -1) if path[:length] in self._cells)
        text = re.sub(r'["\[\]{}]', "", str(problem))  # the examples are written for TOML
        return KeyFault(path, self._cells[nearest], text if nearest == path else f"{key}: {text}")

    def inner(self, entries: dict[str, Any], key: str, number: int | None = None) -> Keys:
        return SheetKeys(entries, self._cells, (*self._path, key, *([] if number is None else [number - 1])))


def scalar(entry: Entry) -> object:
    """A cell as TOML would give it."""
    value = entry.as_shown
    if isinstance(value, date):
        raise WaccError(tr("Excel has turned this into a date. Type it again, with an apostrophe in front."))
    if isinstance(value, float):
        return int(value) if value.is_integer() else from_float(value)
    return int(value) if isinstance(value, str) and re.fullmatch("[1-9][0-9]{0,8}", value) else value


def listed(entry: Entry) -> list[str]:
    if isinstance(value := scalar(entry), int | str):
        return [part.strip() for part in re.split("[,;\n]", str(value)) if part.strip()]
    return [entry.text]


def keys_of(lines: Iterable[Line], anchor: Cell, base: Mapping[str, Any] | None = None) -> SheetKeys:
    """`base` is what a TOML file says already; the lines add to it."""
    entries, cells = deepcopy(dict(base or {})), dict[KeyPath, Cell]({(): anchor})
    for line in lines:
        table: Any = entries
        for step, following in zip(line.path, line.path[1:], strict=False):
            if isinstance(step, int):
                table += [{} for _ in range(step + 1 - len(table))]
            elif not isinstance(table.setdefault(step, [] if isinstance(following, int) else {}), list | dict):
                raise KeyFault(line.path, line.cell, tr("{key} has a value already. Keep one.", key=step))
            table = table[step]
        if not isinstance(table, dict) or table.setdefault(line.path[-1], line.value) != line.value:
            raise KeyFault(line.path, line.cell, tr("{key} has a value already. Keep one.", key=line.path[-1]))
        for length in range(1, len(line.path) + 1):
            cells.setdefault(line.path[:length], line.cell)
    return SheetKeys(entries, cells)


def checked(
    load: Callable[[Keys], T], lines: list[Line], anchor: Cell, faults: Faults, base: Mapping[str, Any] | None = None
) -> T | None:
    """A loader stops at the first fault. So it runs again without the faulty line, until it has named them all."""
    dropped: set[KeyPath] = set()
    while True:
        try:
            loaded = load(keys_of(lines, anchor, base))
            return None if dropped else loaded
        except KeyFault as fault:
            if not any(path[: len(fault.path)] == fault.path for path in dropped):
                faults.add(fault.cell or anchor, fault.problem)
            faulty = [line for line in lines if line.path[: len(fault.path)] == fault.path and not line.is_heading]
            if not faulty:
                return None
            dropped.update(line.path for line in faulty)
            lines = [line for line in lines if line not in faulty]
        except WaccError as error:
            faults.add(anchor, error)
            return None
