"""Among many round amounts, sums agree by chance. That is no total, and must not hide a real one."""

import random
from itertools import groupby

import pytest

from excel_bridge import read
from tests.ledgers.small import errors, rubrics, write

GROUPS = (22, 23, 40, 17, 44, 10)


def _entries(seed, count, accounts, largest):
    """The groups take turns, so that the running sum stays near zero. One number in a hundred ends in 99."""
    chance = random.Random(seed)
    entries = [
        (f"{GROUPS[n % 6]}{n // 6 % accounts:04}", 1000 * chance.randint(1, largest) * (1 if n % 6 < 3 else -1))
        for n in range(count)
    ]
    return [*entries, ("550000", -sum(amount for _, amount in entries))]


def _read(folder, lines, entries):
    """The errors, and whether the fixed assets are those of the entries."""
    body = "\n".join(["Rekening;Saldo", *(f"{number};{amount}" for number, amount in lines)])
    reading = read(write(folder, "Saldibalans 2023", body))
    expected = sum(amount for number, amount in entries if number[0] == "2")
    return errors(reading), rubrics(reading).get("22/27") == expected


@pytest.mark.parametrize("largest", [20, 1000])
@pytest.mark.parametrize("accounts", [50, 9000])
@pytest.mark.parametrize("arrange", [list, sorted])
def test_a_sound_ledger_is_read(tmp_path, arrange, accounts, largest):
    for seed in range(2):
        entries = arrange(_entries(seed, 42_000, accounts, largest))
        assert _read(tmp_path, entries, entries) == ([], True), seed


@pytest.mark.parametrize(("count", "accounts"), [(300, 20), (2400, 9000)])
def test_chance_takes_no_accounts_out_of_a_short_ledger(tmp_path, count, accounts):
    """Even where they add up to zero, so that the rest does too."""
    for seed in range(4):
        entries = sorted(_entries(seed, count, accounts, 20))
        assert _read(tmp_path, entries, entries) == ([], True), seed


def _with_totals(digits, ending):
    """Each group ends in a total that no word marks. Accounts end in 1 to 8."""
    entries = sorted(own for own in _entries(0, 12_000, 9000, 20)[:-1] if own[0][-1] not in "09")
    entries.append(("550001", -sum(amount for _, amount in entries)))
    lines = []
    for stem, members in groupby(entries, lambda own: own[0][:digits]):
        own = list(members)
        lines += [*own, (stem.ljust(6, ending) if ending else stem, sum(amount for _, amount in own))]
    return lines, entries


@pytest.mark.parametrize(("digits", "ending"), [(2, "9"), (4, "9"), (2, ""), (5, "")])
def test_totals_that_their_number_marks_are_left_out(tmp_path, digits, ending):
    assert _read(tmp_path, *_with_totals(digits, ending)) == ([], True)


@pytest.mark.parametrize("digits", [2, 3, 4, 5])
def test_totals_that_nothing_marks_are_never_counted(tmp_path, digits):
    assert _read(tmp_path, *_with_totals(digits, "0")) in (([], True), (["ledger-counted-twice"], False))


SHORT = [("101000", -600), ("102000", -400), ("221000", 700), ("222000", 300), ("400000", 250), ("440000", -250)]


def test_one_unmarked_total_in_a_short_ledger_is_left_out(tmp_path):
    assert _read(tmp_path, [*SHORT[:4], ("220000", 1000), *SHORT[4:]], SHORT) == ([], True)


@pytest.mark.parametrize("ending", ["0000", "9888", "1000"])
@pytest.mark.parametrize("shift", [0, 2])
def test_two_unmarked_totals_that_cancel_are_never_counted(tmp_path, ending, shift):
    lines = list(SHORT)
    lines.insert(2 + shift, (f"22{ending}", 1000))
    lines.insert(shift, (f"10{ending}", -1000))
    allowed = [([], True)] if ending == "0000" else [([], True), (["ledger-counted-twice"], False)]
    assert _read(tmp_path, lines, SHORT) in allowed


@pytest.mark.parametrize("copies", [2, 3])
def test_a_copy_is_refused(tmp_path, copies):
    entries = _entries(0, 12_000, 50, 20)
    assert _read(tmp_path, entries * copies, entries) == (["ledger-counted-twice"], False)


def test_a_second_ledger_is_refused(tmp_path):
    one, other = (_entries(seed, 600, 9000, 20) for seed in range(2))
    assert _read(tmp_path, one + other, one) == (["ledger-several"], False)
