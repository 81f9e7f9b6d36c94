"""Commands that question decisions: audit, compare, sensitivity."""

import re
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from excel_bridge.cli.console import say, say_json, say_table
from excel_bridge.cli.options import DecisionName, Json, Language, Settings, Year, pairs
from excel_bridge.cli.rates import say_heading
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.units import Unit, parse_value, show

if TYPE_CHECKING:
    from excel_bridge.decisions.result import Result

app = typer.Typer()


def _floats(values: Mapping[Any, Any]) -> dict[str, Any]:
    return {str(key): float(v) if isinstance(v, Decimal) else getattr(v, "name", v) for key, v in values.items()}


@app.command()
def audit(
    subject: Annotated[
        str | None, typer.Argument(metavar="[DECISION]", help="An id, or an audit file of your own.")
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="Also list the figures that are exact.")] = False,
    language: Language = "en",
    as_json: Json = False,
) -> None:
    """Recompute printed figures from the printed figures behind them."""
    from excel_bridge.analysis.audit import VERDICTS
    from excel_bridge.analysis.audit import audit as run

    checks = run(subject)
    if as_json:
        say_json({"checks": [check.to_json() for check in checks]})
        return
    for document in dict.fromkeys(check.document for check in checks):
        own = [c for c in checks if c.document == document and (everything or c.verdict != VERDICTS[0])]
        say(document)
        rows = [("", c.verdict, c.reference, c.figure, c.shown(c.printed), c.shown(c.recomputed, 1)) for c in own]
        say_table(
            [("", "verdict", "where", "figure", "printed", "recomputed"), *rows] if rows else [("", "all exact")],
            [4, 5],
        )
    counts = Counter(check.verdict for check in checks)
    say(f"\n{len(checks)} figures: " + ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS))


def _case(text: str) -> "Result":
    from excel_bridge.decisions.result import rate

    head, *changes = re.split(r"\+(?=\w+=)", text)
    found = re.fullmatch(r"(.+)@([0-9]{4})", head)
    return rate(found[1] if found else head, int(found[2]) if found else None, pairs(changes))


@app.command()
def compare(
    cases: Annotated[
        list[str] | None,
        typer.Argument(metavar="[DECISION[@YEAR][+NAME=VALUE]]...", help="Two also give a bridge. Default: all."),
    ] = None,
    inflation: Annotated[
        str | None, typer.Option("--inflation", help="Also show each as a real rate, as in 2%.")
    ] = None,
    europe: Annotated[bool, typer.Option("--europe", help="Add BRUGEL's European benchmark tables.")] = False,
    language: Language = "en",
    as_json: Json = False,
) -> None:
    """Put decisions, years or scenarios side by side, on one basis."""
    from excel_bridge.analysis.comparison import bridge, european_benchmarks, like_for_like
    from excel_bridge.decisions.loading import list_decisions
    from excel_bridge.texts import word

    names = cases or [decision.id for decision in list_decisions()]
    results = [_case(name) for name in names]
    columns = [
        like_for_like(r, parse_value(inflation, Unit.RATE, "--inflation") if inflation else None) for r in results
    ]
    parts, why_not = {}, None
    try:
        parts = bridge(*results) if len(results) == 2 else {}
    except WaccError as error:
        why_not = str(error)
    if as_json:
        listed = [
            {
                "decision": r.decision.id,
                "year": r.year,
                "status": r.status,
                "basis": r.decision.basis.en,
                "figures": _floats(own),
            }
            for r, own in zip(results, columns, strict=True)
        ]
        say_json({"cases": listed, "bridge": _floats(parts), "no_bridge": why_not, "benchmarks": european_benchmarks()})
        return
    rows = [
        ["", *names],
        ["year", *(str(r.year) for r in results)],
        ["status", *(word(r.status)(language) for r in results)],
    ]
    rows += [[key, *(getattr(r.decision, key) for r in results)] for key in ("prices", "tax")]
    for key in dict.fromkeys(key for own in sorted(columns, key=len, reverse=True) for key in own):
        unit = Unit.BETA if key.endswith("beta") else Unit.RATE
        rows.append(
            [key, *(show(round(own[key], 5), unit, language=language) if key in own else "–" for own in columns)]
        )
    say_table(rows, right=range(1, len(names) + 1))
    if parts:
        say("\nBridge, in percentage points")
        steps = [(name, f"{value:+.4%}") for name, value in parts.items() if value]
        say_table([(names[0], f"{results[0].wacc:.4%}"), *steps, (names[1], f"{results[1].wacc:.4%}")], right=[1])
    elif why_not:
        say(f"\nNo bridge: {why_not}")
    for table in european_benchmarks() if europe else ():
        say(f"\n{table['title']} ({table['source']})")
        say_table([table["columns"], *table["rows"]])


@app.command()
def sensitivity(
    decision: DecisionName,
    year: Year = None,
    settings: Settings = None,
    submission: Annotated[Path | None, typer.Option("--submission", help="Show euros for this submission.")] = None,
    base: Annotated[str | None, typer.Option("--base", help="Or for an asset base of this many euros.")] = None,
    steps: Annotated[
        list[str] | None, typer.Option("--step", metavar="NAME=VALUE", help="Another step, or another figure.")
    ] = None,
    axes: Annotated[
        str | None, typer.Option("--grid", metavar="NAME,NAME", help="Default: the two that matter most.")
    ] = None,
    draws: Annotated[int, typer.Option("--draws", min=0, help="Monte Carlo draws; 0 for none.")] = 100_000,
    seed: Annotated[int, typer.Option("--seed", min=0, help="For those draws.")] = 0,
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
    chosen, target, t = pairs(steps, "--step"), analysis.euro_figure(result), phrases(language)
    euros = parse_value(base, Unit.AMOUNT, "--base") if base else None
    swings, tips = analysis.swings(result, chosen, target, euros), analysis.tipping_points(result)
    names = axes.split(",") if axes else [swing.figure.name for swing in swings[:2]]
    if axes and len(names) != 2:
        raise WaccError("--grid takes two names, as in --grid gearing,asset_beta.")
    grid = analysis.grid(result, names[0], names[1], chosen) if len(names) == 2 else None
    ranges = simulate(result, draws, seed, chosen, target, euros) if draws else None
    if as_json:
        found = {"swings": [_floats(s._asdict()) for s in swings], "tipping": [_floats(tip._asdict()) for tip in tips]}
        simulation = ranges and {key: _floats(own) for key, own in ranges._asdict().items()} | {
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
            s.figure.name,
            *(shown(v, s.figure.unit) for v in s[1:3]),
            *map(shown, s[3:5]),
            *(shown(v, Unit.AMOUNT) for v in s[5:]),
        ]
        for s in swings
    ]
    say_table([row[: 7 if target or euros else 5] for row in (head, *rows)], right=range(1, 7))
    say(f"EUR: {target}\n" if target else "")
    rows = [[tip.figure.name, *(shown(value, tip.figure.unit) for value in tip[1:])] for tip in tips]
    say_table([[t[key] for key in ("tipping", "value", "to_lower", "to_higher")], *rows], right=[1, 2, 3])
    if grid:
        say()
        rows = [
            [shown(value, grid.down.unit), *map(shown, row)]
            for value, row in zip(grid.down_values, grid.waccs, strict=True)
        ]
        head = [
            f"{grid.down.name} \\ {grid.across.name}",
            *(shown(value, grid.across.unit) for value in grid.across_values),
        ]
        say_table([head, *rows], right=range(6))
    if ranges:
        say()
        rows = [
            ["WACC", *(f"{v:.2%}" for v in ranges.wacc.values())],
            *[["EUR", *(f"{v:,.0f}" for v in ranges.euros.values())]] * bool(ranges.euros),
        ]
        say_table([[t["simulation"], *(f"{level}%" for level in ranges.wacc)], *rows], right=range(1, 6))
