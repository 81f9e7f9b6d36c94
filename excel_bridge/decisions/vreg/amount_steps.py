"""Steps on an operator's amounts that VREG takes in more than one period."""

from collections.abc import Sequence
from typing import NamedTuple

from excel_bridge.decisions.builder import Builder, Need
from excel_bridge.decisions.ledger import Ledger, Settled
from excel_bridge.decisions.vreg import formulas
from excel_bridge.engine.expression import Expr, if_positive, maximum, total
from excel_bridge.engine.figure import Figure
from excel_bridge.engine.finance import year_mean

_CURRENT_ASSETS = ("3", "40/41", "50/53", "54/58", "490/1")  # rubric 29 counts as fixed
_SURPLUS, _INITIAL = "revaluation_surplus", "revaluation_surplus_initial"


class OtherAsset(NamedTuple):
    """An asset that earns a rate of its own instead of the WACC."""

    name: str
    codes: Sequence[str]
    rate: Figure
    rate_ex_post: Figure
    source: str
    opening_only: bool = False
    estimate: str = ""  # where the ex ante rate is prescribed, if `source` gives only the ex post rule


def _year_means(a: Ledger, key: str, year_ends: dict[int, Figure], source: str) -> dict[int, Figure]:
    return {
        year: a.define(key, year_mean(year_ends[year - 1], closing), year=year, source=source)
        for year, closing in year_ends.items()
        if year - 1 in year_ends
    }


def rab(m: Builder, a: Ledger, years: range, *, with_surplus: bool, at_end: str, mean: str) -> dict[int, Figure]:
    """The mean RAB of each year. Once grants are given for one year end, they are needed for all."""
    m.section("rab")
    ends, year_ends = range(years.start - 1, years.stop), {}
    has_grants = a.has("capital_grants", *ends)
    m.reading("grants_deducted" if has_grants else "grants_kept")
    a.has("15", *ends)  # only to check that grants are not overlooked
    for year in ends:
        value = formulas.rab(a["21", year], a["212", year], a["22/27", year])
        if not with_surplus:
            value -= a["revaluation_surplus", year]
        if has_grants:
            value -= a["capital_grants", year]
        year_ends[year] = a.define("rab", value, year=year, source=at_end)
    return _year_means(a, "rab_average", year_ends, mean)


def working_capital(
    m: Builder,
    a: Ledger,
    years: range,
    balances: Sequence[str],
    *,
    content: str,
    limits: str,
    mean: str,
    without_transfers: bool = False,
) -> dict[int, Figure]:
    """The mean working capital of each year. Floor and cap apply to each year end, before averaging."""
    m.section("working_capital")
    ends, year_ends = range(years.start - 1, years.stop), {}
    m.reading("negative_balances", m.exclude_negative_balances)
    has_transfers = without_transfers and a.has("revenue_transfers", *ends)
    for year in ends:
        assets = a.define("current_assets", total(a[c, year] for c in _CURRENT_ASSETS), year=year, source=content)
        debts = a.define("short_term_debt", a["42/48", year] + a["492/3", year], year=year, source=content)
        signed = [a[code, year] for code in balances]
        left_out = if_positive(m.exclude_negative_balances, total(signed), total(maximum(b, 0) for b in signed))
        excluded = a.define("balances_excluded", left_out, year=year, source=content)
        net = assets - debts - a["certificates", year] - excluded + a["operating_company_inventory", year]
        uncapped = a.define("working_capital_uncapped", net, year=year, source=content)
        revenue = a["70", year] + a["74", year]
        if has_transfers:
            revenue -= a["revenue_transfers", year]
        limit = formulas.working_capital_cap(revenue, a["certificate_sales", year], m.working_capital_divisor)
        cap = a.define("working_capital_cap", limit, year=year, source=limits)
        year_ends[year] = a.define("working_capital", formulas.capped(uncapped, cap), year=year, source=limits)
    return _year_means(a, "working_capital_average", year_ends, mean)


def allowances(
    m: Builder, a: Ledger, assets: Sequence[OtherAsset], source: str = "", beside: Sequence[Figure] = ()
) -> None:
    """Ex ante, then ex post. `beside` is what else the operator gets for the tariff year."""
    m.section("allowances")
    bases, ex_ante = [], []
    for asset in assets:
        bases.append(a.define(_base_name(asset), _base(m, a, asset, asset.codes), source=asset.source))
        rule = bases[-1] * asset.rate
        cited = f"{asset.source}, {asset.estimate}" if asset.estimate else asset.source
        ex_ante.append(a.result(f"{asset.name}_allowance", rule, source=cited, need=Need.EXPECTED))
    whole = a.result("other_allowances", total(ex_ante), source=source, need=Need.OPTIONAL)
    if beside:
        whole = a.result("year_total", total([*beside, whole]), source=source, need=Need.OPTIONAL)
    a.earns([*beside, *ex_ante], whole)
    m.section("ex_post")
    a.settled += [_ex_post(m, a, *own) for own in zip(assets, bases, ex_ante, strict=True)]


def _ex_post(m: Builder, a: Ledger, asset: OtherAsset, base: Figure, allowance: Figure) -> Settled:
    """An `_actual` row replaces the ordinary row. Last year's closing amounts alone leave this year open."""
    years, need = [m.year - 1] if asset.opening_only else [m.year - 1, m.year], Need.OPTIONAL
    codes = [f"{code}_actual" if a.has(f"{code}_actual", *years) else code for code in asset.codes]
    if codes != list(asset.codes):
        base = a.define(f"{_base_name(asset)}_ex_post", _base(m, a, asset, codes), source=asset.source)
        need = need if any(a.has(f"{code}_actual", years[-1]) for code in asset.codes) else Need.OPEN
    elif asset.rate_ex_post is asset.rate:
        return Settled(allowance)
    name = f"{asset.name}_allowance"
    ex_post = a.result(f"{name}_ex_post", base * asset.rate_ex_post, source=asset.source, need=need)
    return Settled(
        allowance, ex_post, a.result(f"{name}_difference", ex_post - allowance, source=asset.source, need=need)
    )


def _base_name(asset: OtherAsset) -> str:
    return f"{asset.name}_{'opening' if asset.opening_only else 'average'}"


def _base(m: Builder, a: Ledger, asset: OtherAsset, codes: Sequence[str]) -> Expr:
    def at(year: int) -> Expr:
        amounts = [(code == _SURPLUS and a.projection(year)) or a[code, year] for code in codes]
        return amounts[0] if len(codes) == 1 else total(amounts)

    return at(m.year - 1) if asset.opening_only else year_mean(at(m.year - 1), at(m.year))


def project_surplus(m: Builder, a: Ledger, source: str) -> None:
    """On request, from the last year end that is given. Retired assets, which lower it further, are unknown."""
    a.has(_INITIAL, m.decision.years[0] - 1)  # so that a blank submission offers the row
    last = a.last_year(_SURPLUS)
    if not m.projects or last is None or last >= m.year:
        return
    m.section("projection")
    m.reading("surplus_run_off")
    surplus, initial = a[_SURPLUS, last], a[_INITIAL, a.last_year(_INITIAL) or last]
    for year in range(last + 1, m.year + 1):
        surplus = a.define(f"{_SURPLUS}_projected", formulas.run_off(surplus, initial), year=year, source=source)
        a.projected.append(surplus)
