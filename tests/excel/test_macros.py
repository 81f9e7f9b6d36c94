import inspect
import re
import shutil
from pathlib import Path
from unittest import mock

import pytest
import xlwings
from openpyxl import load_workbook

from excel_bridge import list_decisions, rate
from excel_bridge.dossier.additions import Addition
from excel_bridge.excel import macros, vba
from excel_bridge.excel.desktop import Desktop
from excel_bridge.excel.new_sheet import NewSheet
from tests.support.dossiers import EXPECTED, add_sheet, example_dossier
from tests.support.office import named
from tests.support.paths import EXAMPLE
from tests.support.submissions import at, book_of, example, saved


class FakeDesktop:
    """An open workbook that may differ from its file, and a user with prepared answers."""

    def __init__(self, folder, workbook=None, answers=(), location=None, open_names=()):
        self.folder, self.workbook, self.answers = folder, workbook or example(), list(answers)
        self.name, self.location = location.name if location else "ours.xlsx", location
        self.sheet_names, self.open_names = self.workbook.sheetnames, open_names
        self.told, self.opened, self.added, self.progress = [], [], [], []
        self.tell, self.open, self.add_sheet = self.told.append, self.opened.append, self.added.append
        self.show_progress = self.progress.append

    def save_copy(self):
        return saved(self.workbook, self.folder, "copy.xlsx")

    def write(self, addition):
        sheet = self.workbook.create_sheet(addition.sheet) if addition.is_new_sheet else self.workbook[addition.sheet]
        for (row, column), text in addition.cells.items():
            assert sheet.cell(row + 1, column + 1).value is None
            sheet.cell(row + 1, column + 1, text)

    def ask_file(self, *_):
        return self.answers.pop(0)

    ask_files = ask_new_file = confirm = ask_file


def perform(name, *arguments, **more):
    excel = FakeDesktop(*arguments, **more)
    macros.perform(name, excel)
    assert not excel.answers and not any("did not work" in message for message in excel.told), excel.told
    return excel


@pytest.fixture
def faulty():
    workbook = example()
    at(workbook.worksheets[1], "22/27", 2023).value = "=HYPERLINK(1)"
    workbook.create_sheet("WACC Checks")
    return workbook


@pytest.mark.parametrize("macro", ["validate_workbook", "generate_annex"])
def test_unsaved_faults_give_a_new_sheet_with_links(macro, faulty, tmp_path):
    excel = perform(macro, tmp_path, faulty, location=EXAMPLE)
    (sheet,), cell = excel.added, at(faulty.worksheets[1], "22/27", 2023)
    assert sheet.title not in faulty.sheetnames and not excel.opened
    assert sheet.entries()[1][1].startswith(f"=HYPERLINK(\"#'{cell.parent.title}'!{cell.coordinate}\"")
    assert sheet.entries()[1][3].startswith("'") and not list(tmp_path.iterdir())


def test_an_annex_from_a_workbook_without_a_local_path(tmp_path):
    excel = perform("generate_annex", tmp_path, answers=[False, False, True, tmp_path / "out"])
    assert named(load_workbook(excel.opened[0], data_only=True), "wacc").value == 0.053


def test_nothing_is_replaced_unasked(tmp_path):
    own = Path(shutil.copy(EXAMPLE, tmp_path))
    perform("new_submission", tmp_path, answers=[True, own, False])
    excel = perform("generate_annex", tmp_path, answers=[True, own], location=own)
    assert own.read_bytes() == EXAMPLE.read_bytes() and excel.told and not excel.opened


@pytest.mark.parametrize(("language", "said"), [("en", "web address"), ("nl", "webadres"), ("fr", "adresse web")])
def test_a_failure_is_a_plain_message_in_excels_language(language, said, tmp_path, monkeypatch):
    monkeypatch.setenv("WACC_LANG", language)
    (message,) = perform("new_submission", tmp_path, answers=[True, "https://example.invalid/a.xlsx"]).told
    assert said in message and "Traceback" not in message


def test_cancel_does_nothing(tmp_path):
    assert perform("insert_build_up", tmp_path, answers=[False] * len(list_decisions()) + [None]).told == []


def test_a_new_submission_is_opened(tmp_path):
    excel = perform("new_submission", tmp_path, answers=[False, True, tmp_path / "new.xlsx"])
    assert load_workbook(excel.opened[0])["Identification"]["B3"].value == "brugel-2025-2029"


@pytest.mark.parametrize(("macro", "said"), [("validate_file", "1 of 1"), ("validate_folder", "1 of 2")])
def test_files_and_folders(macro, said, faulty, tmp_path):
    saved(faulty, tmp_path, "bad.xlsx")
    excel = perform(macro, tmp_path, answers=[saved(example(), tmp_path), False], open_names=["Findings.xlsx"])
    assert said in excel.told[0] and excel.opened[0].is_file() and excel.opened[0].name != "findings.xlsx"


def test_the_build_up_is_live(office, tmp_path):
    (new,) = perform("insert_build_up", tmp_path, answers=[True, False, True]).added
    rows = [[v.removeprefix("'") if isinstance(v, str) else v for v in row] for row in new.entries()]
    next(row for row in rows if row[3] == "gearing")[1] = 0.5
    found = {row[3]: row[1] for row in office.recalculate([book_of(S=rows)])[0].active.values}
    assert found["wacc"] == float(rate("vreg-2025-2028", 2026, {"gearing": 0.5}).wacc) != 0.052


def test_the_update_macro(reference, tmp_path):
    files = [reference / "yields/nbb_olo_10y_2023.csv", reference / "yields/bundesbank_10y_daily.csv", None, None, None]
    excel = perform("update_parameters", tmp_path, answers=[True, True, *files, tmp_path / "u.toml"])
    assert float(rate(tmp_path / "u.toml")["risk_free"]) == 0.0295 and excel.added and "u.toml" in excel.told[0]


def test_from_new_dossier_through_add_files_to_run(tmp_path):
    folder = example_dossier(tmp_path).parent
    (path,) = perform("new_dossier", tmp_path, answers=[True, folder / "ours"]).opened
    on_screen, stored = load_workbook(path), path.read_bytes()
    chosen = [path, folder / "items.xlsx", *sorted(folder.glob("proefbalans-*"))]
    perform("add_files", tmp_path, on_screen, [chosen, True], path)
    listed = [row[:2] for row in on_screen["Files"].values if row[1]][1:]
    assert listed == [("submission", "items.xlsx")] + [("ledger", own.name) for own in chosen[2:]]
    assert "0" in perform("add_files", tmp_path, on_screen, [chosen], path).told[0]

    rates = {row[0].value: row for row in on_screen["Parameters"].iter_rows()}
    rates["olo_4y"][3].value = 2.43
    (faults,) = perform("run_dossier", tmp_path, on_screen, location=path).added
    assert f"'Parameters'!{rates['olo_4y'][3].coordinate}" in faults.entries()[1][1]

    rates["olo_4y"][3].value = 0.0243
    for cell, value in zip(rates["olo_7y"][4:8], (0.0285, 0.029, 0.0295, 0.03), strict=True):
        cell.value = value
    excel = perform("run_dossier", tmp_path, on_screen, location=path)
    annex = load_workbook(excel.opened[0], data_only=True)
    for year, expected in EXPECTED.items():
        found = {name: named(annex, f"tariff_{year}_{name}").value for name in expected}
        assert found == pytest.approx(expected, abs=0.005, rel=0)
    assert path.read_bytes() == stored and len(excel.progress) > 2 and excel.progress[-1] is None


def test_validating_a_dossier_names_its_cells(tmp_path):
    rows = ["Accounts", "Code"], ["2599", "capital_grants"]
    path = example_dossier(tmp_path, lambda workbook: add_sheet(workbook, "Accounts", *rows))
    (findings,) = perform("validate_workbook", tmp_path, load_workbook(path), location=path).opened
    listed = [(row[0], *row[2:5]) for row in load_workbook(findings).worksheets[1].values]
    assert ("dossier.xlsx", "mapping-line-unused", "Accounts", "A2") in listed


def test_accounts_that_need_a_decision_are_offered(tmp_path):
    path = example_dossier(tmp_path)
    rows = [
        [100000, "Kapitaal", -1000],
        [230000, "Netten", 700],
        [230800, "Meerwaarden netten", 200],
        [499000, "Wacht", 100],
    ]
    book_of(S=[["Balans 2024"], ["Rekening", "Naam", "Saldo"], *rows]).save(new := path.parent / "tb.xlsx")
    on_screen = load_workbook(path)
    perform("add_files", tmp_path, on_screen, [[new], True], path)
    offered = {row[0]: row[1:] for row in on_screen["Rekeningen"].values}
    assert offered["499000"][0] is None and "revaluation_surplus" in offered["230800"][1] and "230000" not in offered


@pytest.mark.parametrize("macro", ["add_files", "run_dossier", "fill_model"])
def test_a_dossier_must_be_open_and_saved(macro, tmp_path):
    assert "no dossier" in perform(macro, tmp_path, location=EXAMPLE).told[0]
    assert "Save" in perform(macro, tmp_path, load_workbook(example_dossier(tmp_path))).told[0]


def test_the_fake_has_what_desktop_has(tmp_path):
    lacking = [name for name in vars(Desktop) if not name.startswith("_") and not hasattr(FakeDesktop(tmp_path), name)]
    assert lacking == ["ask_text"]  # so no macro can ask for text


def test_desktop_keeps_to_xlwings_signatures_and_our_vba(monkeypatch, tmp_path):
    def like(kind):
        return mock.create_autospec(kind, spec_set=True, instance=True)

    book, sheet, area = like(xlwings.Book), like(xlwings.Sheet), like(xlwings.Range)
    book.app, book.sheets, area.font = like(xlwings.App), like(xlwings.main.Sheets), like(xlwings.main.Font)
    book.app.books, book.sheets.add.return_value, sheet.range.return_value = like(xlwings.main.Books), sheet, area
    book.fullname, book.sheet_names = "https://example.invalid/a.xlsx", ["A"]
    book.app.api = mock.Mock()
    book.app.macro.return_value = lambda *given: "a\nb"
    monkeypatch.setattr(xlwings.Book, "caller", mock.create_autospec(xlwings.Book.caller, return_value=book))
    desktop = Desktop(from_addin=True)
    desktop.add_sheet(NewSheet("New", [9, 9], [["=1+1", 2]], {(1, 2): "0"}, {(1, 1): "FF0000"}))
    desktop.open(tmp_path)
    assert (desktop.location, desktop.sheet_names, desktop.ask_files("a")) == (None, ["A"], ["a", "b"])
    assert mock.call("'wacc.xlam'!WaccFormat") in book.app.macro.call_args_list
    assert area.formula[0][0] == "'=1+1" and book.app.books.open.call_args.args == (str(tmp_path),)
    desktop.write(Addition("New", {(0, 0): "=2"}, is_new_sheet=True))
    desktop.show_progress("Reading")
    assert (area.formula, book.app.status_bar) == ("'=2", "WACC: Reading…")
    monkeypatch.setattr("sys.platform", "darwin")
    desktop.confirm("Sure?")
    monkeypatch.undo()
    assert book.app.api.run_VB_macro.call_args.kwargs == {"timeout": -1, "arg1": "Sure?"}
    code = vba.our_modules(is_addin=True)["WaccMacros"]
    for name, passed in re.findall(r'self._vba\("(\w+)"([^)]*)\)', inspect.getsource(Desktop)):
        assert re.search(rf"Public Function {name}\((.*)\)", code)[1].count("ByVal") == passed.count(",")
