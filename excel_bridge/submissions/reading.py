"""One or more files to one submission."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.reading import read_book
from excel_bridge.submissions.accounts import Amount, Source, Stated, Submission
from excel_bridge.submissions.checks.continuity import check_openings
from excel_bridge.submissions.findings import finding
from excel_bridge.submissions.merging import combine
from excel_bridge.submissions.readers import identification, names
from excel_bridge.submissions.recognising import Part, Recogniser, is_identification
from excel_bridge.texts import word

if TYPE_CHECKING:
    from excel_bridge.submissions.ledgers.account_map import AccountMap
    from excel_bridge.submissions.readers.mapping import CellMap


class Told(NamedTuple):
    """What the user says about the files, where they may not say it themselves."""

    activities: Mapping[Path, str] = {}
    stated: Mapping[str, Stated] = {}  # the operator and the enterprise number


def read_submission(
    paths: Sequence[Path], mapping: "CellMap | None" = None, activity: str | None = None, told: Told | None = None
) -> Submission:
    books, told = [read_book(path) for path in paths], told or Told()
    submission = Submission([Source(book.path, book.kind, book.checksum) for book in books], dict(told.stated))
    parts = []
    for book, recogniser in zip(books, [Recogniser(submission, book, mapping) for book in books], strict=True):
        found = recogniser.parts()
        if not found and (len(books) == 1 or not any(map(is_identification, book.sheets))):
            raise WaccError(
                tr(
                    "{file} holds no submission: no sheet has a column Code with a column for each year, a trial "
                    "balance or a National Bank filing. Start from `wacc template`, or name the columns of a "
                    "trial balance in a mapping.",
                    file=book.path.name,
                )
            )
        if own := told.activities.get(book.path):
            _place_in(own, found, submission)
        parts += found
    if submission.text("format") not in ("", *map(str, range(1, identification.FORMAT + 1))):
        raise WaccError(
            tr("{file} has a format that this release does not know. Install a newer one.", file=books[0].path.name)
        )
    submission.kinds = list(dict.fromkeys(part.kind for part in parts))
    if mapping:
        _add_nil_items(submission, parts, mapping.accounts)
    combine(submission, parts, activity or names.activity_of(submission.text("activity")))
    for accounts in submission.accounts.values():
        check_openings(submission, accounts)
    has_errors = any(found.severity == "error" for found in submission.findings)
    if not has_errors and not any(accounts.amounts for accounts in submission.accounts.values()):
        first = (parts[0].collector.sheet if parts else books[0].sheets[0]).cell(0, 0)
        submission.findings.append(finding("nothing-read" if submission.accounts else "table-not-found", first))
    return submission


def _place_in(activity: str, parts: list[Part], submission: Submission) -> None:
    """A file that names only the other activity is probably the wrong file."""
    filled = [own for part in parts for own in part.collector.accounts.values() if own.amounts or own.faulty]
    if filled and all(own.activity not in (None, activity) for own in filled):
        names = {"found": word(str(filled[0].activity)), "listed": word(activity)}
        submission.findings.append(finding("activity-differs", filled[0].anchor, **names))
    for part in parts:
        part.activity = activity


def _add_nil_items(submission: Submission, parts: list[Part], mapping: "AccountMap") -> None:
    """A whole ledger proves an item zero in a year without its accounts, unless no ledger knows them at all."""
    ledgers = [part.collector for part in parts if part.kind == "ledger"]
    used = {line for collector in ledgers for line in collector.mapping_lines}
    known = [item for item in mapping.items if any(item in line.targets for line in mapping.lines if line in used)]
    for accounts in (accounts for collector in ledgers for accounts in collector.accounts.values()):
        for year in accounts.ledger_years:
            for item in (*known, *mapping.nil):
                if item in mapping.nil or year not in accounts.closed_ledgers or not mapping.may_be_result(item):
                    accounts.amounts.setdefault((item, year), Amount(Decimal(0), ()))
    if ledgers and not any(part.has_errors for part in parts):
        for line in (line for line in mapping.lines if line not in used and set(line.targets) & set(mapping.items)):
            submission.findings.append(
                finding("mapping-line-unused", None, text=line.written, name=", ".join(line.targets))
            )
