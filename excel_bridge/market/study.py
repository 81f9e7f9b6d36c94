"""A peer group's betas, from prices to one figure."""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from excel_bridge.engine.arithmetic import exactly
from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.expression import lift
from excel_bridge.engine.finance import leverage, vasicek
from excel_bridge.engine.numbers import from_float
from excel_bridge.market.beta import Beta, bootstrap, estimate_beta
from excel_bridge.market.peers import Facts, screen
from excel_bridge.market.series import Series

STATISTICS = ("median", "mean")
_FEWEST_FOR_A_PRIOR = 3


@dataclass(frozen=True)
class Method:
    weekly: bool = False
    statistic: str = "median"
    screens: str = "none"
    vasicek: bool = False  # carry the adjusted betas into the result
    prior: tuple[float, float] | None = None  # its mean and standard deviation; by default the peers' own
    seed: int = 0


@dataclass
class Peer:
    series: Series
    facts: Facts
    excluded: list[str]
    unscreened: list[str]
    estimate: Beta | None = None
    vasicek: float | None = None
    equity_beta: float | None = None  # the one that counts
    asset_beta: float | None = None

    @property
    def debt_to_equity(self) -> Decimal | None:
        gearing = self.facts.get("gearing")
        return self.facts.get("debt_to_equity", None if gearing is None else gearing / (1 - gearing))

    def to_json(self) -> dict[str, Any]:
        found = asdict(self.estimate) | {"beta": self.equity_beta} if self.estimate else {}
        return found | {key: getattr(self, key) for key in ("vasicek", "asset_beta", "excluded", "unscreened")}


@dataclass(frozen=True)
class Study:
    peers: dict[str, Peer]
    index: Series
    start: date
    end: date
    method: Method
    summary: dict[str, dict[str, float]] = field(default_factory=dict)  # for equity_beta and asset_beta

    def to_json(self) -> dict[str, Any]:
        window = {"from": self.start.isoformat(), "to": self.end.isoformat(), "index": self.index.name}
        peers = {name: peer.to_json() for name, peer in self.peers.items()}
        return {"peers": peers, "statistic": self.method.statistic, "summary": self.summary} | window


def beta_study(
    shares: Sequence[Series], index: Series, start: date, end: date, method: Method, facts: Mapping[str, Facts]
) -> Study:
    if method.statistic not in STATISTICS:
        raise unknown("statistic", method.statistic, STATISTICS)
    days, peers = index.covering(start, end).index, {}
    for share in shares:
        traded = Decimal(int(days.isin(share.between(start, end).index).sum())) / len(days)
        own = {"traded_share": traded} | facts.get(share.name, {})
        peers[share.name] = peer = Peer(share, own, *screen(own, method.screens))
        try:
            peer.estimate = estimate_beta(share, index, start, end, method.weekly)
        except WaccError:
            if not peer.excluded:
                raise
    kept = [peer for peer in peers.values() if not peer.excluded]
    if not kept:
        raise WaccError("The screens leave no peer: " + "; ".join(f"{n}: {p.excluded[0]}" for n, p in peers.items()))
    _adjust(list(peers.values()), method)
    study = Study(peers, index, start, end, method)
    unlevered = [peer.asset_beta is not None for peer in kept]
    if any(unlevered) and not all(unlevered):
        lacking = kept[unlevered.index(False)].series.name
        raise WaccError(f"{lacking} cannot be unlevered. Give it a tax_rate, and a gearing or debt_to_equity.")
    for kind in ("equity_beta", "asset_beta") if all(unlevered) else ("equity_beta",):
        values = [getattr(peer, kind) for peer in kept]
        low, high = bootstrap(values, method.statistic, method.seed)
        study.summary[kind] = {"value": getattr(statistics, method.statistic)(values), "low": low, "high": high}
    return study


def _adjust(peers: list[Peer], method: Method) -> None:
    betas = [peer.estimate.beta for peer in peers if peer.estimate and not peer.excluded]
    prior = method.prior
    if prior is None and len(betas) >= _FEWEST_FOR_A_PRIOR and len(set(betas)) > 1:
        prior = statistics.mean(betas), statistics.stdev(betas)
    if (prior is None and method.vasicek) or (prior and prior[1] <= 0):
        raise WaccError("Vasicek's adjustment needs three peers, or --prior with a --prior-error above zero.")
    for peer in peers:
        if found := peer.estimate:
            error = found.dimson_standard_error if found.uses_dimson else found.standard_error
            if prior:
                peer.vasicek = float(exactly(vasicek(*(lift(from_float(x)) for x in (found.beta, error, *prior)))))
            peer.equity_beta = counted = peer.vasicek if method.vasicek and peer.vasicek is not None else found.beta
            if peer.debt_to_equity is not None and "tax_rate" in peer.facts:
                factor = leverage(lift(peer.debt_to_equity), lift(peer.facts["tax_rate"]))
                peer.asset_beta = float(exactly(from_float(counted) / factor))
