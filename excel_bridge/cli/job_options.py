"""The options of a job, each declared once for every command that takes it."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

from excel_bridge.cli import declare
from excel_bridge.cli.options import Force, Json, Language, Settings, pairs

if TYPE_CHECKING:
    from excel_bridge.api.job import Job

Paths = Annotated[list[Path], declare.Argument(metavar="PATH...", help="Submissions, or folders of them.")]
Decision = Annotated[str | None, declare.Option("--decision", help="Instead of the one that the file names.")]
Years = Annotated[
    str | None,
    declare.Option("--year", metavar="YEAR|all", help="A tariff year, or all. Default: the first."),
]
Sources = Annotated[
    list[str] | None, declare.Option("--source", metavar="NAME=TEXT", help="Where a value of --set comes from.")
]
Project = Annotated[bool, declare.Option("--project-surplus", help="Project the revaluation surplus of later years.")]
Mapping = Annotated[Path | None, declare.Option("--mapping", help="A file that says where the amounts stand.")]
Activity = Annotated[str | None, declare.Option("--activity", help="electricity or gas, if the file does not say.")]
Combine = Annotated[bool, declare.Option("--combine", help="Read all files as one submission.")]
Previous = Annotated[Path | None, declare.Option("--previous", help="List what was restated since this submission.")]
Tolerances = Annotated[Path | None, declare.Option("--settings", help="A file of tolerances and severities.")]
Jobs = Annotated[int | None, declare.Option("--jobs", min=1, help="Files at a time. Default: one a core.")]
Template = Annotated[Path | None, declare.Option("--template", help="Your own annex template.")]
Sensitivity = Annotated[bool, declare.Option("--sensitivity", help="Add a sensitivity sheet.")]
Pdf = Annotated[bool, declare.Option("--pdf", help="Also write a PDF. Needs LibreOffice.")]
SectorTemplate = Annotated[Path | None, declare.Option("--sector-template", help="Your own sector template.")]
Cpi = Annotated[Path | None, declare.Option("--cpi", help="Statbel's price index, for the indicative trend.")]
CpiSeries = Annotated[
    str | None, declare.Option("--cpi-series", help="Part of the series' name, if there are several.")
]
Index = Annotated[list[str] | None, declare.Option("--index", metavar="YEAR=VALUE", help="A typed price index.")]


class Option(NamedTuple):
    name: str
    hint: object
    default: object = None
    field: str = ""  # of the job, if it has another name there
    read: Callable[[Any], object] = lambda value: value

    @property
    def parameter(self) -> inspect.Parameter:
        kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
        return inspect.Parameter(self.name, kind, default=self.default, annotation=self.hint)


REQUIRED = inspect.Parameter.empty
FILES = Option("paths", Paths, REQUIRED, "files")
RULES = (
    Option("decision", Decision),
    Option("year", Years, read=lambda typed: int(typed) if typed and typed.isdecimal() else typed),
    Option("settings", Settings, None, "overrides", pairs),
)
PROJECT = Option("project_surplus", Project, default=False)
READING = (
    Option("mapping", Mapping),
    Option("activity", Activity),
    Option("combine", Combine, default=False),
    Option("previous", Previous),
    Option("tolerances", Tolerances, field="settings"),
    Option("jobs", Jobs, field="workers"),
)
LOOK = (
    Option("template", Template),
    Option("sensitivity", Sensitivity, default=False),
    Option("pdf", Pdf, default=False),
    Option("sector_template", SectorTemplate),
    Option("cpi", Cpi),
    Option("index", Index, read=lambda typed: pairs(typed, "--index", "2023=128.2")),
)
ORIGINS = (
    Option("cpi_series", CpiSeries),
    Option("sources", Sources, read=lambda typed: pairs(typed, "--source", "olo_7y=NBB")),
)
COMMON = (
    Option("language", Language, "en"),
    Option("as_json", Json, default=False),
    Option("force", Force, default=False),
)


def takes_job(*options: Option) -> Callable[[Callable[["Job", bool], None]], Callable[..., None]]:
    """Turns `command(job, as_json)` into a command with these options. Scripts may give them by position."""
    signature = inspect.Signature([option.parameter for option in options])

    def decorate(command: Callable[["Job", bool], None]) -> Callable[..., None]:
        @wraps(command)
        def with_options(*positional: object, **named: object) -> None:
            from excel_bridge.api.job import Job

            given = signature.bind(*positional, **named)
            given.apply_defaults()
            fields: dict[str, Any] = {}
            for option in options:  # two options for one field are lists, which are joined
                key, value = option.field or option.name, option.read(given.arguments[option.name])
                fields[key] = fields[key] + value if key in fields else value
            as_json = fields.pop("as_json")
            command(Job(**fields), as_json)

        with_options.__signature__ = signature  # type: ignore[attr-defined]
        with_options.__annotations__ = {option.name: option.hint for option in options}
        return with_options

    return decorate
