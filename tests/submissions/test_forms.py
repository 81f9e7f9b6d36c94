"""However a valid submission is written, it gives the same amounts."""

import csv
import random
from datetime import datetime
from decimal import Decimal

import pytest
from openpyxl import Workbook
from openpyxl.chart import BarChart, Reference
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from excel_bridge import validate
from excel_bridge.submissions.reading import read_submission
from tests.support.submissions import book_of, brief, example, saved

WORDS = [
    ("Identification", "operator", "unit", "thousands of EUR", "Code", "Description", "Electricity"),
    ("Identificatie", "Netbeheerder", "Eenheid", "duizenden EUR", "CODE ", "Omschrijving", "ELEKTRICITEIT"),
    ("identification", "Gestionnaire de réseau", "Unité", "milliers d'euros", "Rubrique", "Libellé", "Électricité"),
]
YEARS = [int, str, float, "Boekjaar {}".format, "31/12/{}".format, "FY{}".format, lambda year: datetime(year, 12, 31)]
DATE_CODES = {
    "10/15": [datetime(2024, 10, 15), datetime(2015, 10, 1), "15-okt"],
    "10/49": [datetime(1949, 10, 1), "Oct-49"],
}
HEAD, *ROWS = example()["Electricity"].values
EXPECTED = {
    (row[0], y): Decimal(str(v)) for row in ROWS for y, v in zip(HEAD[2:], row[2:], strict=True) if v is not None
}


def random_table(chance, words, scale, as_text):
    group, mark = chance.choice([(".", ","), (",", "."), ("\u00a0", ","), ("", ","), ("", ".")])
    negative, currency = chance.choice(["-{}", "({})", "{}-"]), chance.choice(["{}", "€ {}", "{} EUR"])

    def amount(value):
        if value is None:
            return None
        value = Decimal(str(value)) / scale
        if not as_text and chance.random() < 0.7:
            return float(value)
        digits = f"{abs(value):,.{5 if scale > 1 else 2}f}".translate({ord(","): group, ord("."): mark})
        return currency.format(negative.format(digits) if value < 0 else digits) if value else "-"

    def code(text):
        forms = [text, f" {text.upper()} ", text.replace("_", " ").replace("/", " / "), *DATE_CODES.get(text, [])]
        return chance.choice([*forms, int(text)] if text.isdigit() else forms)

    order, year = chance.sample(range(2, len(HEAD)), len(HEAD) - 2), chance.choice(YEARS)
    table = [[words[4], words[5], None, *(year(HEAD[n]) for n in order)]]
    for row in chance.sample(ROWS, len(ROWS)):
        table += [[code(row[0]), row[1], None, *(amount(row[n]) for n in order)]] + [[]] * (chance.random() < 0.1)
    titles = [["Rapportering 2024"], [], ["Opgesteld door de dienst financiën"]][: chance.randrange(4)]
    margin = [None] * chance.randrange(3)
    return [margin + row for row in (*titles, *table, [], ["Bron: boekhouding"])], len(titles), len(margin)


def write_random(seed, folder):
    chance = random.Random(seed)
    words, scale, is_csv = chance.choice(WORDS), chance.choice([1, 1, 1000]), seed % 3 == 0
    rows, top, left = random_table(chance, words, scale, is_csv)
    stated = [[words[1], "Voorbeeldnet"], [words[2], words[3] if scale > 1 else "EUR"], ["decision", "VREG-2025-2028"]]
    if is_csv:
        path = folder / f"{words[6]}.csv"
        with path.open("w", encoding=chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]), newline="") as file:
            csv.writer(file, delimiter=chance.choice(",;\t")).writerows(stated + rows)
        return path
    workbook = Workbook()
    workbook.active.append(["Notes", 2023])
    workbook.epoch = chance.choice([workbook.epoch, CALENDAR_MAC_1904])
    identification, sheet = workbook.create_sheet(words[0]), workbook.create_sheet(words[6])
    if chance.random() < 0.4:  # a heading merged over the years, with the code's heading merged downwards
        rows[top : top + 1] = [[*rows[top][: left + 3], "Boekjaren"], [None] * (left + 3) + rows[top][left + 3 :]]
    for target, lines in ((identification, stated), (sheet, rows)):
        for line in lines:
            target.append(line)
    if "Boekjaren" in rows[top]:
        sheet.merge_cells(None, top + 1, left + 4, top + 1, left + 14)
        sheet.merge_cells(None, top + 1, left + 1, top + 2, left + 1)
    chart = BarChart()
    chart.add_data(Reference(sheet, 4, 5, 4, 9))
    workbook.create_chartsheet().add_chart(chart)
    return saved(workbook, folder)


@pytest.mark.parametrize("seed", range(90))
def test_random_mixes_of_forms_read_the_same(seed, tmp_path):
    path = write_random(seed, tmp_path)
    assert read_submission([path]).accounts["electricity"].values() == EXPECTED
    assert brief(validate(path)) == []


def small(tmp_path, *values, title=(), unit="EUR"):
    rows = [*title, ["Code", 2023], *([code, value] for code, value in zip(("70", "74"), values, strict=False))]
    return saved(book_of(Identification=[["unit", unit]], Gas=rows), tmp_path)


def test_the_table_decides_the_decimal_mark(tmp_path):
    def read(*values):
        return list(read_submission([small(tmp_path, *values)]).accounts["gas"].values().values())

    assert read("1.234", "5,50") == [1234, Decimal("5.5")]
    assert read("1.234", "31.24") == [Decimal("1.234"), Decimal("31.24")]
    assert read("1.234.567,00", "31.24") == [1234567, Decimal("31.24")]
    assert read(1.234, "5,50") == [Decimal("1.234"), Decimal("5.5")]
    assert brief(validate(small(tmp_path, "1.234", 5.5))) == [("ambiguous-number", "Gas!B2")]


def test_a_unit_in_the_title_counts_and_must_agree(tmp_path):
    title = [["Bedragen in duizenden euro"]]
    assert read_submission([small(tmp_path, 2, title=title, unit=None)]).accounts["gas"].values() == {
        ("70", 2023): 2000
    }
    assert brief(validate(small(tmp_path, 2, title=title))) == [("unit-conflict", "Gas!A1")]
    assert brief(validate(small(tmp_path, 2, unit="USD"))) == [("unit-unknown", "Identification!B1")]


def test_a_differing_copy_of_a_sheet_is_passed_over_with_a_warning(tmp_path):
    workbook = example()
    workbook.copy_worksheet(workbook["Electricity"])["C2"] = 5
    workbook.move_sheet("Electricity Copy", -3)
    path = saved(workbook, tmp_path)
    assert brief(validate(path)) == [("sheet-ignored", "Electricity Copy!A1")]
    assert read_submission([path]).accounts["electricity"].values() == EXPECTED


def test_a_missing_subtotal_is_the_sum_of_its_parts(tmp_path):
    workbook = example()
    workbook["Electricity"].delete_rows(4)
    assert brief(validate(saved(workbook, tmp_path))) == []
    from excel_bridge import calculate

    assert calculate(saved(workbook, tmp_path))["electricity_code_22_27_2023"] == EXPECTED["22/27", 2023]
