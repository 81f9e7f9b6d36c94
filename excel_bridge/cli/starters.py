"""Commands that write something to start from."""

from pathlib import Path
from typing import Annotated

from excel_bridge.cli import declare
from excel_bridge.cli.console import say, say_json, say_table, say_written
from excel_bridge.cli.options import DecisionName, Force, Json, Language, OutputFile
from excel_bridge.cli.outcomes import say_annexes
from excel_bridge.engine.messages import tr

app = declare.Commands()


@app.command()
def demo(
    output: Annotated[Path, declare.Option("--output", "-o", help="The folder to write to.")] = Path("wacc-demo"),
    language: Language = "en",
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Validate the bundled, fictional example and write its annex, and a dossier to try."""
    from excel_bridge.api.annexes import Written
    from excel_bridge.api.demo import run_demo, write_example_dossier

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
    say_written(path, as_json)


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
    from excel_bridge.api.house_templates import export_house_template, placeholders

    listed = placeholders(decision)
    path = export_house_template(output, sector, force) if output else None
    if as_json:
        say_json({"path": path and str(path), "placeholders": listed})
    else:
        say_table(listed.items())
        say()
        say(tr("Wrote {path}", path=path) if path else tr("Add -o FILE for a copy of the built-in template."))
