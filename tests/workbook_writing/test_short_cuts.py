"""The two short cuts of the writer give what the libraries give."""

import io
import zipfile
from contextlib import suppress
from datetime import date
from xml.etree.ElementTree import canonicalize

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jinja2 import Environment, StrictUndefined
from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.writer.excel import ExcelWriter

from excel_bridge.workbook_writing.cells import Formula, SheetLink, place
from excel_bridge.workbook_writing.plain_placeholders import NotPlain, plain_text, plain_value
from excel_bridge.workbook_writing.sheet_data import QuickWriter

JINJA = Environment(undefined=StrictUndefined, keep_trailing_newline=True)
NAMES = {"a": "x", "zero": 0, "t": {"b": "", "c": {"d": 2}}, "pair": lambda a, b: [a, b], "true": "shadowed"}
SCOPE = {"a": "inner", "rows": []}
TERMS = st.sampled_from(["a", "zero", "rows", "t.b", "t.c.d", "t.absent", "absent", "true", "True", "1", '"q"', '""'])
FORMS = ("not {0}", "{0} or {1}", "{0} if {1} else {2}", "({0})", "[{0}, {1}]", "pair({0}, {1})", "{0} and {1}")
SHALLOW = TERMS | st.builds(str.format, st.sampled_from(FORMS), TERMS, TERMS, TERMS)
EXPRESSIONS = st.builds(str.format, st.sampled_from(FORMS), SHALLOW, SHALLOW, SHALLOW)


def plainly(source):
    return plain_value(source, SCOPE, NAMES)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(EXPRESSIONS, st.text("a {}#%-\r\n", max_size=4))
def test_a_plain_placeholder_gives_what_jinja_gives(source, words):
    text = f"{words}{{{{ {source} }}}}{words}"
    with suppress(NotPlain):
        assert plainly(source) == JINJA.compile_expression(source)(NAMES | SCOPE)
        assert plain_text(text, plainly) == JINJA.from_string(text).render(NAMES | SCOPE)


def test_only_look_ups_are_plain():
    assert plain_text('{{ a }}: {{ pair(t.c.d, t.b or "none") }}', plainly) == "inner: [2, 'none']"
    for source in ("absent", "true", "a.upper()", "pair.__globals__", "1 + 1", "a # b", "a|upper"):
        with pytest.raises(NotPlain):
            plainly(source)


VALUES = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(-(10**18), 10**18),
    st.floats(),
    st.text("a =<>&\"'\n\té€", max_size=5),
    st.sampled_from([date(2024, 2, 29), Formula('IF(A1<1,"&","")'), SheetLink("Sheet"), ">rows</sheetData>"]),
)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.dictionaries(st.tuples(st.integers(2, 6), st.integers(1, 30)), st.tuples(VALUES, st.booleans()), max_size=25))
def test_rows_are_written_as_openpyxl_writes_them(cells):
    def parts(writer):
        workbook, stream = Workbook(), io.BytesIO()
        sheet = workbook.active
        sheet["A1"], sheet["B1"].comment = ArrayFormula("A1", "=SUM(C2:C3)"), Comment("note", "us")
        sheet.row_dimensions[3].height, sheet.row_dimensions[9].hidden = 12.25, True
        for at, (value, is_bold) in cells.items():
            place(sheet.cell(*at), value)
            if is_bold:
                sheet.cell(*at).font = Font(bold=True)
        writer(workbook, zipfile.ZipFile(stream, "w")).save()
        package = zipfile.ZipFile(stream)
        return {name: canonicalize(package.read(name).decode()) for name in package.namelist() if name[:2] == "xl"}

    assert parts(QuickWriter) == parts(ExcelWriter)
