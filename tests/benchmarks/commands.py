"""Whole commands."""

import random
import shutil
import sys
import time

import pandas as pd
from openpyxl import Workbook, load_workbook

from excel_bridge import validate
from excel_bridge.annex.office import require_libreoffice
from tests.benchmarks.measuring import WACC, Ratio, peak_megabytes, process, ratio
from tests.support.office import Office
from tests.support.paths import EXAMPLE


def annex(scratch):
    office = Office(require_libreoffice("This benchmark"), scratch)
    for what, year, limit in (("one year's annex", 2025, 0.3), ("the whole period's annex", "all", 0.5)):
        ours = process(*WACC, "annex", EXAMPLE, "--year", year, "-o", scratch / "annex.xlsx", "--force")
        ours()
        load_workbook(scratch / "annex.xlsx").save(scratch / "bare.xlsx")  # no stored results, so all is calculated
        found = ratio(ours, lambda: office.convert([scratch / "bare.xlsx"]), 5)
        yield Ratio(f"{what} / LibreOffice opening, recalculating and saving it", found, limit)


def rate(_):
    found = ratio(process(*WACC, "rate", "vreg-2025-2028"), process(sys.executable, "-c", "import pandas"), 9)
    yield Ratio("wacc rate / import pandas", found, 0.35)


def folder(scratch):
    def command(count, jobs):
        (scratch / str(count)).mkdir(exist_ok=True)
        for number in range(count):
            shutil.copy(EXAMPLE, scratch / str(count) / f"{number}.xlsx")
        return "annex", scratch / str(count), "-o", scratch / "out", "--force", "--jobs", jobs

    start = time.perf_counter()
    process(*WACC, *command(100, 1))()
    middle = time.perf_counter()
    many = peak_megabytes(*command(100, 2), workers=2)
    found = (middle - start) / (time.perf_counter() - middle)
    yield Ratio("100 annexes, one core / two cores", found, 1.6, at_least=True)
    few = peak_megabytes(*command(10, 2), workers=2)
    yield Ratio("their peak memory over all processes, 100 files / 10 files", many / few, 1.25)


def _ledger(path, rows):
    workbook, chance = Workbook(write_only=True), random.Random(1)
    sheet = workbook.create_sheet("Electricity")
    sheet.append(["Account", "Name", "Debit 2023", "Credit 2023"])
    for number in range(rows):
        account = f"{(22, 23, 40, 17, 44, 10)[number % 6]}{number:06}"
        amount = "#REF!" if number == rows // 2 else round(chance.uniform(1, 1e6), 2)
        sheet.append([int(account), f"Account {account}", *((amount, None) if number % 6 < 3 else (None, amount))])
    workbook.save(path)
    return path


def trial_balance(scratch):
    large, small = _ledger(scratch / "large.xlsx", 100_000), _ledger(scratch / "small.xlsx", 25_000)

    def check(path):
        return validate(path, "vreg-2025-2028")

    assert [found.cell.address for found in check(large).findings if "#REF!" in found.message("en")] == ["C50002"]
    found = ratio(lambda: check(large), lambda: pd.read_excel(large), 1)
    yield Ratio("validating a 100,000-row trial balance / pandas.read_excel", found, 0.5)
    yield Ratio(
        "its time a row, 100,000 rows / 25,000 rows", ratio(lambda: check(large), lambda: check(small), 3) / 4, 1.25
    )
    yield Ratio("its peak memory in MB", peak_megabytes("validate", large, "--decision", "vreg-2025-2028"), 500)


def _csv_ledger(path, rows, accounts, heading, line, *, grain=1, encoding="utf-8"):
    """`line` writes an account and its balance in cents, of which `grain` is the smallest."""
    chance, net = random.Random(1), 0
    with path.open("w", encoding=encoding, newline="") as file:
        file.write(heading)
        for number in range(rows - 1):
            net += (cents := chance.randint(100, 10**8 // grain) * grain * (1 if number % 6 < 3 else -1))
            file.write(line(f"{(22, 23, 40, 17, 44, 10)[number % 6]}{number % accounts:06}", cents))
        file.write(line("55000000", -net))
    return path


def _sides(cents, spelling=".2f"):
    return (format(cents / 100, spelling), "") if cents > 0 else ("", format(-cents / 100, spelling))


def _plain_line(account, cents):
    return ",".join([account, f"Account {account}", *_sides(cents)]) + "\n"


def _belgian_line(account, cents):
    return _plain_line(account, cents).translate({ord(","): ";", ord("."): ","})


def _exported_line(account, cents):
    return '"{}","{}","{}"\r\n'.format(f"{account} Créance {account}", *_sides(cents, ",.2f"))


def csv_ledger(scratch):
    def against_pandas(path, **options):
        code = (
            f"import pandas, sys; print(pandas.read_csv(sys.argv[1], **{options})[['Debit 2023', 'Credit 2023']].sum())"
        )
        return ratio(process(*WACC, "validate", path), process(sys.executable, "-c", code, path), 2)

    heading = "Account,Name,Debit 2023,Credit 2023\n"
    large = _csv_ledger(scratch / "large.csv", 900_000, 900_000, heading, _plain_line)
    small = _csv_ledger(scratch / "small.csv", 90_000, 90_000, heading, _plain_line)
    yield Ratio("validating a CSV ledger of 900,000 accounts / pandas reading and summing", against_pandas(large), 4)
    path = _csv_ledger(scratch / "repeating.csv", 900_000, 600, heading.replace(",", ";"), _belgian_line)
    yield Ratio("the same with 600 accounts over and over", against_pandas(path, sep=";", decimal=","), 4)
    heading = heading.replace("Name,", "")
    path = _csv_ledger(
        scratch / "export.csv", 900_000, 900_000, heading, _exported_line, grain=10**5, encoding="cp1252"
    )
    found = against_pandas(path, thousands=",", encoding="cp1252")
    yield Ratio("the same quoted, in round amounts, with number and name in one cell", found, 4)
    start = time.perf_counter()
    many = peak_megabytes("validate", large)
    middle = time.perf_counter()
    few = peak_megabytes("validate", small)
    yield Ratio("its peak memory in MB, 900,000 accounts", many, 300)
    yield Ratio("its time, 900,000 accounts / 90,000", (middle - start) / (time.perf_counter() - middle), 10)
    yield Ratio("its peak memory, 900,000 accounts / 90,000", many / few, 10)
