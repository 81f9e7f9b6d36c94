"""A checked submission to the bytes of its annex."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from excel_bridge.annex.bridge import add_bridges
from excel_bridge.annex.context import annex_context
from excel_bridge.annex.filling import fill
from excel_bridge.annex.gaps import rates_missing
from excel_bridge.annex.live import LiveBook
from excel_bridge.annex.period import Period
from excel_bridge.annex.reservations import reservation_context
from excel_bridge.annex.settlement import add_settlement
from excel_bridge.decisions.builder import Need
from excel_bridge.decisions.period import TariffYear
from excel_bridge.submissions.validation import Checked, Report

_STRESSED = ("bridge_closing", "reference_bridge_closing", "settlement_running", "trend")


@dataclass(frozen=True)
class Look:
    language: str = "en"
    template: Path | None = None
    sensitivity: bool = False
    index: Mapping[int, Decimal] = field(default_factory=dict)  # consumer prices by year, for the trend


@dataclass(frozen=True)
class BuiltAnnex:
    data: bytes
    report: Report
    notes: list[str]  # about the template


def build_annex(checked: Checked, look: Look, period: Period | None = None) -> BuiltAnnex:
    book, context, report = prepare(checked, look, period)
    data, notes = fill(book, context, "annex.xlsx", look.template)
    return BuiltAnnex(data, report, notes)


def period_of(checked: Checked, look: Look) -> Period:
    """Every figure of the annex. A year that lacks a rate stays open, unless all do."""
    first = TariffYear(*checked.calculated())
    years = checked.years or {first.result.year: first}
    if all(_lacking(year) for year in years.values()):
        first.result[_lacking(first)[0]]  # raises, naming the input that is missing
    period = Period(years, is_whole=checked.whole_period, index=look.index)
    add_bridges(period)
    add_settlement(period)
    return period


def _lacking(year: TariffYear) -> list[str]:
    values = year.result.calculation.values
    return [name for name, need in year.assembly.results.items() if need is Need.REQUIRED and name not in values]


def prepare(checked: Checked, look: Look, period: Period | None = None) -> tuple[LiveBook, dict[str, Any], Report]:
    """The figures, the placeholders, and the report with a warning for what is left out."""
    period, report = period or period_of(checked, look), checked.report
    left_out, merged = rates_missing(period), period.merged
    report = replace(report, findings=report.findings + left_out, reservations=report.reservations + left_out)
    results = {merged.cells[y][name] for y, own in period.years.items() for name in ("wacc", *own.assembly.results)}
    results |= {n for n, f in merged.figures.items() if f.place.section == "totals" or f.place.row in _STRESSED}
    book = LiveBook(merged.calculation, results, look.language, merged.plain_names() | merged.tariff_names())
    if not look.template:  # only a house template's own formulas need the names without a year
        book.defined = merged.tariff_names()
    context = annex_context(book, period.first, period.assembly, checked.submission, report.findings, period)
    located = [(own.cell.place() if own.cell else "", own) for own in report.reservations]
    context |= reservation_context(located, look.language)
    if look.sensitivity:
        from excel_bridge.annex.sensitivity_data import sensitivity_sheet

        studied = next(own.result for own in period.years.values() if not _lacking(own))
        context["sensitivity"] = [sensitivity_sheet(book, studied, context["t"])]
    return book, context, report
