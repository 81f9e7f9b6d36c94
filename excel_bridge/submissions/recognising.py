"""Which sheet of a file holds what."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING

from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import Book, Sheet, column_letters, sample_of, text_of
from excel_bridge.file_formats.tables import Layout
from excel_bridge.submissions.accounts import UNKNOWN_YEAR, Stated, Submission
from excel_bridge.submissions.findings import finding, quoted
from excel_bridge.submissions.ledgers.cells import is_number
from excel_bridge.submissions.notes import note
from excel_bridge.submissions.readers import header, identification, names
from excel_bridge.submissions.readers.collector import Collector
from excel_bridge.submissions.readers.filing import filing_keys, read_filing
from excel_bridge.submissions.readers.register import read_register, register_header
from excel_bridge.submissions.readers.table import read_table
from excel_bridge.submissions.readers.trial_balance import is_trial_balance
from excel_bridge.submissions.readers.xbrl_filing import read_xbrl_filing
from excel_bridge.submissions.units import SheetUnit, unit_of

if TYPE_CHECKING:
    from excel_bridge.submissions.ledgers.wishes import Wishes
    from excel_bridge.submissions.readers.mapping import CellMap, SheetMap

_FEWEST_AMOUNTS = 2  # on a sheet that is worth naming
_FOOTER_ROWS = 3


@dataclass
class Part:
    collector: Collector
    kind: str  # submission, ledger, filing, register or model
    named: bool = False  # the sheet bears just the name of an activity
    activity: str | None = None  # the one that the user gives its file

    @property
    def has_errors(self) -> bool:
        return any(found.severity == "error" for found in self.collector.findings)


def is_identification(sheet: Sheet) -> bool:
    return folded(sheet.name) in identification.SHEET_NAMES


def state(submission: Submission, stated: dict[str, Stated]) -> None:
    """The first to state something wins."""
    for key, value in stated.items():
        earlier = submission.text(key)
        digits = ["".join(filter(str.isdigit, text)).lstrip("0") for text in (earlier, value.text)]
        if not earlier:
            submission.stated[key] = value
        elif key == "enterprise_number" and value.text and digits[0] != digits[1]:
            submission.findings.append(finding("other-enterprise", value.cell, text=value.text, first=earlier))


class Recogniser:
    """Reads one file of a submission."""

    def __init__(self, submission: Submission, book: Book, mapping: "CellMap | None") -> None:
        self._submission, self._book, self._mapping = submission, book, mapping
        self._unit: Stated | None = None
        for sheet in filter(is_identification, book.sheets):
            self._state(dict(identification.stated_in(sheet, range(len(sheet.rows)))))

    def _state(self, stated: dict[str, Stated]) -> None:
        state(self._submission, stated)
        if not (self._unit and self._unit.text):
            self._unit = stated.get("unit")

    def parts(self) -> list[Part]:
        if self._mapping and self._mapping.describes(self._book):
            self._state(self._mapping.stated(self._book))
            return [self._model(layout) for layout in self._mapping.sheets]
        if self._mapping:
            self._state(self._mapping.stated_as_text())
        found = [(sheet, list(self._recognise(sheet))) for sheet in self._book.sheets]
        parts = [part for _, own in found for part in own]
        kept = [part for part in parts if not _is_aside(part, parts)]
        for sheet, own in found:
            if any(part in kept for part in own) or is_identification(sheet):
                continue
            if names.is_activity_name(sheet.name) and not own and any(sheet.filled(range(len(sheet.rows)))):
                self._submission.findings.append(finding("table-not-found", sheet.cell(0, 0)))
            elif own or _holds_amounts(sheet):
                self._submission.findings.append(finding("sheet-not-read", sheet.cell(0, 0), sheet=sheet.name))
        return kept

    def _with_unit(self, collector: Collector, unit: SheetUnit) -> Collector:
        collector.notes.append(unit.note)
        collector.findings += unit.findings
        if any(found.severity == "error" for found in unit.findings):
            collector.doubt_all()
        return collector

    def _model(self, layout: "SheetMap") -> Part:
        from excel_bridge.submissions.readers.mapping import sheet_named
        from excel_bridge.submissions.readers.model import read_model

        sheet = sheet_named(self._book, layout.keys, "name")
        unit = unit_of(self._submission, self._unit, sheet, ())
        collector = read_model(sheet, layout, unit.scale)
        collector.notes.append(note("model", sheet=sheet.name, mapping=layout.keys.file))
        return Part(self._with_unit(collector, unit), "model")

    def _recognise(self, sheet: Sheet) -> Iterator[Part]:
        activity = names.activity_of(sheet.name)
        if self._book.kind == "xbrl" or (keys := filing_keys(sheet)):
            collector, stated = read_xbrl_filing(sheet) if self._book.kind == "xbrl" else read_filing(sheet, keys)
            if "unit" in stated and (currency := stated.pop("unit")).text.upper() != "EUR":
                collector.findings.append(finding("unit-unknown", currency.cell, text=quoted(currency.text)))
                collector.doubt_all()
            state(self._submission, stated)
            yield Part(collector, "filing")
        elif found := register_header(sheet):
            unit = unit_of(self._submission, self._unit, sheet, range(found.top))
            collector, rates = read_register(sheet, found, activity, unit.scale)
            collector.notes.append(note("register", sheet=sheet.name))
            self._submission.register_rates += rates
            yield Part(self._with_unit(collector, unit), "register")
        elif found := _table_header(sheet):
            self._state(dict(identification.stated_in(sheet, range(found.top))))
            titles = " ".join(text_of(value) for _, _, value in sheet.filled(range(found.top)))
            unit = unit_of(self._submission, self._unit, sheet, range(found.bottom + 1))
            collector = read_table(sheet, found, activity or names.activity_of(titles), unit.scale)
            years = ", ".join(f"{own.year.year} ({column_letters(own.column)})" for own in found.others if own.year)
            collector.notes.append(
                note("table", sheet=sheet.name, column=column_letters(found.key.column), years=years)
            )
            yield Part(self._with_unit(collector, unit), "submission", names.is_activity_name(sheet.name))
        elif not is_identification(sheet):
            yield from self._ledgers(sheet, activity)

    def _ledgers(self, sheet: Sheet, activity: str | None) -> list[Part]:
        """A group's own account numbers may stand beside the Belgian ones."""
        if not any(is_number(value) for _, _, value in sheet.filled(range(len(sheet.rows)))):
            return []
        from excel_bridge.submissions.ledgers.reading import find_ledgers  # most submissions need none of its modules
        from excel_bridge.submissions.ledgers.wishes import Wishes

        if (wishes := self._mapping.wishes_for(sheet) if self._mapping else Wishes()) is None:
            return []
        first: list[Part] = []
        for layout in find_ledgers(sheet, wishes.overrule):
            parts = self._ledger(sheet, layout, wishes, activity)
            if first and not any(part.has_errors for part in parts):
                return parts
            first = first or parts
            if not any(found.rule == "ledger-chart-unknown" for part in first for found in part.collector.findings):
                break
        return first

    def _ledger(self, sheet: Sheet, layout: Layout, wishes: "Wishes", activity: str | None) -> list[Part]:
        from excel_bridge.submissions.ledgers.reading import read_ledger

        self._state(
            dict(identification.stated_in(sheet, range(layout.tiers[0] if layout.tiers else layout.body.start)))
        )
        footer = [
            row
            for row in layout.body[-_FOOTER_ROWS:]
            if not any(is_number(sheet.value(row, c)) for c in layout.numeric)
        ]
        unit = unit_of(self._submission, self._unit, sheet, [*range(layout.body.start), *footer])
        # Another file's thousands say nothing of an export, which is nearly always in euros.
        is_borrowed = unit.source == "other" and unit.scale != 1
        collectors = read_ledger(sheet, layout, wishes, Decimal(1) if is_borrowed else unit.scale, activity)
        for collector in collectors:
            if collector.names_euros and (is_borrowed or unit.source == "assumed"):
                collector.notes.append(note("unit_named"))
            elif is_borrowed:
                collector.report("ledger-unit-unclear", 0, 0, unit=quoted(self._submission.text("unit")))
                collector.doubt_all()
            else:
                self._with_unit(collector, unit)
        return [Part(collector, "ledger", names.is_activity_name(sheet.name)) for collector in collectors]


def _table_header(sheet: Sheet) -> header.Header | None:
    found = header.codes_by_years(sheet)
    return found if found and not is_trial_balance(sheet, found) else None


def _holds_amounts(sheet: Sheet) -> bool:
    values = (value for row in sample_of(range(len(sheet.rows))) for value in sheet.rows[row])
    return sum(is_number(value) and not names.year_of(value) and value != "-" for value in values) >= _FEWEST_AMOUNTS


def _is_aside(part: Part, parts: list[Part]) -> bool:
    """A list of accounts that is no whole ledger, beside a sheet that does give the same years."""
    if part.kind != "ledger" or part.named:
        return False
    own = part.collector.accounts.values()
    is_dated = any(set(accounts.columns) - {UNKNOWN_YEAR} for accounts in own)
    if is_dated and not part.has_errors:
        return False
    for other in (other for other in parts if other.collector.sheet is not part.collector.sheet):
        given = {
            (a.activity, year)
            for a in other.collector.accounts.values()
            for code, year in a.amounts
            if code[0].isdigit() and code < "5"
        }
        is_whole = other.kind != "ledger" or (
            part.has_errors and not other.has_errors and not part.collector.is_whole_ledger
        )
        covered = all(
            any(
                accounts.activity in (None, activity) and year in (UNKNOWN_YEAR, own_year)
                for activity, own_year in given
            )
            for accounts in own
            for year in accounts.columns
        )
        if given and is_whole and covered:
            return True
    return False
