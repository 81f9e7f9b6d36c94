"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.text import language_code

DecisionName = Annotated[
    str, typer.Argument(metavar="DECISION", help="An id from `wacc decisions`, or a decision file.")
]
Year = Annotated[int | None, typer.Option("--year", help="The tariff year. Default: the decision's first.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Replace a figure, as in gearing=55%.")
]
Language = Annotated[str, typer.Option("--lang", metavar="nl|fr|en", callback=language_code, help="The language.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
Force = Annotated[bool, typer.Option("--force", help="Replace existing output.")]
OutputFile = Annotated[Path, typer.Option("--output", "-o", help="The file to write.")]
SeriesPairs = Annotated[
    list[str] | None, typer.Option("--series", metavar="NAME=TEXT", help="The series to use for NAME.")
]
UnitHint = Annotated[str | None, typer.Option("--unit", metavar="percent|fraction", help="If the file does not say.")]
OrderHint = Annotated[str | None, typer.Option("--date-order", metavar="dmy|mdy", help="If the file does not say.")]
MarkHint = Annotated[str | None, typer.Option("--decimal", metavar=".|,", help="If the file does not say.")]


def pairs(entries: list[str] | None, option: str = "--set", example: str = "gearing=55%") -> dict[str, str]:
    found: dict[str, str] = {}
    for entry in entries or ():
        name, sign, value = (part.strip() for part in entry.partition("="))
        if not (name and sign):
            raise WaccError(f"{option} takes a name and a value, as in {option} {example}, not '{entry}'.")
        if found.setdefault(name, value) != value:
            raise WaccError(f"{option} gives {name} two values. Keep one.")
    return found
