"""The values that a user set in place of the regulator's."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from excel_bridge.annex.notation import with_local_dates
from excel_bridge.decisions.result import Result
from excel_bridge.engine.figure import Figure
from excel_bridge.engine.units import show


def changes(result: Result, language: str, t: dict[str, str]) -> list[dict[str, Any]]:
    def shown(value: Decimal, figure: Figure) -> str:
        return with_local_dates(show(value, figure.unit, figure.places, language), language)

    return [
        {
            "label": figure.label(language),
            "name": figure.name,
            "value": shown(value, figure),
            "published": t["not_given"] if published is None else shown(published, figure),
            "source": source(language) if source else t["override"],
        }
        for figure, value, published, source in result.changes
    ]


def changes_over(results: Sequence[Result], language: str, t: dict[str, str]) -> list[dict[str, Any]]:
    """A change that is not the same in every year is named as it is set: `olo_7y@2026`."""
    by_name: dict[str, dict[int, dict[str, Any]]] = {}
    for result in results:
        for change in changes(result, language, t):
            by_name.setdefault(change["name"], {})[result.year] = change
    listed: list[dict[str, Any]] = []
    for name, years in by_name.items():
        first = next(iter(years.values()))
        is_general = [first] * len(results) == list(years.values())
        listed += [first] if is_general else [own | {"name": f"{name}@{year}"} for year, own in years.items()]
    return listed
