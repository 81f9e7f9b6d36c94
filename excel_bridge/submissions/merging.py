"""Fitting the sheets and files of a submission together, activity by activity."""

from pathlib import PurePath

from excel_bridge.decisions.labels import code_labels
from excel_bridge.file_formats.grid import Cell
from excel_bridge.submissions.accounts import ACTIVITIES, HALF_CENT, Accounts, Amount, Note, Submission, code_name
from excel_bridge.submissions.findings import Finding, finding
from excel_bridge.submissions.notes import note
from excel_bridge.submissions.readers.names import activity_of
from excel_bridge.submissions.recognising import Part
from excel_bridge.texts import word


def combine(submission: Submission, parts: list[Part], default: str | None) -> None:
    named = {
        activity or part.activity
        for part in parts
        for activity, accounts in part.collector.accounts.items()
        if (activity or part.activity) and (accounts.amounts or accounts.faulty)
    }
    home = default or (next(iter(named)) if len(named) == 1 else None if named else ACTIVITIES[0])
    placed = [
        (part, activity or part.activity or (None if default else _in_file_name(part)) or home, accounts)
        for part in sorted(parts, key=lambda part: not part.named)
        for activity, accounts in part.collector.accounts.items()
    ]
    submission.activity_assumed = not default and not named and not all(map(_in_file_name, parts))
    for activity in ACTIVITIES:
        _drop_comparatives(submission, [accounts for _, own, accounts in placed if own == activity])
    has_named_sheet, passed_over = any(part.named for part in parts), []
    for part, own, accounts in placed:
        if not accounts.amounts and not accounts.faulty and (named or submission.accounts):
            submission.findings.append(finding("sheet-empty", accounts.anchor))
        elif own is None:
            is_extra = part.kind == "submission"
            submission.findings.append(finding("sheet-ignored" if is_extra else "activity-unknown", accounts.anchor))
            passed_over.append(part)
        elif not _merge(
            submission,
            own,
            accounts,
            is_extra=(has_named_sheet and not part.named and part.kind != "ledger") or _is_copy(part, parts),
        ):
            passed_over.append(part)
        else:
            part.collector.notes.append(note("activity", activity=word(own)))
    for collector in (part.collector for part in parts if all(part is not other for other in passed_over)):
        _keep_findings(submission, collector.findings)
        submission.notes += [
            Note(collector.sheet.file, collector.sheet.name, text) for text in dict.fromkeys(collector.notes)
        ]
    submission.accounts = {a: submission.accounts[a] for a in ACTIVITIES if a in submission.accounts}


def _is_copy(part: Part, parts: list[Part]) -> bool:
    return part.kind == "ledger" and not part.named and any(other.named for other in parts)


def _keep_findings(submission: Submission, findings: list[Finding]) -> None:
    """What concerns the unit is said once."""
    for found in findings:
        earlier = (
            (own for own in submission.findings if own.rule == found.rule) if found.rule.startswith("unit-") else ()
        )
        if not any(found.rule == "unit-assumed" or own == found for own in earlier):
            submission.findings.append(found)


def _in_file_name(part: Part) -> str | None:
    return activity_of(PurePath(part.collector.sheet.file).stem) if part.kind in ("ledger", "filing") else None


def _drop_comparatives(submission: Submission, sources: list[Accounts]) -> None:
    """A year's own ledger or filing wins over the next year's column for it, which may be restated."""
    for source in sources:
        for year in sorted(source.comparative_years):
            own = next((a for a in sources if a is not source and year in a.closed_years - a.comparative_years), None)
            if own is None:
                continue
            dropped = {key: source.amounts.pop(key) for key in list(source.amounts) if key[1] == year}
            differing = [
                key
                for key, amount in dropped.items()
                if key[0] in code_labels() and abs(own.amounts.get(key, amount).value - amount.value) >= HALF_CENT
            ]
            # A closed ledger lacks only its revenue.
            source.amounts |= {
                key: amount for key, amount in dropped.items() if key in own.unreported and not differing
            }
            for key in differing[:1]:
                fields = {"name": code_name(key[0]), "year": year, "value": dropped[key].value, "count": len(differing)}
                cell = _cell(dropped[key], source)
                submission.findings.append(
                    finding(
                        "comparative-differs", cell, expected=own.amounts[key].value, file=own.anchor.file, **fields
                    )
                )
            source.forget(year)


def _cell(amount: Amount, accounts: Accounts) -> Cell:
    return amount.cells[0] if amount.cells else accounts.anchor


def _merge(submission: Submission, activity: str, new: Accounts, is_extra: bool) -> bool:
    """False if the sheet is a differing copy beside the one that bears the activity's name, and is passed over."""
    new.activity = activity
    old = submission.accounts.setdefault(activity, new)
    if old is new:
        return True
    differing = [key for key, amount in new.amounts.items() if old.amounts.get(key, amount).value != amount.value]
    if differing and is_extra and new.anchor.file == old.anchor.file:
        submission.findings.append(finding("sheet-ignored", new.anchor))
        return False
    if differing:
        (code, year), cells = differing[0], [new.cell(*key) for key in differing]
        first = old.cell(code, year)
        fields = {"name": code_name(code), "year": year, "first": first.place(), "count": len(cells)}
        submission.findings.append(finding("amounts-conflict", cells[0], cells[1:], **fields))
    old.faulty.update(differing)
    old.absorb(new)
    return True
