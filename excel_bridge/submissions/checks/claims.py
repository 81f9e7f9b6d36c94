"""The operator's own figures and rates against ours."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from excel_bridge.decisions.labels import member_label
from excel_bridge.decisions.result import Result
from excel_bridge.engine.units import Unit
from excel_bridge.submissions.accounts import CLAIM, Accounts, Submission, code_name
from excel_bridge.submissions.findings import Finding, finding, shown
from excel_bridge.submissions.lives import same_life
from excel_bridge.texts import texts

_RATE_TOLERANCE = Decimal("0.00005")


def claimed_figure(result: Result, activity: str | None, key: str, year: int) -> str | None:
    """A claim stands under the year that it is for: its own year, or the tariff year."""
    names = [f"{activity}_{key}_{year}", *([f"{activity}_{key}", key] * (result.year == year))]
    return next((name for name in names if name in result.calculation.values), None)


def check_claims(accounts: Accounts, result_for: Callable[[int], Result], tolerance: Decimal) -> Iterator[Finding]:
    for (code, year), claimed in accounts.amounts.items():
        if not code.startswith(CLAIM) and code != "depreciation":
            continue
        key = "register_depreciation" if code == "depreciation" else code.removeprefix(CLAIM)
        result = result_for(year)
        if (name := claimed_figure(result, accounts.activity, key, year)) is None:
            if code != "depreciation":
                yield finding("claim-unchecked", claimed.cells[0], name=code_name(code), year=year)
            continue
        unit, ours = result.calculation.model.figures[name].unit, result[name]
        room = max(tolerance, accounts.rounding_step) if unit is Unit.AMOUNT else _RATE_TOLERANCE
        if abs(claimed.value - ours) > room:
            values = {"value": claimed.value, "expected": ours, "difference": claimed.value - ours}
            fields = {field: shown(value, unit) for field, value in values.items()}
            yield finding("claim-differs", claimed.cells[0], name=code_name(code), year=year, figure=name, **fields)


def check_register_rates(submission: Submission, result: Result) -> Iterator[Finding]:
    reported = set()
    for category, rate, cell in submission.register_rates:
        decided = result.calculation.values.get(f"depreciation_rate_{category}")
        if decided is not None and not same_life(rate, decided) and (category, rate) not in reported:
            reported.add((category, rate))
            fields = {"value": shown(rate, Unit.SHARE), "expected": shown(decided, Unit.SHARE)}
            allowed = texts("findings", "own_lives").get(category, "")
            yield finding("depreciation-rate", cell, name=member_label(category), allowed=allowed, **fields)
