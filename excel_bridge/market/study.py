"""A peer group's betas, from prices to one figure."""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from excel_bridge.engine.arithmetic import exactly
from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.expression import lift
from excel_bridge.engine.finance import leverage, vasicek
from excel_bridge.engine.messages import later, tr
from excel_bridge.engine.numbers import from_float
from excel_bridge.market.alignment import shift_warning
from excel_bridge.market.beta import Beta, bootstrap, estimate_beta
from excel_bridge.market.peer_facts import Facts
from excel_bridge.market.peers import peer_method, screen
from excel_bridge.market.series import Series

STATISTICS = ("median", "mean")
_FEWEST_FOR_A_PRIOR = 3
_NO_PRIOR = later("Vasicek's adjustment needs three peers, or --prior with a --prior-error above zero.")


@dataclass(frozen=True)
class Method:
    """What is None follows the regulator that `screens` names."""

    weekly: bool = False
    statistic: str | None = None
    screens: str = "none"
    vasicek: bool | None = None  # carry the adjusted betas into the result
    prior: tuple[float, float] | None = None  # its mean and standard deviation; by default the peers' own
    seed: int = 0
    dimson: bool | None = None  # use Dimson's sum where it is significant

    def settled(self) -> "Method":
        usual = peer_method(self.screens)
        return replace(
            self,
            statistic=self.statistic or usual.statistic,
            vasicek=usual.vasicek if self.vasicek is None else self.vasicek,
            dimson=usual.dimson if self.dimson is None else self.dimson,
        )

    def __str__(self) -> str:
        if self.dimson:
            return tr("Dimson where significant, then Vasicek") if self.vasicek else tr("Dimson where significant")
        return tr("OLS without Dimson's term, then Vasicek") if self.vasicek else tr("OLS without Dimson's term")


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

    @property
    def verdict(self) -> str:
        """Empty for a peer that passed every screen."""
        if self.excluded:
            return tr("excluded: {reasons}", reasons="; ".join(self.excluded))
        return tr("not screened on {facts}", facts=", ".join(self.unscreened)) if self.unscreened else ""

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
    warnings: list[str] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        window = {"from": self.start.isoformat(), "to": self.end.isoformat(), "index": self.index.name}
        peers = {name: peer.to_json() for name, peer in self.peers.items()}
        method = {key: getattr(self.method, key) for key in ("screens", "dimson", "vasicek")}
        outcome = {"statistic": self.method.statistic, "method": method, "summary": self.summary}
        return {"peers": peers} | outcome | window | {"warnings": self.warnings}


def beta_study(
    shares: Sequence[Series], index: Series, start: date, end: date, method: Method, facts: Mapping[str, Facts]
) -> Study:
    asked, method = method, method.settled()
    if (statistic := str(method.statistic)) not in STATISTICS:
        raise unknown("--statistic", statistic, STATISTICS)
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
        reasons = "; ".join(f"{name}: {peer.excluded[0]}" for name, peer in peers.items())
        raise WaccError(tr("The screens leave no peer: {reasons}", reasons=reasons))
    prior, warnings = _prior(kept, method), _data_warnings([peer.series for peer in kept], index, start, end)
    if prior is None and method.vasicek:
        if asked.vasicek:
            raise WaccError(tr(_NO_PRIOR))
        method = replace(method, vasicek=False)
        warnings.append(f"{tr('The betas are not adjusted.')} {tr(_NO_PRIOR)}")
    _adjust(list(peers.values()), method, prior)
    study = Study(peers, index, start, end, method, warnings=warnings)
    unlevered = [peer.asset_beta is not None for peer in kept]
    if any(unlevered) and not all(unlevered):
        lacking = next(peer for peer in kept if peer.asset_beta is None).series.name
        raise WaccError(
            tr("{peer} cannot be unlevered. Give it a tax_rate, and a gearing or debt_to_equity.", peer=lacking)
        )
    for kind in ("equity_beta", "asset_beta") if all(unlevered) else ("equity_beta",):
        values = [getattr(peer, kind) for peer in kept]
        low, high = bootstrap(values, statistic, method.seed)
        study.summary[kind] = {"value": getattr(statistics, statistic)(values), "low": low, "high": high}
    return study


def _data_warnings(shares: Sequence[Series], index: Series, start: date, end: date) -> list[str]:
    shifts = [warning for own in shares if (warning := shift_warning(own, index, start, end))]
    return shifts + [f"{own.name}: {text}" for own in (*shares, index) for text in own.skipped_warning(start, end)]


def _estimate(found: Beta, method: Method) -> tuple[float, float]:
    """The beta that the method takes, and its standard error."""
    if method.dimson and found.uses_dimson:
        return found.dimson, found.dimson_standard_error
    return found.ols, found.standard_error


def _prior(kept: list[Peer], method: Method) -> tuple[float, float] | None:
    if method.prior and method.prior[1] <= 0:
        raise WaccError(tr(_NO_PRIOR))
    betas = [_estimate(peer.estimate, method)[0] for peer in kept if peer.estimate]
    if method.prior is None and len(betas) >= _FEWEST_FOR_A_PRIOR and len(set(betas)) > 1:
        return statistics.mean(betas), statistics.stdev(betas)
    return method.prior


def _adjust(peers: list[Peer], method: Method, prior: tuple[float, float] | None) -> None:
    for peer in peers:
        if peer.estimate:
            beta, error = _estimate(peer.estimate, method)
            if prior:
                peer.vasicek = float(exactly(vasicek(*(lift(from_float(x)) for x in (beta, error, *prior)))))
            peer.equity_beta = counted = peer.vasicek if method.vasicek and peer.vasicek is not None else beta
            if peer.debt_to_equity is not None and "tax_rate" in peer.facts:
                factor = leverage(lift(peer.debt_to_equity), lift(peer.facts["tax_rate"]))
                peer.asset_beta = float(exactly(from_float(counted) / factor))
