"""What an annex leaves out for want of a rate."""

from excel_bridge.annex.notation import year_spans
from excel_bridge.annex.period import Period
from excel_bridge.decisions.builder import Need
from excel_bridge.decisions.period import TariffYear
from excel_bridge.engine.text import Text, joined
from excel_bridge.submissions.findings import Finding, finding
from excel_bridge.texts import texts


def rates_missing(period: Period) -> list[Finding]:
    """One warning for the years that lack the same rates."""
    years: dict[tuple[Text, Text], list[int]] = {}
    for year, own in period.years.items():
        if gap := _gap(own):
            years.setdefault(gap, []).append(year)
    found = []
    for (names, needs), having in years.items():
        dated = joined([names, Text.same(f"({year_spans(having)})")], " ") if period.is_whole else names
        found.append(finding("allowance-left-out", None, names=dated, needs=needs))
    return found


def _gap(year: TariffYear) -> tuple[Text, Text] | None:
    """What is left out, and the rates that it needs. Validation has already reported the amounts that are missing."""
    (assembly, result), left_out, needs, direct = year, [], [], []
    figures = assembly.model.figures
    for name, need in assembly.results.items():
        rates = [n for n in result.calculation.missing_inputs(name) if figures[n].place.activity is None]
        if rates and need in (Need.REQUIRED, Need.EXPECTED):
            left_out.append(figures[name].place.row_label)
            needs += rates
            behind = {figure.name for figure in assembly.model.behind([name])} - result.calculation.values.keys()
            direct += [step for step in result.decision.supplied if step in behind]
    names, wanted = joined(list(dict.fromkeys(left_out)), "; "), Text.same(", ".join(sorted(set(needs))))
    if direct:
        wanted = texts("sheets", "annex")["or_rates"].fill(inputs=wanted, rates=", ".join(dict.fromkeys(direct)))
    return (names, wanted) if left_out else None
