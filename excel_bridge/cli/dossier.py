"""Commands on a dossier."""

from pathlib import Path
from typing import Annotated

from click.exceptions import Exit

from excel_bridge.cli import declare
from excel_bridge.cli.console import complain, say, say_json, say_written
from excel_bridge.cli.options import Force, Json, Language
from excel_bridge.cli.outcomes import exit_for, say_annexes, say_reports
from excel_bridge.engine.messages import speak, tr

app = declare.Commands()


@app.command()
def dossier(
    decision: Annotated[
        str, declare.Argument(metavar="DECISION", help="An id from `wacc decisions`, a decision file, or capm.")
    ],
    output: Annotated[Path, declare.Option("--output", "-o", help="The file to write.")] = Path("dossier.xlsx"),
    language: Language = "en",
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Write a dossier: one workbook that holds a whole job."""
    from excel_bridge.api.starters import write_dossier

    path = write_dossier(decision, output, language=language, force=force)
    say_written(path, as_json)


@app.command()
def run(
    file: Annotated[Path, declare.Argument(metavar="FILE", help="A dossier.")],
    language: Language = "en",
    as_json: Json = False,
) -> None:
    """Do what a dossier says: update, read, validate, and write the annex, the findings and the record."""
    from excel_bridge.api.dossiers import report_faults, run_dossier
    from excel_bridge.dossier.faults import FaultyDossier

    try:
        done = run_dossier(file, language=language if declare.was_typed("language") else None)
    except FaultyDossier as refusal:
        speak(refusal.language)
        findings = report_faults(refusal)
        if as_json:
            files, written = [refusal.faults.to_json(refusal.language)], [str(findings)] * bool(findings)
            say_json({"error": str(refusal), "annexes": [], "files": files, "written": written})
        complain(refusal)
        if findings:
            complain(tr("{path} has a link to each cell.", path=findings))
        raise Exit(2) from None
    speak(done.language)
    if as_json:
        say_json(done.to_json())
    else:
        say_reports([done.dossier] * bool(done.dossier.findings), done.language, as_json)
        say_annexes(done.written, done.language, as_json)
        if done.filled:
            say_written(done.filled)
        say(tr("The findings and the record are in {folder}", folder=done.folder))
    exit_for(done.reports)
