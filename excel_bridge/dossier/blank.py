"""A new dossier, in the current language: lists, yellow cells, and a line of help beside each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from openpyxl import Workbook
from openpyxl.styles import Border, Side
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.annex.wanted_rows import wanted_rows
from excel_bridge.decisions.decision import TAX_FORMS, Decision
from excel_bridge.decisions.labels import code_labels, is_rubric
from excel_bridge.decisions.loading import decision_from, list_decisions
from excel_bridge.dossier.blank_parameters import Values, add_parameters, text_input
from excel_bridge.dossier.files import ACCOUNTS, OWN_ROLES, SECTOR, SINGLE
from excel_bridge.dossier.words import DEFAULT_OUTPUT, FORMAT, OWN_RULES, activity_word, all_said, said
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import LANGUAGES, current_language
from excel_bridge.market.windows import plan_for
from excel_bridge.submissions.accounts import ACTIVITIES
from excel_bridge.submissions.findings import rules
from excel_bridge.submissions.settings import ADJUSTABLE_ERRORS
from excel_bridge.texts import word
from excel_bridge.toml_file import Keys
from excel_bridge.workbook_writing.cells import put
from excel_bridge.workbook_writing.rows import (
    add_headings,
    add_row,
    keep_in_view,
    new_sheet,
    new_workbook,
    next_row,
    offer_choices,
)
from excel_bridge.workbook_writing.styles import style

_LAST_ROW = 500  # of the drop-down lists
_SPARE_ROWS = 8
_EDGE = Side("thin", color="D9D9D9")
_OWN_KEYS = {
    "regulator": (),
    "years": (),
    "prices": ("nominal", "real"),
    "tax": TAX_FORMS,
    "input_prices": ("nominal", "real"),
    "levering": ("modigliani-miller", "miller"),
    "rounding.equity_beta": (),
    "rounding.wacc": (),
}


@dataclass(frozen=True)
class Prefilled:
    files: Sequence[tuple[str, str, str | None]] = ()  # role, file and activity
    parameters: Values = field(default_factory=dict)
    source: str = ""


class _Lists:
    """Choices stand on a hidden sheet, since a list inside a cell's rule holds only 255 characters."""

    def __init__(self, workbook: Workbook) -> None:
        self.sheet = workbook.create_sheet(said("help", "lists"))
        self.sheet.sheet_state = "hidden"
        self._columns = 0

    def offer(self, sheet: Worksheet, cells: str, choices: Sequence[object], only: bool = True) -> None:
        self._columns += 1
        for row, choice in enumerate(choices, 1):
            put(self.sheet.cell(row, self._columns), choice)
        letter = get_column_letter(self._columns)
        source = f"{quote_sheetname(self.sheet.title)}!${letter}$1:${letter}${len(choices)}"
        offer_choices(sheet, cells, source, only=only)


def own_rules() -> Decision:
    """A start for a regulator of the user's own: the coming four years, and every input still open."""
    years = list(range(date.today().year + 1, date.today().year + 5))
    entries = {
        "rules": OWN_RULES,
        "years": years,
        "prices": "real",  # so that the sheet Parameters has a row for inflation
        "input_prices": "nominal",
        "tax": "pre-tax",
        "title": word("own_file")._asdict(),
    }
    return decision_from(Keys(entries, OWN_RULES), None)


def blank_dossier(decision: Decision, named: str, filled: Prefilled | None = None) -> Workbook:
    """`named` is how the dossier refers to its decision."""
    workbook, filled = new_workbook(), filled or Prefilled()
    lists = _Lists(workbook)
    _head(workbook, lists, decision, named)
    if named == OWN_RULES:
        _own_decision(workbook, lists, decision)
    _files(workbook, lists, decision, filled)
    add_parameters(workbook, decision, filled.parameters, filled.source)
    _accounts(workbook, lists, decision)
    _mapping(workbook, lists)
    _settings(workbook, lists)
    for cell in (cell for sheet in workbook for row in sheet.iter_rows() for cell in row):
        if cell.style == style("input"):
            cell.border = Border(_EDGE, _EDGE, _EDGE, _EDGE)
    workbook.move_sheet(lists.sheet, len(workbook.worksheets) - 1)
    workbook.active = 0
    return workbook


def _table(workbook: Workbook, key: str, columns: Mapping[str, int]) -> Worksheet:
    sheet = new_sheet(workbook, said("sheets", key), list(columns.values()), landscape=True)
    keep_in_view(sheet, add_headings(sheet, all_said("columns", columns)))
    return sheet


def _entry_row(sheet: Worksheet, values: Sequence[object], *notes: str, label: str | None = None) -> int:
    labels = [(label, "text")] * (label is not None)
    return add_row(sheet, *labels, *map(text_input, values), *((note, "source") for note in notes))


def _activities() -> list[str]:
    return list(map(activity_word, ACTIVITIES))


def _head(workbook: Workbook, lists: _Lists, decision: Decision, named: str) -> None:
    sheet = new_sheet(workbook, said("sheets", "dossier"), [24, 34, 84], landscape=True, one_page=True)
    answers, no = all_said("answers"), said("answers", "no")
    entries: dict[str, tuple[object, Sequence[object]]] = {
        "decision": (named, [own.id for own in list_decisions()]),
        "years": (said("years", "all"), [said("years", "all"), *map(str, decision.years)]),
        "language": (current_language(), LANGUAGES),
        "output": (DEFAULT_OUTPUT, ()),
        "operator": (None, ()),
        "enterprise_number": (None, ()),
        "pdf": (no, answers),
        "sensitivity": (no, answers),
        "project_surplus": (no, answers),
    }
    for key, (value, choices) in entries.items():
        row = _entry_row(sheet, [value], said("key_help", key), label=said("keys", key))
        if choices:
            lists.offer(sheet, f"B{row}", choices, only=key not in ("decision", "years"))
    add_row(sheet, (said("keys", "format"), "source"), (FORMAT, "source"), (said("key_help", "format"), "source"))
    add_row(sheet)
    add_row(sheet, None, None, (decision.title.now(), "section"))
    for step in ("step_files", "step_parameters", "step_run"):
        add_row(sheet, None, None, (said("help", step), "text"))


def _own_decision(workbook: Workbook, lists: _Lists, decision: Decision) -> None:
    sheet = _table(workbook, "decision", {"key": 24, "value": 34, "help": 84})
    given = {"years": f"{decision.years[0]}-{decision.years[-1]}", "prices": "nominal", "tax": decision.tax}
    for key, choices in _OWN_KEYS.items():
        row = _entry_row(sheet, [given.get(key)], said("decision_help", key), label=key)
        if choices:
            lists.offer(sheet, f"B{row}", choices)


def _files(workbook: Workbook, lists: _Lists, decision: Decision, filled: Prefilled) -> None:
    columns = {"role": 20, "file": 32, "activity": 12, "series": 12, "notation": 13, "help": 72}
    sheet = _table(workbook, "files", columns)
    try:
        downloads = plan_for(decision).roles
    except WaccError:
        downloads = ()
    activities, listed = dict(zip(ACTIVITIES, _activities(), strict=True)), {own[0] for own in filled.files}
    unused = [(role, None, None) for role in (*ACCOUNTS, *downloads, *SINGLE, SECTOR) if role not in listed]
    explained = set()
    for role, file, activity in [*filled.files, *unused]:
        values = [said("roles", role), file, activities.get(activity or ""), None, None]
        _entry_row(sheet, values, "" if role in explained else said("role_help", role))
        explained.add(role)
    for note in [said("help", key) for key in ("activity", "series", "notation")]:
        _entry_row(sheet, [None] * 5, note)
    lists.offer(sheet, f"A2:A{_LAST_ROW}", all_said("roles", (*OWN_ROLES, *downloads)), only=False)
    lists.offer(sheet, f"C2:C{_LAST_ROW}", _activities())
    lists.offer(sheet, f"E2:E{_LAST_ROW}", all_said("notations"), only=False)


def _accounts(workbook: Workbook, lists: _Lists, decision: Decision) -> None:
    sheet = _table(workbook, "accounts", {"accounts": 30, "code": 32, "help": 84})
    wanted, optional, _ = wanted_rows(decision)
    labels = code_labels() | dict(decision.item_labels)
    items = [code for code in labels if code in {*wanted, *optional} and not is_rubric(code)]
    for code in items:
        _entry_row(sheet, [None, code], labels[code].now())
    for note in [said("help", key) for key in ("accounts", "no_accounts", "rubrics")] + [""] * _SPARE_ROWS:
        _entry_row(sheet, [None, None], note)
    choices = [*items, *filter(is_rubric, labels), *all_said("targets", ("result", "ignore"))]
    lists.offer(sheet, f"B2:B{_LAST_ROW}", choices, only=False)


def _mapping(workbook: Workbook, lists: _Lists) -> None:
    sheet = _table(workbook, "mapping", {"sheet": 18, "activity": 13, "ledger": 20, "key": 22, "value": 22, "help": 60})
    notes = all_said("mapping_help")
    for note in notes + [""] * _SPARE_ROWS:
        _entry_row(sheet, [None] * 5, note)
    lists.offer(sheet, f"B2:B{_LAST_ROW}", _activities())


def _settings(workbook: Workbook, lists: _Lists) -> None:
    sheet = _table(workbook, "settings", {"key": 32, "value": 16, "help": 94})
    for name in ("sum", "claim", "jump"):
        add_row(sheet, (f"tolerances.{name}", "text"), (None, "input"), (said("help", f"tolerance_{name}"), "source"))
    first = next_row(sheet)
    for note in [said("help", "severity")] + [""] * (_SPARE_ROWS - 1):
        _entry_row(sheet, [None, None], note)
    adjustable = [name for name, rule in rules().items() if rule.severity != "error" or name in ADJUSTABLE_ERRORS]
    lists.offer(sheet, f"A{first}:A{_LAST_ROW}", sorted(name for name in adjustable if not name.startswith("dossier-")))
    lists.offer(sheet, f"B{first}:B{_LAST_ROW}", all_said("severities"))
