"""Decisions on one basis, and a bridge from one WACC to another."""

import tomllib
from collections.abc import Mapping
from decimal import Decimal, localcontext
from itertools import combinations
from math import comb
from pathlib import Path
from typing import Any

from excel_bridge.decisions.result import Result
from excel_bridge.engine import finance
from excel_bridge.engine.arithmetic import CONTEXT, exactly, round_half_away
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.expression import Expr, lift

PARAMETERS = ("risk_free", "market_premium", "asset_beta", "gearing", "tax_rate", "cost_of_debt")
_SHOWN = (
    "risk_free",
    "market_premium",
    "asset_beta",
    "equity_beta",
    "cost_of_equity",
    "cost_of_debt",
    "gearing",
    "tax_rate",
)
FORMS = ("pre-tax", "vanilla", "post-tax")
_BRIDGE_PLACES = 10


def european_benchmarks() -> list[dict[str, Any]]:
    return list(tomllib.loads((Path(__file__).parent / "europe.toml").read_text(encoding="utf-8"))["tables"])


def _in_form(form: str, equity: Expr, debt: Expr, gearing: Expr, tax_rate: Expr) -> Expr:
    if form == "vanilla":
        return finance.vanilla(equity, debt, gearing)
    return (finance.pre_tax if form == "pre-tax" else finance.post_tax)(equity, debt, gearing, tax_rate)


def like_for_like(result: Result, inflation: Decimal | None = None) -> dict[str, Decimal]:
    """The parameters, the decision's own WACC, and the three nominal forms, unrounded. What is missing is left out."""
    values = result.calculation.values
    found = {name: values[name] for name in (*_SHOWN, "inflation", "wacc") if name in values}
    parts = [lift(values[name]) for name in ("cost_of_equity", "cost_of_debt", "gearing", "tax_rate") if name in values]
    if len(parts) == 4:
        found |= {f"nominal_{form.replace('-', '_')}": exactly(_in_form(form, *parts)) for form in FORMS}
        if inflation is not None:
            found["real_pre_tax"] = exactly(finance.real(lift(found["nominal_pre_tax"]), lift(inflation)))
    return found


def _factors(result: Result) -> dict[str, Any]:
    values, decision = dict(result.calculation.values), result.decision
    if decision.tax not in FORMS:
        raise WaccError(f"{decision.id} is a return on equity, not a WACC, so no bridge leads to it.")
    if "equity_beta" in values and ("asset_beta" not in values or "equity_beta" in result.calculation.overrides):
        values["asset_beta"] = exactly(
            finance.unlever(*(lift(result[n]) for n in ("equity_beta", "gearing", "tax_rate")))
        )
    inflation = result["inflation"] if decision.prices == "real" else Decimal(0)
    return {n: values[n] if n in values else result[n] for n in PARAMETERS} | {
        "tax_form": decision.tax,
        "inflation": inflation,
    }


def _wacc(factors: Mapping[str, Any]) -> Decimal:
    risk_free, premium, beta, gearing, tax_rate, debt = (lift(factors[name]) for name in PARAMETERS)
    equity = finance.capm(risk_free, finance.relever(beta, gearing, tax_rate), premium)
    return exactly(
        finance.real(_in_form(factors["tax_form"], equity, debt, gearing, tax_rate), lift(factors["inflation"]))
    )


def bridge(start: Result, end: Result) -> dict[str, Decimal]:
    """Each factor's effect is its mean over all orders of change (Shapley), so no order is favoured.

    `rounding` is what the decisions' rounding and any overridden step add. The parts sum to the difference exactly.
    """
    before, after = _factors(start), _factors(end)
    changed = [name for name in before if before[name] != after[name]]
    subsets = [frozenset(chosen) for size in range(len(changed) + 1) for chosen in combinations(changed, size)]
    wacc = {subset: _wacc(before | {name: after[name] for name in subset}) for subset in subsets}
    parts = dict.fromkeys(before, Decimal(0))
    with localcontext(CONTEXT):
        for name in changed:
            gains = ((wacc[s | {name}] - wacc[s]) / comb(len(changed) - 1, len(s)) for s in subsets if name not in s)
            parts[name] = round_half_away(sum(gains, Decimal(0)) / len(changed), _BRIDGE_PLACES)
        return parts | {"rounding": end.wacc - start.wacc - sum(parts.values())}
