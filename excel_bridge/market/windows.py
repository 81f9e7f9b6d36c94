"""Each decision's windows and weights for market data."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal

from excel_bridge.decisions.assembly import rate_model
from excel_bridge.decisions.result import Result, rate
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.units import Unit, show
from excel_bridge.market.spreads import bond_pairs, debt_premium
from excel_bridge.market.update import Update, Window, calendar_years

_COUNTRIES = ("belgium", "germany")
_INDICES = ("utilities-a", "utilities-bbb")
_DEBT_YEARS = 10


def _current(u: Update) -> Result:
    """The decision with what the update has set so far."""
    own = {name: values[u.year] for name, values in u.inputs.items() if u.year in values}
    return rate(u.decision, u.year, own | dict(u.overrides))


def _yields(u: Update, window: Window, suffix: str = "", only_if_covered: bool = False) -> None:
    for country in _COUNTRIES:
        if u.has(country) and (not only_if_covered or u.covers(country, window)):
            u.set_rate(f"yield_{country}{suffix}", u.mean(country, window), u.years, country)


def _olo_rates(u: Update) -> None:
    """Ex ante from 1 July of the year before; ex post once the file covers the year itself."""
    if not u.has("olo"):
        return
    july, year = date(u.year - 1, 7, 1), calendar_years(u.year)
    ex_post = u.covers("olo", year, 7)
    if not ex_post or u.series("olo", 7).values.index[0].date() <= july:
        for maturity in (1, 4, 5, 7, 8):
            u.set_rate(f"olo_{maturity}y_july", u.spot("olo", july, maturity), [u.year], "olo", places=8)
    for maturity in (4, 7) if ex_post else ():
        u.set_rate(f"olo_{maturity}y_ex_post", u.mean("olo", year, maturity), [u.year], "olo")
    if not ex_post:
        u.notes.append(f"{u.files['olo'].name} does not cover {u.year}, so there are no ex post rates yet.")


def _statutory_rate(u: Update) -> None:
    if u.has("euribor"):
        december = date(u.year - 1, 12, 1), date(u.year - 1, 12, 31)
        # Unrounded: a hair above a quarter percent goes up to the next one.
        u.set_rate("euribor_december", u.mean("euribor", december), [u.year], "euribor", places=10)


def _vreg_2025(u: Update) -> None:
    """Tables 8 and 9. For later years the last known year stands in for each unknown one (footnote 35)."""
    known = u.year - 2
    _yields(u, calendar_years(known))
    if u.has(*_INDICES):

        def mean(window: Window) -> Decimal:
            return (u.mean(_INDICES[0], window) + u.mean(_INDICES[1], window)) / 2

        new = mean(calendar_years(known))
        u.set_rate("debt_new", new, u.years, *_INDICES)
        for unknown, year in enumerate(u.years):
            past = mean(calendar_years(known + unknown + 1 - _DEBT_YEARS, known))
            u.set_rate(
                "debt_existing", (past * (_DEBT_YEARS - unknown) + new * unknown) / _DEBT_YEARS, [year], *_INDICES
            )
    _olo_rates(u)


def _vreg_2017(u: Update) -> None:
    window = date(2015, 2, 1), date(2016, 1, 31)
    if u.year == u.decision.published.years[0]:
        _yields(u, window)
        _yields(u, (date(2006, 2, 1), window[1]), "_old", only_if_covered=True)
        _premium_on_new_debt(u, window)
    elif u.has(*_COUNTRIES):
        _review(u)
    _olo_rates(u)
    _statutory_rate(u)


def _premium_on_new_debt(u: Update, window: Window) -> None:
    if u.has("utilities-a"):
        premium = u.mean("utilities-a", window) - _current(u)["yield_blend"]
        u.set_rate("debt_premium_new", premium, u.years, "utilities-a")


def _review(u: Update) -> None:
    """§7.2: the check of 1 September, and the update that it allows."""
    checked = date(u.year - 1, 1, 1), date(u.year - 1, 8, 31)
    u.set_rate("review_rate_in_force", _current(u)["risk_free"], [u.year])
    for country in _COUNTRIES:
        u.set_rate(f"review_yield_{country}", u.mean(country, checked), [u.year], country)
    result = _current(u)
    if "qe_end" not in result.calculation.values:
        raise WaccError("The review needs the last day of the ECB programme. Add --set qe_end=YYYY-MM-DD.")
    moved = f"The risk-free rate moved by {show(result['review_change'], Unit.RATE)}"
    if not result["review_triggered"]:
        u.has("utilities-a")
        u.notes.append(f"{moved}, which allows no review: the WACC stays.")
        return
    u.notes.append(f"{moved}, which allows a review. This file applies it; VREG may decide not to (§7.2.3).")
    window = date(u.year - 2, 9, 1), checked[1]
    _yields(u, window)
    for name, day in zip(("window_start", "window_end"), window, strict=True):
        u.set(name, day.isoformat(), u.years)
    _premium_on_new_debt(u, window)


def _vreg_2015(u: Update) -> None:
    _yields(u, (date(2012, 6, 1), date(2014, 5, 31)))
    _yields(u, (date(2004, 6, 1), date(2014, 5, 31)), "_old", only_if_covered=True)
    _statutory_rate(u)


def _brugel_2025(u: Update) -> None:
    if u.has("swap"):
        u.set_rate("irs_new_debt", u.mean("swap", (date(2023, 11, 15), date(2024, 5, 15))), u.years, "swap")
        if u.covers("swap", existing := (date(2022, 5, 1), date(2023, 4, 30))):
            mean = show(u.mean("swap", existing), Unit.RATE)
            u.notes.append(f"The swap mean for existing debt is {mean}; §3.4.3.1.2 fixes that rate at 2.60%.")
    if u.has("bonds", "benchmark"):
        pairs = bond_pairs(u.files["bonds"], u.files["benchmark"], u.chosen)
        premium = debt_premium(pairs, date(2022, 11, 1), date(2023, 4, 30))  # Schwartz and Co's six months
        benchmarks = {bond.name: benchmark.name for bond, benchmark in pairs}
        for name, found in premium.bonds.items():
            u.record("bonds", f"{name} less {benchmarks[name]}", found)
        for name in dict.fromkeys(benchmarks.values()):
            u.chosen = {**u.chosen, "benchmark": name}
            u.mean("benchmark", (date(2022, 11, 1), date(2023, 4, 30)))
        u.warnings += [f"Left out of the sample: {reason}" for reason in premium.left_out.values()]
        u.set_rate("debt_premium", premium.mean, u.years, "bonds", "benchmark")


def _brugel_2020(u: Update) -> None:
    if u.has("belgium"):
        u.set_rate("olo_10y", u.mean("belgium", calendar_years(u.year)), [u.year], "belgium")


def _acm(u: Update) -> None:
    """Paragraphs 12, 16 and 27: each known layer is a calendar year, half Dutch and half German."""
    governments = ("netherlands", "germany")
    if not u.has(*governments):
        return
    models = {year: rate_model(u.decision.published, year).figures for year in u.years}
    for name in (n for n, figure in models[u.year].items() if n.startswith("layer_rate_") and figure.rule is None):
        window, years = calendar_years(int(name[-4:])), [year for year in u.years if name in models[year]]
        risk_free = (u.mean(governments[0], window) + u.mean(governments[1], window)) / 2
        u.set_rate(name, risk_free, years, *governments)
        if u.has("utilities-a"):
            u.set_rate(name.replace("rate", "spread"), u.mean("utilities-a", window) - risk_free, years, "utilities-a")


# By the decision's rules: its windows, and the files that they can use.
PLANS: dict[str, tuple[Callable[[Update], None], tuple[str, ...]]] = {
    "vreg-2025": (_vreg_2025, (*_COUNTRIES, *_INDICES, "olo")),
    "vreg-2021": (_olo_rates, ("olo",)),
    "vreg-2017": (_vreg_2017, (*_COUNTRIES, "utilities-a", "olo", "euribor")),
    "vreg-2015": (_vreg_2015, (*_COUNTRIES, "euribor")),
    "brugel-2025": (_brugel_2025, ("swap", "bonds", "benchmark")),
    "brugel-2020": (_brugel_2020, ("belgium",)),
    "acm-existing-capital": (_acm, ("netherlands", "germany", "utilities-a")),
    "acm-new-capital": (_acm, ("netherlands", "germany", "utilities-a")),
}
