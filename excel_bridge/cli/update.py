"""The update command."""

from pathlib import Path
from typing import Annotated, Any

import click

from excel_bridge.cli import declare
from excel_bridge.cli.console import say, say_found, say_json, say_table, warn
from excel_bridge.cli.options import (
    DecisionName,
    Force,
    Json,
    Language,
    MarkHint,
    OrderHint,
    SeriesPairs,
    Settings,
    UnitHint,
    Year,
    pairs,
)
from excel_bridge.cli.rates import say_heading
from excel_bridge.cli.unused import warn_of_unused
from excel_bridge.engine.messages import current_language, later, tr
from excel_bridge.engine.units import Unit, show

app = declare.Commands()


def _add_other_roles(command: click.Command) -> None:
    """An option for each file that only a regulator's own windows name."""
    from excel_bridge.market.windows import all_roles

    def keep(context: click.Context, option: click.Parameter, path: Path | None) -> None:
        context.meta.setdefault("roles", {})[option.opts[0].removeprefix("--")] = path

    taken = {name for parameter in command.params for name in parameter.opts}
    settings: dict[str, Any] = {"help": later("A series that a regulator's windows use."), "type": Path}
    command.params += [
        click.Option([f"--{role}"], callback=keep, expose_value=False, **settings)
        for role in all_roles()
        if f"--{role}" not in taken
    ]


@app.command(extra=_add_other_roles)
def update(
    decision: DecisionName,
    year: Year = None,
    output: Annotated[
        Path | None,
        declare.Option(
            "--output", "-o", help="The decision file. With .xlsx: an evidence workbook, and that file beside it."
        ),
    ] = None,
    belgium: Annotated[Path | None, declare.Option(help="Belgian 10-year yields.")] = None,
    germany: Annotated[Path | None, declare.Option(help="German 10-year yields.")] = None,
    netherlands: Annotated[Path | None, declare.Option(help="Dutch 10-year yields.")] = None,
    utilities_a: Annotated[Path | None, declare.Option(help="Yields of the A-rated utility index.")] = None,
    utilities_bbb: Annotated[Path | None, declare.Option(help="Yields of the BBB-rated utility index.")] = None,
    olo: Annotated[Path | None, declare.Option(help="OLO yields for 1, 4, 5, 7 and 8 years.")] = None,
    euribor: Annotated[Path | None, declare.Option(help="12-month Euribor.")] = None,
    swap: Annotated[Path | None, declare.Option(help="10-year swap rates.")] = None,
    bonds: Annotated[Path | None, declare.Option(help="Yields of a bond sample, a column a bond.")] = None,
    benchmark: Annotated[Path | None, declare.Option(help="The yields to compare those bonds with.")] = None,
    series: SeriesPairs = None,
    settings: Settings = None,
    unit: UnitHint = None,
    date_order: OrderHint = None,
    decimal: MarkHint = None,
    language: Language = "en",
    as_json: Json = False,
    force: Force = False,
    without_jumps: Annotated[
        bool, declare.Option("--without-jumps", help="Scale away a change between percent and fraction.")
    ] = False,
) -> None:
    """Apply a decision's windows to downloaded series, and write a decision file."""
    from excel_bridge.api.updates import update_decision, update_name
    from excel_bridge.market.reading import Hints

    given = {"belgium": belgium, "germany": germany, "netherlands": netherlands, "utilities-a": utilities_a}
    given |= {"utilities-bbb": utilities_bbb, "olo": olo, "euribor": euribor, "swap": swap}
    given |= {"bonds": bonds, "benchmark": benchmark}
    context = click.get_current_context(silent=True)
    given |= context.meta.get("roles", {}) if context else {}
    done = update_decision(
        decision,
        year,
        {role: path for role, path in given.items() if path},
        output or update_name(decision, year),
        series=pairs(series, "--series", "belgium=10Y"),
        overrides=pairs(settings),
        hints=Hints(unit, date_order, decimal),
        force=force,
        without_jumps=without_jumps,
        language=language,
    )
    warn_of_unused(pairs(settings), [own for own in done.result.decision.years if own >= done.result.year])
    if as_json:
        say_json(done.to_json(language))
        return
    for found in done.found.values():
        say_found(found)
    say_table(
        [
            (own["role"], own["from"], own["to"], tr("{count} values", count=own["count"]), _mean(own["mean"]))
            for own in done.series
        ],
        [3, 4],
    )
    say()
    say_heading(done.result, language)
    for line in (*done.notes, tr("Kept as they were: {figures}.", figures=", ".join(done.kept))):
        say(line)
    warn(*done.warnings)
    values = done.result.calculation.values
    rates = [f"{n} {show(values[n], Unit.RATE, 3, language)}" for n in ("risk_free", "wacc") if n in values]
    written = (
        tr("Wrote {path} and {evidence}", path=done.path, evidence=done.evidence.name)
        if done.evidence
        else tr("Wrote {path}", path=done.path)
    )
    say(", ".join([written, *rates]))


def _mean(recorded: str) -> str:
    return recorded if current_language() == "en" else recorded.replace(".", ",")
