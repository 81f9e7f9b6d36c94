"""Whether the submission says properly who sends it."""

import re
from collections.abc import Iterator

from excel_bridge.decisions.decision import Decision
from excel_bridge.submissions.accounts import Submission
from excel_bridge.submissions.findings import Finding, finding, quoted

_USUAL = re.compile(r"(?:BE ?)?([01][0-9]{3})[. ]?([0-9]{3})[. ]?([0-9])([0-9]{2})")


def check_identity(submission: Submission, decision: Decision | None) -> Iterator[Finding]:
    first = next((accounts.anchor for accounts in submission.accounts.values()), None)
    if decision and not submission.text("operator"):
        yield finding(
            "operator-missing", submission.stated["operator"].cell if "operator" in submission.stated else first
        )
    if decision and submission.activity_assumed and any(own.amounts for own in submission.accounts.values()):
        yield finding("activity-assumed", first)
    number = submission.text("enterprise_number")
    # Only Belgian numbers have check digits.
    if number and (decision is None or decision.home.belgian) and not _is_valid(number):
        yield finding("enterprise-number", submission.stated["enterprise_number"].cell, text=quoted(number))


def _is_valid(number: str) -> bool:
    """A sound number in its usual form is spared stdnum, which loads ssl and pydoc."""
    usual = _USUAL.fullmatch(number)
    if usual and 97 - int("".join(usual.groups()[:-1])) % 97 == int(usual[4]):
        return True
    from stdnum.be import vat

    return vat.is_valid(number)
