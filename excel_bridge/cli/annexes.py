"""`wacc validate` and `wacc annex`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from excel_bridge.cli import declare, starters
from excel_bridge.cli.console import progress_bar, say, say_json
from excel_bridge.cli.job_options import COMMON, FILES, LOOK, ORIGINS, PROJECT, READING, RULES, Option, takes_job
from excel_bridge.cli.outcomes import exit_for, say_annexes, say_reports
from excel_bridge.cli.starters import demo as demo
from excel_bridge.cli.starters import house_template as house_template
from excel_bridge.cli.starters import template as template
from excel_bridge.cli.unused import warn_of_unused
from excel_bridge.engine.messages import tr

if TYPE_CHECKING:
    from excel_bridge.api.job import Job

app = declare.Commands()
app.members |= starters.app.members
Blank = Annotated[Path | None, declare.Option("--against", help="The blank model to compare each file with.")]
Reports = Annotated[Path | None, declare.Option("--output", "-o", help="A folder for reports and marked-up copies.")]
Annexes = Annotated[
    Path | None, declare.Option("--output", "-o", help="An .xlsx file, or a folder. Default: a new name.")
]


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
    if written.annexes:
        warn_of_unused(job.overrides or (), {year for own in written.annexes for year in own.years}, job.sources)
    exit_for(written.reports)
