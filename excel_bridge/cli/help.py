"""`--help` in the user's language. The commands' docstrings and help texts are the catalogue's keys."""

import shutil
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from excel_bridge.cli.calling import HELP, LANGUAGE, Call, is_option, placeholder, spellings
from excel_bridge.engine.messages import tr

_WIDTHS = 60, 110
_WIDEST_TERM = 28


def english_help(owner: Any) -> str:
    """Of a command or a parameter, on one line."""
    return " ".join((owner.help or "").split())


def help_page(call: Call) -> str:
    width = min(max(shutil.get_terminal_size().columns - 1, _WIDTHS[0]), _WIDTHS[1])
    shown = sorted(call.command.params, key=lambda own: own.name in ("as_json", "force"))
    arguments = [(placeholder(own), tr(english_help(own))) for own in shown if not is_option(own)]
    options = [(_term(own), _meaning(own)) for own in shown if is_option(own) and LANGUAGE not in own.opts]
    options += [(f"{LANGUAGE} nl|fr|en", tr("The language. Default: that of WACC_LANG, or English."))]
    options += [(HELP, tr("Show this help."))]
    inner = getattr(call.command, "commands", {})
    commands = [(name, tr(english_help(own))) for name, own in inner.items()]
    operands = [tr("COMMAND")] if commands else [term for term, _ in arguments]
    lines = [tr("Usage: {call} [OPTIONS]", call=" ".join([call.name, *operands])), ""]
    lines += textwrap.wrap(tr(english_help(call.command)), width)
    for heading, rows in ((tr("Commands:"), commands), (tr("Arguments:"), arguments), (tr("Options:"), options)):
        if any(meaning for _, meaning in rows):
            lines += ["", heading, *_columns(rows, width)]
    return "\n".join(lines)


def _term(option: Any) -> str:
    names = ", ".join(spellings(option))
    return names if option.is_flag else f"{names} {placeholder(option)}"


def _meaning(option: Any) -> str:
    sentences = [tr(english_help(option))]
    if option.required:
        sentences.append(tr("Required."))
    elif not option.is_flag and isinstance(option.default, str | int | float | Path) and option.default != "":
        sentences.append(tr("Default: {value}.", value=option.default))
    return " ".join(sentences).strip()


def _columns(rows: list[tuple[str, str]], width: int) -> Iterator[str]:
    indent = " " * (min(max(len(term) for term, _ in rows), _WIDEST_TERM) + 4)
    for term, meaning in rows:
        opening = f"  {term}  ".ljust(len(indent))
        if len(opening) > len(indent) or not meaning:
            yield opening.rstrip()
            opening = indent
        yield from textwrap.wrap(
            meaning, width, initial_indent=opening, subsequent_indent=indent, break_on_hyphens=False
        )
