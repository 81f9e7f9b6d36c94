import io
import re
import subprocess
import sys
import zipfile
from datetime import date, datetime

import pytest
from openpyxl import Workbook

from excel_bridge import WaccError, calculate, validate
from excel_bridge.file_formats import limits
from excel_bridge.file_formats.grid import NO_RESULT, Broken
from excel_bridge.file_formats.reading import read_book
from excel_bridge.workbook_writing.saving import packed, parts_of, recalculated
from tests.support.paths import EXAMPLE, absent
from tests.support.submissions import at, book_of, brief, example, saved

SHEET = "xl/worksheets/sheet2.xml"


def repacked(folder, change, source=EXAMPLE):
    parts = parts_of(source.read_bytes())
    (folder / "changed.xlsx").write_bytes(packed({name: change(name, data) for name, data in parts.items()}))
    return folder / "changed.xlsx"


def test_other_formats_give_the_same_figures_and_keep_error_cells(office, tmp_path):
    broken = example()
    at(broken["Gas"], "70", 2020).value = "=1/0"
    broken["Gas"].row_dimensions[3].hidden = True
    for kind in ("xls", "ods", "xlsm"):
        clean, faulty = office.convert([EXAMPLE, saved(broken, tmp_path, "broken.xlsx")], kind)
        assert calculate(clean).figures == calculate(EXAMPLE).figures
        assert brief(validate(faulty)) == [("error-cell", "Gas!E25"), ("hidden-amounts", "Gas!C3")]


def test_other_formats_show_hidden_columns_and_read_an_amount_too_large_for_its_date_format(office, tmp_path):
    book = example()
    book["Gas"].column_dimensions["E"].hidden = True
    at(book["Gas"], "70", 2020).number_format = "dd/mm/yyyy"
    for kind in ("xls", "ods"):
        (path,) = office.convert([saved(book, tmp_path, "odd.xlsx")], kind)
        assert [sheet.hidden_columns for sheet in read_book(path).sheets if sheet.name == "Gas"] == [{4}]
        if kind == "xls":
            assert calculate(path).figures == calculate(EXAMPLE).figures


@pytest.mark.parametrize(
    "change",
    [
        lambda name, data: data.replace(b'<dimension ref="A1:M35"', b'<dimension ref="A1:B2"'),
        lambda name, data: data.replace(
            b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
            b"http://purl.oclc.org/ooxml/spreadsheetml/main",
        ).replace(
            b"http://schemas.openxmlformats.org/officeDocument/2006/rel",
            b"http://purl.oclc.org/ooxml/officeDocument/rel",
        ),
        lambda name, data: data.replace(
            b"</sheetData>", b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
        ),
    ],
    ids=["wrong dimension", "strict", "a far format"],
)
def test_odd_xlsx(tmp_path, change):
    assert calculate(repacked(tmp_path, change)).figures == calculate(EXAMPLE).figures


def test_public_odd_workbooks(reference):
    books = {path.name: read_book(path) for path in (reference / "spreadsheets").iterdir() if "pass" not in path.name}
    first = {name: book.sheets[0] for name, book in books.items()}
    assert all(any(sheet.rows) for sheet in first.values())
    assert [first[f"any_sheets.{kind}"].value(2, 1) for kind in ("xls", "xlsb", "ods")] == [6, 6, 6]
    assert [sheet.hidden for sheet in books["any_sheets.xlsb"].sheets] == [False, True, True]
    assert first["date_1904.xlsx"].value(0, 0).date() == date(2021, 1, 1)
    assert first["errors.xlsx"].value(0, 0) == Broken("#DIV/0!")
    assert first["missing-v-node-xlsx.xlsx"].value(1, 2) is NO_RESULT
    assert (first["strict_iso_paths.xlsx"].value(0, 0), first["empty_s_attribute.xlsx"].value(1, 0)) == ("Item", "John")
    assert first["merge_cells.xlsx"].heading(0, 1) == "Row Merge"
    with pytest.raises(WaccError, match="password-protected"):
        read_book(reference / "spreadsheets/pass_protected.xlsx")


def test_an_error_cell_in_xlsb(reference, tmp_path):
    # A number record (2, 12 bytes) becomes an error record (3) of the same length.
    def change(name, data):
        at_first = data.find(b"\x02\x0c\x00\x00\x00\x00") if name == "xl/worksheets/sheet1.bin" else -1
        return (
            data
            if at_first < 0
            else data[:at_first] + b"\x03" + data[at_first + 1 : at_first + 10] + b"\x17" + data[at_first + 11 :]
        )

    assert read_book(repacked(tmp_path, change, reference / "spreadsheets/any_sheets.xlsb")).sheets[0].value(
        0, 0
    ) == Broken("#REF!")


def test_a_placeholder_result_of_zero_is_not_believed(tmp_path):
    workbook = example()
    at(workbook["Electricity"], "70", 2020).value = "=1+2"
    path = saved(workbook, tmp_path)
    zeroed = repacked(
        tmp_path,
        lambda name, data: data.replace(b"</f><v></v>", b"</f><v>0</v>").replace(b"</f><v />", b"</f><v>0</v>"),
        path,
    )
    assert b"<v>0</v>" in parts_of(zeroed.read_bytes())[SHEET].partition(b"1+2")[2][:20]
    assert brief(validate(zeroed)) == brief(validate(path)) == [("formula-without-result", "Electricity!E25")]
    path.write_bytes(recalculated(path.read_bytes())[0])
    assert read_book(path).sheets[1].value(24, 4) == 3


def bombs(folder):
    far = book_of(Sheet=[[1]])
    far.active["XFD1000000"] = 1
    yield saved(far, folder, "far.xlsx")
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as package, package.open("xl/workbook.xml", "w") as part:
        for _ in range(limits.UNPACKED_BYTES // limits.MEGABYTE + 1):
            part.write(bytes(limits.MEGABYTE))
    repeated = (
        '<d xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0" '
        'xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0">'
        '<t:table t:name="a"><t:table-row t:number-rows-repeated="900000">'
        '<t:table-cell t:number-columns-repeated="9000" o:value-type="float" o:value="1"/></t:table-row></t:table></d>'
    )
    files = {
        "packed.xlsx": stream.getvalue(),
        "long.csv": b"1,2\n" * (limits.ROWS + 1),
        "large.csv": b"1" * (limits.FILE_BYTES + 1),
    }
    files["repeated.ods"] = packed({"mimetype": b"spreadsheet", "content.xml": repeated.encode()})
    for name, data in files.items():
        (folder / name).write_bytes(data)
        yield folder / name


def test_limits_refuse_within_a_memory_cap(tmp_path):
    if sys.platform != "linux":
        absent("a memory cap needs Linux")
    capped = "import resource; resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))"
    capped += "; from excel_bridge.cli import main; main()"
    for path in bombs(tmp_path):
        done = subprocess.run(
            [sys.executable, "-c", capped, "validate", path], capture_output=True, text=True, timeout=120
        )
        assert (done.returncode, "limit" in done.stderr) == (2, True), done.stderr


@pytest.mark.parametrize(
    "shown",
    [
        "#,##0.00 EUR",
        "General EUR",
        "#,##0.00 (EUR)",
        '#,##0.00 "EUR"',
        "0.00E+00",
        "0.00 USD",
        "0 D;0 C",
        "Standaard",
        "Général",
        "G/標準",
    ],
)
def test_an_amount_is_no_date_whatever_its_format(tmp_path, shown):
    workbook = example()
    cell = at(workbook["Gas"], "70", 2020)
    cell.value, cell.number_format = 1234.5, shown
    gas = next(sheet for sheet in read_book(saved(workbook, tmp_path)).sheets if sheet.name == "Gas")
    assert gas.value(cell.row - 1, cell.column - 1) == 1234.5


@pytest.mark.parametrize("shown", ["d/m/y", "jj/mm/aaaa", "dd/mm/20yy", "yyyy-mm-dd hh:mm:ss.000"])
def test_a_date_stays_one_beside_an_amount_with_a_unit(tmp_path, shown):
    workbook = Workbook()
    workbook.active.append([45291, 45291])
    workbook.active["A1"].number_format, workbook.active["B1"].number_format = shown, "0 kWh"
    assert read_book(saved(workbook, tmp_path)).sheets[0].rows == [[datetime(2023, 12, 31), 45291]]


def test_a_workbook_with_a_newer_kind_of_error_is_not_called_damaged(tmp_path):
    workbook = example()
    at(workbook["Gas"], "70", 2020).value = "#REF!"
    path = repacked(tmp_path, lambda _, data: data.replace(b"#REF!", b"#SPILL!"), saved(workbook, tmp_path))
    assert brief(validate(path)) == [("error-cell", "Gas!E25")]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("><v>1&#50;3</v>", 123),
        ("><v>&#45;5</v>", -5),
        ("><v>1<![CDATA[2]]>3</v>", 123),
        ("><v>1<!-- -->23</v>", 123),
        ('t="d"><v>2023-01-02T00:00:00Z</v>', datetime(2023, 1, 2)),
        ('t="s"><v/>', None),
        ('t="str"><v>012</v>', "012"),
        ("><v>1E+3</v>", 1000),
    ],
)
def test_a_value_as_other_programs_store_it(tmp_path, cell, value):
    workbook = Workbook()
    workbook.active.append([1, 2])
    written = f'<c r="A1" {cell}</c>'.encode()
    path = repacked(tmp_path, lambda _, xml: re.sub(rb'<c r="A1".*?</c>', written, xml), saved(workbook, tmp_path))
    assert read_book(path).sheets[0].rows == [[value, 2]]


@pytest.mark.parametrize("has_addresses", [True, False])
def test_percentages_are_known_by_their_format(tmp_path, has_addresses):
    workbook = Workbook()
    for column, shown in enumerate(["0%", "0.000%", '0.0"%"', "0.0\\%", "General", "0.00%"], 1):
        workbook.active.cell(1, column, 0.5 if column < 6 else None).number_format = shown
    path = saved(workbook, tmp_path)
    if not has_addresses:
        path = repacked(tmp_path, lambda _, xml: re.sub(rb'<c r="[A-Z]1"', b"<c", xml), path)
    assert read_book(path).sheets[0].percentages == {(0, 0), (0, 1)}
