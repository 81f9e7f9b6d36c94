"""The sensitivity command."""

from decimal import Decimal
from pathlib import Path
from typing import Annotated

from excel_bridge.cli import declare
from excel_bridge.cli.console import as_json_values, say, say_json, say_table
from excel_bridge.cli.options import DecisionName, Json, Language, Settings, Year, pairs
from excel_bridge.cli.rates import say_heading
from excel_bridge.cli.unused import warn_of_unused
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.engine.numbers import in_notation
from excel_bridge.engine.units import Unit, parse_value, show

app = declare.Commands()


@app.command()
def sensitivity(
    decision: DecisionName,
    year: Year = None,
    settings: Settings = None,
    submission: Annotated[Path | None, declare.Option("--submission", help="Show euros for this submission.")] = None,
    base: Annotated[str | None, declare.Option("--base", help="Or for an asset base of this many euros.")] = None,
    steps: Annotated[
        list[str] | None, declare.Option("--step", metavar="NAME=VALUE", help="Another step, or another figure.")
    ] = None,
    axes: Annotated[
        str | None, declare.Option("--grid", metavar="NAME,NAME", help="Default: the two that matter most.")
    ] = None,
    draws: Annotated[int, declare.Option("--draws", min=0, help="Monte Carlo draws; 0 for none.")] = 100_000,
    seed: Annotated[int, declare.Option("--seed", min=0, help="For those draws.")] = 0,
    language: Language = "en",
    as_json: Json = False,
) -> None:
    """Move each parameter up and down; add a grid, the tipping points and Monte Carlo ranges."""
    from excel_bridge.analysis import sensitivity as analysis
    from excel_bridge.analysis.simulation import simulate
    from excel_bridge.api.checking import calculate
    from excel_bridge.decisions.result import rate
    from excel_bridge.texts import phrases

    result = (
        calculate(submission, decision, year, pairs(settings)) if submission else rate(decision, year, pairs(settings))
    )
    warn_of_unused(pairs(settings), [result.year])
    chosen, target, t = pairs(steps, "--step"), analysis.euro_figure(result), phrases(language)
    euros = parse_value(base, Unit.AMOUNT, "--base") if base else None
    swings, tips = analysis.swings(result, chosen, target, euros), analysis.tipping_points(result)
    names = axes.split(",") if axes else [swing.figure.name for swing in swings[:2]]
    if axes and len(names) != 2:
        raise WaccError(tr("--grid takes two names, as in --grid gearing,asset_beta."))
    grid = analysis.grid(result, names[0], names[1], chosen) if len(names) == 2 else None
    ranges = simulate(result, draws, seed, chosen, target, euros) if draws else None
    if as_json:
        found = {
            "swings": [as_json_values(s._asdict()) for s in swings],
            "tipping": [as_json_values(tip._asdict()) for tip in tips],
        }
        simulation = ranges and {key: as_json_values(own) for key, own in ranges._asdict().items()} | {
            "draws": draws,
            "seed": seed,
        }
        say_json(
            result.to_json()
            | found
            | {"euro_figure": target, "grid": grid and grid.to_json(), "simulation": simulation}
        )
        return

    def shown(value: Decimal | None, unit: Unit = Unit.RATE) -> str:
        return "–" if value is None else show(value, unit, None, language)

    say_heading(result, language)
    head = [t[key] for key in ("figure", "value", "step", "wacc_down", "wacc_up", "euros_down", "euros_up")]
    rows = [
        [
            s.figure.mention,
            *(shown(v, s.figure.unit) for v in s[1:3]),
            *map(shown, s[3:5]),
            *(shown(v, Unit.AMOUNT) for v in s[5:]),
        ]
        for s in swings
    ]
    say_table([row[: 7 if target or euros else 5] for row in (head, *rows)], right=range(1, 7))
    say(f"EUR: {result.calculation.model.figures[target].mention}\n" if target else "")
    rows = [[tip.figure.mention, *(shown(value, tip.figure.unit) for value in tip[1:])] for tip in tips]
    say_table([[t[key] for key in ("tipping", "value", "to_lower", "to_higher")], *rows], right=[1, 2, 3])
    if grid:
        say()
        rows = [
            [shown(value, grid.down.unit), *map(shown, row)]
            for value, row in zip(grid.down_values, grid.waccs, strict=True)
        ]
        head = [
            f"{grid.down.label(language)} \\ {grid.across.label(language)}",
            *(shown(value, grid.across.unit) for value in grid.across_values),
        ]
        say_table([head, *rows], right=range(6))
    if ranges:
        say()
        rows = [
            ["WACC", *(in_notation(f"{v:.2%}", language) for v in ranges.wacc.values())],
            *[["EUR", *(in_notation(f"{v:,.0f}", language) for v in ranges.euros.values())]] * bool(ranges.euros),
        ]
        say_table([[t["simulation"], *(f"{level}%" for level in ranges.wacc)], *rows], right=range(1, 6))
