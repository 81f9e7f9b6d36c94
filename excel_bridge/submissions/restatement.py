"""Amounts that differ from an earlier submission, and what each does to the results."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from excel_bridge.decisions.assembly import Assembly
from excel_bridge.decisions.result import Result
from excel_bridge.engine.text import Text, joined
from excel_bridge.file_formats.grid import Cell
from excel_bridge.submissions.accounts import CLAIM, HALF_CENT, Submission, code_name
from excel_bridge.submissions.findings import Finding, finding, shown


class Restatement(NamedTuple):
    activity: str
    code: str
    year: int
    cell: Cell
    previous: Decimal
    current: Decimal
    effects: dict[str, Decimal]  # on each result, with all other amounts as they are now

    def to_json(self) -> dict[str, Any]:
        numbers = {"previous": float(self.previous), "current": float(self.current), "cell": str(self.cell)}
        return self._asdict() | numbers | {"effects": {name: float(value) for name, value in self.effects.items()}}


def restatements(
    current: Submission, previous: Submission, assembly: Assembly | None, result: Result | None
) -> Iterator[Restatement]:
    for activity, accounts in current.accounts.items():
        earlier = previous.accounts[activity].amounts if activity in previous.accounts else {}
        for key, amount in accounts.amounts.items():
            if key not in earlier or key[0].startswith(CLAIM) or abs(earlier[key].value - amount.value) < HALF_CENT:
                continue
            effects = {}
            if assembly and result and (figure := assembly.ledgers[activity].asked.get(key)):
                now = result.calculation
                before = now.model.calculate({**now.overrides, figure.name: earlier[key].value}).values
                changes = {name: now.values[name] - before[name] for name in assembly.results if name in now.values}
                effects = {name: change for name, change in changes.items() if abs(change) >= HALF_CENT}
            yield Restatement(activity, *key, accounts.cell(*key), earlier[key].value, amount.value, effects)


def as_finding(change: Restatement, result: Result | None) -> Finding:
    labels = {name: figure.label for name, figure in result.calculation.model.figures.items()} if result else {}
    effects = [joined([labels[name], shown(value)], ": ") for name, value in change.effects.items()]
    fields = {"name": code_name(change.code), "year": change.year, "previous": change.previous, "value": change.current}
    return finding("restated", change.cell, effects=joined(effects, "; ") if effects else Text.same("–"), **fields)
