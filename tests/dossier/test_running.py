import hashlib
import shutil
import unicodedata
from pathlib import Path

import pytest
from openpyxl import load_workbook

from excel_bridge import rate, run_dossier
from excel_bridge.dossier.options import in_dossier_terms
from excel_bridge.engine.messages import speaking, tr
from tests.support.dossiers import (
    EXPECTED,
    add_sheet,
    assert_expected,
    example_dossier,
    faults,
    figures_by_year,
)
from tests.support.office import all_cells
from tests.support.paths import DATA, EXAMPLE, ROOT
from tests.support.submissions import example

FORMS = {
    "nl": (
        ["Dossier", "Bestanden", "Parameters"],
        "decision:besluit years:jaren all:alle language:taal output:uitvoer format:formaat Role:Rol File:Bestand "
        "Activity:Activiteit Series:Reeks submission:rapportering ledger:proefbalans electricity:Elektriciteit "
        "Name:Naam All_years:Alle_jaren Source:Bron",
    ),
    "fr": (
        ["Dossier", "Fichiers", "Paramètres"],
        "decision:Décision years:Années all:toutes language:Langue output:Sortie Role:Rôle File:Fichier "
        "Activity:Activité Series:Série submission:déclaration ledger:balance electricity:électricité Name:Nom "
        "All_years:Toutes_les_années",
    ),
}


def one_year(workbook):
    workbook["Dossier"]["B2"] = 2025


def test_the_example_gives_its_four_years_and_a_record(wacc, tmp_path):
    path = example_dossier(tmp_path)
    before = {own: own.read_bytes() for own in path.parent.iterdir()}
    first, second = wacc("run", path, "--json"), wacc("run", path, "--json")
    assert_expected(figures_by_year(first))
    folder = Path(first.json["folder"])
    assert folder.parent == path.parent / "out" and second.json["folder"] != first.json["folder"]
    assert before == {own: own.read_bytes() for own in before}
    recorded = {cell.value for cell in all_cells(load_workbook(folder / "record.xlsx"))}
    used = [own for own in before if own.suffix == ".xlsx"] + [Path(first.json["annexes"][0]["path"])]
    assert {hashlib.sha256(own.read_bytes()).hexdigest() for own in used} <= recorded
    assert (folder / "findings.xlsx").is_file()
    assert float(rate(folder / "decision.toml", 2027)["olo_7y"]) == 0.0295
    assert any("Made up" in str(cell.value) for cell in all_cells(load_workbook(first.json["annexes"][0]["path"])))


@pytest.mark.parametrize("language", FORMS)
def test_its_dutch_and_french_forms(language, wacc, tmp_path):
    titles, pairs = FORMS[language]
    words = dict(pair.replace("_", " ").split(":") for pair in pairs.split())

    def translate(workbook):
        for cell in all_cells(workbook):
            cell.value = words.get(cell.value, cell.value)
        for sheet, title in zip(workbook, titles, strict=True):
            sheet.title = "x"
            sheet.title = title

    assert_expected(figures_by_year(wacc("run", example_dossier(tmp_path, translate), "--json")))


def test_a_new_dossier_that_libreoffice_filled_in_and_saved(wacc, office, tmp_path):
    path = example_dossier(tmp_path)
    assert wacc("dossier", "vreg-2025-2028", "--lang", "fr", "-o", path, "--force").status == 0
    workbook = load_workbook(path)
    files, parameters = workbook["Fichiers"], workbook["Paramètres"]
    files["B2"], files["B3"], files["C3"] = "items.xlsx", "proefbalans-*.xlsx", "Électricité"
    rows = {row[0].value: row for row in parameters.iter_rows(min_row=2, max_row=5)}  # the open rates come first
    rows["olo_4y"][3].value = "=2.43/100"
    for cell, value in zip(rows["olo_7y"][4:8], ("2,85%", 0.029, 0.0295, 0.03), strict=True):
        cell.value = value
    workbook.save(path)
    assert "enregistr" in faults(wacc("run", path, "--json"))[f"Paramètres!{rows['olo_4y'][3].coordinate}"]
    shutil.copy(office.convert([path])[0], path)
    assert_expected(figures_by_year(wacc("run", path, "--json")))


def test_the_demos_dossier_runs(wacc):
    assert wacc("demo", "--lang", "nl").status == 0
    assert_expected(figures_by_year(wacc("run", "wacc-demo/dossier/dossier.xlsx", "--json")))


def test_every_fault_is_named_at_its_cell_at_once(wacc, tmp_path):
    def spoil(workbook):
        head, files, parameters = workbook.worksheets
        head["B2"], head["B3"] = 2031, "Deutsch"
        head.append(["program", "calc.exe"])
        head.append(["pdf", "perhaps"])
        files["A3"], files["B4"], files["C5"] = "ledgr", "gone/2019.xlsx", "water"
        parameters["B2"], parameters["D3"], parameters["E3"] = 2.43, "#N/A", "=1+1"
        parameters.append(["gaering", 0.5])
        parameters.append([None, 0.5])
        parameters.append(["olo_7y", None, 0.04])
        add_sheet(
            workbook, "Accounts", ["Accounts", "Code"], ["2308", "surplus"], ["5-4", "22"], ["34", "certificates"]
        )
        add_sheet(workbook, "Settings", ["Key", "Value"], ["tolerances.sum", "much"], ["not-a-number", "off"], ["x", 1])
        add_sheet(workbook, "Mapping", ["Ledger", "Key", "Value"], ["*", "closing", 7], ["*", "yaer", 2023])

    path = example_dossier(tmp_path, spoil)
    ran = wacc("run", path, "--json")
    found = faults(ran)
    cells = {
        "Dossier": "B2 B3 A6 B7",
        "Files": "A3 B4 C5",
        "Parameters": "B2 D3 E3 A4 A5 C6",
        "Accounts": "B2 A3",
        "Settings": "B2 B3 B4",
        "Mapping": "C2 C3",
    }
    assert set(found) == {f"{sheet}!{cell}" for sheet, own in cells.items() for cell in own.split()}
    assert str(path.parent / "gone/2019.xlsx") in found["Files!B4"] and "gearing" in found["Parameters!A4"]
    links = [cell.hyperlink for cell in all_cells(load_workbook(ran.json["written"][0])) if cell.hyperlink]
    assert ("../../dossier.xlsx", "'Files'!B4") in {(own.target, own.location) for own in links}


def test_a_newer_format_is_refused_alone(wacc, tmp_path):
    def newer(workbook):
        workbook["Dossier"]["B5"], workbook["Files"]["A2"] = 2, "something new"

    assert list(faults(wacc("run", example_dossier(tmp_path, newer), "--json"))) == ["Dossier!B5"]


def test_paths_from_windows_and_from_a_mac(wacc, tmp_path):
    def move(workbook):
        one_year(workbook)
        files = workbook["Files"]
        files["B2"], files["B3"] = "Réseau\\ITEMS.xlsx", '"C:\\Users\\Zoë\\job\\proefbalans-2018.xlsx"'
        files["B4"], files["B5"] = ".\\proefbalans-2019.xlsx", "/Users/zoe/job/proefbalans-2020.xlsx"

    path = example_dossier(tmp_path, move)
    (folder := path.parent / unicodedata.normalize("NFD", "Réseau")).mkdir()
    shutil.move(path.parent / "items.xlsx", folder)
    ran = wacc("run", path, "--json")
    assert figures_by_year(ran)["2025"]["electricity_rab_2018"] == EXPECTED["2025"]["electricity_rab_2018"]
    assert [(own["severity"], own["cell"]) for own in ran.json["files"][-1]["findings"]] == [
        ("warning", "B3"),
        ("warning", "B5"),
    ]


def test_each_file_has_its_own_activity(wacc, tmp_path):
    def both(workbook):
        one_year(workbook)
        workbook["Dossier"].append(["operator", "=Ons net"])
        workbook["Dossier"]["B6"].data_type = "s"
        workbook["Files"].append(["ledger", "b/proefbalans-*.xlsx", "gas"])
        workbook["Files"].append(["submission", "b/items.xlsx", "gas"])

    path = example_dossier(tmp_path, both)
    items = shutil.copytree(DATA / "dossier", path.parent / "b") / "items.xlsx"
    assert "activity-differs" in wacc("run", path).out
    workbook = load_workbook(items)
    workbook["Electricity"].title = "Gas"
    workbook.save(items)
    ran = wacc("run", path, "--json")
    figures, expected = figures_by_year(ran)["2025"], EXPECTED["2025"]["electricity_rab_2023"]
    assert figures["gas_rab_2023"] == figures["electricity_rab_2023"] == expected
    assert ran.json["annexes"][0]["operator"] == "=Ons net"


def test_errors_in_the_amounts_give_findings_and_no_annex(wacc, tmp_path):
    path = example_dossier(tmp_path, lambda workbook: workbook["Files"].delete_rows(5))
    ran = wacc("run", path, "--json")
    assert ran.status == 1 and not ran.json["annexes"] and (Path(ran.json["folder"]) / "findings.xlsx").is_file()


def test_a_parameter_that_changes_a_published_figure_makes_the_result_the_users(tmp_path):
    path = example_dossier(tmp_path, lambda workbook: workbook["Parameters"].append(["wacc", None, None, "6%"]))
    (annex,) = run_dossier(path).annexes
    assert [own.status for own in annex.years.values()] == ["final", "user", "provisional", "provisional"]


def test_a_submission_has_no_say(wacc, tmp_path):
    workbook = example()
    add_sheet(workbook, "Dossier", ["decision", "vreg-2025-2028"], ["output", "elsewhere"])
    add_sheet(workbook, "Parameters", ["Name", "All years"], ["wacc", "9%"])
    workbook.save("own.xlsx")
    assert wacc("annex", "own.xlsx", "-o", "a.xlsx", "--json").json["annexes"][0]["figures"]["wacc"] == 0.052
    Path("way.toml").write_text('extends = "own.xlsx"')
    for name in ("own.xlsx", "way.toml"):
        workbook["Identification"]["B3"] = name
        workbook.save("own.xlsx")
        ran = wacc("annex", "own.xlsx", "-o", "b.xlsx", "--json")
        assert ran.status == 1 and "cannot name a dossier" in ran.out


def test_a_regulators_dossier_gives_the_sector(wacc, tmp_path):
    def as_regulator(workbook):
        one_year(workbook)
        workbook["Files"].delete_rows(2, 7)
        workbook["Files"].append(["submissions", "in"])

    path = example_dossier(tmp_path, as_regulator)
    (path.parent / "in").mkdir()
    for name in "ab":
        shutil.copy(EXAMPLE, path.parent / f"in/{name}.xlsx")
    ran = wacc("run", path, "--json")
    assert ran.status == 0 and len(ran.json["annexes"]) == 2 and Path(ran.json["sectors"][0]).is_file()


def test_the_operator_fills_a_model_and_the_regulator_compares_it(wacc, tmp_path):
    def as_operator(workbook):
        one_year(workbook)
        workbook["Files"].append(["model", "reporting-model.xlsx"])
        workbook["Files"].append(["mapping", "reporting-model.toml"])

    path = example_dossier(tmp_path, as_operator)
    for name in ("reporting-model.xlsx", "reporting-model.toml"):
        shutil.copy(ROOT / "workbooks" / name, path.parent)
    filled = load_workbook(wacc("run", path, "--json").json["filled"])
    assert filled["Return"]["D5"].value * 1000 == pytest.approx(EXPECTED["2025"]["electricity_rab_2023"])

    def as_regulator(workbook):
        one_year(workbook)
        workbook["Files"].delete_rows(2, 7)
        workbook["Files"].append(["submissions", "in"])
        workbook["Files"].append(["blank", "in/blank.xlsx"])

    path = example_dossier(tmp_path, as_regulator, "regulator")
    (folder := path.parent / "in").mkdir()
    workbook = example()
    for name, value in (("blank", "Checked"), ("a", "Checked"), ("b", "Changed")):
        workbook["Identification"]["E9"], workbook["Identification"]["F9"] = value, 5 + (name == "b")
        workbook.save(folder / f"{name}.xlsx")
    ran = wacc("run", path, "--json")
    assert [own["valid"] for own in ran.json["files"]] == [True, False] and len(ran.json["sectors"]) == 1
    assert "number-changed" in {own["rule"] for own in ran.json["files"][1]["findings"]}


def test_a_damaged_file_is_named_at_its_row(wacc, tmp_path):
    path = example_dossier(tmp_path)
    (path.parent / "proefbalans-2019.xlsx").write_bytes(b"PK\x03\x04 cut off")
    assert list(faults(wacc("run", path, "--json"))) == ["Files!B4"]


@pytest.mark.parametrize("role", ["template", "cpi", "blank", "model", "previous"])
def test_so_is_any_other_damaged_file(role, wacc, tmp_path):
    path = example_dossier(tmp_path, lambda workbook: workbook["Files"].append([role, "cut.xlsx"]))
    (path.parent / "cut.xlsx").write_bytes(b"PK\x03\x04 cut off")
    assert list(faults(wacc("run", path, "--json"))) == ["Files!B9"]


def test_an_open_rate_and_an_unknown_account_are_named_at_the_dossiers_cells(wacc, tmp_path):
    def change(workbook):
        workbook["Parameters"]["E3"] = None  # olo_7y in 2027
        add_sheet(workbook, "Accounts", ["Accounts", "Code"], ["2599", "capital_grants"])

    ran = wacc("run", example_dossier(tmp_path, change), "--json")
    cells = {own["rule"]: (own["file"], own["sheet"], own["cell"]) for own in ran.json["files"][0]["findings"]}
    assert cells["allowance-left-out"] == ("dossier.xlsx", "Parameters", "E3")
    assert cells["mapping-line-unused"] == ("dossier.xlsx", "Accounts", "A2")
    folder = Path(ran.json["folder"])
    links = [cell.hyperlink for cell in all_cells(load_workbook(folder / "findings.xlsx")) if cell.hyperlink]
    assert ("../../dossier.xlsx", "'Parameters'!E3") in {(own.target, own.location) for own in links}
    assert not (folder / "dossier-marked.xlsx").exists()


def test_a_run_names_cells_where_a_command_names_options(wacc, tmp_path):
    def change(workbook):
        workbook["Files"]["C3"] = None  # a ledger's activity
        workbook["Files"].append(["ledger", "proefbalans-2017.csv", "gas"])

    path = example_dossier(tmp_path, change)
    (path.parent / "proefbalans-2017.csv").write_text("Rekening;Saldo 2017\n230000;5\n100000;-5\n")
    ran = wacc("run", path, "--lang", "nl")
    assert "gebruik 'Activiteit' op het blad Bestanden" in ran.out and " --" not in ran.out


@pytest.mark.parametrize("language", ["en", "nl", "fr"])
@pytest.mark.parametrize(
    "english",
    [
        "The sector workbook has no trend: that needs --cpi FILE or --index YEAR=VALUE.",
        "The price index has no value for {absent}. Add --index {absent2}=VALUE.",
        "The values that you set do not hold for {years}. Add --year all to use them there too.",
        "The review needs the last day of the ECB programme. Add --set qe_end=YYYY-MM-DD.",
        "'{text}' can be read in two ways. Add --decimal . or --decimal , to say.",
        "Add --date-order dmy or --date-order mdy.",
        "LibreOffice could not make the PDF. Leave out --pdf and print from Excel.",
    ],
)
def test_no_option_is_left_in_any_language(english, language):
    with speaking(language):
        message = tr(english, absent="2024", absent2="2024", years="2026", text="1,234")
        assert "--" in message and "--" not in in_dossier_terms(message)


def test_an_amount_with_a_warning_still_reaches_the_model(wacc, tmp_path):
    Path("s.toml").write_text('[tolerances]\njump = "1%"')
    model, mapping = (ROOT / f"workbooks/reporting-model.{suffix}" for suffix in ("xlsx", "toml"))
    ran = wacc("fill", model, "--from", EXAMPLE, "--mapping", mapping, "--settings", "s.toml", "-o", "f.xlsx", "--json")
    assert "jump" in {own["rule"] for own in ran.json["files"][0]["findings"]}
    assert "Balance" not in str(ran.json["missing"])
