"""jinja2's sandbox, for a template's expressions. Data is only ever a value."""

from functools import lru_cache
from typing import Any

from jinja2 import StrictUndefined, TemplateError, Undefined
from jinja2.sandbox import ImmutableSandboxedEnvironment, SandboxedEnvironment

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.workbook_writing.blocks import Scope
from excel_bridge.workbook_writing.cells import Placeable

_LARGEST_FACTOR = 10_000
UNKNOWN = "\0"  # starts the message about a name that does not exist


class _Unknown(StrictUndefined):
    """Carries the name, so that the error can suggest the nearest one."""

    __slots__ = ()

    @property
    def _undefined_message(self) -> str:
        return self._undefined_hint or f"{UNKNOWN}{self._undefined_name}"


class _Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**"})

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        return not isinstance(obj, Placeable) and super().is_safe_attribute(obj, attr, value)

    def getattr(self, obj: Any, attribute: str) -> Any:
        return self.getitem(obj, attribute)  # a key named 'values' or 'items' is the key, not the dict's method

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        repeats = any(isinstance(side, str | list | tuple) for side in (left, right))
        if repeats or (operator == "**" and max(abs(left), abs(right) * 100) > _LARGEST_FACTOR):
            raise WaccError(tr("Repeating text and large powers are not allowed in a template."))
        return SandboxedEnvironment.call_binop(self, context, operator, left, right)


_SANDBOX = _Sandbox(undefined=_Unknown, keep_trailing_newline=True)
_expression = lru_cache(maxsize=512)(lambda source: _SANDBOX.compile_expression(source, undefined_to_none=False))
_template = lru_cache(maxsize=512)(_SANDBOX.from_string)


def sandboxed(source: str, names: Scope, *, is_text: bool) -> object:
    """Text with placeholders in it, or one expression. Whatever is wrong with it is a WaccError."""
    try:
        value = _template(source).render(names) if is_text else _expression(source)(names)
        return str(value) if isinstance(value, Undefined) else value  # str raises the error
    except (TemplateError, ArithmeticError, LookupError, TypeError, ValueError) as error:
        raise WaccError(str(error)) from None
