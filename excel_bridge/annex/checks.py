"""Checks that stay live in the annex, for whoever changes it afterwards."""

from collections.abc import Callable, Iterator
from typing import Any

from excel_bridge.annex.live import LiveBook
from excel_bridge.engine.numbers import plain
from excel_bridge.engine.units import Unit
from excel_bridge.texts import word

_WITHIN = {"code_212": "code_21", "revaluation_surplus": "code_22_27"}
Condition = Callable[[], str]


def live_checks(book: LiveBook, pages: list[dict[str, Any]], results: list[str], t: dict[str, str]) -> dict[str, Any]:
    def verdict(*conditions: Condition) -> object:
        def write() -> str:
            test = ",".join(condition() for condition in conditions)
            return f'IFERROR(IF(AND({test}),"{t["passed"]}","{t["failed"]}"),"{t["failed"]}")'

        return book.formula(write)

    checks = list(_conditions(book, pages, results, t))
    return {
        "checks": [{"label": label, "outcome": verdict(condition)} for label, condition in checks],
        "checks_outcome": verdict(*(condition for _, condition in checks)),
    }


def _conditions(
    book: LiveBook, pages: list[dict[str, Any]], results: list[str], t: dict[str, str]
) -> Iterator[tuple[str, Condition]]:
    values = book.calculation.values

    def all_numbers(blocks: list[list[str]]) -> Condition:
        """Excel would take an emptied input for zero."""
        count = sum(name in values for names in blocks for name in names)
        return lambda: "+".join(f"COUNT({book.area(names)})" for names in blocks) + f">={count}"

    def fixed(tests: list[str]) -> Condition:
        return lambda: f"AND({','.join(tests)})"

    for page in pages:
        yield f"{page['title']}: {t['check_numbers']}", all_numbers([block["names"] for block in page["blocks"]])
    typed = [f for f in book.figures if f.name in values and not book.calculation.formula(f) and not f.place.column]
    ranges = [
        f"ABS({f.name})<={plain(max(abs(values[f.name]), f.likely)) if f.unit is Unit.RATE else 1}"
        for f in typed
        if f.unit.is_percentage
    ]
    if ranges:
        yield t["check_fractions"], fixed(ranges)
    parts: dict[str, list[str]] = {}
    for figure in book.figures:
        place = figure.place
        if (whole := f"{place.activity}_{_WITHIN.get(place.row)}_{place.column}") in values:
            parts.setdefault(str(place.activity), []).append(f"{figure.name}<={whole}")
    for activity, tests in parts.items():
        yield f"{word(activity)(book.language)}: {t['check_parts']}", fixed(tests)
    figures = book.calculation.model.figures
    unchanged = [
        f"ABS({name}-({float(values[name])!r}))<{'0.005' if figures[name].unit is Unit.AMOUNT else '0.0000001'}"
        for name in results
    ]
    yield t["check_unchanged"], fixed(unchanged)
