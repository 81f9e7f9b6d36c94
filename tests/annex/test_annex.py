import json
import random
import re

import pytest
from openpyxl import load_workbook

from excel_bridge import InvalidSubmission, WaccError, calculate, list_decisions, write_annex
from excel_bridge.engine.formula import Notation
from excel_bridge.engine.text import LANGUAGES
from excel_bridge.engine.units import Unit
from excel_bridge.resources import TEMPLATES
from excel_bridge.texts import catalogue
from tests.support.office import all_cells, named
from tests.support.paths import DATA, EXAMPLE, ROOT, example_for
from tests.support.rates import OWN_RATES
from tests.support.submissions import book_of, example, saved

RATES = {"olo_7y": "2.85%", "olo_4y": "2.43%"}


@pytest.fixture(scope="module")
def annex(tmp_path_factory):
    return write_annex(EXAMPLE, tmp_path_factory.mktemp("annex") / "annex.xlsx", None, 2026, RATES)


def agrees(values, result):
    for name, value in result.figures.items():
        unit = result.calculation.model.figures[name].unit
        if unit is not Unit.DATE:
            assert named(values, name).value == pytest.approx(
                float(value), abs=0.001 if unit is Unit.AMOUNT else 1e-11
            ), name


def test_stored_values_are_the_expected_ones(annex):
    expected, values = (
        json.loads((DATA / "submission.expected.json").read_text())["figures"],
        load_workbook(annex.path, data_only=True),
    )
    assert {name: named(values, name).value for name in expected} == pytest.approx(expected, abs=0.001)
    assert "CHECK" not in [cell.value for cell in all_cells(values)]


def test_every_figure_has_a_name_and_only_inputs_hold_values(annex):
    workbook, calculation = load_workbook(annex.path), calculate(EXAMPLE, None, 2026, RATES).calculation
    assert set(workbook.defined_names) == set(annex.figures)
    for name in annex.figures:
        assert (named(workbook, name).data_type == "f") == bool(calculation.formula(calculation.model.figures[name]))


def test_changed_inputs_recalculate_to_the_engines_figures_ties_included(annex, office):
    chance = random.Random(1)
    changes = [
        {"gearing": 0.5, "peer_ols_snam": 0.42, "peer_ols_terna": 0.42},  # 0.735
        {"yield_belgium": 0.0088, "yield_germany": 0.0054},  # 0.795%
        {"yield_belgium": 0.001, "yield_germany": -0.0032},  # -0.005%
        {"gearing": 0.25, "peer_ols_snam": 0.42, "peer_ols_terna": 0.42},  # 0.525, through a third
        {"electricity_code_40_41_2021": 123456789.12, "gas_balance_tax_2020": -5, "exclude_negative_balances": 1},
        *(
            {
                "yield_belgium": chance.randrange(-50, 400, 2) / 1e4,
                "yield_germany": chance.randrange(-80, 300, 2) / 1e4,
                "gearing": chance.randrange(8, 14) / 20,
            }
            for _ in range(12)
        ),
    ]
    workbooks = [load_workbook(annex.path) for _ in changes]
    for workbook, change in zip(workbooks, changes, strict=True):
        for name, value in change.items():
            named(workbook, name).value = value
    for values, change in zip(office.recalculate(workbooks), changes, strict=True):
        agrees(values, calculate(EXAMPLE, None, 2026, RATES | change))


def test_the_live_checks_see_an_emptied_input(annex, office):
    workbook = load_workbook(annex.path)
    named(workbook, "gas_code_50_53_2020").value = None  # it held 0, so no result moves
    (values,) = office.recalculate([workbook])
    assert [row[1] for row in values["Basis and checks"].values if row[0] == "CHECK"] == [
        "Gas: Every input and step is a number"
    ]
    assert "CHECK" in [cell.value for cell in values["Summary"]["B"]]


def english_only(language):
    entries = [
        e
        for name in ("common", "codes", "figures", "sheets")
        for table in catalogue(name).values()
        for e in table.values()
    ]
    return {e[0] for e in entries if len(e[0]) > 5} - {e[LANGUAGES.index(language)] for e in entries}


@pytest.mark.parametrize("decision", list_decisions(), ids=lambda decision: decision.id)
def test_every_decision_and_language_recalculates_and_is_translated(decision, office, tmp_path):
    source, year, rates = example_for(decision.id), decision.years[-1], OWN_RATES[decision.id]
    annexes = [
        write_annex(source, tmp_path / f"{lang}.xlsx", None, year, rates, language=lang, sensitivity=lang == "fr")
        for lang in LANGUAGES
    ]
    on_forecast = {"ex-post-on-forecast"} if "olo_7y_ex_post" in rates else set()
    other_s = {"s-factor-differs"} if "s_factor" in annexes[0].figures else set()
    assert [{found.rule for found in annex.report.findings} for annex in annexes] == [on_forecast | other_s] * 3
    for language, values in zip(
        LANGUAGES, office.recalculate([load_workbook(annex.path) for annex in annexes]), strict=True
    ):
        agrees(values, calculate(source, None, year, rates))
        cells = all_cells(values)
        texts = {cell.value for cell in cells if isinstance(cell.value, str)} | set(values.sheetnames)
        assert not [cell for cell in cells if cell.data_type == "e"]
        assert not texts & {"CHECK", "NAKIJKEN", "À VÉRIFIER"} and not any("{{" in text for text in texts)
        if language != "en":
            assert not texts & english_only(language)
            assert not [text for text in texts if re.search(r"\b(table|formula|paragraph|chapter)s? \d", text)]


def test_an_optional_input_can_be_typed_into_the_annex(office, tmp_path):
    workbook = load_workbook(write_annex(example_for("brugel-2025-2029"), tmp_path / "a.xlsx").path)
    named(workbook, "irs_new_debt").value = 0.027
    assert named(office.recalculate([workbook])[0], "wacc").value == 0.0491


def test_an_allowance_without_its_rate_is_left_out_with_a_warning(tmp_path):
    annex = write_annex(EXAMPLE, tmp_path / "a.xlsx")
    assert [(found.rule, "olo_7y" in found.message()) for found in annex.report.findings] == [
        ("allowance-left-out", True)
    ]
    assert "gas_balance_allowance" not in load_workbook(annex.path).defined_names


def test_the_same_inputs_give_the_same_bytes(annex, tmp_path):
    assert write_annex(EXAMPLE, tmp_path / "again.xlsx", None, 2026, RATES).path.read_bytes() == annex.path.read_bytes()


def test_nothing_is_written_for_errors_or_when_the_engines_disagree(tmp_path, monkeypatch):
    with pytest.raises(InvalidSubmission):
        write_annex(ROOT / "workbooks/example-with-mistakes.xlsx", tmp_path / "a.xlsx")
    write = Notation.write
    monkeypatch.setattr(Notation, "write", lambda self, formula: write(self, formula).replace("MEDIAN", "AVERAGE"))
    with pytest.raises(WaccError, match=r"WACC!C\d+: .*asset_beta.*not written"):
        write_annex(EXAMPLE, tmp_path / "a.xlsx")
    assert list(tmp_path.iterdir()) == []


def test_a_house_template(tmp_path):
    house = book_of(
        Brief=[
            ["{{ operator }}: {{ wacc }}", "{{ electricity_capital_cost_2023 }}", "=wacc*2"],
            ["{% for activity in activities %}"],
            ["{% for year in years %}"],
            ["{{ activity }} {{ year }}", '{{ figure(activity, "capital_cost", year) }}'],
            ["{% endfor %}"],
            ["{% endfor %}"],
            ["{% if gas_balance_allowance is defined %}"],
            ["{{ gas_balance_allowance }}"],
            ["{% endif %}"],
            ["Total", "=SUM(B4)"],
        ]
    )
    house["Brief"]["B1"].number_format = '"€" #,##0'
    annex = write_annex(EXAMPLE, tmp_path / "a.xlsx", template=saved(house, tmp_path, "house.xlsx"), language="nl")
    cell, values = (
        load_workbook(annex.path)["Brief"]["B1"],
        list(load_workbook(annex.path, data_only=True)["Brief"].values),
    )
    assert (cell.value, cell.number_format) == ("=electricity_capital_cost_2023", '"€" #,##0')
    assert (values[0][0], values[0][2], values[10][0]) == ("Voorbeeldnet: 5,2%", 0.104, "Aardgas 2023")
    assert values[11][1] == pytest.approx(
        float(sum(annex.figures[f"total_capital_cost_{y}"] for y in range(2019, 2024)))
    )
    house["Brief"]["D1"] = "{{ gas_balance_allowance }}"
    with pytest.raises(WaccError, match=r"Brief!D1.*needs olo_4y_july"):
        write_annex(EXAMPLE, tmp_path / "b.xlsx", template=saved(house, tmp_path, "house.xlsx"))


def test_the_exported_template_works_after_another_program_saved_it(annex, office, tmp_path):
    (resaved,) = office.convert([TEMPLATES / "annex.xlsx"])
    own = write_annex(EXAMPLE, tmp_path / "a.xlsx", None, 2026, RATES, template=resaved)
    texts = [[cell.value for cell in all_cells(load_workbook(a.path, data_only=True))] for a in (own, annex)]
    assert texts[0] == texts[1]


def test_hostile_names_stay_text_and_a_folder_gives_a_sector(wacc, tmp_path):
    names, folder = ["=1+1", "{{ 7*7 }}", "../x", "../x"], tmp_path / "in"
    folder.mkdir()
    for number, name in enumerate(names):
        workbook = example()
        workbook["Identification"]["B1"] = name
        workbook["Identification"]["B1"].data_type = "s"
        saved(workbook, folder, f"{number}.xlsx")
    index = dict(zip(range(2019, 2024), (108.78, 109.59, 112.26, 123.03, 128.02), strict=True))
    ran = wacc("annex", folder, "-o", "out", "--json", *(f"--index={year}={value}" for year, value in index.items()))
    assert ran.status == 0 and sorted(path.name for path in tmp_path.iterdir()) == ["in", "out"]
    for name, made in zip(names, ran.json["annexes"], strict=True):
        assert (
            load_workbook(made["path"])["Summary"]["B4"].value,
            load_workbook(made["path"])["Summary"]["B4"].data_type,
        ) == (name, "s")
    sector, figures = load_workbook("out/sector.xlsx", data_only=True), ran.json["annexes"][0]["figures"]
    assert [cell.value for cell in sector["Gas"]["A"][4:8]] == names
    assert named(sector, "operator_2_gas_capital_cost_share_2021").value == pytest.approx(0.25)
    import numpy as np

    line = np.polyfit(list(index), [4 * figures[f"gas_capital_cost_{y}"] * index[2023] / index[y] for y in index], 1)
    assert named(sector, "gas_trend_2025").value == pytest.approx(np.polyval(line, 2025), abs=0.01)


def test_the_sector_takes_statbels_file_and_a_template_of_its_own(wacc, reference, tmp_path):
    rows = [
        ["{% for operator in operators %}"],
        ["{{ operator.name }}", '{{ figure(operator, "gas_capital_cost", 2023) }}'],
        ["{% endfor %}"],
    ]
    house = saved(book_of(Brief=rows), tmp_path, "house.xlsx")
    ran = wacc(
        "annex",
        EXAMPLE,
        example_for("vreg-2025-2028"),
        "-o",
        "out",
        "--cpi",
        reference / "statbel_cpi.xlsx",
        "--sector-template",
        house,
    )
    sector = load_workbook("out/sector.xlsx", data_only=True)
    assert (ran.status, sector["Brief"]["A2"].value) == (0, "Voorbeeldnet (fictional)")
    assert named(sector, "cpi_2023").value / named(sector, "cpi_2022").value == pytest.approx(
        1.041, abs=0.0006
    )  # Statbel: 4.1% in 2023


def test_pdf(wacc, office, tmp_path, monkeypatch):
    assert wacc("annex", example_for("acm-2017-2021"), "-o", "a.xlsx", "--pdf").status == 0
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    monkeypatch.setattr("excel_bridge.annex.office.find_libreoffice", lambda: None)
    ran = wacc("annex", EXAMPLE, "-o", "b.xlsx", "--pdf")
    assert (ran.status, "needs LibreOffice" in ran.err, (tmp_path / "b.xlsx").exists()) == (2, True, False)
