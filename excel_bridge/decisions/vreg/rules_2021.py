"""VREG 2021-2024, known second hand: from BRUGEL's comparison tables and VREG's text for 2025-2028."""

from excel_bridge.decisions.builder import Builder
from excel_bridge.decisions.ledger import Ledger
from excel_bridge.decisions.vreg import amount_steps, formulas, rate_steps
from excel_bridge.decisions.vreg.rules_2025 import AVERAGED_BALANCES, other_assets


def rates(m: Builder) -> None:
    rate_steps.cost_of_equity(m, beta="BRUGEL table 14", after_tax="VREG 2024 §5.1.1", pre_tax="VREG 2024 §5.1.5")
    m.section("debt")
    rule = m.debt_reference_rate + m.debt_premium + m.transaction_cost
    rate_steps.point_estimate(m, "cost_of_debt", rule, "BRUGEL table 20")
    rate_steps.wacc(m, "VREG 2024 paragraph 147")
    m.section("other_rates")
    rate_steps.revaluation_rate(m, "VREG 2024 paragraph 147")
    rate_steps.guaranteed_rates(m, certificates="VREG 2024 paragraphs 157-158", balances="VREG 2024 paragraphs 166-167")
    m.section("parameters")
    m.show("working_capital_divisor", "exclude_negative_balances")


def amounts(m: Builder, a: Ledger) -> None:
    """The sources do not give the reference period, so the capital cost is that of the tariff year itself."""
    years, base, cap = range(m.year, m.year + 1), "VREG 2024 paragraph 3", "VREG 2024 paragraph 29"
    rab = amount_steps.rab(m, a, years, with_surplus=False, at_end=base, mean=base)
    balances = ("balance_exogenous", *AVERAGED_BALANCES)
    working_capital = amount_steps.working_capital(m, a, years, balances, content=base, limits=cap, mean=cap)
    m.section("capital_cost")
    cost = formulas.capital_cost(rab[m.year], working_capital[m.year], m.wacc)
    a.result("capital_cost", cost, year=m.year, source=base)
    other_assets(m, a, *(f"VREG 2024 paragraph {number}" for number in (148, 157, 166, 166)))
