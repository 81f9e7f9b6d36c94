"""The way from a download to a mean, as a workbook that an auditor can follow without this package."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from openpyxl.styles import Alignment
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.decisions.assembly import rate_model
from excel_bridge.engine.arithmetic import round_half_away
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.market.outcomes import MeanOutcome
from excel_bridge.market.reading import SeriesFile
from excel_bridge.market.series import Series, WindowMean, window_mean
from excel_bridge.market.update import Update
from excel_bridge.reports.series_sheet import SeriesSheet
from excel_bridge.texts import texts
from excel_bridge.workbook_writing.cells import ISO_DATE, Formula, SheetLink
from excel_bridge.workbook_writing.rows import Entry, add_headings, add_notes, add_row, new_sheet, new_workbook
from excel_bridge.workbook_writing.saving import recalculated, to_bytes

_LINE = 112  # characters of a note that fit the page
_INDENTED = Alignment(horizontal="left", vertical="top", wrap_text=True, indent=1)


class _Mean(NamedTuple):
    series: Series  # as it is used
    written: Series  # as the download has it
    found: WindowMean
    label: str


class _Term(NamedTuple):
    number: int
    cell: str
    mean: Decimal
    weight: Decimal | None  # None where all count alike


class _Evidence:
    def __init__(self, subtitle: str, language: str) -> None:
        self.t = {key: text(language) for key, text in texts("market", "evidence").items()}
        self._workbook = new_workbook()
        self.sheet: Worksheet = new_sheet(self._workbook, self.t["sheet"], [42, 12, 12, 12, 10, 10])
        add_row(self.sheet, (self.t["title"], "title"))
        self.notes([subtitle, self.t["how"]])

    def notes(self, lines: Sequence[str], heading: str | None = None) -> None:
        if heading and lines:
            self.section(heading)
        add_notes(self.sheet, lines, _LINE)

    def section(self, key: str) -> None:
        add_row(self.sheet)
        add_row(self.sheet, (self.t[key], "section"))

    def means(self, means: Sequence[_Mean]) -> list[str]:
        """Writes them with a sheet for each series, and gives each mean's cell."""
        self.section("means")
        add_headings(self.sheet, [self.t["series"]], [*(self.t[key] for key in ("from", "to", "mean", "count")), None])
        alike: dict[tuple[str, str, bytes], list[_Mean]] = defaultdict(list)
        for own in means:
            alike[own.series.origin, own.series.name, own.series.values.to_numpy().tobytes()].append(own)
        sheets: dict[int, SeriesSheet] = {}
        for number, group in enumerate(alike.values(), 1):
            title, windows = self.t["data"].format(number=number), [own.found for own in group]
            data = SeriesSheet(self._workbook, title, group[0].series, group[0].written, windows, self.t)
            sheets |= {id(own): data for own in group}
        cells = []
        for number, own in enumerate(means, 1):
            data = sheets[id(own)]
            row = add_row(
                self.sheet,
                (f"{number}. {own.label}", "text"),
                *((day, "calculation", ISO_DATE) for day in (own.found.start, own.found.end)),
                (Formula(f"AVERAGE({data.cells(own.found)})"), "result", "0.00000" + "%" * own.series.is_rate),
                (Formula(f"COUNT({data.cells(own.found)})"), "calculation"),
                Entry(SheetLink(data.title), "link", alignment=_INDENTED),
            )
            cells.append(f"D{row}")
        return cells

    def finish(self, files: Sequence[SeriesFile], warnings: Sequence[str]) -> bytes:
        self.notes(list(dict.fromkeys(warnings)), "warnings")
        self.notes(list(dict.fromkeys(f"{own.name}, SHA-256 {own.book.checksum}" for own in files)), "files")
        data, errors = recalculated(to_bytes(self._workbook))
        if errors:
            raise WaccError(
                tr(
                    "The evidence workbook has an error in {cell}, so it was not written. Please report it.",
                    cell=errors[0],
                )
            )
        return data


def mean_evidence(outcome: MeanOutcome, file: SeriesFile, language: str) -> bytes:
    series, found = outcome.series, outcome.found
    evidence = _Evidence(f"{file.name}: {series.name}", language)
    means = [_Mean(series, series, found, series.name)]
    if outcome.jumps:
        means.append(
            _Mean(outcome.mended, series, window_mean(outcome.mended, found.start, found.end), evidence.t["without"])
        )
    evidence.means(means)
    return evidence.finish([file], outcome.jump_warnings + found.warnings)


def update_evidence(update: Update, language: str) -> bytes:
    evidence = _Evidence(f"{update.decision.title(language)}, {update.year}", language)
    means = [
        _Mean(
            series,
            update.as_written.get((series.origin, series.name), series),
            found,
            f"{series.origin}: {series.name}",
        )
        for series, found in update.taken
    ]
    cells = evidence.means(means)
    evidence.section("figures")
    heads = (evidence.t["figure"], "heading"), *((evidence.t[key], "column") for key in ("years", "value"))
    add_row(evidence.sheet, *heads, Entry(evidence.t["basis"], "heading", alignment=_INDENTED, columns=3))
    for name, by_year in update.evidence.items():
        years: dict[tuple[str, tuple[int, ...]], list[int]] = defaultdict(list)
        for year, records in by_year.items():
            years[update.inputs[name][year], tuple(records)].append(year)
        for (text, used), own in years.items():
            weights = update.weights.get((name, own[0]), {})
            terms = [_Term(n + 1, cells[n], means[n].found.mean, weights.get(n)) for n in used]
            _figure(evidence, update, name, own, text, terms, language)
    return evidence.finish(list(update.files.values()), update.warnings)


def _figure(
    evidence: _Evidence,
    update: Update,
    name: str,
    years: list[int],
    text: str,
    terms: Sequence[_Term],
    language: str,
) -> None:
    """A live formula where the figure is no more than its means, weighted and rounded."""
    figure, sheet = rate_model(update.decision.published, years[0]).figures[name], evidence.sheet
    value, places = figure.parse(text), max(len(text.rstrip("%").partition(".")[2]), 2) + 2
    if any(own.weight for own in terms):
        key, exact = "weighted", sum(((own.weight or 0) * own.mean for own in terms), Decimal(0))
        formula = "".join(f"{own.weight:+f}*{own.cell}" for own in terms).removeprefix("+")
    else:
        key, exact = (
            "rounded" if len(terms) == 1 else "averaged",
            sum((own.mean for own in terms), Decimal(0)) / len(terms),
        )
        formula = f"AVERAGE({','.join(own.cell for own in terms)})"
    is_live, numbers = round_half_away(exact, places) == value, ", ".join(str(own.number) for own in terms)
    basis = evidence.t[key if is_live else "by_rule"].format(numbers=numbers, source=figure.source(language))
    span = str(years[0]) if len(years) == 1 else f"{years[0]}–{years[-1]}"
    row = add_row(
        sheet,
        (f"{figure.label(language)} ({name})", "text"),
        (span, "calculation"),
        (Formula(f"ROUND({formula},{places})") if is_live else value, "result", f"0.{'0' * (places - 2)}%"),
        Entry(basis, "source", alignment=_INDENTED, columns=3),
    )
    sheet.row_dimensions[row].height = 27
