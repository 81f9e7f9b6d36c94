"""Operators side by side: totals, shares, and the indicative trend of their capital costs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from excel_bridge.annex import bridge, layout, settlement, trend
from excel_bridge.annex.bridge_blocks import bridge_blocks
from excel_bridge.annex.context import activity, decision_context
from excel_bridge.annex.filling import fill
from excel_bridge.annex.layout import titled
from excel_bridge.annex.live import LiveBook
from excel_bridge.annex.merging import Merged
from excel_bridge.annex.reservations import reservation_context
from excel_bridge.annex.sector_entry import Entry
from excel_bridge.annex.sector_tables import PARTIAL, SectorTables
from excel_bridge.annex.sheets import filled_pages
from excel_bridge.decisions.result import Result
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.expression import Expr, if_positive, maximum, total
from excel_bridge.engine.figure import Figure, Place
from excel_bridge.engine.messages import tr
from excel_bridge.engine.model import Model
from excel_bridge.engine.text import Text, joined
from excel_bridge.engine.units import Unit
from excel_bridge.texts import texts, word

_MOST_OPERATORS = 250  # Excel's SUM takes 255 arguments
_Lines = dict[int, dict[Any, Decimal]]  # by operator and column


class _Sector:
    def __init__(self, entries: Sequence[Entry], headline: str) -> None:
        self.entries, self.headline, self.t = entries, headline, texts("sheets", "annex")
        self.titles: dict[str, Text] = {}  # by section
        self.sheets: dict[str, Text] = {}
        self.reference_years: set[int] = set()
        self.notes: dict[str, None] = {}

    def figures(self, year: int) -> tuple[list[Figure], dict[str, dict[Any, Figure]]]:
        """A tariff year's figures, and among them each activity's total costs that have a trend."""
        tables: dict[tuple[str, str], tuple[Place, _Lines]] = {}
        for number, entry in enumerate(self.entries, 1):
            for place, value in entry.period[year] if entry.period else entry.results:
                lines = tables.setdefault((str(place.activity), place.row), (place, {}))[1]
                lines.setdefault(number, {})[place.column] = value
        figures: list[Figure] = []
        costs = {}
        for (name, key), (place, lines) in tables.items():
            active = {number for number, entry in enumerate(self.entries, 1) if (year, name) in entry.outline.states}
            if place.section in bridge.SECTIONS and tables[name, f"{place.section}_closing"][1].keys() == active:
                active = set(lines)  # a cause that an operator's bridge lacks has no effect there
            totals = self._side_by_side(figures, place, {number: lines.get(number, {}) for number in sorted(active)})
            if not totals and place.section not in bridge.SECTIONS:
                note = tr(
                    "{label} ({name}) has no sector total, because some operators did not supply it.",
                    label=place.row_label.now(),
                    name=f"{name}_{key}",
                )
                self.notes[note] = None
            if key == self.headline and len(totals) > 1:
                costs[name] = totals
            if key == self.headline:
                self.reference_years |= {column for column in totals if column not in (None, year)}
        return figures, costs

    def _side_by_side(self, figures: list[Figure], place: Place, lines: _Lines) -> dict[Any, Figure]:
        """The sector's total by column. A sum that lacks an operator is no total, and has a row of its own."""
        key, owner, none = f"{place.activity}_{place.row}", word(str(place.activity)), Text.same("")

        def add(row: str, section: str, label: Text, year: Any, source: Text, value: Expr | Decimal) -> Figure:
            rule, given = (value, None) if isinstance(value, Expr) else (None, value)
            name, unit = f"{row}_{year}" if year else row, Unit.AMOUNT if section == key else Unit.SHARE
            figures.append(Figure(name, unit, label, source, Place(section, row, label, year), rule, given=given))
            return figures[-1]

        is_bridge = place.section in bridge.SECTIONS
        parts = [titled(place.activity)(place.section) if is_bridge else owner, place.row_label]
        self.titles |= {key: joined(parts, " · "), f"{key}_shares": joined([*parts, self.t["share"]], " · ")}
        apart = "bridge_by_operator" if is_bridge else "settlement" if place.section == settlement.SECTION else None
        self.sheets[key] = self.sheets[f"{key}_shares"] = self.t[apart] if apart else owner
        columns: dict[Any, dict[int, Figure]] = defaultdict(dict)
        for number, values in lines.items():
            label, source = Text.same(self.entries[number - 1].operator), Text.same(self.entries[number - 1].file)
            for year, value in values.items():
                columns[year][number] = add(f"operator_{number}_{key}", key, label, year, source, value)
        totals = {
            year: add(f"sector_{key}", key, word("total"), year, none, total(column.values()))
            for year, column in columns.items()
            if len(column) == len(lines)
        }
        for year, column in columns.items():
            if year not in totals and not is_bridge and place.row != settlement.ROWS[1]:
                add(f"{PARTIAL}_{key}", key, self.t["sector_partial"], year, none, total(column.values()))
        for year, whole in totals.items() if place.row == self.headline else ():
            for number, figure in columns[year].items():
                share = if_positive(whole, figure / maximum(whole, Decimal("0.01")), 0)
                add(f"operator_{number}_{key}_share", f"{key}_shares", figure.label, year, none, share)
        return totals

    def pages(
        self, book: LiveBook, merged: Merged, tables: SectorTables, activities: list[str], t: dict[str, str]
    ) -> list[dict[str, Any]]:
        language, years = book.language, merged.years * merged.is_period
        parts: dict[str, list[dict[str, Any]]] = {word(name)(language): [] for name in activities}
        trends = [figure for figure in book.figures if figure.place.section in trend.SECTIONS]
        parts[t["trend_sheet"]] = []
        for name in (None, *activities):
            own = [figure for figure in trends if figure.place.activity == name]
            parts[t["trend_sheet"]] += layout.blocks(own, book.home, language, titled(name), tariff_years=years)
        parts[t["bridge"]] = bridge_blocks(
            book, merged, activities, t, lambda f: book.printed(f.name), tables.left_out_of_bridge, "sector_"
        )
        parts[t["settlement"]] = tables.settlement()
        for sheet in dict.fromkeys(self.sheets.values()):
            own = [figure for figure in book.figures if self.sheets.get(figure.place.section) == sheet]
            own.sort(key=lambda figure: figure.place.row.startswith("sector_"))
            order = {section: number for number, section in enumerate(self.titles)}
            own.sort(key=lambda figure: order[figure.place.section])
            parts[sheet(language)] = parts.get(sheet(language), []) + layout.blocks(
                own, book.home, language, self.titles.__getitem__, tariff_years=years
            )
        return filled_pages(parts.items(), t["operators"])


def build_sector(
    entries: Sequence[Entry],
    result: Result,
    index: Mapping[int, Decimal],
    language: str,
    template: Path | None,
    later: Sequence[Result] = (),
) -> tuple[bytes, list[str]]:
    """`result` has the rates of the first tariff year, and `later` those of a period's other years."""
    if len(entries) > _MOST_OPERATORS:
        raise WaccError(
            tr(
                "A sector workbook is over its limit of {most_operators} operators. Split the folder.",
                most_operators=_MOST_OPERATORS,
            )
        )
    entries = [entry.outlined(result.year) for entry in entries]
    sector, calculations, source = _Sector(entries, result.decision.home.headline), {}, result.decision.trend_source
    for year in (own.year for own in (result, *later)):
        figures, costs = sector.figures(year)
        if source and costs and index:
            figures += trend.trend_figures(costs, index, year, source)
        elif source and costs:
            sector.notes[tr("The sector workbook has no trend: that needs --cpi FILE or --index YEAR=VALUE.")] = None
        calculations[year] = Model(figures).calculate()
    merged = Merged(calculations, is_period=bool(entries[0].period), yearly=lambda f: f.name.startswith("operator_"))
    stressed = {
        name for name, f in merged.figures.items() if f.place.row.startswith("sector_") or f.place.row == "trend"
    }
    book = LiveBook(merged.calculation, stressed, language, merged.plain_names() | merged.tariff_names())
    if not template:
        book.defined = merged.tariff_names()
    context = decision_context(book, result, later)
    t, activities = context["t"], list(dict.fromkeys(name for entry in entries for _, name in entry.outline.states))
    tables = SectorTables(book, merged, [entry.outline for entry in entries], activities, t)
    context |= {
        "answer": tables.answer([result, *later]),
        "details": tables.details([result, *later]),
        "sector_sheets": sector.pages(book, merged, tables, activities, t),
        "operators": [{"name": e.operator, "file": e.file, "key": f"operator_{n}"} for n, e in enumerate(entries, 1)],
        "activities": [activity(name, language) for name in activities],
        "years": sorted(sector.reference_years) or [result.year],
        "wacc": result.calculation.values.get("wacc", "–"),
    }
    context |= reservation_context([(e.operator, found) for e in entries for found in e.reservations], language)
    data, more = fill(book, context, "sector.xlsx", template)
    return data, [*sector.notes, *more]
