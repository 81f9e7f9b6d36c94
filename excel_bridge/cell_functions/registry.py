"""The one list of worksheet functions. xlwings, VBA, LAMBDA, Lite, LibreOffice and the manual are made from it."""

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from types import ModuleType
from typing import Any, TypeVar, get_args

from excel_bridge.decisions.arguments import Argument as Argument
from excel_bridge.engine import cells
from excel_bridge.engine.arithmetic import exactly
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.expression import Expr, lift
from excel_bridge.engine.messages import tr

Body = TypeVar("Body", bound=Callable[..., Any])
LONGEST_TEXT = 255  # Excel can refuse a whole array from VBA for one longer text
_CUT = " …"
_NUMBERS = (Decimal, int, float)


@dataclass(frozen=True)
class Function:
    name: str
    help: str
    group: str
    arguments: tuple[Argument, ...]
    body: Callable[..., Any]
    closed_form: bool  # its body is an engine expression, so it can be written as a LAMBDA
    spills: bool

    def signature(self, count: int | None = None) -> str:
        return f"{self.name}({', '.join(f'[{a.name}]' if a.optional else a.name for a in self.arguments[:count])})"

    @cached_property
    def _lists(self) -> list[tuple[int, str]]:
        return [(n, argument.name) for n, argument in enumerate(self.arguments) if argument.is_range and argument.unit]

    def call(self, *raw: object) -> Any:
        """A float, a text, or rows of them. Anything doubtful raises WaccError."""
        if len(raw) > len(self.arguments):
            raise WaccError(tr("Too many arguments. Write {signature}.", signature=self.signature()))
        raw += (None,) * (len(self.arguments) - len(raw))
        lists = cells.aligned({name: cells.line(raw[n], name) for n, name in self._lists}) if self._lists else {}
        values: list[object] = []
        for argument, own in zip(self.arguments, raw, strict=True):
            if argument.name in lists:
                values.append([self._as_needed(argument.value(cell)) for cell in lists[argument.name]])
            else:
                value = argument.value(own if argument.is_range else cells.single(own, argument.name))
                values.append(self._as_needed(value) if self.closed_form else value)
        outcome = self.body(*values)
        return [[_short(_plain(value)) for value in row] for row in outcome] if self.spills else _plain(outcome)

    def _as_needed(self, value: Any) -> object:
        return lift(value) if self.closed_form else value


def _plain(value: object) -> float | str:
    """A Decimal would reach Excel as currency, cut to four places."""
    if isinstance(value, Expr):
        value = exactly(value)
    if not isinstance(value, _NUMBERS):
        return "" if value is None else str(value)
    if not math.isfinite(number := float(value)):
        raise WaccError(tr("These values give a result beyond what a cell can hold. Check them."))
    return number


def _short(value: float | str) -> float | str:
    """A text for a table, visibly cut between two words. Excel counts in UTF-16."""
    if not isinstance(value, str) or len(units := value.encode("utf-16-le", "replace")) <= 2 * LONGEST_TEXT:
        return value
    start = units[: 2 * (LONGEST_TEXT - len(_CUT))].decode("utf-16-le", "ignore")
    return (start.rpartition(" ")[0].rstrip() or start) + _CUT


FUNCTIONS: dict[str, Function] = {}


def worksheet_function(body: Body) -> Body:
    """Registers `body` as WACC_ plus its name. Its docstring and its hints are the help."""
    signature = inspect.signature(body)
    arguments = tuple(
        replace(get_args(parameter.annotation)[1], name=name, default=parameter.default)
        for name, parameter in signature.parameters.items()
    )
    name, returns = "WACC_" + body.__name__.upper(), signature.return_annotation
    group = (inspect.getmodule(body).__doc__ or "").splitlines()[0].rstrip(".")
    help_text = " ".join((body.__doc__ or "").split())
    if name in FUNCTIONS and FUNCTIONS[name].body.__module__ != body.__module__:
        raise RuntimeError(f"{body.__module__} defines a second {name}. Choose another name.")
    FUNCTIONS[name] = Function(name, help_text, group, arguments, body, returns is Expr, returns == cells.Grid)
    return body


def functions_in(module: ModuleType) -> list[Callable[..., Any]]:
    """Its own public ones, in their order."""
    own = (body for body in vars(module).values() if inspect.isfunction(body) and body.__module__ == module.__name__)
    return [body for body in own if not body.__name__.startswith("_")]
