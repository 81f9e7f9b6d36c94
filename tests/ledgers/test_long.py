"""A long ledger is kept and added up in another way than a short one. Nothing else may differ."""

import csv
import io
import pickle
import random
import subprocess
import sys
from contextlib import suppress
from decimal import Decimal
from operator import sub
from pathlib import Path

import pytest

from excel_bridge import read
from excel_bridge.file_formats import delimited
from excel_bridge.file_formats.packed import PackedSheet
from excel_bridge.file_formats.packing import Irregular, pack_lines, pack_rows
from excel_bridge.submissions.ledgers import vectors
from excel_bridge.submissions.ledgers.account_column import accounts_in
from excel_bridge.submissions.ledgers.cells import amount_in
from excel_bridge.submissions.ledgers.steps import in_steps
from tests.ledgers.generator import generate
from tests.ledgers.small import PLAIN, write
from tests.ledgers.test_generated import edit_a_row, lose_a_number, paste_twice


def _plain(found):
    return [_plain(own) for own in found] if hasattr(found, "__len__") else found


@pytest.mark.parametrize("largest", [3, 10**12, 2**54, 2**62, 10**25])
def test_numpy_gives_what_lists_give_even_past_64_bits(monkeypatch, largest):
    chance = random.Random(largest)
    for size in (0, 1, 2, 40, 700):
        one, other = ([chance.randint(-largest // 9, largest) for _ in range(size)] for _ in range(2))
        keys = [chance.randrange(5) for _ in range(size)]
        lines, others = (sorted(chance.sample(range(size), size // 2)) for _ in range(2))
        calls = [
            ("each", sub, one, other), ("take", one, lines), ("select", one, keys), ("having", lines, keys),
            ("where", lines, lambda a, b: (2 * a > b) | (a < 0), one, other), ("total", one), ("running", one),
            ("sums_by", keys, one, 6), ("counts_by", keys, 6), ("order", one), ("distinct", one), ("distinct", keys),
            ("count_distinct", one), ("without", lines, others), ("merged", lines, others), ("run_starts", keys),
            ("grouped", range(size), keys), ("products", one, other), ("highest", one), ("ranked", one),
            ("ranked", keys), ("rising", one), ("replaced", keys, lines, one[: len(lines)]),
        ]  # fmt: skip
        for name, *arguments in calls:
            found = []
            for long in (1, 10**9):
                monkeypatch.setattr(vectors, "LONG", long)
                found.append(_plain(getattr(vectors, name)(*arguments)))
            assert found[0] == found[1], (name, size)


def test_a_packed_sheet_holds_what_the_file_holds(monkeypatch):
    monkeypatch.setattr(delimited, "_PACKED_FROM", 0)
    monkeypatch.setattr(delimited, "_SAMPLE_CHARACTERS", 500)
    chance, text = random.Random(1), io.StringIO()
    cells = ["", "é ", "1,5", 'a"b', "two\r\nlines", "x;y"]
    rows = [chance.choices(cells, k=chance.choice([0, 3, 4, 4, 4] * 9 + [300])) for _ in range(400)]
    csv.writer(text, delimiter=";").writerows(rows)
    sheet, _ = delimited.split_delimited(Path("a.csv"), "sep=;\r\n" + text.getvalue())
    rows.insert(0, [])
    assert isinstance(sheet, PackedSheet) and list(sheet.rows) == sheet.rows[:] == rows
    for wanted in (range(70, 333), sorted(chance.sample(range(401), 90))):
        for column in (0, 3, 5, 299):
            expected = [rows[row][column] if column < len(rows[row]) else None for row in wanted]
            found = sheet.column(column, wanted)
            assert list(found) == [found[n] for n in range(len(found))] == expected
            assert list(sheet.texts(column, wanted)) == [(own or "").strip() for own in expected]


def _packed(cells):
    return PackedSheet("a.csv", "a", pack_rows(["x", cell] for cell in cells)).column(1, range(len(cells)))


@pytest.mark.parametrize("separator", ";\t")
def test_lines_are_packed_as_the_csv_module_splits_them(separator):
    chance, regular = random.Random(1), 0
    pieces = ["a", "é", " ", "  ", separator, separator, "\n", "\r\n", "\r", '"', '""', '"a b"', f'"{separator}\r\n"']
    for _ in range(5000):
        text = "".join(chance.choices(pieces, k=chance.randrange(1, 9)))
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=separator != "\t")
        with suppress(Irregular):
            assert list(pack_lines([text], separator)) == list(pack_rows(rows)), text
            regular += 1
    assert regular > 1500


@pytest.mark.parametrize("segments", [[], [f"01-{n % 7}30000-00 Net" for n in range(60_000)]])
def test_accounts_read_in_bulk_are_those_read_one_by_one(segments):
    chance = random.Random(1)
    pieces = ["0", "22", "2023", "230000", "1234567890123", *".,-/ []()':|%–€à", " - ", "to", "t/m", "e", "Net", "été"]
    cells = segments + ["".join(chance.choices(pieces, k=chance.randrange(7))) for _ in range(40_000)]
    expected, found = accounts_in(cells).numbers, accounts_in(_packed(cells)).numbers
    assert [(cell, own) for cell, own, other in zip(cells, found, expected, strict=True) if own != other] == []
    assert not segments or found[3] == "330000"
    coded = found.coded()
    assert list(coded) == list(expected) and list(coded.distinct) == sorted(set(expected))


@pytest.mark.parametrize("mark", [".", ",", None])
def test_amounts_read_in_bulk_are_those_read_one_by_one(mark):
    chance = random.Random(1)
    pieces = ["0", "7", "12", "123", "045", "9999999", ".", ",", " ", "-", ".123", ",456", " 789", ".05", ",99", "\n"]
    pieces += ["(", ")", "€", "\u00a0", "e", "D", " Cr", "2023", "#"]
    cells = ["".join(chance.choices(pieces, k=chance.randrange(6))) for _ in range(40_000)]
    for column in (cells, _packed(cells)):
        steps, problems = in_steps(column, mark, 7)
        for line, cell in enumerate(column):
            number = amount_in(cell, mark)
            expected = (round(number * 10**7), None) if isinstance(number, Decimal) else (0, number)
            assert (steps[line], problems.get(line)) == expected, cell


def _all_of(path):
    reading = read(path)
    cells = [list(own.cells) for accounts in reading.submission.accounts.values() for own in accounts.amounts.values()]
    return reading.to_json(), cells


@pytest.mark.parametrize("change", [None, edit_a_row, lose_a_number, paste_twice])
def test_any_ledger_reads_the_same_as_a_long_one(tmp_path, monkeypatch, change):
    for seed in range(10):
        path = generate(seed, tmp_path, change, form="csv").path
        short = _all_of(path)
        with monkeypatch.context() as patch:
            patch.setattr(vectors, "LONG", 1)
            patch.setattr(delimited, "_PACKED_FROM", 0)
            assert _all_of(path) == short, seed


def test_a_long_ledger_gives_its_sums_and_their_cells(tmp_path):
    count = vectors.LONG + 1
    lines = [f"23{n % 700:04};Net;{n + 1},25" for n in range(count)]
    assets = Decimal(count * (count + 1) // 2) + count * Decimal("0.25")
    body = "\n".join(["Rekening;Naam;Saldo", *lines, f"100000;Kapitaal;-{assets}".replace(".", ",")])
    amount = read(write(tmp_path, "Saldibalans 2023", body)).submission.accounts["electricity"].amounts["22/27", 2023]
    assert amount.value == assets and amount.cells[0].address == "C3"
    assert {cell.row for cell in pickle.loads(pickle.dumps(amount)).cells} == set(range(2, count + 2))


def test_a_short_ledger_needs_no_numpy(tmp_path):
    code = "import sys, excel_bridge; print(excel_bridge.read(sys.argv[1]).report.valid, 'numpy' in sys.modules)"
    command = [sys.executable, "-c", code, write(tmp_path, "Saldibalans 2023", PLAIN)]
    assert subprocess.run(command, capture_output=True, text=True).stdout.split() == ["True", "False"]
