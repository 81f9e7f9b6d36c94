"""Commands on submissions."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from excel_bridge.cli import declare
from excel_bridge.cli.console import progress_bar, say, say_json, say_table
from excel_bridge.cli.job_options import COMMON, FILES, LOOK, ORIGINS, PROJECT, READING, RULES, Option, takes_job
from excel_bridge.cli.options import DecisionName, Force, Json, Language, OutputFile
from excel_bridge.cli.outcomes import exit_for, say_annexes, say_reports
from excel_bridge.engine.messages import tr

if TYPE_CHECKING:
    from excel_bridge.api.job import Job

app = declare.Commands()
Blank = Annotated[Path | None, declare.Option("--against", help="The blank model to compare each file with.")]
Reports = Annotated[Path | None, declare.Option("--output", "-o", help="A folder for reports and marked-up copies.")]
Annexes = Annotated[
    Path | None, declare.Option("--output", "-o", help="An .xlsx file, or a folder. Default: a new name.")
]


@app.command()
def demo(
    output: Annotated[Path, declare.Option("--output", "-o", help="The folder to write to.")] = Path("wacc-demo"),
    language: Language = "en",
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Validate the bundled, fictional example and write its annex, and a dossier to try."""
    from excel_bridge.api.annexes import Written
    from excel_bridge.api.starters import run_demo, write_example_dossier

    annex = run_demo(output, language, force)
    dossier = write_example_dossier(output / "dossier", language, force)
    say_annexes(Written([annex], [], []), language, as_json)
    if not as_json:
        say(tr("Wrote {path}, a dossier that is ready to run", path=dossier))


@app.command()
def template(
    decision: DecisionName, output: OutputFile, language: Language = "en", as_json: Json = False, force: Force = False
) -> None:
    """Write a blank submission workbook."""
    from excel_bridge.api.starters import write_template

    path = write_template(decision, output, language=language, force=force)
    say_json({"path": str(path)}) if as_json else say(tr("Wrote {path}", path=path))


@app.command()
@takes_job(FILES, *RULES, Option("output", Reports), *READING, *COMMON, PROJECT, Option("against", Blank))
def validate(job: "Job", as_json: bool) -> None:
    """Check files or folders, down to the cell."""
    from excel_bridge.api.checking import run_validation

    with progress_bar() as progress:
        reports, written = run_validation(job, progress)
    say_reports(reports, job.language, as_json)
    if as_json:
        say_json({"files": [report.to_json(job.language) for report in reports], "written": list(map(str, written))})
    elif written:
        say(tr("Wrote {workbook}, {page} and the marked-up copies", workbook=written[0], page=written[1].name))
    exit_for(reports)


@app.command()
@takes_job(FILES, Option("output", Annexes), *RULES, *LOOK, *READING, *COMMON, PROJECT, *ORIGINS)
def annex(job: "Job", as_json: bool) -> None:
    """Validate, calculate and write the annex. Several submissions also give a sector workbook."""
    from excel_bridge.api.annexes import run_annexes

    with progress_bar() as progress:
        written = run_annexes(job, progress)
    say_annexes(written, job.language, as_json)
    exit_for(written.reports)


@app.command("house-template")
def house_template(
    output: Annotated[
        Path | None, declare.Option("--output", "-o", help="Where to put a copy of the template.")
    ] = None,
    decision: Annotated[str, declare.Option("--decision", help="Whose figures to list.")] = "vreg-2025-2028",
    sector: Annotated[bool, declare.Option("--sector", help="Copy the sector workbook's template.")] = False,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """List the placeholders for your own annex template, and with -o export the built-in one as a start."""
    from excel_bridge.api.starters import export_house_template, placeholders

    listed = placeholders(decision)
    path = export_house_template(output, sector, force) if output else None
    if as_json:
        say_json({"path": path and str(path), "placeholders": listed})
    else:
        say_table(listed.items())
        say()
        say(tr("Wrote {path}", path=path) if path else tr("Add -o FILE for a copy of the built-in template."))
