import json
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook
from openpyxl.chart import BarChart, Reference
from openpyxl.chart.data_source import NumData, NumVal
from openpyxl.workbook.defined_name import DefinedName

from excel_bridge import WaccError, fill, read, validate
from excel_bridge.submissions.readers.names import code_of, scale_in_title
from tests.support.packages import changed_parts, parts, values, with_macros
from tests.support.paths import DATA, EXAMPLE, ROOT
from tests.support.submissions import at, book_of, example, saved

MODEL, MAPPING = ROOT / "workbooks/reporting-model.xlsx", ROOT / "workbooks/reporting-model.toml"
SIGNED = ("balance_exogenous", "balance_volume", "balance_tax")


def mapping(folder, body, top=""):
    (folder / "m.toml").write_text(f'{top}\n[[sheets]]\nname = "S"\nactivity = "electricity"\n{body}', "utf-8")
    return folder / "m.toml"


def test_the_round_of_the_manual(wacc, tmp_path):
    ran = wacc("fill", MODEL, "--from", EXAMPLE, "--mapping", MAPPING, "--year", 2026, "-o", "filled.xlsx", "--json")
    book, source = values(tmp_path / "filled.xlsx"), example()["Electricity"]
    expected = json.loads((DATA / "submission.expected.json").read_text())["figures"]
    assert (book["Cover"]["B4"].value, book["Cover"]["B6"].value) == ("Voorbeeldnet", expected["wacc"])
    assert book["Balance"]["D15"].value == pytest.approx(-at(source, "10/15", 2023).value / 1000)
    assert book["Balance"]["D14"].value == pytest.approx(at(source, "20/58", 2023).value / 1000)
    assert book["Return"]["D6"].value == pytest.approx(float(expected["electricity_capital_cost_2023"]) / 1000)
    assert (book["Balance"]["D21"].value, book["Balance"]["D15"].number_format) == ("OK", "#,##0;-#,##0;0")
    assert [len(ran.json[key]) for key in ("written", "formulas", "missing", "notes")] == [51, 6, 0, 0]
    assert all("worksheets" in part for part in changed_parts(MODEL, tmp_path / "filled.xlsx"))
    assert validate("filled.xlsx", mapping=MAPPING, against=MODEL).findings == []
    again = fill(MODEL, "filled.xlsx", "again.xlsx", mapping=MAPPING)
    assert values(again.path)["Balance"]["D15"].value == pytest.approx(book["Balance"]["D15"].value)


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    cents=st.lists(st.integers(-(10**12), 10**12), min_size=6, max_size=6),
    rows=st.lists(st.integers(2, 40), min_size=3, max_size=3, unique=True),
    negated=st.sets(st.sampled_from(SIGNED)),
    unit=st.sampled_from(["EUR", "thousands of EUR", "millions of EUR"]),
)
def test_reading_gives_back_what_was_written(tmp_path, cents, rows, negated, unit):
    amounts = {(code, 2022 + n): Decimal(cents[2 * k + n]) / 100 for k, code in enumerate(SIGNED) for n in (0, 1)}
    table = [["Code", 2022, 2023], *([code, *(float(amounts[code, y]) for y in (2022, 2023))] for code in SIGNED)]
    source = saved(book_of(Identification=[["unit", "EUR"]], Electricity=table), tmp_path)
    places = ", ".join(f"{code} = {row}" for code, row in zip(SIGNED, rows, strict=True))
    layout = mapping(tmp_path, f"header_row = 1\nrows = {{ {places} }}\nnegate = {sorted(negated)}", f'unit = "{unit}"')
    model = saved(book_of(S=[["Item", 2023, "Note", 2022]]), tmp_path, "model.xlsx")
    filled = fill(model, source, tmp_path / "filled.xlsx", mapping=layout, force=True)
    assert {(own.code, own.year): own.amount for own in read(filled.path, mapping=layout).amounts} == amounts


def test_formulas_stay_and_what_has_no_value_is_listed(wacc, tmp_path):
    model = saved(book_of(S=[[None, 2023, 2031], [None, "=1+1", 55]]), tmp_path, "model.xlsx")
    layout = mapping(tmp_path, 'header_row = 1\nrows = { "21" = 2 }')
    ran = wacc("fill", model, "--from", EXAMPLE, "--mapping", layout, "-o", "a.xlsx")
    assert [cell.value for cell in load_workbook("a.xlsx")["S"][2]] == [None, "=1+1", 55]
    assert "formula:\nS!B2" in ran.out and "No value for:\nS!C2" in ran.out and "they held: S!C2" in ran.err


def test_names_and_claims_of_other_years_and_text(tmp_path):
    book, source = book_of(S=[[]]), example()
    source["Identification"]["B1"].value, source["Identification"]["B1"].data_type = "=1+1", "s"
    for name, cells in (
        ("WACC", "$A$1"),
        ("tariff_2027_gearing", "$A$2"),
        ("olo_7y", "$A$3"),
        ("gearing", "$F$1:$F$2"),
    ):
        book.defined_names[name] = DefinedName(name, attr_text=f"S!{cells}")
    layout = mapping(
        tmp_path, 'cells = { claimed_gearing = { 2026 = "B1" } }', 'operator = { sheet = "S", cell = "C1" }'
    )
    model = with_macros(saved(book, tmp_path, "model.xlsx"))
    with pytest.raises(WaccError, match=r"must end in \.xlsm"):
        fill(model, EXAMPLE, tmp_path / "a.xlsx", mapping=layout)
    filled = fill(
        model, saved(source, tmp_path), tmp_path / "a.xlsm", None, None, {"gearing@2026": "55%"}, mapping=layout
    )
    assert list(load_workbook(filled.path)["S"].values) == [(0.052, 0.55, "=1+1"), (0.6, None, None)]
    assert load_workbook(filled.path)["S"]["C1"].data_type == "s" and parts(filled.path)["xl/vbaProject.bin"]
    assert [entry.name for entry in filled.missing] == ["olo_7y"] and "gearing is not filled" in filled.notes[0]


def test_several_files_follow_from(wacc, tmp_path):
    for code in ("21", "28"):
        (tmp_path / f"{code}.csv").write_text(f"code;2023\n{code};{code}000\n")
    model = saved(book_of(S=[[None, 2023]]), tmp_path, "model.xlsx")
    layout = mapping(tmp_path, 'header_row = 1\nrows = { "21" = 2, "28" = 3 }', 'unit = "thousands of EUR"')
    wacc("fill", model, "--from", "21.csv", "28.csv", "--activity", "electricity", "--mapping", layout, "-o", "a.xlsx")
    assert [cell.value for cell in load_workbook("a.xlsx")["S"]["B"]] == [2023, 21, 28]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ('header_row = 1\nrows = { "21" = "Intangibles" }', "Intangibles"),
        ('header_row = 2\nrows = { "21" = 3 }', "holds no year"),
        ('header_row = 1\nrows = { "21" = 2, "28" = 2 }', "both 21 2023 and 28 2023"),
        ("", "no cell to fill"),
    ],
)
def test_a_mapping_that_does_not_fit_writes_nothing(wacc, tmp_path, body, words):
    model = saved(book_of(S=[[None, 2023]]), tmp_path, "model.xlsx")
    ran = wacc("fill", model, "--from", EXAMPLE, "--mapping", mapping(tmp_path, body), "-o", "a.xlsx")
    assert ran.status == 2 and words in ran.err and not (tmp_path / "a.xlsx").exists()


def test_files_with_errors_fill_nothing(wacc, tmp_path):
    faulty = ROOT / "workbooks/example-with-mistakes.xlsx"
    ran = wacc("fill", MODEL, "--from", faulty, "--mapping", MAPPING, "-o", "a.xlsx", "--json")
    assert (ran.status, ran.json["files"][0]["valid"], list(tmp_path.iterdir())) == (1, False, [])


def test_euros_never_go_into_a_model_that_speaks_of_thousands(tmp_path):
    model = saved(book_of(S=[["In thousands of EUR", 2023]]), tmp_path, "model.xlsx")
    layout = mapping(tmp_path, 'header_row = 1\nrows = { "21" = 2 }', 'unit = { sheet = "S", cell = "F1" }')
    with pytest.raises(WaccError, match=r"S!A1: It says .* in euros"):
        fill(model, EXAMPLE, tmp_path / "a.xlsx", mapping=layout)


TITLES = {
    1000: "Bedragen x € 1.000|(× 1.000)|in € 1.000|€ x 1000|in k€|EUR '000|in €000|Balans 2023 (€k)|in 1.000 euro"
    "|en milliers d'euros|Milliers d'euros|EUR thousand",
    10**6: "in € mln|in mln euro|x € 1.000.000|Tabel 3 (mln €)|en M€|€m|EUR million|Balans 2023 MEUR|in 1.000.000 EUR",
    10**9: "in miljarden euro",
    None: "Een boete van € 1.000|Leningen boven 5 mln euro|A loan of EUR 5 million|Tarief in €/m|t/m € 500|in euro"
    "|Keuring|A million thanks|in $ mln",
}


@pytest.mark.parametrize(("scale", "title"), [(scale, own) for scale in TITLES for own in TITLES[scale].split("|")])
def test_a_title_states_a_unit_and_a_sentence_does_not(scale, title):
    assert scale_in_title(title) == scale


def with_name(name, *rows):
    book = book_of(S=list(rows))
    book.defined_names[name] = DefinedName(name, attr_text="S!$B$2")
    return book


def test_amounts_are_not_written_under_a_title_in_another_unit(tmp_path):
    model = saved(with_name("electricity_rab_2023", ["in € mln"], [], [None, 2023]), tmp_path, "model.xlsx")
    with pytest.raises(WaccError, match="S!A1: It says 'in € mln', but the amounts would be in euros"):
        fill(model, EXAMPLE, tmp_path / "out.xlsx")
    layout = mapping(tmp_path, 'header_row = 3\nrows = { "21" = 4 }', 'unit = "kEUR"')
    with pytest.raises(WaccError, match="the mapping's unit is kEUR"):
        fill(model, EXAMPLE, tmp_path / "out.xlsx", mapping=layout)
    rates = saved(with_name("wacc", ["in € mln"]), tmp_path, "rates.xlsx")
    assert len(fill(rates, EXAMPLE, tmp_path / "out.xlsx").written) == 1


def test_a_chart_stores_the_new_values_and_a_named_cell_is_an_input(tmp_path):
    book, chart = with_name("tariff_2027_wacc", [None, 1], [None, 0.09], [None, "=B2*2"]), BarChart()
    chart.add_data(Reference(book["S"], 2, 1, 2, 3))
    chart.series[0].val.numRef.numCache = NumData(pt=[NumVal(n, v=old) for n, old in enumerate([1, 0.09, 0.18])])
    book["S"].add_chart(chart, "D1")
    model = saved(book, tmp_path, "model.xlsx")
    filled = fill(model, EXAMPLE, tmp_path / "out.xlsx")
    stored = load_workbook(filled.path)["S"]._charts[0].series[0].val.numRef.numCache.pt
    wacc = float(filled.written[0].value)
    assert [float(point.v) for point in stored] == pytest.approx([1, wacc, 2 * wacc]) and wacc != 0.09
    assert validate(filled.path, against=model).findings == []


def test_a_claim_on_no_figure_is_no_code():
    assert (code_of("claimed_wacc"), code_of("claimed_nonsense")) == ("claimed_wacc", None)
