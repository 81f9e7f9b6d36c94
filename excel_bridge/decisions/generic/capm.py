"""A plain CAPM WACC, in the form and with the rounding that a user's decision file chooses."""

from excel_bridge.decisions.builder import Builder
from excel_bridge.decisions.ledger import Ledger
from excel_bridge.engine import finance
from excel_bridge.engine.expression import Expr
from excel_bridge.engine.figure import Figure

INPUTS = (
    *("risk_free", "market_premium", "asset_beta", "gearing", "tax_rate"),
    *("debt_reference_rate", "debt_premium", "transaction_cost", "inflation"),
)
STEPS = ("equity_beta", "cost_of_equity", "cost_of_equity_pre_tax", "cost_of_debt", "wacc_nominal", "wacc")


def _step(m: Builder, name: str, rule: Expr, source: str) -> Figure:
    """The file may give a step's value instead of its parts."""
    if name in m.decision.inputs and m.decision.inputs[name].raw(m.year) is not None:
        figure: Figure = getattr(m, name)
        return figure
    return m.define(name, rule, places=m.decision.rounding.get(name), source=source)


def rates(m: Builder) -> None:
    m.section("equity")
    _step(m, "equity_beta", finance.relever(m.asset_beta, m.gearing, m.tax_rate), "Modigliani-Miller")
    equity = _step(m, "cost_of_equity", finance.capm(m.risk_free, m.equity_beta, m.market_premium), "CAPM")
    if m.decision.tax == "pre-tax":
        equity = _step(m, "cost_of_equity_pre_tax", finance.before_tax(equity, m.tax_rate), "CAPM")
    m.section("debt")
    debt = _step(m, "cost_of_debt", m.debt_reference_rate + m.debt_premium + m.transaction_cost, "WACC")
    m.section("wacc")
    if m.decision.tax == "post-tax":
        wacc = finance.post_tax(equity, debt, m.gearing, m.tax_rate)
    else:
        wacc = finance.vanilla(equity, debt, m.gearing)
    if m.decision.prices == "real":
        _step(m, "wacc", finance.real(_step(m, "wacc_nominal", wacc, "WACC"), m.inflation), "Fisher")
    else:
        _step(m, "wacc", wacc, "WACC")


def amounts(m: Builder, a: Ledger) -> None:
    m.section("capital_cost")
    code = "indexed_asset_base" if m.decision.prices == "real" else "asset_base"
    a.result("capital_cost", a[code, m.year] * m.wacc, year=m.year, source="WACC")
