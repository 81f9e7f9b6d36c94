"""Whether a ledger opens where the year before closed."""

from decimal import Decimal

from excel_bridge.submissions.accounts import HALF_CENT, Accounts, Note, Submission, code_name
from excel_bridge.submissions.findings import finding
from excel_bridge.submissions.notes import note


def check_openings(submission: Submission, accounts: Accounts) -> None:
    for year in sorted({year for _, year in accounts.openings}):
        if year - 1 not in accounts.closed_years or year - 1 in accounts.spoilt_years:
            continue
        openings = {code: amount for (code, own), amount in accounts.openings.items() if own == year}
        closings = {code: accounts.sound(code, year - 1) or Decimal(0) for code in openings}
        differing = [
            code
            for code, amount in openings.items()
            if abs(amount.value - closings[code]) >= HALF_CENT and (code, year - 1) not in accounts.unreported
        ]
        cell = next(iter(openings.values())).cells[0]
        if not differing:
            submission.notes.append(Note(cell.file, cell.sheet, note("continues", year=year, before=year - 1)))
        for code in differing[:1]:
            fields = {"name": code_name(code), "value": openings[code].value, "expected": closings[code]}
            submission.findings.append(finding("ledger-opening-differs", cell, year=year, before=year - 1, **fields))
    files = [source.path.name for source in submission.sources]
    sheets = list(dict.fromkeys(own[:2] for own in submission.notes))
    submission.notes.sort(key=lambda own: (files.index(own.file), sheets.index(own[:2])))
