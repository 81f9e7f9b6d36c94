"""`wacc fill`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from click.exceptions import Exit

from excel_bridge.cli import declare
from excel_bridge.cli.console import say, say_json, say_table, warn
from excel_bridge.cli.job_options import COMMON, PROJECT, READING, REQUIRED, RULES, Option, takes_job
from excel_bridge.cli.outcomes import say_reports
from excel_bridge.engine.messages import tr

if TYPE_CHECKING:
    from excel_bridge.api.filling import Entry, Filled
    from excel_bridge.api.job import Job

app = declare.Commands()
Model = Annotated[Path, declare.Argument(metavar="MODEL", help="The workbook to fill. It is not changed.")]
Sources = Annotated[list[Path], declare.Option("--from", help="The files with the amounts, read as one submission.")]
# An option takes one value, so what follows the first file after --from arrives here.
MoreSources = Annotated[list[Path] | None, declare.Argument(metavar="[PATH]...", help="More files after --from.")]
Copy = Annotated[Path, declare.Option("--output", "-o", help="The filled copy.")]


@app.command()
@takes_job(
    Option("model", Model, REQUIRED),
    Option("sources", Sources, REQUIRED, "files"),
    Option("output", Copy, REQUIRED),
    Option("more_sources", MoreSources, None, "files", lambda paths: paths or []),
    *RULES,
    PROJECT,
    *(option for option in READING if option.name in ("mapping", "activity", "tolerances")),
    *COMMON,
)
def fill(job: "Job", as_json: bool) -> None:
    """Put amounts and figures into someone else's workbook."""
    from excel_bridge.api.checking import InvalidSubmission
    from excel_bridge.api.filling import run_fill

    try:
        filled = run_fill(job)
    except InvalidSubmission as refusal:
        say_reports([refusal.report], job.language, as_json)
        if as_json:
            say_json({"path": None, "written": [], "missing": [], "files": [refusal.report.to_json(job.language)]})
        raise Exit(1) from None
    say_reports([filled.report], job.language, as_json)
    say_json(filled.to_json(job.language)) if as_json else _say_filled(filled, job.language)
    warn(*filled.notes)


def _say_filled(filled: "Filled", language: str) -> None:
    for heading, entries in (
        (tr("Written:"), filled.written),
        (tr("Not overwritten, because they hold a formula:"), filled.formulas),
        (tr("No value for:"), filled.missing),
    ):
        if entries:
            say(f"\n{heading}")
            say_table((_line(entry, language) for entry in entries), right=[4])
    say(
        "\n"
        + tr(
            "Wrote {path} (cells written: {written}, formulas kept: {formulas}, without a value: {missing})",
            path=filled.path,
            written=len(filled.written),
            formulas=len(filled.formulas),
            missing=len(filled.missing),
        )
    )


def _line(entry: "Entry", language: str) -> tuple[object, ...]:
    from excel_bridge.engine.units import show
    from excel_bridge.texts import word

    value = entry.value
    shown = (
        value if value is None or isinstance(value, str) or not entry.unit else show(value, entry.unit, None, language)
    )
    return (
        entry.cell,
        word(entry.activity)(language) if entry.activity else "",
        entry.name,
        entry.year or "",
        shown or "",
    )
