"""The iRAB surplus in years that a submission does not give, and its phase-out after the period (§6.2)."""

from collections.abc import Sequence

from excel_bridge.decisions.brugel import formulas
from excel_bridge.decisions.builder import Builder
from excel_bridge.decisions.ledger import Ledger
from excel_bridge.engine.expression import Expr, maximum, minimum
from excel_bridge.engine.figure import Figure
from excel_bridge.engine.finance import year_mean

_SURPLUS, _DEPRECIATION, _SOURCE = "revaluation_surplus", "surplus_depreciation", "§6.2"
_SHARES = {
    "surplus_paid_share": formulas.surplus_paid_share,
    "surplus_depreciation_share": formulas.surplus_depreciation_share,
}


def _latest_depreciation(a: Ledger, year: int) -> Figure:
    return a[_DEPRECIATION, min(year, a.last_year(_DEPRECIATION) or year)]


def surplus_at(a: Ledger, year: int) -> Figure:
    return a.projection(year) or a[_SURPLUS, year]


def project_surplus(m: Builder, a: Ledger) -> None:
    """On request. The report gives no rate, so the surplus keeps falling by the last depreciation that is given."""
    last = a.last_year(_SURPLUS)
    if last is None:
        return
    if not m.projects:
        a.projectable.update((_SURPLUS, year) for year in range(last + 1, m.year + 1))
        return
    m.section("surplus_projection")
    m.reading("surplus_keeps_falling")
    for year in range(last + 1, m.year + 1):
        rule = maximum(surplus_at(a, year - 1) - _latest_depreciation(a, year), 0)
        a.projected.append(a.define("irab_projected", rule, year=year, source=_SOURCE))


def surplus_depreciation(m: Builder, a: Ledger) -> Expr:
    return surplus_at(a, m.year - 1) - surplus_at(a, m.year) if a.projected else a[_DEPRECIATION, m.year]


def outlook(m: Builder, ledgers: Sequence[Ledger]) -> None:
    """The shares of every year up to the end of the phase-out and, on request, what they leave in euros."""
    m.section("phase_out")
    shares = {
        year: [
            m.define(key, rule(year), member=str(year), source=_SOURCE, label=f"{key}_later")
            for key, rule in _SHARES.items()
        ]
        for year in range(m.year + 1, formulas.LAST_COVERED_YEAR + 1)
    }
    m.section("phase_out_amounts")
    for a in ledgers if m.projects else ():
        opening = surplus_at(a, m.year)
        for year, (paid, covered) in shares.items():
            written_off = minimum(opening, _latest_depreciation(a, year))
            closing = a.define_in_table("irab_left", opening - written_off, member=str(year), source=_SOURCE)
            margin = year_mean(opening, closing) * paid * m.wacc
            a.define_in_table("irab_margin", margin, member=str(year), source=_SOURCE)
            a.define_in_table("irab_covered", (opening - closing) * covered, member=str(year), source=_SOURCE)
            opening = closing
