"""The command that shows what is read."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from excel_bridge.cli import declare
from excel_bridge.cli.console import complain, say, say_json, say_table
from excel_bridge.cli.job_options import Activity, Combine, Mapping
from excel_bridge.cli.options import Force, Json, Language
from excel_bridge.cli.outcomes import exit_for, say_findings
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr

if TYPE_CHECKING:
    from excel_bridge.api.reading import Reading

app = declare.Commands()


def _say_reading(reading: "Reading", language: str) -> None:
    from excel_bridge.decisions.labels import is_rubric
    from excel_bridge.submissions.accounts import code_name
    from excel_bridge.submissions.findings import shown
    from excel_bridge.texts import phrases, word

    report, t = reading.report, phrases(language)
    say(f"{report.path}: {t['valid' if report.valid else 'invalid']}")
    for line in reading.notes(language):
        say(f"  {line}")
    for activity in dict.fromkeys(own.activity for own in reading.amounts):
        values = {(own.code, own.year): own.amount for own in reading.amounts if own.activity == activity}
        years = sorted({year for _, year in values})
        codes = [
            code
            for code in dict.fromkeys(code for code, _ in values)
            if not is_rubric(code) or code_name(code).en != code
        ]
        rows = (
            [
                code_name(code)(language),
                *(shown(values[code, y])(language) if (code, y) in values else "" for y in years),
            ]
            for code in codes
        )
        say()
        say_table([[word(activity)(language), *years], *rows], right=range(1, len(years) + 1))
    say()
    say_findings(report.findings, language, with_files=True)


@app.command()
def read(
    paths: Annotated[
        list[Path], declare.Argument(metavar="PATH...", help="Ledgers, filings or submissions, or folders.")
    ],
    output: Annotated[Path | None, declare.Option("--output", "-o", help="Write what is read as a submission.")] = None,
    decision: Annotated[str | None, declare.Option("--decision", help="With -o: add the rows that it needs.")] = None,
    mapping: Mapping = None,
    activity: Activity = None,
    combine: Combine = False,
    language: Language = "en",
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Show what is read from ledgers, filings or submissions, and how."""
    from excel_bridge.api.checking import make_request
    from excel_bridge.api.folders import submissions_in
    from excel_bridge.api.reading import read_all
    from excel_bridge.file_formats.output import check_target, xlsx_path

    request = make_request(decision, mapping=mapping, activity=activity)
    submissions = submissions_in(paths, combine)
    if output and len(submissions) > 1:
        raise WaccError(
            tr(
                "{count} files cannot share {file}. Add --combine to read them as one.",
                count=len(submissions),
                file=output.name,
            )
        )
    if output:
        check_target(xlsx_path(output), force, submissions[0])
    readings = read_all(submissions, request)
    is_sound = readings[0].report.valid
    written = readings[0].write(output, decision, language=language, force=force) if output and is_sound else None
    for reading in readings:
        if not reading.report.readable:
            complain(reading.report.findings[0].message(language))
        elif not as_json:
            _say_reading(reading, language)
    if as_json:
        say_json({"files": [reading.to_json(language) for reading in readings], "written": written and str(written)})
    elif output:
        say(
            tr("Wrote {path}", path=written)
            if written
            else tr("{path} is not written, because of the errors.", path=output)
        )
    exit_for([reading.report for reading in readings])
