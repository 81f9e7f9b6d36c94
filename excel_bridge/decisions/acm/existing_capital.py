"""ACM 2017-2021: debt is a staircase of ten yearly layers."""

from excel_bridge.decisions.acm.steps import ESTIMATE_YEARS, amounts, estimates, wacc
from excel_bridge.decisions.builder import Builder
from excel_bridge.engine.expression import mean

__all__ = ["amounts", "rates"]
LAYERS = 10


def rates(m: Builder) -> None:
    m.section("staircase")
    years = [str(year) for year in range(m.year - LAYERS + 1, m.year + 1)]
    layers = m.table("layers", only=[*years, *ESTIMATE_YEARS])
    estimates(m, layers)
    for year in years[len(layers.names) :]:
        layers["layer_rate"].append(m.define("layer_rate", m.rate_estimate, member=year, source="§1.1, table 2"))
        layers["layer_spread"].append(m.define("layer_spread", m.spread_estimate, member=year, source="§1.2, table 3"))
    wacc(m, mean(layers["layer_rate"]), mean(layers["layer_spread"]))
