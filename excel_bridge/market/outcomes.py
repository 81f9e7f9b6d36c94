"""A mean or a beta study as the data gives it, beside the same without any jumps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from excel_bridge.engine.messages import later, tr
from excel_bridge.market.jumps import Jump, price_jumps, unit_jumps
from excel_bridge.market.peer_facts import Facts
from excel_bridge.market.series import Series, WindowMean, window_mean
from excel_bridge.market.study import Method, Study, beta_study
from excel_bridge.market.wording import number


@dataclass(frozen=True)
class MeanOutcome:
    series: Series
    found: WindowMean
    jumps: list[Jump]
    mended: Series
    without: Decimal | None  # the mean without the jumps

    def shown(self, mean: Decimal) -> str:
        return number(mean, ".5%" if self.series.is_rate else ".5f")

    @property
    def jump_warnings(self) -> list[str]:
        if self.without is None:
            return []
        kept, without = self.shown(self.found.mean), self.shown(self.without)
        return [
            " ".join(
                [
                    *map(str, self.jumps[:5]),
                    tr(
                        "The mean is {kept} as the data stands, and {without} without that.", kept=kept, without=without
                    ),
                ]
            )
        ]

    def to_json(self) -> dict[str, Any]:
        without = None if self.without is None else {"mean": float(self.without)}
        own = {"jumps": [jump.to_json() for jump in self.jumps], "without_jumps": without}
        return self.found.to_json() | own | {"warnings": self.jump_warnings + self.found.warnings}


def mean_outcome(series: Series, start: date, end: date) -> MeanOutcome:
    found, (mended, jumps) = window_mean(series, start, end), unit_jumps(series, start, end)
    return MeanOutcome(series, found, jumps, mended, window_mean(mended, start, end).mean if jumps else None)


@dataclass(frozen=True)
class BetaOutcome:
    study: Study
    jumps: list[Jump]
    without: Study | None

    @property
    def warnings(self) -> list[str]:
        warnings = []
        for jump in self.jumps if self.without else ():
            assert self.without
            peer, mended = self.study.peers.get(jump.series), self.without.peers.get(jump.series)
            if peer and mended and peer.equity_beta is not None and mended.equity_beta is not None:
                text = later("Its beta is {kept} as the data stands, and {without} without that.")
                both = [peer.equity_beta, mended.equity_beta]
            else:
                text = later("The peer group's beta is {kept} as the data stands, and {without} without that.")
                both = [own.summary["equity_beta"]["value"] for own in (self.study, self.without)]
            warnings.append(f"{jump} " + tr(text, kept=number(both[0], ".4f"), without=number(both[1], ".4f")))
        return warnings + self.study.warnings

    def to_json(self) -> dict[str, Any]:
        document, without = self.study.to_json(), self.without.to_json() if self.without else None
        for name, peer in document["peers"].items():
            peer["jumps"] = [own.to_json() for own in self.jumps if own.series in (name, self.study.index.name)]
            peer["without_jumps"] = without["peers"][name] if without and peer["jumps"] else None
        jumps = [jump.to_json() for jump in self.jumps]
        return document | {
            "jumps": jumps,
            "without_jumps": without and {"summary": without["summary"]},
            "warnings": self.warnings,
        }


def beta_outcome(
    shares: Sequence[Series], index: Series, start: date, end: date, method: Method, facts: Mapping[str, Facts]
) -> BetaOutcome:
    study = beta_study(shares, index, start, end, method, facts)
    *mended, benchmark = (price_jumps(own, start, end) for own in (*shares, index))
    jumps = [jump for own in (*mended, benchmark) for jump in own.jumps]
    without = beta_study([own.series for own in mended], benchmark.series, start, end, method, facts) if jumps else None
    return BetaOutcome(study, jumps, without)
