"""General formulas, unrounded."""

from typing import Annotated

from excel_bridge.decisions import arguments as k
from excel_bridge.decisions.arguments import Argument
from excel_bridge.engine import finance
from excel_bridge.engine.expression import Expr
from excel_bridge.engine.units import Unit


def capm(risk_free: k.RiskFree, equity_beta: k.EquityBeta, market_premium: k.MarketPremium) -> Expr:
    """The cost of equity: the risk-free rate plus beta times the market premium."""
    return finance.capm(risk_free, equity_beta, market_premium)


def relever(asset_beta: k.AssetBeta, gearing: k.Gearing, tax_rate: k.TaxRate) -> Expr:
    """The equity beta, by Modigliani and Miller. A tax rate of 0 gives Miller's form."""
    return finance.relever(asset_beta, gearing, tax_rate)


def unlever(equity_beta: k.EquityBeta, gearing: k.Gearing, tax_rate: k.TaxRate) -> Expr:
    """The asset beta, by Modigliani and Miller. A tax rate of 0 gives Miller's form."""
    return finance.unlever(equity_beta, gearing, tax_rate)


def pre_tax(
    cost_of_equity: k.CostOfEquity, cost_of_debt: k.CostOfDebt, gearing: k.Gearing, tax_rate: k.TaxRate
) -> Expr:
    """The pre-tax WACC: the cost of equity is grossed up for tax."""
    return finance.pre_tax(cost_of_equity, cost_of_debt, gearing, tax_rate)


def post_tax(
    cost_of_equity: k.CostOfEquity, cost_of_debt: k.CostOfDebt, gearing: k.Gearing, tax_rate: k.TaxRate
) -> Expr:
    """The post-tax WACC: the cost of debt is net of its tax shield."""
    return finance.post_tax(cost_of_equity, cost_of_debt, gearing, tax_rate)


def vanilla(cost_of_equity: k.CostOfEquity, cost_of_debt: k.CostOfDebt, gearing: k.Gearing) -> Expr:
    """The vanilla WACC: equity after tax, debt before tax."""
    return finance.vanilla(cost_of_equity, cost_of_debt, gearing)


def real(nominal: Annotated[Expr, k.rate("The nominal rate.", 0.0513)], inflation: k.Inflation) -> Expr:
    """The real rate: (1 + nominal) / (1 + inflation) - 1."""
    return finance.real(nominal, inflation)


def vasicek(
    beta: k.EquityBeta,
    standard_error: Annotated[Expr, Argument("The standard error of that beta.", 0.07, Unit.BETA)],
    prior: Annotated[Expr, Argument("The beta expected beforehand.", 1, Unit.BETA)],
    prior_error: Annotated[Expr, Argument("The standard deviation of that expectation.", 0.3, Unit.BETA)],
) -> Expr:
    """Vasicek's adjustment: the noisier a beta, the further it moves towards the prior."""
    return finance.vasicek(beta, standard_error, prior, prior_error)
