"""A worksheet function's arguments as they arrive: floats for years, blanks, text, errors, ranges of any shape."""

from collections.abc import Mapping
from decimal import Decimal

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.engine.numbers import candidates
from excel_bridge.engine.text import folded
from excel_bridge.engine.units import Unit, parse_value

_ERROR_TEXTS = {"#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#BUSY!"}
_ERROR_CODES = range(-2146826288, -2146826200)  # COM hands over the errors that xlwings does not know as integers
_NAME_HEADINGS = {"name", "naam", "nom", "figure"}
_NUMBERS = (int, float, Decimal)
Grid = list[list[object]]


def _clean(value: object, name: str) -> object:
    if type(value) is str:
        value = value.strip() or None
    if (type(value) is str and value in _ERROR_TEXTS) or (type(value) is int and value in _ERROR_CODES):
        raise WaccError(tr("{name} holds an error value. Repair that cell first.", name=name))
    return value


def grid(raw: object, name: str) -> Grid:
    """Rows of cells, with None for a blank. A flat list is one row."""
    if not isinstance(raw, list | tuple):
        return grid(raw.tolist(), name) if hasattr(raw, "tolist") else [[_clean(raw, name)]]
    rows = raw if raw and all(isinstance(row, list | tuple) for row in raw) else [raw]
    return [[None if value is None else _clean(value, name) for value in row] for row in rows]


def single(raw: object, name: str) -> object:
    if type(raw) is float or raw is None:
        return raw
    if type(raw) is str:
        return _clean(raw, name)
    rows = grid(raw, name)
    if len(rows) != 1 or len(rows[0]) != 1:
        raise WaccError(tr("{name} takes one cell, not a range.", name=name))
    return rows[0][0]


def line(raw: object, name: str) -> list[object]:
    rows = grid(raw, name)
    if len(rows) > 1 and len(rows[0]) > 1:
        raise WaccError(tr("{name} takes one row or one column.", name=name))
    return [value for row in rows for value in row]


def aligned(ranges: Mapping[str, list[object]]) -> dict[str, list[object]]:
    """Ranges that belong together, without the positions where all are blank and without a row of headings."""
    lengths = {name: len(values) for name, values in ranges.items()}
    if len(set(lengths.values())) > 1:
        raise WaccError(
            tr(
                "These ranges must be equally long: {items}.",
                items=", ".join(
                    tr("{name} ({count} cells)", name=name, count=count) for name, count in lengths.items()
                ),
            )
        )
    rows = [row for row in zip(*ranges.values(), strict=True) if any(value is not None for value in row)]
    if len(ranges) > 1 and rows and all(isinstance(v, str) and not candidates(v.removesuffix("%")) for v in rows[0]):
        rows = rows[1:]
    if not rows:
        raise WaccError(tr("{next} holds no values.", next=next(iter(ranges))))
    return dict(zip(ranges, map(list, zip(*rows, strict=True)), strict=True))


def whole_number(raw: object, name: str, least: int, most: int) -> int:
    value = int(raw) if type(raw) is float and raw.is_integer() else parse_value(raw, Unit.NUMBER, name)
    if not least <= value <= most or value % 1:
        raise WaccError(
            tr(
                "{name} must be a whole number from {least} to {most}, not {raw}.",
                name=name,
                least=least,
                most=most,
                raw=raw,
            )
        )
    return int(value)


def text(raw: object, name: str) -> str:
    if raw is None or isinstance(raw, _NUMBERS):
        raise WaccError(tr("{name} must be text, in quotes or in a cell.", name=name))
    return str(raw)


def named_values(raw: object, name: str) -> dict[str, object]:
    """Two columns, or two rows, of names and values. A name with a blank value changes nothing."""
    rows = grid(list(raw.items()) or None if isinstance(raw, Mapping) else raw, name)
    is_across = len(rows) == 2 and (
        len(rows[0]) != 2 or (all(_is_name(value) for value in rows[0]) and not _is_name(rows[1][0]))
    )
    found: dict[str, object] = {}
    for row in zip(*rows, strict=True) if is_across else rows:
        if len(row) != 2:
            if any(value is not None for value in row):
                raise WaccError(tr("{name} takes two columns: names, and their values.", name=name))
        elif row[1] is not None and not (isinstance(row[1], str) and folded(str(row[0])) in _NAME_HEADINGS):
            if not isinstance(row[0], str):
                raise WaccError(
                    tr("{name} has the value {row} without a name beside it. Add the name.", name=name, row=row[1])
                )
            if found.setdefault(row[0].lower(), row[1]) != row[1]:
                raise WaccError(tr("{name} gives {row} two values. Keep one.", name=name, row=row[0]))
    return found


def _is_name(value: object) -> bool:
    return (
        isinstance(value, str)
        and value.isidentifier()
        and folded(value) not in {"yes", "no", "value", "waarde", "valeur"}
    )
