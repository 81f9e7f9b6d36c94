"""The update command."""

from pathlib import Path
from typing import Annotated

import typer

from excel_bridge.cli.console import complain, say, say_found, say_json, say_table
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
from excel_bridge.engine.units import Unit, show

app = typer.Typer()


@app.command()
def update(
    decision: DecisionName,
    year: Year = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="The decision file to write.")] = None,
    belgium: Annotated[Path | None, typer.Option(help="Belgian 10-year yields.")] = None,
    germany: Annotated[Path | None, typer.Option(help="German 10-year yields.")] = None,
    netherlands: Annotated[Path | None, typer.Option(help="Dutch 10-year yields.")] = None,
    utilities_a: Annotated[Path | None, typer.Option(help="Yields of the A-rated utility index.")] = None,
    utilities_bbb: Annotated[Path | None, typer.Option(help="Yields of the BBB-rated utility index.")] = None,
    olo: Annotated[Path | None, typer.Option(help="OLO yields for 1, 4, 5, 7 and 8 years.")] = None,
    euribor: Annotated[Path | None, typer.Option(help="12-month Euribor.")] = None,
    swap: Annotated[Path | None, typer.Option(help="10-year swap rates.")] = None,
    bonds: Annotated[Path | None, typer.Option(help="Yields of a bond sample, a column a bond.")] = None,
    benchmark: Annotated[Path | None, typer.Option(help="The yields to compare those bonds with.")] = None,
    series: SeriesPairs = None,
    settings: Settings = None,
    unit: UnitHint = None,
    date_order: OrderHint = None,
    decimal: MarkHint = None,
    language: Language = "en",
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Apply a decision's windows to downloaded series, and write a decision file."""
    from excel_bridge.api.updates import update_decision
    from excel_bridge.market.reading import Hints

    given = {"belgium": belgium, "germany": germany, "netherlands": netherlands, "utilities-a": utilities_a}
    given |= {
        "utilities-bbb": utilities_bbb,
        "olo": olo,
        "euribor": euribor,
        "swap": swap,
        "bonds": bonds,
        "benchmark": benchmark,
    }
    done = update_decision(
        decision,
        year,
        {role: path for role, path in given.items() if path},
        output or f"{Path(decision).stem}-update{f'-{year}' if year else ''}.toml",
        series=pairs(series, "--series", "belgium=10Y"),
        overrides=pairs(settings),
        hints=Hints(unit, date_order, decimal),
        force=force,
    )
    if as_json:
        say_json(done.to_json())
        return
    for found in done.found.values():
        say_found(found)
    say_table(
        [(own["role"], own["from"], own["to"], f"{own['count']} values", own["mean"]) for own in done.series], [3, 4]
    )
    say()
    say_heading(done.result, language)
    for line in (*done.notes, f"Kept as they were: {', '.join(done.kept)}."):
        say(line)
    for warning in done.warnings:
        complain(f"warning: {warning}")
    values = done.result.calculation.values
    say(
        f"Wrote {done.path}"
        + "".join(f", {n} {show(values[n], Unit.RATE, 3)}" for n in ("risk_free", "wacc") if n in values)
    )
