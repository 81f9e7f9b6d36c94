"""The placeholders that an annex template can use."""

from collections.abc import Sequence
from typing import Any

from excel_bridge.annex import layout, provenance
from excel_bridge.annex.basis import basis_of_preparation
from excel_bridge.annex.changes import changes_over
from excel_bridge.annex.chart_data import charts
from excel_bridge.annex.checks import live_checks
from excel_bridge.annex.layout import in_tables
from excel_bridge.annex.live import Live, LiveBook
from excel_bridge.annex.notation import with_local_dates, year_spans
from excel_bridge.annex.period import Period
from excel_bridge.annex.pictures import pictures
from excel_bridge.annex.reservations import reservation_context
from excel_bridge.annex.sheets import calculation_sheets
from excel_bridge.annex.summary import Summary
from excel_bridge.decisions.assembly import Assembly
from excel_bridge.decisions.period import TariffYear
from excel_bridge.decisions.result import Result
from excel_bridge.engine.figure import Figure
from excel_bridge.engine.text import Text, joined
from excel_bridge.submissions.accounts import Submission
from excel_bridge.submissions.findings import Finding
from excel_bridge.texts import phrases, word
from excel_bridge.version import __version__

_SUMMARY_RATES = (
    *("risk_free", "market_premium", "equity_beta", "cost_of_equity", "tax_rate", "cost_of_equity_pre_tax"),
    *("cost_of_debt", "gearing", "wacc_nominal", "wacc_real", "inflation", "wacc"),
)
_YEARLY_ROWS = ("rab_average", "capital_cost")
_MOST_NAMED = 8


class Activity(str):
    """Shown in the annex's language; `figure()` knows it by its key."""

    key: str


def activity(key: str, language: str) -> Activity:
    named = Activity(word(key)(language))
    named.key = key
    return named


def _key(part: object) -> str:
    return str(part["key"] if isinstance(part, dict) else getattr(part, "key", part))


def decision_context(book: LiveBook, result: Result, later: Sequence[Result] = ()) -> dict[str, Any]:
    """What the annex and the sector workbook share. In a period, `year` and `status` are the first year's."""
    language, decision, results = book.language, result.decision, [result, *later]
    t = phrases(language)

    def figure(*parts: object) -> Live:
        return book.live("_".join(map(_key, parts)))

    status, years = word(result.status)(language), year_spans(own.year for own in results)
    covers = f"{decision.id} · {t['tariff_years' if later else 'year']} {years}"
    statuses = ", ".join(dict.fromkeys(word(own.status)(language) for own in results))
    changes = changes_over(results, language, t)
    return (
        {name: book.live(name) for name in (*book.calculation.values, *book.aliases) if book.has(name)}
        | {
            "t": t,
            "figure": figure,
            "paged": book.paged,
            "on_first_page": book.on_first_page,
            "decision": decision.id,
            "decision_title": decision.annex_title(language),
            "regulator": decision.regulator,
            "document": with_local_dates(decision.document, language),
            "basis": decision.basis(language),
            "year": result.year,
            "tariff_years": [own.year for own in results],
            "status": status,
            "subtitle": f"{covers} · {statuses}",
            "running_title": f"{covers} · {t['in_euros']}",
            "language": language,
            "version": f"wacc-excel-bridge {__version__}",
            "changes": in_tables(changes, label=35, source=30),
            "changed_names": _few(
                list(
                    dict.fromkeys(
                        f"{c.figure.label(language)} ({c.figure.name})" for own in results for c in own.changes
                    )
                )
            ),
            "remarks": list(dict.fromkeys(remark(language) for own in results for remark in own.remarks)),
        }
        | reservation_context([], language)
    )


def _few(names: Sequence[str]) -> str:
    return "; ".join(names[:_MOST_NAMED]) + "; …" * (len(names) > _MOST_NAMED)


def annex_context(
    book: LiveBook,
    result: Result,
    assembly: Assembly,
    submission: Submission,
    findings: list[Finding],
    period: Period | None = None,
) -> dict[str, Any]:
    """`result` and `assembly` are the first year's."""
    period = period or Period({result.year: TariffYear(assembly, result)})
    later, merged = list(period.years.values())[1:], period.merged
    language, activities = book.language, period.activities
    context = decision_context(book, result, [own.result for own in later])
    t, values = context["t"], result.calculation.values
    pages, summary = calculation_sheets(book, period, t), Summary(book, period, t)
    results = (
        merged.cell(year, name) for year, own in period.years.items() for name in ("wacc", *own.assembly.results)
    )
    rates = (*_SUMMARY_RATES, *result.decision.home.summary_rates)
    rab_years = [f.place.column for f in assembly.model.figures.values() if f.place.row in _YEARLY_ROWS]
    notes = [
        {"severity": word(f.severity)(language), "cell": str(f.cell or ""), "message": f.message(language)}
        for f in findings
    ]
    notes = [own | {"label": ", ".join(filter(None, (own["severity"], own["cell"])))} for own in notes]
    downloads = (download for own in period.years.values() for download in own.result.downloads)
    origins = provenance.origins(submission, assembly, language, t, [own.assembly for own in later])
    return context | {
        "operator": submission.operator,
        "subtitle": f"{submission.operator} · {context['subtitle']}",
        "running_title": f"{submission.operator} · {context['running_title']}",
        "enterprise_number": submission.text("enterprise_number"),
        "activities": [activity(key, language) for key in activities],
        "years": sorted({year for year in rab_years if isinstance(year, int)}),
        "live_status": summary.status(result.year),
        "answer": summary.answer(),
        "details": summary.details(),
        "pictures": list(pictures(book, period, summary, t)),
        "summary_rates": [
            _summary_line(result.label(figure, language), figure, [book.live(figure.name)], result, language)
            for figure in (assembly.model.figures[name] for name in rates if name in values)
        ],
        **_summary_results(book, result, assembly, activities),
        "rate_sheets": pages[:1],
        "amount_sheets": pages[1:],
        "charts": list(charts(book, activities, t)),
        "sensitivity": [],
        "preparation": basis_of_preparation(period, language, t),
        **live_checks(book, pages, list(dict.fromkeys(filter(None, results))), t),
        "findings": in_tables(notes, cell=22, message=88),
        "files": [
            *({"name": source.path.name, "checksum": source.checksum} for source in submission.sources),
            *(download._asdict() for download in dict.fromkeys(downloads)),
        ],
        "origins": [
            *in_tables(list(provenance.readings(submission, language)), label=24, cells=90),
            *in_tables(list(origins), label=52, cells=50),
        ],
    }


def _summary_line(label: str, figure: Figure, cells: list[Any], result: Result, language: str) -> dict[str, Any]:
    source = result.source(figure)(language)
    return {"label": label, "unit": layout.unit_sign(figure.unit), "source": source, "cells": cells}


def _summary_results(book: LiveBook, result: Result, assembly: Assembly, activities: list[str]) -> dict[str, Any]:
    columns, values, lines = activities + ["total"] * (len(activities) > 1), result.calculation.values, {}
    for figure in (assembly.model.figures[name] for name in assembly.results if name in values):
        place, stem = figure.place, figure.name.removeprefix(str(figure.place.activity))
        label = joined([place.row_label, *[Text.same(str(place.column))] * bool(place.column)], " ")
        cells = [book.live(column + stem) if column + stem in values else "–" for column in columns]
        lines[stem] = _summary_line(label(book.language), figure, cells, result, book.language)
    return {"summary_columns": [word(c)(book.language) for c in columns], "summary_results": list(lines.values())}
