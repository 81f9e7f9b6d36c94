"""Decisions on one basis, and a bridge from one WACC to another."""

from collections.abc import Mapping
from decimal import Decimal, localcontext
from itertools import combinations
from math import comb
from typing import Any

from excel_bridge.decisions.decision import TAX_FORMS as FORMS
from excel_bridge.decisions.labels import meaning
from excel_bridge.decisions.regulator import BENCHMARKS, files_of_all
from excel_bridge.decisions.result import Result
from excel_bridge.engine import finance
from excel_bridge.engine.arithmetic import CONTEXT, exactly, round_half_away
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.expression import Expr, lift
from excel_bridge.engine.messages import later, tr
from excel_bridge.engine.own_toml import own_toml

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
_PARTS = ("cost_of_equity", "cost_of_debt", "gearing")
_BRIDGE_PLACES = 10
_USUAL_LEVERING = {"debt_beta": Decimal(0), "levering": "modigliani-miller"}
_OTHER_LABELS = {
    "nominal_pre_tax": later("Nominal WACC, pre-tax"),
    "nominal_vanilla": later("Nominal WACC, vanilla"),
    "nominal_post_tax": later("Nominal WACC, post-tax"),
    "real_pre_tax": later("Real WACC, pre-tax"),
    "real_vanilla": later("Real WACC, vanilla"),
    "tax_form": later("Treatment of tax"),
    "levering": later("Levering formula"),
    "rounding": later("Rounding and overridden steps"),
}


def label_of(key: str) -> str:
    """Of a row of `like_for_like` or a part of a bridge, in the language of messages."""
    return tr(_OTHER_LABELS[key]) if key in _OTHER_LABELS else meaning(key).label.now()


def european_benchmarks() -> list[dict[str, Any]]:
    return [table for file in files_of_all(BENCHMARKS) for table in own_toml(file)["tables"]]


def _in_form(form: str, equity: Expr, debt: Expr, gearing: Expr, tax_rate: Expr) -> Expr:
    if form == "vanilla":
        return finance.vanilla(equity, debt, gearing)
    return (finance.pre_tax if form == "pre-tax" else finance.post_tax)(equity, debt, gearing, tax_rate)


def like_for_like(result: Result, inflation: Decimal | None = None) -> dict[str, Decimal]:
    """The parameters, the decision's own WACC, and the three nominal forms, unrounded. What is missing is left out."""
    values = result.calculation.values
    found = {name: values[name] for name in (*_SHOWN, "inflation", "wacc") if name in values}
    if any(name not in values for name in _PARTS):
        return found
    parts, tax_rate = [lift(values[name]) for name in _PARTS], values.get("tax_rate")
    forms = {"vanilla": finance.vanilla(*parts)}
    if tax_rate is not None:
        forms = {form.replace("-", "_"): _in_form(form, parts[0], parts[1], parts[2], lift(tax_rate)) for form in FORMS}
    if result.decision.has_real_inputs:
        growth = values.get("inflation", inflation)
        real = forms
        nominal = {} if growth is None else {form: finance.nominal(own, lift(growth)) for form, own in forms.items()}
    else:
        nominal = forms
        real = {} if inflation is None else {form: finance.real(own, lift(inflation)) for form, own in forms.items()}
    found |= {f"nominal_{form}": exactly(own) for form, own in nominal.items()}
    return found | {f"real_{form}": exactly(own) for form, own in real.items() if form != "post_tax"}


def why_left_out(result: Result, inflation: Decimal | None = None) -> str | None:
    """Why `like_for_like` lacks some forms of the WACC."""
    decision, values = result.decision, result.calculation.values
    if decision.tax not in FORMS:
        return tr("{decision} is a return on equity, so it is not restated as a WACC.", decision=decision.id)
    wanted = [*_PARTS, "tax_rate", *["inflation"] * (decision.has_real_inputs and inflation is None)]
    figures = result.calculation.model.figures
    lacking = [
        own
        for name in wanted
        if name not in values
        for own in (result.calculation.missing_inputs(name) if name in figures else [name])
    ]
    if not lacking:
        return None
    return tr(
        "Some forms of the WACC of {decision} are left out for want of {inputs}. Add a value to its case as {example}.",
        decision=decision.id,
        inputs=", ".join(dict.fromkeys(lacking)),
        example="--inflation 2%" if lacking[0] == "inflation" else f"+{lacking[0]}=…",
    )


def bridge_remarks(start: Result, end: Result) -> list[str]:
    if start.decision.has_real_inputs == end.decision.has_real_inputs:
        return []
    return [
        tr(
            "One case has real inputs and the other nominal ones. "
            "So the parts for the risk-free rate and the cost of debt include inflation."
        )
    ]


def _factors(result: Result, other: Result) -> dict[str, Any]:
    """A WACC that needs no tax rate takes the other case's, so that none is booked as a change."""
    values, decision = dict(result.calculation.values), result.decision
    if "tax_rate" not in values and "wacc" in values:
        values["tax_rate"] = other.calculation.values.get("tax_rate", Decimal(0))
    if decision.tax not in FORMS:
        raise WaccError(
            tr("{decision} is a return on equity, not a WACC, so no bridge leads to it.", decision=decision.id)
        )
    levering = {
        "debt_beta": values.get("debt_beta", Decimal(0)),
        "levering": decision.options.get("levering", _USUAL_LEVERING["levering"]),
    }
    if "equity_beta" in values and not result.calculation.formula(result.calculation.model.figures["equity_beta"]):
        beta, gearing, tax_rate = (
            lift(values["equity_beta"]),
            lift(result["gearing"]),
            lift(values.get("tax_rate") or 0),
        )
        values["asset_beta"], levering = exactly(finance.unlever(beta, gearing, tax_rate)), _USUAL_LEVERING
    factors: dict[str, Any] = {name: values[name] if name in values else result[name] for name in PARAMETERS}
    return factors | {"tax_form": decision.tax, "inflation": _deflator(result)} | levering


def _deflator(result: Result) -> Decimal:
    """The inflation that is taken out between the inputs and the WACC."""
    is_real = result.decision.prices == "real"
    if is_real == result.decision.has_real_inputs:
        return Decimal(0)
    return result["inflation"] if is_real else exactly(finance.real(lift(0), lift(result["inflation"])))


def _wacc(factors: Mapping[str, Any]) -> Decimal:
    risk_free, premium, beta, gearing, tax_rate, debt = (lift(factors[name]) for name in PARAMETERS)
    shield = lift(0) if factors["levering"] == "miller" else tax_rate
    levered = finance.relever_with_debt_beta(beta, lift(factors["debt_beta"]), gearing, shield)
    nominal = _in_form(factors["tax_form"], finance.capm(risk_free, levered, premium), debt, gearing, tax_rate)
    return exactly(finance.real(nominal, lift(factors["inflation"])))


def bridge(start: Result, end: Result) -> dict[str, Decimal]:
    """Each factor's effect is its mean over all orders of change (Shapley), so no order is favoured.

    `rounding` is what the decisions' rounding and any overridden step add. The parts sum to the difference exactly.
    """
    before, after = _factors(start, end), _factors(end, start)
    changed = [name for name in before if before[name] != after[name]]
    subsets = [frozenset(chosen) for size in range(len(changed) + 1) for chosen in combinations(changed, size)]
    wacc = {subset: _wacc(before | {name: after[name] for name in subset}) for subset in subsets}
    parts = {name: Decimal(0) for name in before if name in changed or name not in _USUAL_LEVERING}
    with localcontext(CONTEXT):
        for name in changed:
            gains = ((wacc[s | {name}] - wacc[s]) / comb(len(changed) - 1, len(s)) for s in subsets if name not in s)
            parts[name] = round_half_away(sum(gains, Decimal(0)) / len(changed), _BRIDGE_PLACES)
        return parts | {"rounding": end.wacc - start.wacc - sum(parts.values())}
