"""Flanders (VREG), with its rounding."""

from decimal import Decimal
from typing import Annotated

from excel_bridge.decisions import arguments as k
from excel_bridge.decisions.arguments import Argument
from excel_bridge.decisions.vreg import formulas
from excel_bridge.decisions.vreg.formulas import RATE_PLACES
from excel_bridge.engine.expression import Expr, rounded
from excel_bridge.engine.finance import blend, forward_rate, weighted_mean, year_mean
from excel_bridge.engine.units import Unit

_TRANSACTION_COST = Decimal("0.0015")
BelgianWeight = Annotated[Expr, k.share("The weight of the Belgian yield. Default: 75%.", 0.75)]
OneYear = Annotated[Expr, k.rate("The 1-year OLO on 1 July.", 0.0325)]
Longer = Annotated[Expr, k.rate("The OLO on 1 July for a term one year longer.", 0.0305)]
Term = Annotated[Expr, k.whole("The term in years: 7 for certificates, 4 for balances.", 7, 1, 50)]
Olo = Annotated[Expr, k.rate("The OLO for the asset's term, ex ante or ex post.", 0.0285)]


def _guaranteed(olo: Expr, transaction_cost: Expr) -> Expr:
    return rounded(formulas.guaranteed_rate(olo, transaction_cost), RATE_PLACES)


def risk_free(
    yield_belgium: Annotated[Expr, k.rate("The mean Belgian 10-year yield.", 0.0311)],
    yield_germany: Annotated[Expr, k.rate("The mean German 10-year yield.", 0.0246)],
    weight_belgium: BelgianWeight = k.default("0.75"),
) -> Expr:
    """The blend of the Belgian and the German yield, rounded to 0.01%."""
    return rounded(blend(weight_belgium, yield_belgium, yield_germany), RATE_PLACES)


def market_premium(
    geometric: Annotated[
        list[Expr], k.rate("Each country's geometric mean premium.", [0.026, 0.051, 0.034], many=True)
    ],
    arithmetic: Annotated[
        list[Expr], k.rate("Each country's arithmetic mean premium.", [0.047, 0.081, 0.057], many=True)
    ],
    market_values: Annotated[
        list[Expr], k.amount("Each country's market value.", [350742, 1988821, 2684606], many=True)
    ],
    weight_geometric: Annotated[Expr, k.share("The weight of the geometric mean. Default: 50%.", 0.5)] = k.default(
        "0.5"
    ),
) -> Expr:
    """The market premium from a country table, weighted by market value and rounded once, to 0.01%."""
    means = weighted_mean(geometric, market_values), weighted_mean(arithmetic, market_values)
    return rounded(blend(weight_geometric, *means), RATE_PLACES)


def cost_of_debt(
    debt_existing: Annotated[Expr, k.rate("The rate on existing debt, without transaction cost.", 0.0158)],
    debt_new: Annotated[Expr, k.rate("The rate on new debt, without transaction cost.", 0.0378)],
    weight_existing: Annotated[Expr, k.share("The share of existing debt. Default: 80%.", 0.8)] = k.default("0.8"),
    transaction_cost: k.TransactionCost = k.default(_TRANSACTION_COST),
) -> Expr:
    """Existing and new debt, weighted, plus the transaction cost (default 0.15%), rounded to 0.01%."""
    return rounded(formulas.cost_of_debt(debt_existing, debt_new, weight_existing, transaction_cost), RATE_PLACES)


def rab(
    intangible: Annotated[Expr, k.amount("Rubric 21.", 19_520_933.65)],
    goodwill: Annotated[Expr, k.amount("Rubric 212.", 2_844_750.69)],
    tangible: Annotated[Expr, k.amount("Rubric 22/27.", 1_617_171_335.91)],
    surplus: Annotated[Expr, k.amount("The revaluation surplus within 22/27; 0 before 2021.", 224_159_645.51)],
) -> Expr:
    """The RAB at a year's end."""
    return formulas.rab(intangible, goodwill, tangible) - surplus


def working_capital(
    uncapped: Annotated[Expr, k.amount("Net working capital at the year's end.", 31_332_071.37)],
    revenue: Annotated[Expr, k.amount("Rubrics 70 and 74 of that year.", 395_370_388.26)],
    certificate_sales: Annotated[Expr, k.amount("The certificate sales within that revenue.", 47_236_261.91)],
) -> Expr:
    """Working capital at a year's end, held between 0 and 1/14 of revenue without certificate sales."""
    return formulas.capped(uncapped, formulas.working_capital_cap(revenue, certificate_sales, 14))


def capital_cost(
    rab: Annotated[Expr, k.amount("The year's mean RAB.", 1_384_559_333.215)],
    working_capital: Annotated[Expr, k.amount("The working capital that counts.", 12_298_754.2964)],
    wacc: k.Wacc,
) -> Expr:
    """The capital cost: RAB plus working capital, times the WACC."""
    return formulas.capital_cost(rab, working_capital, wacc)


def forward_olo(one_year: OneYear, one_year_longer: Longer, years: Term) -> Expr:
    """The OLO for a term that starts a year from now, as today's rates imply it."""
    return forward_rate(one_year, one_year_longer, years)


def ex_ante_olo(
    spot: Annotated[Expr, k.rate("The OLO for the term itself on 1 July.", 0.0298)],
    one_year: OneYear,
    one_year_longer: Longer,
    years: Term,
) -> Expr:
    """The ex ante OLO: the mean of the spot rate and the forward rate."""
    return formulas.ex_ante_olo(spot, forward_rate(one_year, one_year_longer, years))


def revaluation_allowance(
    opening: k.Opening,
    closing: k.Closing,
    revaluation_rate: Annotated[Expr, k.rate("The year's rate: the figure revaluation_rate.", 0.013)],
) -> Expr:
    """The allowance on the mean revaluation surplus."""
    return year_mean(opening, closing) * revaluation_rate


def certificate_allowance(
    opening: k.Opening, closing: k.Closing, olo: Olo, transaction_cost: k.TransactionCost = k.default(_TRANSACTION_COST)
) -> Expr:
    """The mean stock of certificates times the 7-year OLO plus 0.15%, that rate rounded to 0.01%."""
    return year_mean(opening, closing) * _guaranteed(olo, transaction_cost)


def balance_allowance(
    opening: k.Opening, closing: k.Closing, olo: Olo, transaction_cost: k.TransactionCost = k.default(_TRANSACTION_COST)
) -> Expr:
    """The mean signed regulatory balance times the 4-year OLO plus 0.15%, that rate rounded to 0.01%."""
    return certificate_allowance(opening, closing, olo, transaction_cost)


def exogenous_allowance(
    opening: k.Opening, olo: Olo, transaction_cost: k.TransactionCost = k.default(_TRANSACTION_COST)
) -> Expr:
    """The allowance on the balance for exogenous costs, which uses the opening value alone."""
    return opening * _guaranteed(olo, transaction_cost)


def ecb_correction(
    first_day: Annotated[Expr, k.day("The window's first day.", "2015-02-01")],
    last_day: Annotated[Expr, k.day("The window's last day.", "2016-01-31")],
    programme_start: Annotated[Expr, k.day("The programme's first day: 22 January 2015.", "2015-01-22")],
    programme_end: Annotated[Expr, k.day("Its last day, which does not count.", "2017-03-31")],
    effect: Annotated[Expr, k.rate("0.625% for the blend (default), 0.70% for Belgium.", 0.00625)] = k.default(
        "0.00625"
    ),
) -> Expr:
    """The 2017 draft's correction for the ECB's purchases, by calendar days, rounded to 0.01%."""
    return rounded(effect * formulas.programme_share(first_day, last_day, programme_start, programme_end), RATE_PLACES)


def statutory_rate(euribor: Annotated[Expr, k.rate("December's mean 12-month Euribor.", 0.00059)]) -> Expr:
    """The statutory rate: the Euribor rounded up to a quarter percent, plus 2%."""
    return formulas.statutory_rate(euribor)


def glide(
    statutory: Annotated[Expr, k.rate("The statutory rate.", 0.02)],
    corrected_olo: Annotated[Expr, k.rate("The OLO plus the ECB correction for Belgium.", 0.0095)],
    years_passed: Annotated[Expr, k.whole("The year less 2016.", 2, 0, 50)],
    years: Term,
) -> Expr:
    """The 2017 draft's rate on guaranteed assets, on its way from the statutory rate to the OLO, to 0.01%."""
    return rounded(formulas.glide(statutory, corrected_olo, years_passed, years), RATE_PLACES)


def tax_correction(
    surplus_depreciation: Annotated[Expr, k.amount("The depreciation of the revaluation surplus.", 8_000_000)],
    corrected_equity: Annotated[Expr, k.amount("Corrected equity at the start of the year.", 500_000_000)],
    notional_rate: Annotated[Expr, k.rate("The notional interest rate.", 0.01131)],
    tax_rate: k.TaxRate,
) -> Expr:
    """The 2017 draft's correction for corporate tax. Actual less expected gives the regulatory balance."""
    return formulas.tax_correction(surplus_depreciation - corrected_equity * notional_rate, tax_rate)


def review_trigger(
    new_rate: Annotated[Expr, k.rate("The risk-free rate from January to August, with the ECB correction.", 0.0093)],
    rate_in_force: Annotated[Expr, k.rate("The risk-free rate in the WACC that is in force.", 0.0143)],
    fall: Annotated[Expr, Argument("The fall that allows a review. Default: 0.50%.", 0.005, Unit.RATE)] = k.default(
        "0.005"
    ),
    rise: Annotated[Expr, Argument("The rise that allows one. Default: 0.70%.", 0.007, Unit.RATE)] = k.default("0.007"),
) -> Expr:
    """1 if the 2017 draft allows a review of the WACC, 0 if not."""
    return formulas.review_triggered(new_rate - rate_in_force, fall, rise)
