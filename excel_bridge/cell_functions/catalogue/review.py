"""Tools from Brattle's review, unrounded."""

from decimal import Decimal
from typing import Annotated

from excel_bridge.analysis import brattle
from excel_bridge.decisions import arguments as k
from excel_bridge.decisions.arguments import Argument
from excel_bridge.engine import cells
from excel_bridge.engine.arithmetic import exactly
from excel_bridge.engine.cells import Grid
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.expression import Expr, lift, total
from excel_bridge.engine.messages import speaking, tr
from excel_bridge.engine.units import Unit


def empirical_capm(
    risk_free: k.RiskFree,
    equity_beta: k.EquityBeta,
    market_premium: k.MarketPremium,
    alpha: Annotated[Expr, k.rate("How much flatter the market line is.", 0.01)],
) -> Expr:
    """The cost of equity by the empirical CAPM."""
    return brattle.empirical_capm(risk_free, equity_beta, market_premium, alpha)


def country_capm(
    risk_free: Annotated[Expr, k.rate("The true risk-free rate: the German yield.", 0.0246)],
    country_spread: Annotated[Expr, k.rate("The country's yield less the German one.", 0.0065)],
    spread_share: Annotated[Expr, k.share("The share of that spread that counts.", 0.75)],
    equity_beta: k.EquityBeta,
    market_premium: k.MarketPremium,
) -> Expr:
    """The cost of equity with a share of the country spread."""
    return brattle.country_spread_capm(risk_free, country_spread, spread_share, equity_beta, market_premium)


def gearing(
    net_debt: Annotated[Expr, k.amount("Debt less cash.", 6_040_767)],
    rab: Annotated[Expr, k.amount("The RAB.", 7_703_481)],
    guaranteed_assets: Annotated[
        Expr, k.amount("Certificates and tariff deficits; none for Moody's method.", 1_033_619)
    ] = k.default("0"),
) -> Expr:
    """Net debt over the RAB (Moody's), or over the RAB and the guaranteed assets (Brattle)."""
    return brattle.gearing(net_debt, rab, guaranteed_assets)


def financeability(
    ffo: Annotated[Decimal, k.amount("Funds from operations.", 130)],
    interest: Annotated[Decimal, k.amount("Interest paid.", 35)],
    net_debt: Annotated[Decimal, k.amount("Debt less cash.", 975)],
    rcf: Annotated[Decimal, k.amount("Retained cash flow: FFO less dividends.", 60)],
    language: k.Language = "en",
) -> Grid:
    """Three credit ratios: name, value, the range for Baa, and whether the value is below, within or above it."""
    ratios = map(exactly, brattle.financeability(*map(lift, (ffo, interest, net_debt, rcf))))
    with speaking(language):
        return [
            [tr(name), ratio, low, high, tr("below") if ratio < low else tr("above") if ratio > high else tr("within")]
            for (name, (low, high)), ratio in zip(brattle.FINANCEABILITY_RANGES.items(), ratios, strict=True)
        ]


def issuing_recovery(
    loan: Annotated[Expr, k.amount("The loan.", 100_000_000)],
    fee: Annotated[Expr, k.rate("The one-off issuing fee, as a share of the loan.", 0.005)],
    cost_of_debt: k.CostOfDebt,
    uplift: k.TransactionCost,
    years: Annotated[Expr, k.whole("The loan's term in years.", 10, 1, 100)],
) -> Expr:
    """The present value that tariffs repay on a loan. Below the loan, the yearly uplift does not cover the fee."""
    return brattle.issuing_cost_recovery(loan, fee, cost_of_debt, uplift, years)


def cash_cycle(
    stocks: Annotated[Expr, k.amount("Stocks.", 11)],
    receivables: Annotated[Expr, k.amount("Trade receivables.", 60)],
    payables: Annotated[Expr, k.amount("Trade debts.", 30)],
    turnover: Annotated[Expr, k.amount("The year's turnover.", 365)],
    purchases: Annotated[Expr, k.amount("The year's purchases.", 204)],
) -> Expr:
    """The days that an operator finances itself. About 26 days gives VREG's cap of 1/14."""
    return brattle.cash_cycle(stocks, receivables, payables, turnover, purchases)


def rab_paths(
    investment: Annotated[Decimal, k.amount("The investment.", 100)],
    life: Annotated[int, k.whole("Its life in years.", 50, 1, 200)],
    real_wacc: Annotated[Decimal, k.rate("The real WACC.", 0.035)],
    inflation: Annotated[Decimal, k.rate("The yearly inflation.", 0.02)],
    language: k.Language = "en",
) -> Grid:
    """Yearly charges on a nominal and on an indexed RAB. Their present values, in the last row, are equal."""
    rows = brattle.rab_paths(lift(investment), life, lift(real_wacc), lift(inflation))
    with speaking(language):
        head: list[object] = [tr("Year"), tr("Nominal RAB"), tr("Indexed RAB")]
        head += [tr("Present value, nominal"), tr("Present value, indexed")]
        foot = [tr("Total"), *map(total, zip(*rows, strict=True))]
    return [head, *([year, *row] for year, row in enumerate(rows, 1)), foot]


def _betas(raw: object, name: str) -> list[Expr]:
    own = Argument("", None, Unit.BETA, name=name)
    found = [lift(own.number(value)) for value in cells.line(raw, name) if value is not None]
    if len(found) < 2:
        raise WaccError(tr("{name} needs at least two betas.", name=name))
    return found


def t_statistic(
    first: Annotated[list[Expr], Argument("One group's betas.", [0.51, 0.4, 0.24, 0.48], read=_betas, is_range=True)],
    second: Annotated[list[Expr], Argument("The other group's.", [0.35, 0.34, 0.15], read=_betas, is_range=True)],
) -> Decimal:
    """Welch's t statistic for the difference between two peer groups' mean betas."""
    return exactly(brattle.t_statistic(first, second))
