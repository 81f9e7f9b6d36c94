import re
from datetime import date, datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook
from openpyxl.formula.translate import Translator
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from excel_bridge import WaccError
from excel_bridge.workbook_editing.formulas import joined, shifted, tokens_of
from excel_bridge.workbook_editing.package import packed, parts_of
from excel_bridge.workbook_editing.workbook import EditedWorkbook
from tests.support.packages import FIRST_SHEET, changed_parts, parts, patched, values, with_cells
from tests.support.submissions import book_of, saved


def after_setting(path, value=5, cell="A1"):
    workbook = EditedWorkbook.open(path)
    workbook.set("S", cell, value)
    data, notes = workbook.save()
    return values(data)["S"], notes, data


def model(folder, formula, stored, workbook=None):
    """A1 is the input, B1 the formula, and C1 depends on that."""
    kind = ' t="str"' * isinstance(stored, str)
    formula = formula if formula.startswith("<") else f"<f>{formula}</f>"
    rows = f"""<row r="1"><c r="A1"><v>1</v></c><c r="B1"{kind}>{formula}<v>{stored}</v></c>
        <c r="C1" t="str"><f>"is "&amp;B1</f><v>is {stored}</v></c></row>
        <row r="2"><c r="A2"><v>10</v></c><c r="D2"><f>SUBTOTAL(9,A2)</f><v>10</v></c></row>"""
    return with_cells(folder, rows, workbook)


@given(st.text("AB12$:!'\"[]#(),; .+Sé", max_size=20))
def test_tokens_give_back_their_formula(text):
    assert joined(tokens_of(text)) == text


@pytest.mark.parametrize(
    "formula",
    ["A1+$B2*C$3", "SUM('It''s A1'!A1:B2,C:C,2:$3)", 'LOG10(A1)&"B2"', "T[[#This Row],[A1]]+B1", "1E5*Rate_A1"],
)
def test_a_formula_is_copied_as_openpyxl_copies_it(formula):
    assert "=" + joined(shifted(tokens_of(formula), 2, 1)) == Translator("=" + formula, "A1").translate_formula("B3")


@pytest.mark.parametrize(
    ("formula", "stored", "expected"),
    [
        ("A1*2", 2, 10),
        ("SUM(A:A)", 11, 15),
        ("inputs*2", 2, 10),  # a range in place of one value gives the cell in this row
        ('INDIRECT("A1")', 1, 5),
        ('INDIRECT("A"&amp;1)', 1, 5),
        ("SUM(OFFSET(A2,-1,0))", 1, 5),
        ('SUMIF(A1:A2,"&gt;0",A1)', 11, 15),
        ('IF(A1/50+0.2=0.3,"OK","off")', "off", "OK"),
        ("SUBTOTAL(9,A1:A2)", 11, 15),
        ('<f t="array" ref="B1">SUM(A1:A2*A1:A2)</f>', 101, 125),
        ("1/(A1-5)", -0.25, "#DIV/0!"),
    ],
)
def test_what_depends_on_a_cell_gets_its_new_result(tmp_path, formula, stored, expected):
    workbook = book_of(S=[])
    workbook.defined_names["inputs"] = DefinedName("inputs", attr_text="S!$A$1:$A$2")
    assert after_setting(model(tmp_path, formula, stored, workbook))[0]["B1"].value == expected


@pytest.mark.parametrize(
    ("formula", "stored"),
    [
        ("IFERROR(MyMacro(A1),0)", 7),
        ("A1*[1]Rates!A1", 7),
        ("A1*2", 3),  # the engine does not find what Excel found
        ("SUBTOTAL(9,A1:A2,D2)", 11),
        ("SUM(A1:INDEX(A1:A2,2))", 11),
        ("A1+LEN(C1)", 5),
    ],
)
def test_what_the_engine_cannot_vouch_for_is_left_to_excel(tmp_path, formula, stored):
    sheet, notes, data = after_setting(model(tmp_path, formula, stored))
    assert (sheet["B1"].value, sheet["C1"].value, sheet["D2"].value) == (None, None, 10)
    assert "S!B1, S!C1" in notes[0] and b'fullCalcOnLoad="1"' in parts_of(data)["xl/workbook.xml"]
    assert formula.encode() in parts_of(data)[FIRST_SHEET]


@pytest.mark.parametrize("formula", ["A2*2", "MyMacro(A2)", 'INDIRECT("A"&amp;2)', "[1]Rates!A1", "TODAY()"])
def test_any_other_formula_keeps_its_stored_result(tmp_path, formula):
    path = model(tmp_path, formula, 777)
    sheet, notes, data = after_setting(path)
    assert (sheet["B1"].value, notes) == (777, [])
    assert parts_of(data) == parts(path) | {FIRST_SHEET: parts_of(data)[FIRST_SHEET]}


def test_shared_array_and_spilled_formulas(tmp_path):
    rows = """<row r="1"><c r="A1"><v>1</v></c><c r="B1"><f t="shared" si="0" ref="B1:B2">A1+1</f><v>2</v></c>
        <c r="C1"><f t="array" ref="C1:C2">A1:A2*2</f><v>2</v></c>
        <c r="D1" cm="1"><f t="array" ref="D1:D2">_xlfn.SEQUENCE(A2)</f><v>1</v></c></row>
        <row r="2"><c r="A2"><v>2</v></c><c r="B2"><f t="shared" si="0"/><v>3</v></c><c r="C2"><v>4</v></c>
        <c r="D2"><v>2</v></c><c r="E2"><f>C2+B2</f><v>7</v></c></row>"""
    path = with_cells(tmp_path, rows)
    sheet, notes, _ = after_setting(path, 5, "A2")
    assert list(sheet.values) == [(1, 2, 2, None, None), (5, 6, 10, None, 16)] and "S!D1." in notes[0]
    for cell in ("B2", "C2"):
        with pytest.raises(WaccError, match=f"S!{cell}: This cell holds a formula"):
            after_setting(path, 5, cell)


def test_prefixed_xml_without_addresses(tmp_path):
    path = with_cells(tmp_path, "<row><c><v>1</v></c><c><f>A1*2</f><v>2</v></c></row>")
    xml = re.sub(rb"<(/?)(?=[a-z])", rb"<\1x:", parts(path)[FIRST_SHEET]).replace(b"xmlns=", b"xmlns:x=")
    path.write_bytes(packed(parts(path) | {FIRST_SHEET: xml}))
    assert list(after_setting(path)[0].values) == [(5, 10)]


@pytest.mark.parametrize("text", ["=1+1", " <a> & ", "#N/A", "0012", "a\nb"])
def test_text_stays_text(tmp_path, text):
    cell = after_setting(saved(book_of(S=[[1]]), tmp_path), text)[0]["A1"]
    assert (cell.value, cell.data_type, bool(cell.quotePrefix)) == (text, "s", text == "=1+1")


def test_a_date_in_a_workbook_that_counts_from_1904(tmp_path):
    workbook = book_of(S=[[None, "=YEAR(A1)"]])
    workbook.epoch = CALENDAR_MAC_1904
    assert list(after_setting(saved(workbook, tmp_path), date(2024, 2, 29))[0].values) == [
        (datetime(2024, 2, 29), 2024)
    ]


def test_rows_are_appended_to_a_table_and_a_new_sheet(tmp_path):
    book = book_of(S=[["Item", "Amount", None, "=SUM(Costs[Amount])"], ["a", 1]])
    book["S"].add_table(Table(displayName="Costs", ref="A1:B2"))
    book["S"]["B2"].number_format = "0.000"
    workbook = EditedWorkbook.open(saved(book, tmp_path))
    assert workbook.append_rows("S", [["b", Decimal("2.5")], ["c", 4]]) == range(3, 5)
    workbook.set("S", "A1", "What")
    workbook.add_sheet("Log")
    workbook.append_rows("Log", [["done"]])
    book = values(workbook.save().data)
    sheet, table = book["S"], book["S"].tables["Costs"]
    assert (sheet["D1"].value, sheet["B4"].number_format, book["Log"]["A1"].value) == (7.5, "0.000", "done")
    assert (table.ref, table.autoFilter.ref, table.column_names) == ("A1:B4", "A1:B4", ["What", "Amount"])


def test_refusals(tmp_path):
    book = book_of(S=[["a", "b", None, "=SUM(T[b])"], [1, 2]])
    book["S"].merge_cells("A5:B5")
    book["S"].add_table(Table(displayName="T", ref="A1:B2"))
    path = saved(book, tmp_path)
    for cell, value, words in (
        ("B5", 1, "Use A5"),
        ("B1", "c", "heading"),
        ("A0", 1, "not a cell"),
        ("A2", 1e999, "inf"),
    ):
        with pytest.raises(WaccError, match=words):
            after_setting(path, value, cell)


def test_one_cell_changes_one_part_of_a_real_workbook(reference, tmp_path):
    for path in (reference / "templates").iterdir():
        workbook = EditedWorkbook.open(path)
        workbook.set(workbook.sheets[0].title, "AZ900", 1.5)
        (tmp_path / "a.xlsx").write_bytes(workbook.save().data)
        assert changed_parts(path, tmp_path / "a.xlsx") == {workbook.sheets[0].part}, path.name


def test_a_regulators_formulas_agree_with_libreoffice(reference, office, tmp_path):
    workbook = EditedWorkbook.open(reference / "templates/nve_recalibration.xlsx")
    for sheet in workbook.sheets[1:]:
        for (row, column), cell in list(sheet.filled().items())[::7]:
            address = sheet.cell(row, column).get("r")
            if isinstance(cell.value, float) and cell.value > 3000 and not workbook.has_formula(sheet.title, address):
                workbook.set(sheet.title, address, cell.value * 1.5)
    (tmp_path / "a.xlsx").write_bytes(workbook.save().data)
    ours, (theirs,) = values(tmp_path / "a.xlsx"), office.recalculate([load_workbook(tmp_path / "a.xlsx")])
    assert len(workbook.outcome.recalculated) > 100
    for sheet, *at in workbook.outcome.recalculated:
        assert ours[sheet.title].cell(*at).value == pytest.approx(theirs[sheet.title].cell(*at).value, abs=1e-6)


def test_a_pivot_table_over_changed_cells_is_refreshed(reference):
    workbook = EditedWorkbook.open(reference / "templates/pivots.xlsx")
    workbook.set("DataSheet", "D3", 99)
    found = parts_of(workbook.save().data)
    assert sum(b'refreshOnLoad="1"' in xml for name, xml in found.items() if "pivotCacheDefinition" in name) == 1


def test_precision_as_displayed_is_left_to_excel(tmp_path):
    path = patched(model(tmp_path, "A1*2", 2), "xl/workbook.xml", "<calcPr", '<calcPr fullPrecision="0"')
    assert after_setting(path)[0]["B1"].value is None
