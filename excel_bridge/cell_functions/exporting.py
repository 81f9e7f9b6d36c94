"""The functions as plain Python callables under their Excel names, decorated for xlwings."""

import inspect
from collections.abc import Callable
from types import NoneType
from typing import Any

from excel_bridge.cell_functions.catalogue import FUNCTIONS
from excel_bridge.cell_functions.registry import Function
from excel_bridge.engine import cells


def _unwrapped(value: Any) -> object:
    """xlwings gives one cell, and an argument that is left out, as a table of one."""
    is_one = type(value) is list and len(value) == 1 and type(value[0]) is list and len(value[0]) == 1
    return value[0][0] if is_one and type(value[0][0]) in (str, float, NoneType) else value


def _callable(function: Function, module: str, locate: Callable[[str], str]) -> Callable[..., Any]:
    # No type hints: xlwings would read them as converters. Defaults are None, as an empty cell arrives anyway.
    kind, empty = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.empty
    signature = inspect.Signature(
        [inspect.Parameter(a.name, kind, default=None if a.optional else empty) for a in function.arguments]
    )

    decisions = [(number, own) for number, own in enumerate(function.arguments) if own.names_decision]

    def call(*values: object, **named: object) -> Any:
        if named:
            bound = signature.bind(*values, **named)
            bound.apply_defaults()
            values = bound.args
        given = list(map(_unwrapped, values))
        for number, argument in decisions:
            if number < len(given) and isinstance(name := cells.single(given[number], argument.name), str):
                given[number] = locate(name)
        return function.call(*given)

    call.__name__ = call.__qualname__ = function.name
    call.__doc__, call.__module__, call.__annotations__ = function.help, module, {}
    call.__signature__ = signature  # type: ignore[attr-defined]
    return call


def exported(xlwings: Any, module: str, locate: Callable[[str], str] = str) -> dict[str, Callable[..., Any]]:
    """`locate` turns a decision's name, as the host gives it, into an id or a path."""
    found = {}
    for name, function in FUNCTIONS.items():
        decorated = _callable(function, module, locate)
        for argument in function.arguments:
            # By default xlwings turns #N/A into a blank, and a row and a column into the same flat list.
            decorated = xlwings.arg(argument.name, doc=argument.help, err_to_str=True, ndim=2)(decorated)
        found[name] = xlwings.func(decorated)
    return found
