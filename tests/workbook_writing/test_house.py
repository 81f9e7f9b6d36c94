import re

import pytest
from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, InlineFont, TextBlock
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import FormulaRule
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.table import Table

from excel_bridge import WaccError, write_annex
from excel_bridge.workbook_editing.workbook import EditedWorkbook
from excel_bridge.workbook_writing.charts import Chart, Point
from excel_bridge.workbook_writing.house.filling import HouseTemplate
from excel_bridge.workbook_writing.rows import new_workbook
from tests.support.packages import FIRST_SHEET, changed_parts, parts, patched, values, with_cells, with_macros
from tests.support.paths import EXAMPLE
from tests.support.submissions import book_of, saved
from tests.workbook_writing.test_template import check, filled, nested_template

LISTS_OF_PARTS = {"[Content_Types].xml", "xl/_rels/workbook.xml.rels", "xl/workbook.xml", "xl/styles.xml"}
LOOP = [["{% for n in numbers %}"], ["{{ n }}", "=A3*2"], ["{% endfor %}"]]
SPARKLINES = """<extLst><ext uri="{05C60535-1F16-4fd2-B633-F4F36F0B64E0}"
    xmlns:x14="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"><x14:sparklineGroups
    xmlns:xm="http://schemas.microsoft.com/office/excel/2006/main"><x14:sparklineGroup><x14:sparklines>
    <x14:sparkline><xm:f>S!A3:B3</xm:f><xm:sqref>C3</xm:sqref></x14:sparkline>
    <x14:sparkline><xm:f>S!B3:B3</xm:f><xm:sqref>C5</xm:sqref></x14:sparkline>
    </x14:sparklines></x14:sparklineGroup></x14:sparklineGroups></ext></extLst></worksheet>"""


def through(path, **names):
    house, added = HouseTemplate(path), new_workbook()
    house.fill(added, {"numbers": [1, 2, 3, 4]} | names, {})
    output = path.with_name("filled.xlsx")
    output.write_bytes(house.save(added).data)
    assert parts(output)
    return output


def looped(*below):
    return book_of(S=[["n", "double"], *LOOP, *below])


@pytest.mark.parametrize("seed", range(9))
def test_totals_follow_no_one_and_many_rows(seed, tmp_path):
    groups = filled(seed)[1]
    check(values(through(saved(nested_template(), tmp_path), groups=groups)), groups)


def test_all_that_hangs_on_rows_moves_with_them(tmp_path):
    book = looped(["Total", "=SUM(Doubles[double])"], [], ["merged"])
    sheet, chart = book["S"], BarChart()
    sheet.add_table(Table(displayName="Doubles", ref="A1:B4"))
    chart.add_data(Reference(sheet, 2, 3, 2, 3))
    sheet.add_chart(chart, "D7")
    sheet["A3"].comment, sheet["A7"].comment = Comment("each", "me"), Comment("last", "me")
    sheet["A7"].hyperlink = "https://example.org"
    sheet["E5"] = ArrayFormula("E5:E6", "=B5*{1;2}")
    sheet.merge_cells("A7:B7")
    sheet.row_breaks.append(Break(id=5))
    sheet.conditional_formatting.add("A2:B4", FormulaRule(["$A2>$B$5"]))
    sheet.add_data_validation(DataValidation("list", formula1="$A$3:$A$3", sqref="F7"))
    book.defined_names["far"] = DefinedName("far", attr_text="[1]S!$A$5", hidden=True)
    output = through(patched(saved(book, tmp_path), FIRST_SHEET, "</worksheet>", SPARKLINES))
    with pytest.warns(UserWarning, match="Sparkline"):
        book, results = load_workbook(output), values(output)["S"]
    sheet = book["S"]
    assert [results[cell].value for cell in ("B5", "B6", "E6", "E7")] == [8, 20, 20, 40]
    assert (sheet.tables["Doubles"].ref, sheet["E6"].value.ref, str(sheet.merged_cells)) == ("A1:B5", "E6:E7", "A8:B8")
    assert (sheet._charts[0].anchor._from.row, sheet._charts[0].series[0].val.numRef.f) == (7, "'S'!$B$2:$B$5")
    assert [cell.comment and cell.comment.text for cell in sheet["A"]] == [None, *["each"] * 4, None, None, "last"]
    assert (sheet["A8"].hyperlink.target, sheet.row_breaks.brk[0].id) == ("https://example.org", 6)
    ((rules,), (validation,)) = sheet.conditional_formatting, sheet.data_validations.dataValidation
    assert (str(rules.sqref), rules.rules[0].formula) == ("A2:B5", ["$A2>$B$6"])
    assert (str(validation.sqref), validation.formula1) == ("F8", "$A$2:$A$5")
    assert book.defined_names["far"].attr_text == "[1]S!$A$5"
    lines = re.findall(r"<xm:f>(.*?)</xm:f><xm:sqref>(\w+)", parts(output)[FIRST_SHEET].decode())
    assert lines == [*((f"S!A{row}:B{row}", f"C{row}") for row in range(2, 6)), ("S!B2:B5", "C6")]
    boxes = next(xml for name, xml in parts(output).items() if name.endswith(".vml"))
    assert sorted(re.findall(rb"Row>([0-9]+)<", boxes)) == [b"1", b"2", b"3", b"4", b"7"]


def test_shared_formulas_are_moved_and_keep_their_results(tmp_path):
    tags = "".join(
        f'<row r="{row}"><c r="A{row}" t="inlineStr"><is><t>{text}</t></is></c></row>'
        for row, text in enumerate(("{% for n in numbers %}", "{{ n }}", "{% endfor %}"), 1)
    )
    below = """<row r="6"><c r="B6"><f t="shared" si="0" ref="B6:B7">MyMacro(A6)</f><v>61</v></c></row>
        <row r="7"><c r="B7"><f t="shared" si="0"/><v>71</v></c></row>"""
    output = through(with_cells(tmp_path, tags + below))
    assert [cell.value for cell in load_workbook(output)["S"]["B"][6:]] == ["=MyMacro(A7)", "=MyMacro(A8)"]
    assert [cell.value for cell in values(output)["S"]["B"][6:]] == [61, 71]


def test_a_sheet_repeats_with_its_chart_and_print_area(tmp_path):
    book = book_of(S=[["{% sheet for n in numbers %}"], ["{{ n }}"]], Last=[[1]])
    sheet, chart = book["S"], BarChart()
    sheet.title, sheet.print_area, book["Last"].print_area, book.active = "No {{ n }}", "A1:C9", "A1:B2", 1
    chart.add_data(Reference(sheet, 1, 2, 1, 2))
    sheet.add_chart(chart, "D7")
    book = load_workbook(through(saved(book, tmp_path), numbers=[7, 8]))
    assert [sheet.print_area for sheet in book] == ["'No 7'!$A$1:$C$8", "'No 8'!$A$1:$C$8", "'Last'!$A$1:$B$2"]
    assert [sheet._charts[0].series[0].val.numRef.f for sheet in book.worksheets[:2]] == ["'No 7'!$A$1", "'No 8'!$A$1"]
    assert book.active.title == "Last"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda sheet: sheet.add_table(Table(displayName="Inner", ref="A3:B4")), "the table Inner"),
        (lambda sheet: sheet.merge_cells("D3:D6"), "merged cells D3:D6"),
        (lambda sheet: sheet.cell(9, 1, '=INDIRECT("A8")'), "S!A9.*INDIRECT"),
        (lambda sheet: sheet.cell(9, 1, "=SUM(S:T!A8)"), "S!A9.*each sheet"),
        (lambda sheet: sheet.cell(1, 4, ArrayFormula("D1:D5", "=1")), "array formula"),
        (lambda sheet: sheet.cell(3, 1, "{{ numbers }}"), "S!B3.*list spreads"),
    ],
)
@pytest.mark.filterwarnings("ignore:File may not be readable")
def test_what_cannot_move_is_refused_by_name(tmp_path, change, words):
    book = looped()
    book.create_sheet("T")
    change(book["S"])
    with pytest.raises(WaccError, match=words):
        through(saved(book, tmp_path))


def test_real_workbooks_come_back_whole(reference, tmp_path):
    for path in (reference / "templates").iterdir():
        annex = write_annex(EXAMPLE, tmp_path / path.name, template=path)
        assert (changed_parts(path, annex.path), annex.notes) == (LISTS_OF_PARTS, []), path.name


def test_a_button_and_a_text_box_move_with_their_rows(reference, tmp_path):
    def with_loop(name, row):
        book = EditedWorkbook.open(reference / "templates" / name)
        for number, text in enumerate(("{% for n in numbers %}", "{% endfor %}"), row):
            book.set(book.sheets[0].title, f"Z{number}", text)
        (tmp_path / name).write_bytes(book.save().data)
        return parts(through(tmp_path / name))

    assert b"2, 0, 0, 0, 3, 0, 1, 0" in with_loop("button01.xlsx", 1)["xl/drawings/vmlDrawing1.vml"]
    assert b"<xdr:row>6</xdr:row>" in with_loop("textbox01.xlsx", 1)["xl/drawings/drawing1.xml"]


def test_a_pivot_table_moves_whole_or_not_at_all(reference, tmp_path):
    path = tmp_path / "pivots.xlsx"
    path.write_bytes((reference / "templates/pivots.xlsx").read_bytes())
    book = EditedWorkbook.open(path)
    book.set("PivotSheet1", "Z90", "{% if true %}")
    book.set("PivotSheet1", "Z91", "{% endif %}")
    path.write_bytes(book.save().data)
    pivot = "xl/pivotTables/pivotTable1.xml"
    area = re.search('<location ref="([^"]*)', parts(path)[pivot].decode())[1]
    assert (
        b'<location ref="A98:C108"' in parts(through(patched(path, pivot, f'ref="{area}"', 'ref="A100:C110"')))[pivot]
    )
    with pytest.raises(WaccError, match="the pivot table"):
        through(patched(path, pivot, "A100:", "A80:"))


def test_macros_stay_and_need_the_right_name(wacc, tmp_path):
    house = with_macros(saved(book_of(Brief=[["{{ wacc }}"]]), tmp_path, "house.xlsx"))
    assert "must end in .xlsm" in wacc("annex", EXAMPLE, "--template", house, "-o", "a.xlsx").err
    for output in ("a.xlsm", "folder"):
        path = tmp_path / wacc("annex", EXAMPLE, "--template", house, "-o", output, "--json").json["annexes"][0]["path"]
        assert (path.suffix, parts(path)["xl/vbaProject.bin"]) == (".xlsm", b"macros")
        assert values(path)["Brief"]["A1"].value == 0.052


def test_our_chart_joins_the_drawing_that_a_sheet_has(reference, tmp_path):
    book, path = EditedWorkbook.open(reference / "templates/textbox01.xlsx"), tmp_path / "house.xlsx"
    book.append_rows("Sheet1", [["{{ points }}"], ["{{ chart }}"]])
    path.write_bytes(book.save().data)
    points = [Point(1), Point(2)]
    house, added, chart = HouseTemplate(path), new_workbook(), Chart("columns", points, [("n", points)], "0")
    house.fill(added, {"points": points, "chart": chart}, {})
    chart.draw()
    path.write_bytes(house.save(added).data)
    assert b"<xdr:sp " in parts(path)["xl/drawings/drawing1.xml"]
    assert load_workbook(path).active._charts[0].series[0].val.numRef.f == "'Sheet1'!$A$1:$B$1"


def two_row_block(*below, beside=None):
    return book_of(S=[["{% for n in numbers %}"], ["{{ n }}", beside], [100], ["{% endfor %}"], *below])


def notes_on(book, folder):
    house, added = HouseTemplate(saved(book, folder)), new_workbook()
    house.fill(added, {"numbers": [1, 2, 3, 4]}, {})
    return " ".join(house.save(added).notes)


def test_a_total_takes_only_the_copies_of_its_own_rows(tmp_path):
    book = two_row_block(["=SUM(A2)", "=AVERAGE(S!A2:A2)", "=SUM(A2:A3)", "=COUNT(A3:A4)"], beside="=SUM(A$2:A2)")
    chart = BarChart()
    chart.add_data(Reference(book["S"], 1, 2, 1, 2))
    book["S"].add_chart(chart, "F1")
    book["S"].print_area = "A1:B2"
    output = through(saved(book, tmp_path))
    sheet, results = load_workbook(output)["S"], values(output)["S"]
    assert [cell.value for cell in results[9]] == [10, 2.5, 410, 4]
    assert [results.cell(row, 2).value for row in (1, 3, 5, 7)] == [1, 3, 6, 10]
    assert (sheet["A9"].value, sheet.print_area) == ("=SUM(A1,A3,A5,A7)", "'S'!$A$1:$B$7")
    assert sheet._charts[0].series[0].val.numRef.f == "('S'!$A$1,'S'!$A$3,'S'!$A$5,'S'!$A$7)"


@pytest.mark.parametrize(
    ("formula", "count"), [("=SUMPRODUCT(A2:A2,A3:A3)", 2), ('=SUMIF(A2:A2,">1")', 2), ("=SUM(A2)", 300)]
)
def test_scattered_copies_are_refused_where_no_list_fits(tmp_path, formula, count):
    with pytest.raises(WaccError, match=r"S!A5: The copies of A2"):
        through(saved(two_row_block([formula]), tmp_path), numbers=list(range(count)))


def test_a_name_over_scattered_copies_is_refused(tmp_path):
    book = two_row_block()
    book.defined_names["own"] = DefinedName("own", attr_text="S!$A$2")
    with pytest.raises(WaccError, match="the name own: The copies"):
        through(saved(book, tmp_path))


def test_computed_references_to_rows_that_move_are_named(tmp_path):
    doubtful = ['INDIRECT("S!A"&5)', "INDIRECT(C9)", "OFFSET(S!A1,4,0)", "INDEX(S!A:A,5)", 'HYPERLINK("#S!A5")']
    doubtful += ['HLOOKUP("n",S!A1:B5,5,0)', 'INDIRECT("S!R5C1",FALSE)']
    sound = ["INDEX(S!A:A,MATCH(7,S!A:A,0))", "INDEX(S!A5:A6,2)", "INDEX(S!A:A,1)", "OFFSET(S!A5,0,1)"]
    sound += ["OFFSET(C1,4,0)", 'HYPERLINK("#S!A1")', 'HYPERLINK("https://example.org/#S!A5")']
    book = looped([7])
    other = book.create_sheet("O")
    for row in zip(doubtful, sound, strict=True):
        other.append([f"={formula}" for formula in row])
    assert "along: O!A1, O!A2, O!A3, O!A4, O!A5, O!A6, O!A7. Check" in notes_on(book, tmp_path)


def test_placeholders_that_do_not_come_out_as_shown_are_named(tmp_path):
    book, chart = book_of(S=[["{{ numbers[0] }}"]]), BarChart()
    book["S"]["A2"] = CellRichText("Of ", TextBlock(InlineFont(b=True), "{{ numbers[1] }}"))
    chart.title = "{{ operator }}"
    book["S"].add_chart(chart, "D1")
    notes = notes_on(book, tmp_path)
    assert "on S holds {{ operator }}, which stays" in notes and "a placeholder: S!A2. " in notes
