"""`wacc market`, with its commands on yields."""

from datetime import timedelta
from pathlib import Path
from typing import Annotated

from excel_bridge.cli import declare
from excel_bridge.cli.console import say, say_found, say_json, say_table, say_written, warn
from excel_bridge.cli.options import (
    End,
    Force,
    Json,
    Language,
    MarkHint,
    OrderHint,
    SeriesPairs,
    Start,
    UnitHint,
    pairs,
    window_of,
)
from excel_bridge.cli.peer_betas import beta as beta
from excel_bridge.engine.messages import later, tr
from excel_bridge.market.wording import number
from excel_bridge.texts import texts

app = declare.Commands()
market = declare.Commands(help="Means, betas and premiums from downloaded series.")
app.members["market"] = market
SeriesText = Annotated[
    str | None, declare.Option("--series", help="Any part of the series' name that makes it unique.")
]


@market.command()
def mean(
    file: Path,
    start: Start,
    end: End,
    series: SeriesText = None,
    unit: UnitHint = None,
    date_order: OrderHint = None,
    decimal: MarkHint = None,
    language: Language = "en",
    as_json: Json = False,
    output: Annotated[Path | None, declare.Option("--output", "-o", help="Write an evidence workbook.")] = None,
    force: Force = False,
) -> None:
    """Show a yield's mean over a window."""
    from excel_bridge.market.outcomes import mean_outcome
    from excel_bridge.market.reading import Hints, SeriesFile

    window, opened = window_of(start, end), SeriesFile(file, Hints(unit, date_order, decimal))
    outcome = mean_outcome(opened.rates(opened.choose(series), must_be_rate=False), *window)
    if output:
        from excel_bridge.file_formats.output import write_whole, xlsx_path
        from excel_bridge.reports.evidence_workbook import mean_evidence

        write_whole(xlsx_path(output), mean_evidence(outcome, opened, language), force, [file])
    if as_json:
        say_json(outcome.to_json() | {"found": opened.found, "evidence": output and str(output)})
        return
    say_found(opened.found)
    found = outcome.found
    say(
        tr(
            "Mean {mean} over {count} values from {first} to {last} ({coverage} coverage)",
            mean=outcome.shown(found.mean),
            count=found.count,
            first=found.first,
            last=found.last,
            coverage=number(found.coverage, ".0%"),
        )
    )
    if output:
        say_written(output)
    warn(*outcome.jump_warnings, *found.warnings)


market.command()(beta)


@market.command()
def premium(
    bonds: Path,
    benchmark: Path,
    start: Start,
    end: End,
    series: SeriesPairs = None,
    unit: UnitHint = None,
    date_order: OrderHint = None,
    decimal: MarkHint = None,
    as_json: Json = False,
    language: Language = "en",
) -> None:
    """Show the debt premium of a sample of bonds over their benchmark yields."""
    from excel_bridge.market.jumps import unit_jumps
    from excel_bridge.market.reading import Hints, SeriesFile
    from excel_bridge.market.spreads import bond_pairs, debt_premium

    window = window_of(start, end)
    files = [SeriesFile(path, Hints(unit, date_order, decimal)) for path in (bonds, benchmark)]
    read = bond_pairs(files[0], files[1], pairs(series, "--series", "benchmark=BE"))
    found, checked = debt_premium(read, *window), [[unit_jumps(own, *window) for own in pair] for pair in read]
    jumps = list(dict.fromkeys(jump for pair in checked for own in pair for jump in own.jumps))
    without = debt_premium([(bond.series, own.series) for bond, own in checked], *window).mean if jumps else None
    if without is not None:
        text = later("The premium is {kept} as the data stands, and {without} without that.")
        both_ways = tr(text, kept=number(found.mean, ".4%"), without=number(without, ".4%"))
        warn(*(f"{jump} {both_ways}" for jump in jumps))
    if as_json:
        each = {name: own.to_json() for name, own in found.bonds.items()}
        both = {
            "jumps": [jump.to_json() for jump in jumps],
            "without_jumps": None if without is None else {"premium": float(without)},
        }
        say_json({"premium": float(found.mean), "bonds": each, "left_out": found.left_out} | both)
        return
    say_table((name, number(own.mean, ".4%"), own.count, " ".join(own.warnings)) for name, own in found.bonds.items())
    say(tr("Debt premium: {premium}", premium=number(found.mean, ".4%")))
    warn(*(tr("Left out of the sample: {reason}", reason=reason) for reason in found.left_out.values()))


@market.command()
def windows(
    file: Path,
    start: Start,
    end: End,
    series: SeriesText = None,
    unit: UnitHint = None,
    date_order: OrderHint = None,
    decimal: MarkHint = None,
    as_json: Json = False,
    language: Language = "en",
) -> None:
    """Compare averaging windows by their volatility and their error."""
    from excel_bridge.market.jumps import unit_jumps
    from excel_bridge.market.reading import Hints, SeriesFile
    from excel_bridge.market.trade_off import WINDOWS, window_trade_off

    (first, last), opened = window_of(start, end), SeriesFile(file, Hints(unit, date_order, decimal))
    read = opened.rates(opened.choose(series))
    mended, jumps = unit_jumps(read, first - timedelta(max(WINDOWS.values())), last)
    found, without = window_trade_off(read, first, last), window_trade_off(mended, first, last) if jumps else []
    warn(*(f"{jump} {tr('The second table is without that.')}" for jump in jumps))
    if as_json:
        tables = [{"windows": [own._asdict() for own in table]} for table in (found, without)]
        say_json(
            tables[0] | {"jumps": [jump.to_json() for jump in jumps], "without_jumps": tables[1] if jumps else None}
        )
        return
    for table in filter(None, (found, without)):
        rows = [
            (tr(own.window), number(own.volatility, ".3%"), number(own.error, ".3%"), number(own.relative_error, ".0%"))
            for own in table
        ]
        heads = texts("market", "windows")
        say_table([[heads[key](language) for key in table[0]._fields], *rows], right=[1, 2, 3])
