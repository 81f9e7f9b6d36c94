"""Brussels (BRUGEL)."""

from typing import Annotated

from excel_bridge.decisions import arguments as k
from excel_bridge.decisions.brugel import formulas
from excel_bridge.engine.expression import Expr, rounded
from excel_bridge.engine.finance import between, blend, capm, year_mean

Depreciation = Annotated[Expr, k.amount("Depreciation at historical cost.", 30_200_000)]


def horizon_premium(
    geometric: Annotated[Expr, k.rate("The geometric mean premium.", 0.026)],
    arithmetic: Annotated[Expr, k.rate("The arithmetic mean premium.", 0.047)],
    horizon: Annotated[Expr, k.whole("The investment horizon in years.", 10, 0, 500)],
    observed: Annotated[Expr, k.whole("The years behind the means.", 123, 1, 500)],
) -> Expr:
    """The market premium by Jacquier, Kane and Marcus, rounded to 0.1%."""
    return rounded(blend(horizon / observed, geometric, arithmetic), 3)


def swap_rate(
    irs_new_debt: Annotated[Expr, k.rate("The mean 10-year swap rate for new debt.", 0.0275)],
    irs_existing_debt: Annotated[Expr, k.rate("That for existing debt. Default: 2.60%.", 0.026)] = k.default("0.026"),
    weight_existing: Annotated[Expr, k.share("The share of existing debt. Default: 30%.", 0.3)] = k.default("0.3"),
) -> Expr:
    """The reference rate for debt, rounded to 0.01%."""
    return rounded(blend(weight_existing, irs_existing_debt, irs_new_debt), 4)


def roll_forward(
    opening: Annotated[Expr, k.amount("The RAB at the start of the year.", 690_000_000)],
    investments: Annotated[Expr, k.amount("Investments.", 72_000_000)],
    disposals: Annotated[Expr, k.amount("Disposals at book value.", 2_200_000)],
    contributions: Annotated[Expr, k.amount("Third-party contributions.", 9_700_000)],
    subsidies: Annotated[Expr, k.amount("Subsidies.", 800_000)],
    depreciation: Depreciation,
) -> Expr:
    """The RAB at the end of the year."""
    return formulas.rolled_forward(opening, investments, disposals, contributions, subsidies, depreciation)


def depreciation(
    cost: Annotated[Expr, k.amount("The historical cost.", 6_000_000)],
    yearly_rate: Annotated[Expr, k.share("The depreciation rate of table 21.", 0.33)],
    first_year: Annotated[Expr, k.whole("The year of commissioning.", 2023, 1900, 2200)],
    year: k.CalendarYear,
) -> Expr:
    """Straight-line depreciation in a year: in full from the first year, until nothing is left."""
    return formulas.depreciation_in(cost, yearly_rate, first_year, year)


def fair_margin(opening: k.Opening, closing: k.Closing, wacc: k.Wacc) -> Expr:
    """The mean RAB times the WACC."""
    return year_mean(opening, closing) * wacc


def irab_share(year: k.CalendarYear) -> Expr:
    """The share of the iRAB surplus that still earns a return: 90% in 2025, none in 2034."""
    return formulas.surplus_paid_share(year)


def irab_depreciation_share(year: k.CalendarYear) -> Expr:
    """The share of the iRAB surplus's depreciation that tariffs cover: all until 2028, 90% in 2029."""
    return formulas.surplus_depreciation_share(year)


def fund_interest(opening: k.Opening, closing: k.Closing, cost_of_debt: k.CostOfDebt) -> Expr:
    """Interest on the regulatory fund's mean balance. Enter a debt to grid users as negative."""
    return year_mean(opening, closing) * cost_of_debt


def tax_term(
    revenue: Annotated[Expr, k.amount("Revenue.", 264_000_000)],
    operating_costs: Annotated[Expr, k.amount("Operating costs.", 181_000_000)],
    depreciation: Depreciation,
    interest: Annotated[Expr, k.amount("Interest paid; 0 beside a post-tax WACC.", 7_900_000)],
    tax_rate: k.TaxRate,
) -> Expr:
    """The separate term for corporate tax that goes with a vanilla WACC."""
    return formulas.tax_term(revenue, operating_costs, depreciation, interest, tax_rate)


def three_components(
    wacc: k.Wacc,
    equity: Annotated[Expr, k.amount("Mean equity.", 523_000_000)],
    debt: Annotated[Expr, k.amount("Mean financial debt.", 201_000_000)],
    fund: Annotated[Expr, k.amount("The fund's mean debt to grid users, as a positive amount.", 38_500_000)],
) -> Expr:
    """The three-component WACC, which BRUGEL considered but did not adopt."""
    return formulas.three_components(wacc, equity, debt, fund)


def s_return(
    s_factor: Annotated[Expr, k.share("Mean equity over mean RAB.", 0.71)],
    olo: Annotated[Expr, k.rate("The year's mean 10-year OLO.", 0.0311)],
) -> Expr:
    """The return on the RAB for 2020-2024, with the OLO held between 2.2% and 5.2%."""
    given = k.published("brugel-2020-2024")
    held = between(olo, given("olo_floor"), given("olo_cap"))
    equity = capm(held, given("equity_beta"), given("market_premium"))
    return formulas.s_factor_return(s_factor, given("s_threshold"), equity, held + given("excess_equity_premium"))
