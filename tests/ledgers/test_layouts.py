"""Layouts and faults that the generator does not compose."""

import csv

import pytest
from openpyxl import Workbook

from excel_bridge import WaccError, read, validate
from tests.ledgers.small import ACCOUNTS, PLAIN, RUBRICS, errors, rows, rubrics, write
from tests.support.submissions import book_of, brief, example, saved

HEAD = "Rekening;Omschrijving;"
BODY = PLAIN.partition("\n")[2]


def sides(value):
    return f"{max(value, 0)};{max(-value, 0)}"


def usual_side(number):
    return -1 if str(number)[0] in "17" or number == 440000 else 1


SOUND = {
    "no headings": BODY,
    "each account positive on its usual side": HEAD
    + "Saldo\n"
    + rows(lambda n, t, o, c: f"{n};{t};{c * usual_side(n)}"),
    "credit column with a minus": HEAD + "Debet;Credit\n" + rows(lambda n, t, o, c: f"{n};{t};{max(c, 0)};{min(c, 0)}"),
    "turnover that holds the opening": HEAD
    + "Beginsaldo;Debet;Credit\n"
    + rows(lambda n, t, o, c: f"{n};{t};{o};{max(o, 0) + max(c - o, 0) + 7};{max(-o, 0) + max(o - c, 0) + 7}"),
    "sides over the kinds": ";;Debet;;Credit;\n"
    + HEAD
    + "Begin;Einde;Begin;Einde\n"
    + rows(lambda n, t, o, c: f"{n};{t};{max(o, 0)};{max(c, 0)};{max(-o, 0)};{max(-c, 0)}"),
    "dates as headings": HEAD
    + "Saldo 31/12/2022;Debet;Credit\n"
    + rows(lambda n, t, o, c: f"{n};{t};{o};{sides(c - o)}"),
    "budget and percent": HEAD + "Budget;Saldo;%\n" + rows(lambda n, t, o, c: f"{n};{t};{2 * c};{c};50"),
    "mark before the amount": HEAD + "D/C;Saldo\n" + rows(lambda n, t, o, c: f"{n};{t};{'DC'[c < 0]};{abs(c)}"),
    "the account's type beside a signed amount": HEAD
    + "D/C;Saldo\n"
    + rows(lambda n, t, o, c: f"{n};{t};{'DC'[usual_side(n) < 0]};{c}"),
    "number after the name": "Rekening;Saldo\n" + rows(lambda n, t, o, c: f"{t} ({n});{c}"),
    "row numbers and cost centre numbers": "Nr;Kpl;Rekening;Saldo\n"
    + "\n".join(f"{i};{4100 + i % 2};{n};{c}" for i, (n, _, _, c) in enumerate(ACCOUNTS, 1)),
    "a group's numbers beside the Belgian ones": "Group account;Local account;Balance\n"
    + "\n".join(f"{(8 + i % 2) * 100000 + i * 1100};{n};{c}" for i, (n, _, _, c) in enumerate(ACCOUNTS)),
    "cost centres under their account": "Rekening;Saldo\n"
    + rows(lambda n, t, o, c: f"{n} {t};\nNoord;{c - 9}\nZuid;9"),
    "a breakdown under each account": HEAD
    + "Saldo\n"
    + rows(lambda n, t, o, c: f"{n};{t};{c}\n;Noord;{c - 9}\n;Zuid;9"),
    "two equal cost centres": "Rekening;Kostenplaats;Saldo\n"
    + rows(lambda n, t, o, c: f"{n};A;{c / 2}\n{n};B;{c / 2}"),
    "movements by period": "Periode;Rekening;Bedrag\n" + rows(lambda n, t, o, c: f"0;{n};{o}\n12;{n};{c - o}"),
    "balances by period": "Periode;Rekening;Saldo\n" + rows(lambda n, t, o, c: f"6;{n};{(o + c) / 2}\n12;{n};{c}"),
    "segments": "Account;Balance\n" + rows(lambda n, t, o, c: f"01-000-{n}-0000;{c}"),
    "a pivot table of cost centres": "Row Labels;2010;2020;Grand Total\n"
    + rows(lambda n, t, o, c: f"{n};{c - 9};9;{c}"),
    "numbered cost centres in an outline": "Rijlabels;Saldo\n"
    + rows(lambda n, t, o, c: f"{n} {t};{c}\n1000 A;{c - 9}\n2000 B;9"),
    "balance sheet and result apart": ";;Resultaat;;Balans;\n"
    + HEAD
    + "Debet;Credit;Debet;Credit\n"
    + rows(lambda n, t, o, c: f"{n};{t};{sides(c * (n > 6e5))};{sides(c * (n < 6e5))}"),
    "another currency beside euros": HEAD + "Saldo USD;Saldo EUR\n" + rows(lambda n, t, o, c: f"{n};{t};{1.5 * c};{c}"),
    "class 0": PLAIN + "\n011000;Waarborgen;500\n010000;Waarborgen;-500",
    "class 0 without its zero": PLAIN + "\n21000;Waarborgen;500\n20000;Waarborgen;-500",
    "a supplier called Total": PLAIN.replace("Leveranciers", "Total Belgium"),
    "undistributed results without a number": PLAIN.replace("140000;Overgedragen winst", ";Niet-verdeelde winst"),
    "sides of the balance sheet as totals": PLAIN + "\n;Totaal activa;9205\n;Resultaat;490\n;Totaal passiva;9205",
    "rubrics as totals": PLAIN.replace("340000", "22/27;Materiële vaste activa;8520\n340000"),
    "groups at the end": PLAIN + "\n23;Installaties;8520\n70;Omzet;-1900\n1;Eigen vermogen;-8340",
}


@pytest.mark.parametrize("layout", SOUND)
def test_read_to_the_cent(tmp_path, layout):
    reading = read(write(tmp_path, "Saldibalans 2023", SOUND[layout]))
    assert (errors(reading), rubrics(reading)) == ([], RUBRICS)


def chart(*accounts):
    return HEAD + "Saldo\n" + "\n".join(f"{number};x;{amount}" for number, amount in accounts)


OPENED = HEAD + "Beginsaldo;Mutaties;Eindsaldo\n" + rows(lambda n, t, o, c: f"{n};{t};{o};{c - o};{c}")
FRENCH = chart(
    (101000, -5000),
    (164000, -3000),
    (215000, 12000),
    (281500, -3900),
    (401000, -400),
    (411000, 600),
    (512000, 200),
    (606000, 1000),
    (681000, 400),
    (706000, -1900),
)
DUTCH = chart(
    ("0200", 8000),
    ("0500", -5000),
    ("0700", -3000),
    (1100, 200),
    (1300, 700),
    (1600, -400),
    (4000, 1400),
    (8000, -1900),
)
REFUSED = {
    "ledger-movements-only": [
        HEAD + "Saldo\n" + rows(lambda n, t, o, c: f"{n};{t};{c - o}"),
        HEAD + "Beginsaldo;Mutaties;Eindsaldo\n" + rows(lambda n, t, o, c: f"{n};{t};0;{c - o};{c - o}"),
        PLAIN.replace("Saldo", "Mutaties"),
    ],
    "ledger-part-year": [
        HEAD + "Beginsaldo;Q1;Q2\n" + rows(lambda n, t, o, c: f"{n};{t};{o};{(c - o) / 4};{(c - o) * 3 / 4}"),
        HEAD
        + "Beginsaldo;Q1;Q2;Q3;Q4;Saldo\n"
        + rows(lambda n, t, o, c: f"{n};{t};{o};{(c - o) / 4};{(c - o) * 3 / 4};0;0;{c}"),
        PLAIN.replace("Saldo", "Saldo 30/06/2023"),
        "Periode;Rekening;Bedrag\n" + rows(lambda n, t, o, c: f"0;{n};{o}\n9;{n};{c - o}"),
    ],
    "ledger-chart-unknown": [
        FRENCH,
        DUTCH,
        chart(
            (1000, 200),
            (1500, 8000),
            (2000, -400),
            (2500, -3000),
            (3000, -4300),
            (4000, -1900),
            (5000, 900),
            (6000, 500),
        ),
        chart(
            ("0440", 8000),
            (1200, 700),
            (1800, 200),
            (2900, -5000),
            (3150, -3000),
            (3300, -400),
            (4400, -1900),
            (6020, 1400),
        ),
    ],
    "ledger-ambiguous": [
        HEAD + "Saldo A;Saldo B\n" + rows(lambda n, t, o, c, k=k: f"{n};{t};{c};{c * k}") for k in (2, 9)
    ],
    "ledger-no-closing": [HEAD + "Beginsaldo\n" + rows(lambda n, t, o, c: f"{n};{t};{o}")],
    "ledger-row-differs": [OPENED.replace("470;11470", "470;11570").replace("25;95", "25;-5")],
    "ledger-total-differs": [
        PLAIN.replace("230000", ";;-8440\n230000").replace("340000", ";;8620\n340000"),
        PLAIN.replace("340000", ";Totaal 23;8000\n340000"),
        HEAD + "Debet;Credit\n" + rows(lambda n, t, o, c: f"{n};{t};{sides(c)}") + "\n;Totaal;15000;15000",
    ],
    "ledger-row-unread": [PLAIN + "\nA1;Vreemd;50\n550100;Kas;0\nB2;Ook vreemd;-50"],
    "ledger-counted-twice": [
        f"{PLAIN}\n{BODY}",
        HEAD + "Saldo\n" + rows(lambda n, t, o, c: f"{n};{t};{c}\n{n};{t};{c}"),
    ],
    "ledger-several": [
        "CoCd;Rekening;Saldo\n" + rows(lambda n, t, o, c: f"BE01;{n};{c}\nBE02;{n};{3 * c}"),
        "Spolka;Rekening;Saldo\n" + rows(lambda n, t, o, c: f"1000;{n};{c}\n2000;{n};{3 * c}"),
        PLAIN + "\n" + rows(lambda n, t, o, c: f"{n};{t};{3 * c}"),
    ],
    "ledger-incomplete": [chart((610000, 90), (693000, 10), (700000, -100))],
    "ledger-revenue-unclear": [
        HEAD + "Beginsaldo;Mutaties;Eindsaldo\n" + rows(lambda n, t, o, c: f"{n};{t};{c};{c - o};{2 * c - o}")
    ],
    "trial-balance-differs": [PLAIN.rpartition("\n")[0], PLAIN.replace("11470", "")],
    "account-unknown": [
        PLAIN.replace("550000", "800000"),
        PLAIN.replace("140000;Overgedragen winst", "999999;Onbekend"),
    ],
    "error-cell": [PLAIN.replace("11470", "#REF!")],
    "text-cell": [OPENED.replace("11470", "zie bijlage")],
    "nothing-read": [chart((100000, 0), (230000, 0))],
    "unit-unknown": [PLAIN.replace("Saldo", "Saldo in USD")],
}


@pytest.mark.parametrize(("rule", "body"), [(r, b) for r, own in REFUSED.items() for b in own], ids=lambda v: v[:22])
def test_refused_by_its_rule(tmp_path, rule, body):
    reading = read(write(tmp_path, "Saldibalans 2023", body))
    assert (set(errors(reading)), reading.amounts) == ({rule}, [])
    assert all(found.message(language) for found in reading.report.findings for language in ("en", "nl", "fr"))


DOUBLED = {code: 2 * value for code, value in RUBRICS.items()}


@pytest.mark.parametrize(
    "body",
    [
        f"{PLAIN}\n\nSaldibalans 2022\n{HEAD}Saldo\n" + rows(lambda n, t, o, c: f"{n};{t};{2 * c}"),
        HEAD + "Vorig boekjaar;Boekjaar;Verschil\n" + rows(lambda n, t, o, c: f"{n};{t};{2 * c};{c};{-c}"),
        HEAD + "2023;2022;Verschil\n" + rows(lambda n, t, o, c: f"{n};{t};{c};{2 * c};{c}"),
        HEAD + "2022;2023;Eindtotaal\n" + rows(lambda n, t, o, c: f"{n};{t};{2 * c};{c};{3 * c}"),
        HEAD + "2022;2023;2024 F;LE 2025\n" + rows(lambda n, t, o, c: f"{n};{t};{2 * c};{c};{4 * c};{5 * c}"),
        HEAD + "Ist 2022;Ist 2023;Soll 2024\n" + rows(lambda n, t, o, c: f"{n};{t};{2 * c};{c};{4 * c}"),
        HEAD
        + "Debit 2023;Credit 2023;2022 Dr;2022 Cr\n"
        + rows(lambda n, t, o, c: f"{n};{t};{sides(c)};{sides(2 * c)}"),
        "Rok;Rekening;Saldo\n" + rows(lambda n, t, o, c: f"2022;{n};{2 * c}\n2023;{n};{c}"),
    ],
)
def test_two_years_stay_apart(tmp_path, body):
    reading = read(write(tmp_path, "Saldibalans 2023", body))
    assert (errors(reading), rubrics(reading), rubrics(reading, 2022)) == ([], RUBRICS, DOUBLED)
    assert {own.year for own in reading.amounts} == {2022, 2023}


@pytest.mark.parametrize("title", ["Openingsbalans 2023", "Saldibalans per 01/01/2023"])
def test_an_opening_balance_sheet_is_not_that_years_closing(tmp_path, title):
    body = HEAD + "Saldo\n" + rows(lambda n, t, o, c: f"{n};{t};{o}")
    assert errors(read(write(tmp_path, title, body))) == ["ledger-no-closing"]


@pytest.mark.parametrize(
    "body",
    [
        HEAD + "Elektriciteit;Aardgas;Totaal\n" + rows(lambda n, t, o, c: f"{n};{t};{c};{2 * c};{3 * c}"),
        "Segment;Rekening;Saldo\n" + rows(lambda n, t, o, c: f"Gas;{n};{2 * c}\nElektriciteit;{n};{c}"),
        f"Elektriciteit\n{PLAIN}\nAardgas\n" + rows(lambda n, t, o, c: f"{n};{t};{2 * c}"),
    ],
)
def test_two_activities_stay_apart(tmp_path, body):
    reading = read(write(tmp_path, "Saldibalans 2023", body))
    assert (errors(reading), rubrics(reading), rubrics(reading, activity="gas")) == ([], RUBRICS, DOUBLED)


def test_a_years_own_file_wins_over_a_comparative(tmp_path):
    later = write(tmp_path, "Saldibalans", HEAD + "2024;2023\n" + rows(lambda n, t, o, c: f"{n};{t};{c};{2 * c}"), "b")
    reading = read([later, write(tmp_path, "Saldibalans 2023", PLAIN)])
    assert rubrics(reading) == RUBRICS and reading.report.valid
    assert "comparative-differs" in dict(brief(reading.report))


def test_a_year_that_opens_elsewhere_is_a_warning(tmp_path):
    reading = read([write(tmp_path, "Saldibalans 2022", PLAIN, "a"), write(tmp_path, "Saldibalans 2023", OPENED, "b")])
    [found] = [own for own in reading.report.findings if own.rule == "ledger-opening-differs"]
    assert "8,400.00" in found.message() and "8,520.00" in found.message()


@pytest.mark.parametrize(("amount", "rubric"), [(40, "490/1"), (-40, "492/3")])
def test_a_suspense_account_counts_by_its_sign(tmp_path, amount, rubric):
    reading = read(write(tmp_path, "2023", PLAIN.replace("Bank;95", f"Bank;{95 - amount}\n499000;Wacht;{amount}")))
    assert rubrics(reading, codes=["490/1", "492/3"]) == {"490/1": 0, "492/3": 0} | {rubric: 40}
    assert any(found.rule == "suspense-account" and "40.00" in found.message() for found in reading.report.findings)


def test_an_association_and_capital_apart_from_premiums(tmp_path):
    body = PLAIN.replace("Kapitaal;-4000", "Fondsen;-3900\n110000;Premie;-100").replace("700100", "730000")
    expected = {"10/11": 4000, "10": 3900, "11": 100, "70": 1820, "73": 80, "70/76A": 1900}
    assert rubrics(read(write(tmp_path, "2023", body)), codes=expected) == expected


def test_another_files_thousands_do_not_scale_a_ledger(tmp_path):
    items = saved(
        book_of(Identification=[["unit", "thousands of EUR"]], Electricity=[["Code", 2023], ["certificates", 0.1]]),
        tmp_path,
    )
    assert errors(read([items, write(tmp_path, "2023", PLAIN)])) == ["ledger-unit-unclear"]
    reading = read([items, write(tmp_path, "Bedragen in EUR, 2023", PLAIN)])
    assert rubrics(reading, codes=["22/27", "certificates"]) == {"22/27": 8520, "certificates": 100}
    assert rubrics(read(write(tmp_path, "2023, in duizenden euro", PLAIN)))["22/27"] == 8_520_000


def grid(text):
    return list(csv.reader(text.splitlines(), delimiter=";"))


def test_a_sheet_that_is_passed_over_is_named(tmp_path):
    extra = {"Detail": grid(chart((230000, 5), (230800, 6), (230900, 7))), "Varia": [["a", 1.5], ["b", 2.5], ["c", 9]]}
    report = validate(saved(book_of(Balans=grid("2023, in EUR\n" + PLAIN), **extra, Nota=[["Niets", 2023]]), tmp_path))
    assert brief(report) == [("sheet-not-read", "Detail!A1"), ("sheet-not-read", "Varia!A1")]


def test_a_faulty_second_year_is_not_passed_over(tmp_path):
    sheets = {"2022": grid(PLAIN.rpartition("\n")[0]), "2023": grid(PLAIN)}
    assert brief(validate(saved(book_of(**sheets), tmp_path)), ["error"]) == [("trial-balance-differs", "2022!A1")]


def test_a_stored_submission_with_a_list_of_accounts_stays_valid(tmp_path):
    workbook = example()
    sheet = workbook.create_sheet("Detail")
    for row in grid(BODY.rpartition("\n")[0]):
        sheet.append(row)
    assert brief(validate(saved(workbook, tmp_path))) == [("sheet-not-read", "Detail!A1")]


def test_a_file_that_gives_nothing_is_never_valid(tmp_path):
    assert not validate(saved(book_of(Gas=[["Code", 2023], ["21", None]]), tmp_path)).valid
    with pytest.raises(WaccError, match=r"notes\.csv holds no submission"):
        validate([saved(example(), tmp_path), write(tmp_path, "Notes", "a;1\nb;2", "notes")])


def test_a_column_of_tiny_shares_is_not_tried_as_accounts(tmp_path):
    book = Workbook()
    for row in [["Rekening", "Omschrijving", "Saldo", "Koers"], *([n, t, c, 0.00005] for n, t, _, c in ACCOUNTS)]:
        book.active.append(row)
    book.save(tmp_path / "tb 2023.xlsx")
    assert rubrics(read(tmp_path / "tb 2023.xlsx")) == RUBRICS


def test_a_sum_that_fails_points_to_the_blank_amount(tmp_path):
    (found,) = read(write(tmp_path, "Boekjaar 2023", PLAIN.replace("Klanten;455", "Klanten;"))).report.findings[:1]
    assert (found.rule, [cell.address for cell in found.related]) == ("trial-balance-differs", ["C10"])
    assert found.message().endswith("Look first at the blank amounts: C10.")


def test_blanks_in_a_ledger_that_balances_are_listed(tmp_path):
    body = PLAIN.replace("400000;", "40;Vorderingen;\n400000;") + "\n740000;Andere;\n750000;Rente;0"
    reading = read(write(tmp_path, "Boekjaar 2023", body), activity="electricity")
    assert rubrics(reading) == RUBRICS
    assert [own.rpartition(": ")[2] for own in reading.notes() if "blank balance" in own] == ["rows 18."]


@pytest.mark.parametrize("counter", ["", "{};"])
def test_accounts_that_follow_one_another_are_no_row_numbers(tmp_path, counter):
    lines = [f"{number + n};{name};{closing * (n + 1)}" for number, name, _, closing in ACCOUNTS for n in range(20)]
    body = "\n".join(counter.format(row) + line for row, line in enumerate(lines, 1))
    reading = read(write(tmp_path, "Boekjaar 2023", body), activity="electricity")
    assert rubrics(reading) == {code: 210 * amount for code, amount in RUBRICS.items()}
