import inspect
import re
import shutil
from pathlib import Path
from unittest import mock

import pytest
import xlwings
from openpyxl import load_workbook

from excel_bridge import rate
from excel_bridge.excel import macros, vba
from excel_bridge.excel.desktop import Desktop
from excel_bridge.excel.new_sheet import NewSheet
from tests.support.office import named
from tests.support.paths import EXAMPLE
from tests.support.submissions import at, book_of, example, saved


class FakeDesktop:
    """An open workbook that may differ from its file, and a user with prepared answers."""

    def __init__(self, folder, workbook=None, answers=(), location=None):
        self.folder, self.workbook, self.answers = folder, workbook or example(), list(answers)
        self.name, self.location, self.sheet_names = "ours.xlsx", location, self.workbook.sheetnames
        self.told, self.opened, self.added = [], [], []
        self.tell, self.open, self.add_sheet = self.told.append, self.opened.append, self.added.append

    def save_copy(self):
        return saved(self.workbook, self.folder, "copy.xlsx")

    def ask_text(self, prompt, *_):
        assert len(prompt) <= 255
        return self.answers.pop(0)

    ask_file = ask_new_file = confirm = ask_text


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
    excel = perform("generate_annex", tmp_path, answers=["2025", "wacc=6%", "nl", tmp_path / "out"])
    assert named(load_workbook(excel.opened[0], data_only=True), "wacc").value == 0.06


def test_nothing_is_replaced_unasked(tmp_path):
    own = Path(shutil.copy(EXAMPLE, tmp_path))
    perform("new_submission", tmp_path, answers=["vreg-2025-2028", "en", own, False])
    excel = perform("generate_annex", tmp_path, answers=["2025", "", "en", own], location=own)
    assert own.read_bytes() == EXAMPLE.read_bytes() and excel.told and not excel.opened


@pytest.mark.parametrize(
    ("answers", "said"),
    [(["nope"], "vreg-2025-2028"), (["vreg-2025-2028", "en", Path("https://example.invalid/a.xlsx")], "web address")],
)
def test_a_failure_is_a_plain_message(answers, said, tmp_path):
    (message,) = perform("new_submission", tmp_path, answers=answers).told
    assert said in message and "Traceback" not in message


def test_cancel_does_nothing(tmp_path):
    assert perform("insert_build_up", tmp_path, answers=[None]).told == []


def test_a_new_submission_is_opened(tmp_path):
    excel = perform("new_submission", tmp_path, answers=["brugel-2025-2029", "fr", tmp_path / "new.xlsx"])
    assert "Identification" in load_workbook(excel.opened[0]).sheetnames


@pytest.mark.parametrize(("macro", "said"), [("validate_file", "1 of 1"), ("validate_folder", "1 of 2")])
def test_files_and_folders(macro, said, faulty, tmp_path):
    saved(faulty, tmp_path, "bad.xlsx")
    excel = perform(macro, tmp_path, answers=[saved(example(), tmp_path)])
    assert said in excel.told[0] and excel.opened[0].is_file()


def test_the_build_up_is_live(office, tmp_path):
    (new,) = perform("insert_build_up", tmp_path, answers=["vreg-2025-2028", "2026", "", "en"]).added
    rows = [[v.removeprefix("'") if isinstance(v, str) else v for v in row] for row in new.entries()]
    next(row for row in rows if row[3] == "gearing")[1] = 0.5
    found = {row[3]: row[1] for row in office.recalculate([book_of(S=rows)])[0].active.values}
    assert found["wacc"] == float(rate("vreg-2025-2028", 2026, {"gearing": 0.5}).wacc) != 0.052


def test_the_update_macro(reference, tmp_path):
    files = [reference / "yields/nbb_olo_10y_2023.csv", reference / "yields/bundesbank_10y_daily.csv", None, None, None]
    excel = perform("update_parameters", tmp_path, answers=["vreg-2025-2028", "2025", *files, "", tmp_path / "u.toml"])
    assert float(rate(tmp_path / "u.toml")["risk_free"]) == 0.0295 and excel.added and "Kept" in excel.told[0]


def test_the_fake_has_what_desktop_has(tmp_path):
    assert all(hasattr(FakeDesktop(tmp_path), name) for name in vars(Desktop) if not name.startswith("_"))


def test_desktop_keeps_to_xlwings_signatures_and_our_vba(monkeypatch, tmp_path):
    def like(kind):
        return mock.create_autospec(kind, spec_set=True, instance=True)

    book, sheet, area = like(xlwings.Book), like(xlwings.Sheet), like(xlwings.Range)
    book.app, book.sheets, area.font = like(xlwings.App), like(xlwings.main.Sheets), like(xlwings.main.Font)
    book.app.books, book.sheets.add.return_value, sheet.range.return_value = like(xlwings.main.Books), sheet, area
    book.fullname, book.sheet_names = "https://example.invalid/a.xlsx", ["A"]
    book.app.macro.return_value = lambda *given: ">" + "|".join(given)
    monkeypatch.setattr(xlwings.Book, "caller", mock.create_autospec(xlwings.Book.caller, return_value=book))
    desktop = Desktop(from_addin=True)
    desktop.add_sheet(NewSheet("New", [9, 9], [["=1+1", 2]], {(1, 2): "0"}, {(1, 1): "FF0000"}))
    desktop.open(tmp_path)
    assert (desktop.location, desktop.sheet_names, desktop.ask_text("a", "b")) == (None, ["A"], "a|b")
    assert area.formula[0][0] == "'=1+1" and book.app.books.open.call_args.args == (str(tmp_path),)
    code = vba.our_modules(is_addin=True)["WaccMacros"]
    for name, passed in re.findall(r'self._vba\("(\w+)"([^)]*)\)', inspect.getsource(Desktop)):
        assert re.search(rf"Public Function {name}\((.*)\)", code)[1].count("ByVal") == passed.count(",")
