"""All checks on one submission, in one pass."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from excel_bridge.decisions.assembly import Assembly, assemble
from excel_bridge.decisions.decision import Decision
from excel_bridge.decisions.loading import load_named
from excel_bridge.decisions.period import TariffYear, work_out_years
from excel_bridge.decisions.result import Overrides, Result, work_out
from excel_bridge.decisions.years import ALL, Years, split_key, tariff_years
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.submissions.accounts import Accounts, Submission
from excel_bridge.submissions.across_years import across_years
from excel_bridge.submissions.checks import claims, consistency, identity, own, requirements, sums, trends, unused
from excel_bridge.submissions.findings import Finding, finding, gravest_first, is_reservation
from excel_bridge.submissions.reading import Told, read_submission
from excel_bridge.submissions.restatement import Restatement, as_finding, restatements
from excel_bridge.submissions.settings import Settings

if TYPE_CHECKING:
    from excel_bridge.submissions.readers.mapping import CellMap


@dataclass(frozen=True)
class Request:
    """How to read and check."""

    decision: Decision | None = None
    year: Years = None
    overrides: Overrides | None = None
    mapping: "CellMap | None" = None
    activity: str | None = None
    previous: Path | None = None
    settings: Settings = field(default_factory=Settings)
    folder: Path | None = None  # where the submission really is, if a copy is read
    sources: Mapping[str, str] = field(default_factory=dict)
    project_surplus: bool = False
    told: Told | None = None


@dataclass(frozen=True)
class Report:
    path: Path
    findings: list[Finding]
    operator: str = ""
    decision: str | None = None
    restatements: list[Restatement] = field(default_factory=list)
    reservations: list[Finding] = field(default_factory=list)  # a team's settings cannot turn these off

    @property
    def valid(self) -> bool:
        return not self.count("error")

    @property
    def readable(self) -> bool:
        return all(found.rule != "file-unreadable" for found in self.findings)

    def count(self, severity: str) -> int:
        return sum(found.severity == severity for found in self.findings)

    def to_json(self, language: str = "en") -> dict[str, Any]:
        return {
            "path": str(self.path),
            "valid": self.valid,
            "operator": self.operator,
            "decision": self.decision,
            "findings": [found.to_json(language) for found in self.findings],
            "restatements": [change.to_json() for change in self.restatements],
        }


@dataclass(frozen=True)
class Checked:
    """A report with all that an annex needs. `assembly` and `result` are the first year's, if there is a decision."""

    report: Report
    submission: Submission
    assembly: Assembly | None
    result: Result | None
    years: Mapping[int, TariffYear] = field(default_factory=dict)
    whole_period: bool = False

    def calculated(self) -> tuple[Assembly, Result]:
        if self.assembly is None or self.result is None:
            raise WaccError(
                tr(
                    "{file} names no decision. Add it to the sheet Identification, or use --decision.",
                    file=self.report.path.name,
                )
            )
        return self.assembly, self.result


def check_submission(paths: Sequence[Path], request: Request) -> Checked:
    submission = read_submission(paths, request.mapping, request.activity, request.told)
    findings = list(submission.findings)
    decision = _decision(submission, request, findings)
    findings += identity.check_identity(submission, decision)
    for accounts in submission.accounts.values():
        findings += _accounting_checks(accounts, request.settings)
    findings += trends.check_size(submission.accounts.values())
    years = _calculate(submission, decision, request, findings) if decision else {}
    assembly, result = years[min(years)] if years else (None, None)
    changes = []
    if request.previous:
        previous = read_submission([request.previous], request.mapping, request.activity, request.told)
        for accounts in previous.accounts.values():
            sums.complete(accounts)
        changes = list(restatements(submission, previous, assembly, result))
        findings += [as_finding(change, result) for change in changes]
    ordered = gravest_first(request.settings.graded(findings))
    reservations = [found for found in findings if is_reservation(found.rule)]
    report = Report(paths[0], ordered, submission.operator, decision.id if decision else None, changes, reservations)
    return Checked(report, submission, assembly, result, years, request.year == ALL)


def _decision(submission: Submission, request: Request, findings: list[Finding]) -> Decision | None:
    named = submission.stated.get("decision")
    if not named or not named.text:
        return request.decision
    if chosen := request.decision:
        if named.text.lower() not in (chosen.id.lower(), chosen.published.id, f"{chosen.id.lower()}.toml"):
            findings.append(finding("decision-differs", named.cell, text=named.text, chosen=chosen.id))
        return chosen
    try:
        return load_named(named.text, request.folder or submission.sources[0].path.parent)
    except WaccError as error:
        findings.append(finding("decision-unknown", named.cell, problem=str(error)))
        return None


def _accounting_checks(accounts: Accounts, settings: Settings) -> Iterator[Finding]:
    """From the most specific cause to the least, since each check passes over what an earlier one faulted."""
    yield from consistency.check_signs(accounts)
    yield from sums.check_sums(accounts, settings.sum)
    sums.complete(accounts)
    yield from consistency.check_parts(accounts, settings.sum)
    yield from trends.check_slips(accounts)
    yield from trends.check_jumps(accounts, settings.jump)
    yield from trends.check_movements(accounts, settings.sum)


def _calculate(
    submission: Submission, decision: Decision, request: Request, findings: list[Finding]
) -> dict[int, TariffYear]:
    amounts = {activity: accounts.values() for activity, accounts in submission.accounts.items()}

    decision = decision.adding(map(split_key, request.overrides or ()))
    asked = tariff_years(decision, request.year)

    @cache
    def assembly_of(year: int) -> Assembly:
        looks_ahead = year == asked[-1] and (request.year == ALL or request.project_surplus)
        return assemble(decision, year, amounts, projects=request.project_surplus, looks_ahead=looks_ahead)

    years = work_out_years(decision, asked, assembly_of, request.overrides, request.sources)
    first = years[asked[0]].result

    @cache
    def result_for(year: int) -> Result:
        if year in years or year not in decision.years:
            return years[year].result if year in years else first
        own = {key: raw for key, raw in (request.overrides or {}).items() if split_key(key)[1] == year}
        return work_out(decision, year, assembly_of(year).model, own)

    findings += across_years([list(_decision_checks(submission, *year)) for year in years.values()])
    for activity, accounts in submission.accounts.items():
        findings += unused.check_unused(accounts, [year.assembly.ledgers[activity] for year in years.values()])
    if all(found.severity != "error" for found in request.settings.graded(findings)):
        for accounts in submission.accounts.values():
            findings += claims.check_claims(accounts, result_for, request.settings.claim)
    findings += claims.check_register_rates(submission, first)
    return years


def _decision_checks(submission: Submission, assembly: Assembly, result: Result) -> Iterator[Finding]:
    for accounts in submission.accounts.values():
        yield from requirements.check_requirements(assembly, accounts, set(result.calculation.overrides), result)
    for activity, accounts in submission.accounts.items():
        yield from own.regulators_checks(accounts, assembly.ledgers[activity], result)
