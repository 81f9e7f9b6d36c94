import re

import pytest
from openpyxl import load_workbook

from tests.support.office import all_cells
from tests.support.paths import EXAMPLE
from tests.support.submissions import at, example, saved

HOSTILE = "=1+1<script>{{ 7*7 }}"


@pytest.fixture
def faulty(tmp_path):
    workbook = example()
    cell = at(workbook.worksheets[1], "22/27", 2023)
    cell.value, cell.data_type = HOSTILE, "s"
    saved(workbook, tmp_path, "=2+2.xlsx")
    return cell


@pytest.mark.parametrize("language", ["en", "nl", "fr"])
def test_a_files_text_stays_text_in_every_report(wacc, faulty, tmp_path, language):
    ran = wacc("validate", "=2+2.xlsx", "-o", "out", "--lang", language, "--json")
    workbook, page, marked = ran.json["written"]
    html = (tmp_path / page).read_text("utf-8")
    assert ran.status == 1 and "&lt;script&gt;{{ 7*7 }}" in html and f'lang="{language}"' in html
    assert not re.search(r"<script|src=|href=\"[^#]|url\(", html)
    cells = all_cells(load_workbook(workbook))
    assert any(HOSTILE in str(cell.value) for cell in cells) and all(cell.data_type != "f" for cell in cells)
    copy = load_workbook(marked)[faulty.parent.title][faulty.coordinate]
    assert (copy.value, copy.data_type, copy.fill.fill_type) == (HOSTILE, "s", "solid") and HOSTILE in copy.comment.text


def test_a_csv_gets_a_marked_copy_without_formulas(wacc, tmp_path):
    (tmp_path / "a.csv").write_text("code;2023\n21;=1+1\n22/27;5\n")
    marked = wacc("validate", "a.csv", "--activity", "gas", "-o", "out", "--json").json["written"][2]
    cell = load_workbook(marked).worksheets[0]["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s") and cell.comment


def test_a_folder_goes_on_past_a_bad_file_and_over_lock_files(wacc, faulty, tmp_path):
    for name in ("a.xlsx", "b.xlsx", "c.xlsx"):
        (tmp_path / name).write_bytes(EXAMPLE.read_bytes())
    for name in ("broken.xlsx", "~$a.xlsx"):
        (tmp_path / name).write_bytes(b"PK")
    ran = wacc("validate", ".", "-o", "out", "--jobs", 2, "--json")
    assert ran.status == 2 and [file["valid"] for file in ran.json["files"]] == [False, True, True, False, True]
    assert "broken.xlsx" in (tmp_path / "out/findings.html").read_text("utf-8")
