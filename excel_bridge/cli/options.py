"""Arguments and options that several commands share."""

from datetime import date
from pathlib import Path
from typing import Annotated

from excel_bridge.cli import declare
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import current_language, speak, tr
from excel_bridge.engine.text import language_code
from excel_bridge.engine.units import Unit, parse_value, to_date


def _spoken(context: object, option: object, language: str) -> str:
    """Without --lang, WACC_LANG decides."""
    code = language_code(language) if declare.was_typed("language") else current_language()
    speak(code)
    return code


DecisionName = Annotated[
    str, declare.Argument(metavar="DECISION", help="An id from `wacc decisions`, or a decision file.")
]
Year = Annotated[int | None, declare.Option("--year", help="The tariff year. Default: the decision's first.")]
Settings = Annotated[
    list[str] | None, declare.Option("--set", metavar="NAME=VALUE", help="Replace a figure, as in gearing=55%.")
]
Language = Annotated[
    str,
    declare.Option(
        "--lang",
        metavar="nl|fr|en",
        callback=_spoken,
        is_eager=True,
        help="The language. Default: that of WACC_LANG, or English.",
    ),
]
Json = Annotated[bool, declare.Option("--json", help="Print one JSON document.")]
Force = Annotated[bool, declare.Option("--force", help="Replace existing output.")]
OutputFile = Annotated[Path, declare.Option("--output", "-o", help="The file to write.")]
SeriesPairs = Annotated[
    list[str] | None, declare.Option("--series", metavar="NAME=TEXT", help="The series to use for NAME.")
]
UnitHint = Annotated[str | None, declare.Option("--unit", metavar="percent|fraction", help="If the file does not say.")]
OrderHint = Annotated[str | None, declare.Option("--date-order", metavar="dmy|mdy", help="If the file does not say.")]
MarkHint = Annotated[str | None, declare.Option("--decimal", metavar=".|,", help="If the file does not say.")]
Start = Annotated[str, declare.Option("--from", metavar="DATE", help="The window's first day, as 2023-01-01.")]
End = Annotated[str, declare.Option("--to", metavar="DATE", help="Its last day.")]


def window_of(start: str, end: str) -> tuple[date, date]:
    return to_date(parse_value(start, Unit.DATE, "--from")), to_date(parse_value(end, Unit.DATE, "--to"))


def pairs(entries: list[str] | None, option: str = "--set", example: str = "gearing=55%") -> dict[str, str]:
    found: dict[str, str] = {}
    for entry in entries or ():
        name, sign, value = (part.strip() for part in entry.partition("="))
        if not (name and sign):
            raise WaccError(
                tr(
                    "{option} takes a name and a value, as in {option} {example}, not '{entry}'.",
                    option=option,
                    example=example,
                    entry=entry,
                )
            )
        if found.setdefault(name, value) != value:
            raise WaccError(tr("{option} gives {name} two values. Keep one.", option=option, name=name))
    return found
