"""The values that a checked submission has to offer a model."""

import re
from contextlib import suppress
from decimal import Decimal
from functools import cache

from excel_bridge.decisions.assembly import assemble
from excel_bridge.decisions.labels import meaning
from excel_bridge.decisions.result import Result, work_out
from excel_bridge.decisions.years import split_key
from excel_bridge.engine.units import Unit
from excel_bridge.submissions.accounts import ACTIVITIES, CLAIM
from excel_bridge.submissions.checks.claims import claimed_figure
from excel_bridge.submissions.validation import Checked, Request

_OF_A_YEAR = re.compile(r"tariff_([0-9]{4})_(.+)")


def is_figure_name(name: str) -> bool:
    """In any decision. An amount has its activity before its key, and may have a category and a year behind it."""
    name = dated[2] if (dated := _OF_A_YEAR.fullmatch(name)) else name
    activity, *words = name.split("_")
    keys = ["_".join(words[:end]) for end in range(len(words), 0, -1)] if activity in ACTIVITIES else []
    for key in (name, re.sub(r"_[0-9]{4}$", "", name), *keys):
        with suppress(LookupError):
            return meaning(key).unit is not Unit.AMOUNT or key in keys
    return False


class Offer:
    def __init__(self, checked: Checked, request: Request) -> None:
        self._checked, self._request, self._result_for = checked, request, cache(self._work_out)
        self.years_without_overrides: set[int] = set()

    def _work_out(self, year: int) -> Result | None:
        """As in validation, a year that was not asked for takes only the values that are set for that very year."""
        result, overrides = self._checked.result, self._request.overrides or {}
        if year in self._checked.years:
            return self._checked.years[year].result
        if result is None or year not in result.decision.years:
            return result
        if any(split_key(key)[1] is None for key in overrides):
            self.years_without_overrides.add(year)
        amounts = {activity: accounts.values() for activity, accounts in self._checked.submission.accounts.items()}
        model = assemble(result.decision, year, amounts, projects=self._request.project_surplus).model
        return work_out(
            result.decision, year, model, {k: raw for k, raw in overrides.items() if split_key(k)[1] == year}
        )

    def figure(self, name: str) -> tuple[Decimal | None, Unit] | None:
        """None for a name that is no figure's. As in an annex, tariff_2027_wacc is the WACC of that year."""
        result = self._checked.result
        if result and (dated := _OF_A_YEAR.fullmatch(name)) and int(dated[1]) in result.decision.years:
            result, name = self._result_for(int(dated[1])), dated[2]
        if result is None or name not in result.calculation.model.figures:
            return None
        return result.calculation.values.get(name), result.calculation.model.figures[name].unit

    def amount(self, activity: str, code: str, year: int) -> Decimal | None:
        """A claim gets our figure, whatever the files claim."""
        if not code.startswith(CLAIM):
            accounts = self._checked.submission.accounts.get(activity)
            return accounts.values().get((code, year)) if accounts else None  # a warning withholds no amount
        if (result := self._result_for(year)) is None:
            return None
        name = claimed_figure(result, activity, code.removeprefix(CLAIM), year)
        return result[name] if name else None

    def stated(self, key: str) -> str | None:
        result, submission = self._checked.result, self._checked.submission
        if key == "decision" and result and not submission.text(key).endswith(".toml"):
            return result.decision.id
        if key == "activity" and len(submission.accounts) == 1:
            return next(iter(submission.accounts))
        return submission.text(key) or None
