"""Errors and other messages in the user's language. The English stands in the code and is the catalogues' key."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from functools import cache
from pathlib import Path
from string import Formatter

from excel_bridge.engine.numbers import in_notation
from excel_bridge.engine.own_toml import own_toml

LANGUAGES = ("en", "nl", "fr")
CATALOGUES = Path(__file__).parents[1] / "texts" / "messages"
_spoken: ContextVar[str | None] = ContextVar("language", default=None)


def current_language() -> str:
    """The language that was asked for, else the one in WACC_LANG (`nl`, or `nl_BE`), else English."""
    code = _spoken.get() or os.environ.get("WACC_LANG", "").strip().lower()[:2]
    return code if code in LANGUAGES else "en"


def speak(language: str) -> None:
    """From here to the end of the enclosing `speaking`."""
    _spoken.set(language)


@contextmanager
def speaking(language: str | None) -> Iterator[None]:
    before = _spoken.set(language or _spoken.get())
    try:
        yield
    finally:
        _spoken.reset(before)


def catalogue_files() -> list[Path]:
    return [*sorted(CATALOGUES.glob("*.toml")), *sorted(CATALOGUES.parents[1].glob("decisions/*/texts/messages.toml"))]


@cache
def translations() -> dict[str, dict[str, str]]:
    return {english: others for path in catalogue_files() for english, others in own_toml(path).items()}


class _Filler(Formatter):
    def format_field(self, value: object, format_spec: str) -> str:
        written = format(value, format_spec)
        return in_notation(written, current_language()) if isinstance(value, int | float | Decimal) else written


def tr(english: str, /, **fields: object) -> str:
    """The message in the current language, with its `{fields}` filled. A number gets that language's separators."""
    language = current_language()
    template = english if language == "en" else translations().get(english, {}).get(language, english)
    return _Filler().vformat(template, (), fields) if fields else template


def later(english: str) -> str:
    """Marks a constant for the catalogues. It goes through `tr` when it is shown."""
    return english
