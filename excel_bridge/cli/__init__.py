"""The `wacc` command. Each command imports what it needs when it runs, to start fast."""

import io
import json
import os
import sys
from typing import Annotated

import typer

from excel_bridge.cli import analysis, annexes, hosts, market, rates
from excel_bridge.cli.console import complain
from excel_bridge.engine.errors import WaccError
from excel_bridge.version import __version__

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for group in (annexes, rates, analysis, market, hosts):
    app.add_typer(group.app)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"wacc-excel-bridge {__version__}")
        raise typer.Exit


@app.callback()
def _wacc(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Regulators' WACC formulas, live annexes and validation for Belgian and Dutch network operators."""


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows pipe cannot encode every sign
    try:
        app(arguments, prog_name="wacc")
    except Exception as error:
        if os.environ.get("WACC_DEBUG"):
            raise
        if isinstance(error, WaccError):
            message = str(error)
        elif isinstance(error, OSError):
            message = (
                f"{error.filename or 'A file'} cannot be used ({error.strerror or error}). Check the path and the disk."
            )
        else:
            message = (
                f"Something unexpected went wrong ({error!r}). Set WACC_DEBUG=1 for details, and please report it."
            )
        if "--json" in arguments:
            print(json.dumps({"error": message}))
        complain(message)
        sys.exit(1 if hasattr(error, "report") else 2)  # only a submission with errors carries a report
