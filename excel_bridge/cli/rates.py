"""Commands on decisions alone."""

from typing import TYPE_CHECKING, Annotated

from click.exceptions import Exit

from excel_bridge.cli import declare
from excel_bridge.cli.console import complain, say, say_json, say_table
from excel_bridge.cli.options import DecisionName, Json, Language, Settings, Year, pairs
from excel_bridge.cli.unused import warn_of_unused
from excel_bridge.engine.messages import tr

if TYPE_CHECKING:
    from excel_bridge.decisions.result import Result

app = declare.Commands()


@app.command()
def decisions(language: Language = "en", as_json: Json = False) -> None:
    """List the decisions with their years, basis and status."""
    from excel_bridge.decisions.loading import list_decisions
    from excel_bridge.decisions.result import remarks_on

    listed = list_decisions()
    remarks = {own.id: [remark(language) for remark in remarks_on(own, own.year(None))] for own in listed}
    if as_json:
        say_json({"decisions": [own.to_json(language) | {"remarks": remarks[own.id]} for own in listed]})
    else:
        say_table(decision.summary(language) for decision in listed)
        for line in (f"{name}: {remark}" for name, own in remarks.items() for remark in own):
            say(f"\n{line}")


def say_heading(result: "Result", language: str) -> None:
    from excel_bridge.engine.units import show
    from excel_bridge.texts import word

    decision = result.decision
    say(f"{decision.id}, {result.year}: {decision.basis(language)} ({word(result.status)(language)})")
    say(decision.document)
    for own in result.remarks:
        say(own(language))
    for figure, value, published, _ in result.changes:
        was = "–" if published is None else show(published, figure.unit, figure.places, language)
        now = show(value, figure.unit, figure.places, language)
        aside = tr("{label}; published: {published}", label=figure.label(language), published=was)
        say(f"* {figure.name} = {now} ({aside})")
    say()


@app.command()
def rate(
    decision: DecisionName,
    year: Year = None,
    settings: Settings = None,
    explain: Annotated[bool, declare.Option("--explain", help="Show each step with its formula and source.")] = False,
    language: Language = "en",
    as_json: Json = False,
) -> None:
    """Show the WACC and its build-up."""
    from excel_bridge.decisions.result import rate as work_out

    result = work_out(decision, year, pairs(settings))
    warn_of_unused(pairs(settings), [result.year])
    calculation = result.calculation
    computed = [f for f in calculation.model.figures.values() if f.name in calculation.values]
    used = {name for figure in computed if calculation.formula(figure) for name in figure.uses}
    ends = [f.name for f in computed if f.name != "wacc" and f.rule and f.name not in used]
    trees = [line for name in ("wacc", *ends) for line in result.explain(name, language)] if explain else []
    if as_json:
        say_json(result.to_json(language) | ({"explanation": [line._asdict() for line in trees]} if explain else {}))
    else:
        say_heading(result, language)
        for line in trees:
            indent = "  " * line.depth
            say(f"{indent}{line.name} = {line.shown}  {line.label}  [{line.source}]")
            if calculation.model.figures[line.name].rule or line.name in calculation.overrides:
                say(f"{indent}  = {line.formula}")
        tables = [
            f for f in computed if f.place.column is None or f.place.section in result.decision.home.listed_sections
        ]
        shown = [] if explain else [f for f in tables if f.rule or f.name in used or f.name in calculation.overrides]
        lines = [result.step(figure.name, language) for figure in shown]
        say_table(((line.label, line.shown, line.name, line.source) for line in lines), right=[1])
    if "wacc" in result.missing:
        needed = [calculation.model.figures[name] for name in result.missing["wacc"]]
        complain(
            tr(
                "wacc is missing: it needs {needed}. Add --set {first}=VALUE.",
                needed=", ".join(figure.mention for figure in needed),
                first=needed[0].name,
            )
        )
        if "wacc_nominal" not in calculation.values:
            raise Exit(2)
