"""The `wacc` command. Each command imports what it needs when it runs, to start fast."""

import atexit
import gc
import io
import json
import os
import sys
from importlib import import_module

import click

from excel_bridge.cli.calling import Call, split_language
from excel_bridge.cli.console import NEAREST_SIGNS, complain, say
from excel_bridge.cli.declare import Commands
from excel_bridge.engine.errors import WaccError, unusable
from excel_bridge.engine.messages import speak, speaking, tr
from excel_bridge.version import __version__

_GROUPS = (
    "dossier",
    "annexes",
    "fill",
    "read",
    "rates",
    "audit",
    "compare",
    "sensitivity",
    "update",
    "market",
    "hosts",
)
_OWN_WORKBOOKS = {"annex", "demo", "dossier", "template"}
_ABOUT = "Regulators' WACC formulas, live annexes and validation for Belgian and Dutch network operators."
_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


def _show_version(context: click.Context, option: click.Parameter, wanted: bool) -> None:
    if wanted:
        print(f"wacc-excel-bridge {__version__}")
        context.exit()


def application(command: str | None = None) -> click.Group:
    """With `command` alone, if there is one of that name: setting up the options of all takes longer than most work."""
    homes: dict[str, Commands] = {}
    for module in _GROUPS:
        group = import_module(f"{__name__}.{module}").app
        homes |= dict.fromkeys(group.members, group)
        if command in homes:
            break
    commands = {name: homes[name].build(name) for name in ([command] if command and command in homes else homes)}
    version = click.Option(
        ["--version"], is_flag=True, callback=_show_version, expose_value=False, help="Show the version."
    )
    return click.Group("wacc", commands, params=[version], help=_ABOUT, add_help_option=False)


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:
        arguments = sys.argv[1:]
        gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)  # no need to search for garbage in a process that ends
        if _OWN_WORKBOOKS.intersection(arguments[:1]):
            from excel_bridge.cli.start_up import import_openpyxl_alone

            import_openpyxl_alone()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=NEAREST_SIGNS)
    with speaking(None):
        _run(arguments)


def _invoke(arguments: list[str]) -> int:
    language, words = split_language(arguments)
    if language:
        speak(language)
    call = Call.of(application(words[0] if words else None), words)
    if not (call.asks_for_help or call.lacks_command):
        return call.run(language)
    from excel_bridge.cli.help import help_page

    (say if call.asks_for_help else complain)(help_page(call))
    return 0 if call.asks_for_help else 2


def _run(arguments: list[str]) -> None:
    try:
        sys.exit(_invoke(arguments))
    except Exception as error:
        if os.environ.get("WACC_DEBUG"):
            raise
        if isinstance(error, WaccError):
            message = str(error)
        elif isinstance(error, OSError):
            message = str(unusable(error))
        else:
            message = tr("Something unexpected went wrong. Set WACC_DEBUG=1 for details, and please report it.")
        if "--json" in arguments:
            print(json.dumps({"error": message}))
        complain(message)
        sys.exit(1 if hasattr(error, "report") else 2)  # only a submission with errors carries a report
