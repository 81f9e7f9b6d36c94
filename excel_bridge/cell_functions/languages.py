"""The worksheet functions' help and errors in the user's language."""

from dataclasses import replace
from typing import Any

from excel_bridge.cell_functions.registry import Function
from excel_bridge.engine import cells
from excel_bridge.engine.messages import speaking, tr
from excel_bridge.engine.text import language_code

_LANGUAGE = "language"


def described(function: Function, language: str | None = None) -> Function:
    """A copy with its help, its group and its arguments' help in `language`, or else in the current one."""
    with speaking(language):
        arguments = tuple(replace(argument, help=tr(argument.help)) for argument in function.arguments)
        return replace(function, help=tr(function.help), group=tr(function.group), arguments=arguments)


class _Speaking(Function):
    def call(self, *raw: object) -> Any:
        place = [argument.name for argument in self.arguments].index(_LANGUAGE)
        asked = cells.single(raw[place], _LANGUAGE) if place < len(raw) else None
        with speaking(None if asked is None else language_code(cells.text(asked, _LANGUAGE))):
            return super().call(*raw)


def following_its_language(function: Function) -> Function:
    """An argument `language` also words the errors, even those about the arguments before it."""
    has_language = any(argument.name == _LANGUAGE for argument in function.arguments)
    return _Speaking(**vars(function)) if has_language else function
