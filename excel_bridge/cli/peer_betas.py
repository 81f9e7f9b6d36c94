"""`wacc market beta`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from excel_bridge.cli import declare
from excel_bridge.cli.console import say, say_found, say_json, say_table, say_written, warn
from excel_bridge.cli.options import (
    End,
    Force,
    Json,
    Language,
    MarkHint,
    OrderHint,
    Start,
    window_of,
)
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.market.wording import number
from excel_bridge.texts import texts

if TYPE_CHECKING:
    from excel_bridge.market.study import Study


_COLUMNS = ("count", "ols", "standard_error", "dimson", "dimson_p", "durbin_watson", "breusch_pagan_p", "vasicek",
            "equity_beta", "asset_beta")  # fmt: skip


def beta(
    prices: Path,
    index: Path,
    start: Start,
    end: End,
    index_series: Annotated[str | None, declare.Option("--index-series", help="Part of the index's name.")] = None,
    series: Annotated[list[str] | None, declare.Option("--series", help="Only this peer; may be repeated.")] = None,
    weekly: Annotated[bool, declare.Option("--weekly", help="Returns from Friday to Friday.")] = False,
    peers: Annotated[
        Path | None, declare.Option("--peers", help="A table of gearing, tax rates and other facts.")
    ] = None,
    screens: Annotated[
        str, declare.Option("--screens", metavar="REGULATOR", help="Whose screens and method to apply, such as acm.")
    ] = "none",
    statistic: Annotated[
        str | None, declare.Option("--statistic", metavar="median|mean", help="Default: the regulator's, or median.")
    ] = None,
    vasicek: Annotated[
        bool | None,
        declare.Option("--vasicek/--no-vasicek", help="Vasicek's adjustment. Default: the regulator's, or no."),
    ] = None,
    prior: Annotated[float | None, declare.Option("--prior", help="Vasicek's prior. Default: the peers' mean.")] = None,
    prior_error: Annotated[float | None, declare.Option("--prior-error", help="Its standard deviation.")] = None,
    seed: Annotated[int, declare.Option("--seed", min=0, help="For the bootstrap.")] = 0,
    output: Annotated[Path | None, declare.Option("--output", "-o", help="Write a study workbook.")] = None,
    date_order: OrderHint = None,
    decimal: MarkHint = None,
    language: Language = "en",
    as_json: Json = False,
    force: Force = False,
    dimson: Annotated[
        bool | None, declare.Option("--dimson/--no-dimson", help="Dimson's term. Default: the regulator's, or yes.")
    ] = None,
) -> None:
    """Estimate peer betas against an index."""
    from excel_bridge.market.outcomes import beta_outcome
    from excel_bridge.market.peer_prices import peer_prices
    from excel_bridge.market.peers import read_facts
    from excel_bridge.market.reading import Hints, SeriesFile
    from excel_bridge.market.study import Method

    if (prior is None) != (prior_error is None):
        raise WaccError(tr("Give --prior and --prior-error together."))
    shares, benchmark = (SeriesFile(path, Hints(None, date_order, decimal)) for path in (prices, index))
    against = benchmark.levels(benchmark.choose(index_series, f"--index-series {tr('TEXT')}"))
    window = window_of(start, end)
    group = peer_prices(shares, series or (), against, benchmark)
    expected = (prior, prior_error or 0) if prior is not None else None
    method = Method(weekly, statistic, screens, vasicek, expected, seed, dimson)
    facts = read_facts(peers, group.all_names) if peers else {}
    outcome = beta_outcome(group.series, against, *window, method, facts)
    study = outcome.study
    if output:
        from excel_bridge.file_formats.output import write_whole, xlsx_path
        from excel_bridge.reports.beta_workbook import beta_workbook

        checksums = {file.name: file.book.checksum for file in (shares, benchmark)}
        data = beta_workbook(study, checksums, [*group.notes, *outcome.warnings], language)
        write_whole(xlsx_path(output), data, force, filter(None, (prices, index, peers)))
    for key in ("series", "dates"):  # each peer has its own
        shares.found.pop(key)
    warn(*outcome.warnings)
    if as_json:
        document = outcome.to_json()
        for name, source in group.sources.items():
            document["peers"][name] |= source
        say_json(document | {"found": [shares.found, benchmark.found], "notes": group.notes})
        return
    say_found(shares.found)
    say_found(benchmark.found)
    say("\n".join([*group.notes, tr("method: {method}", method=study.method)]))
    _say_study(study, language)
    if output:
        say_written(output)


def _say_study(study: "Study", language: str) -> None:
    words = {key: text(language) for key, text in texts("market", "beta").items()}
    rows = [[words["peer"], *map(words.__getitem__, _COLUMNS)]]
    for name, peer in study.peers.items():
        values = map((peer.to_json() | {"equity_beta": peer.equity_beta}).get, _COLUMNS)
        rows.append(
            [name, *(number(v, ".4f") if isinstance(v, float) else str(v or "–") for v in values), peer.verdict]
        )
    say_table(rows, right=range(1, len(_COLUMNS) + 1))
    for kind, own in study.summary.items():
        shown = {key: number(value, ".4f") for key, value in own.items()}
        label = words[f"{study.method.statistic}_{kind}"]
        say(tr("{label}: {value} (bootstrap 95%: {low} to {high})", label=label, **shown))
