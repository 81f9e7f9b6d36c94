"""CSV whose quotes or commas would move or swallow amounts."""

import csv
import io
import random
from pathlib import Path

import pytest

from excel_bridge import WaccError, read
from excel_bridge.file_formats import delimited
from tests.ledgers.small import PLAIN, rows, write


@pytest.fixture(params=[0, 30_000], ids=["packed", "plain"])
def split(request, monkeypatch):
    monkeypatch.setattr(delimited, "_PACKED_FROM", request.param)
    return lambda text: list(delimited.split_delimited(Path("tb.csv"), text)[0].rows)


def test_rows_that_cancel_out_are_not_swallowed(tmp_path):
    lost = '\n410000;"Buizen;500\n489000;Borg;-500\n416000;Buizen 12";0'
    with pytest.raises(WaccError, match=r"tb\.csv, B17: A quotation mark on line 17 is not closed"):
        read(write(tmp_path, "Boekjaar 2023", PLAIN + lost))


@pytest.mark.parametrize("separator", ";,\t")
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("closing", ["Klanten", 'Klanten"', '"Klanten"'])
def test_a_stray_quote_is_named_where_it_opens(split, separator, end, closing):
    text = PLAIN.replace("Netten", '"Netten').replace("Klanten", closing)
    with pytest.raises(WaccError, match="B5: A quotation mark on line 5 "):
        split(text.replace(";", separator).replace("\n", end))


def test_also_where_it_swallows_more_than_a_cell_can_hold(split):
    text = PLAIN.replace("Kapitaal", '"two\nlines"').replace("Netten", '"Netten') + "\n550000;Bank;0" * 20_000
    with pytest.raises(WaccError, match="B5: A quotation mark on line 6 "):
        split(text)


@pytest.mark.parametrize("separator", ";,\t")
def test_cells_over_several_lines_are_kept(split, separator):
    chance, text = random.Random(1), io.StringIO()
    names = ["Bank", "Kerkstraat, 12\n1000 Brussel", "a;b\r\nc;d", 'Buizen 12"\nstaal', "zie\n2021, 2022, 2023", "x\n"]
    table = [["Rekening", "Naam\nkort", "Saldo\n2023"]]
    table += [[str(100000 + n), chance.choice(names), str(chance.randrange(9999))] for n in range(200)]
    csv.writer(text, delimiter=separator).writerows(table)
    assert split(text.getvalue()) == table


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("Rekening,Naam,Saldo\n" + rows(lambda n, name, _, closing: f"{n},{name},{closing},{n % 97:02}"), "D2"),
        ("Rekening,Naam,Saldo\n" + rows(lambda n, name, _, closing: f"{n},{name},{closing},00"), "D2"),
        ("Net, NV\ncode,2022,2023\n3,500,700\n22/27,100,5,200,25\n17,1.400,75,300", "D4"),
    ],
)
def test_amounts_cut_at_their_decimal_comma(split, text, cell):
    with pytest.raises(WaccError, match=f"{cell}: This row has more cells than there are headings"):
        split(text)


@pytest.mark.parametrize(
    ("heading", "rest"),
    [("Rekening,Naam,Saldo", ",12"), ("Rekening,Naam,Saldo", ","), ("Rekening,Naam,Saldo,Plaats", ",{}"),
     ("Rekening,Naam,Saldo", ".50,{}"), ("Net, NV", ",{}"), ("Boekjaar 2023", ",{}")],
)  # fmt: skip
def test_a_column_of_small_numbers_is_no_cut(split, heading, rest):
    body = rows(lambda n, name, _, closing: f"{n},{name},{closing}" + rest.format(n % 97))
    assert split(f"{heading}\n{body}")[1:] == [line.split(",") for line in body.splitlines()]
