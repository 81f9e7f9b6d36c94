from decimal import Decimal

import pytest
from openpyxl import load_workbook

from excel_bridge import WaccError, rate, write_annex, write_template
from tests.support.office import named
from tests.support.submissions import at, saved

GENERIC = """rules = "capm"\nyears = [2030]\nprices = "{}"\ntax = "{}"
[inputs]
risk_free = "3%"\nmarket_premium = "5%"\nequity_beta = 0.8\ncost_of_debt = "4%"\ngearing = "60%"\ntax_rate = "25%"
"""
EXTENDS = 'extends = "vreg-2025-2028"\n'


def file(folder, text, name="own.toml", encoding="utf-8"):
    (folder / name).write_text(text, encoding=encoding)
    return folder / name


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_an_extension_changes_its_own_years_and_says_what_differs(tmp_path, encoding):
    path = file(tmp_path, EXTENDS + 'title = "Réponse"\n[inputs.gearing]\n2025 = "55%"\n', encoding=encoding)
    assert (rate(path).wacc, rate(path).status, rate(path).decision.title.fr) == (Decimal("0.054"), "user", "Réponse")
    assert rate(path).to_json()["changes"] == {"gearing": {"value": 0.55, "published": 0.6}}
    assert (rate(path, 2026).wacc, rate(path, 2026).status, rate(path, 2026).changes) == (
        Decimal("0.053"),
        "provisional",
        [],
    )


def test_files_chain_and_an_edit_is_seen(tmp_path):
    file(tmp_path, EXTENDS + '[inputs]\ngearing = "55%"\n', "base.toml")
    path = file(tmp_path, 'extends = "base.toml"\n[inputs]\ntax_rate = "20%"\n')
    assert (rate(path)["gearing"], rate(path)["tax_rate"]) == (Decimal("0.55"), Decimal("0.2"))
    file(tmp_path, EXTENDS + '[inputs]\ngearing = "50.0%"\n', "base.toml")
    assert rate(path)["gearing"] == Decimal("0.5")


@pytest.mark.parametrize(
    ("tax", "nominal"), [("pre-tax", 0.4 * 0.07 / 0.75 + 0.024), ("vanilla", 0.052), ("post-tax", 0.046)]
)
def test_generic_forms(tmp_path, tax, nominal):
    assert float(rate(file(tmp_path, GENERIC.format("nominal", tax))).wacc) == pytest.approx(nominal)
    real = file(tmp_path, GENERIC.format("real", tax) + 'inflation = "2%"\n[rounding]\nwacc = "0.1%"\n', "real.toml")
    assert float(rate(real).wacc) == round((1 + nominal) / 1.02 - 1, 3)


def test_a_generic_decision_goes_all_the_way_to_an_annex(tmp_path):
    workbook = load_workbook(
        write_template(file(tmp_path, GENERIC.format("nominal", "vanilla")), tmp_path / "blank.xlsx")
    )
    at(workbook["Gas"], "asset_base", 2030).value = 1000
    annex = write_annex(saved(workbook, tmp_path), tmp_path / "annex.xlsx", sensitivity=True)
    assert named(load_workbook(annex.path, data_only=True), "gas_capital_cost_2030").value == pytest.approx(52)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (EXTENDS + '[inputs]\ngearng = "5%"', "key inputs.gearng.*'gearing'"),
        (EXTENDS + "[inputs]\nrisk_free = 2.95", "key inputs.risk_free.*2.95%"),
        (EXTENDS + '[inputs.gearing]\n2031 = "5%"', "key inputs.gearing.2031"),
        (EXTENDS + '[inputs.gearing]\nsource = "x"', "key inputs.gearing.value"),
        (EXTENDS + "[inputs]\ngearing = 55%", "not valid TOML.*line 3"),
        (EXTENDS + "[input]", "key input:.*'inputs'"),
        (EXTENDS + "years = [2031]", "key years.*2025, 2026"),
        (EXTENDS + "format = 2", "key format"),
        ('extends = "own.toml"', "key extends.*itself"),
        ('extends = "vreg"', "key extends.*vreg-2025-2028"),
        ("years = [2030]", "key extends"),
        (GENERIC.format("nominal", "pretax"), "key tax.*'pre-tax'"),
        (GENERIC.format("nominal", "vanilla") + 'beta = "1"', "key inputs.beta"),
        (GENERIC.format("nominal", "vanilla") + 'asset_beta = "x"', "key inputs.asset_beta"),
        (GENERIC.format("nominal", "vanilla") + '[rounding]\nwacc = "0.25%"', "key rounding.wacc"),
    ],
)
def test_a_mistake_is_reported_with_its_key(tmp_path, text, words):
    with pytest.raises(WaccError, match=f"own.toml.*{words}"):
        rate(file(tmp_path, text))
