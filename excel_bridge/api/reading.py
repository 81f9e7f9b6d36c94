"""Showing what is read from files, and writing it as an ordinary submission."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from excel_bridge.api.checking import InvalidSubmission, failed, make_request
from excel_bridge.api.job import Files, PathLike, as_paths
from excel_bridge.decisions.labels import code_labels
from excel_bridge.decisions.loading import load_decision, load_named, name_from
from excel_bridge.decisions.result import DecisionLike
from excel_bridge.engine.text import language_code
from excel_bridge.file_formats.output import write_whole, xlsx_path
from excel_bridge.submissions.accounts import UNKNOWN_YEAR, Submission
from excel_bridge.submissions.checks import consistency, requirements, sums
from excel_bridge.submissions.findings import gravest_first
from excel_bridge.submissions.reading import read_submission
from excel_bridge.submissions.validation import Report, Request


class ReadAmount(NamedTuple):
    activity: str
    code: str
    year: int
    amount: Decimal


@dataclass(frozen=True)
class Reading:
    """What was read from the files of one submission. `submission` is None for a file that cannot be opened."""

    report: Report
    submission: Submission | None = None

    @property
    def kind(self) -> str | None:
        kinds = self.submission.kinds if self.submission else []
        return "submission" if len(kinds) > 1 else next(iter(kinds), None)

    @property
    def amounts(self) -> list[ReadAmount]:
        """Those that no finding doubts, in euros, with their subtotals."""
        order = {code: position for position, code in enumerate(code_labels())}
        return [
            ReadAmount(activity, code, year, value)
            for activity, accounts in (self.submission.accounts if self.submission else {}).items()
            for code, year in sorted(accounts.amounts, key=lambda key: (order.get(key[0], len(order)), key))
            if year != UNKNOWN_YEAR and (value := accounts.sound(code, year)) is not None
        ]

    def notes(self, language: str = "en") -> list[str]:
        found = self.submission.notes if self.submission else []
        files, sheets = ({own[:width] for own in found} for width in (1, 2))
        return [
            f"[{own.file}] " * (len(files) > 1) + f"{own.sheet}: " * (len(sheets) > len(files)) + own.text(language)
            for own in found
        ]

    def to_json(self, language: str = "en") -> dict[str, Any]:
        return {
            "path": str(self.report.path),
            "paths": [str(source.path) for source in self.submission.sources] if self.submission else [],
            "kind": self.kind,
            "valid": self.report.valid,
            "notes": self.notes(language),
            "amounts": [own._asdict() | {"amount": float(own.amount)} for own in self.amounts],
            "findings": [found.to_json(language) for found in self.report.findings],
        }

    def write(
        self, output: PathLike, decision: DecisionLike | None = None, *, language: str = "en", force: bool = False
    ) -> Path:
        """As a submission, with empty rows for what else the decision needs. Raises InvalidSubmission on errors."""
        from excel_bridge.annex.filled_submission import filled_submission
        from excel_bridge.workbook_writing.saving import to_bytes

        if not self.submission or not self.report.valid:
            raise InvalidSubmission(self.report)
        inputs, named = [source.path for source in self.submission.sources], self.submission.text("decision")
        chosen = load_decision(decision) if decision else load_named(named, inputs[0].parent) if named else None
        name = name_from(Path(output).parent, decision or inputs[0].parent / named) or (chosen.id if chosen else "")
        workbook = filled_submission(self.submission, chosen, name, language_code(language))
        return write_whole(xlsx_path(output), to_bytes(workbook), force, inputs)


def read(files: Files, *, mapping: PathLike | None = None, activity: str | None = None) -> Reading:
    """What is read from one submission, which may be several files, and how. An unreadable file raises WaccError."""
    return _read(as_paths(files), make_request(mapping=mapping, activity=activity))


def _read(paths: Sequence[Path], request: Request) -> Reading:
    submission = read_submission(paths, request.mapping, request.activity)
    findings = list(submission.findings)
    for accounts in submission.accounts.values():
        findings += requirements.check_year_known(accounts)
        findings += consistency.check_signs(accounts)
        findings += sums.check_sums(accounts, request.settings.sum)
        sums.complete(accounts)
        doubted = set(accounts.faulty)
        findings += (found := list(consistency.check_parts(accounts, request.settings.sum)))
        if all(own.severity != "error" for own in found):  # a warning makes no amount unsound
            accounts.faulty = doubted
    ordered = gravest_first(request.settings.graded(findings))
    return Reading(Report(paths[0], ordered, submission.operator, submission.text("decision") or None), submission)


def read_all(submissions: Sequence[Sequence[Path]], request: Request) -> list[Reading]:
    readings = []
    for paths in submissions:
        try:
            readings.append(_read(paths, request))
        except Exception as error:  # one bad file must not stop the rest
            readings.append(Reading(failed(paths, error)))
    return readings
