"""Made-up values for the inputs that a decision leaves to its user."""

_OLO = {f"olo_{years}y_july": f"{2.5 + years / 20}%" for years in (1, 4, 5, 7, 8)}
_OLO |= {"olo_7y_ex_post": "2.9%", "olo_4y_ex_post": "2.6%"}
OWN_RATES = {
    "vreg-2025-2028": _OLO,
    "vreg-2021-2024": _OLO,
    "vreg-2017-2020": _OLO
    | {"euribor_december": "-0.26%", "qe_end": "2020-07-01", "notional_interest_rate": "0.726%"}
    | {"review_yield_belgium": "0.3%", "review_yield_germany": "-0.2%"},
    "vreg-2015-2016": {"yield_belgium": "2.5%", "yield_germany": "1.5%", "euribor_december": "0.25%"}
    | {"yield_belgium_old": "3.6%", "yield_germany_old": "3%"},
    "brugel-2025-2029": {},
    "brugel-2020-2024": {"olo_10y": "2.9%", "s_factor": "70%"},
    "acm-2017-2021": {},
    "acm-2017-2021-new-capital": {},
}
