"""An amount for each line, debit positive, with the columns and the headings that it comes from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import add, sub

from excel_bridge.file_formats.grid import column_letters
from excel_bridge.submissions.ledgers.periods import Period
from excel_bridge.submissions.ledgers.table import Column
from excel_bridge.submissions.ledgers.vectors import Ints, each, total
from excel_bridge.submissions.ledgers.words import Role


@dataclass(eq=False)
class Measure:
    """An amount a line, debit positive."""

    columns: list[Column]
    values: Ints
    signs: str  # signed, reversed, natural, marked, sides, split or sum
    roles: frozenset[Role] = frozenset()
    period: Period = field(default_factory=Period)
    activity: str | None = None
    parts: list["Measure"] = field(default_factory=list)  # of a sum
    twins: list["Measure"] = field(default_factory=list)  # other columns with the same amounts

    @cached_property
    def faulty(self) -> set[int]:
        return {line for column in self.columns for line in column.problems}

    @property
    def name(self) -> str:
        """As in `E − F ('Movements')`."""
        if self.parts:
            return (
                " + ".join(part.name for part in self.parts)
                if len(self.parts) < 5
                else f"{self.parts[0].name} + {self.parts[1].name} + … + {self.parts[-1].name}"
            )
        letters = (", " if self.signs == "split" else " − ").join(
            column_letters(column.index) for column in self.columns
        )
        headings = ", ".join(f"'{column.heading.text[:60]}'" for column in self.columns if column.heading.text)
        return f"{letters} ({headings})" if headings else letters

    def column_of(self, line: int) -> Column:
        """The column that best shows a line's amount."""
        return max(self.columns, key=lambda column: (line in column.problems, abs(column.steps[line])))


class Unclear(Exception):
    """No single reading survives."""

    def __init__(self, rule: str, measures: Sequence[Measure]) -> None:
        self.rule, self.measures = rule, measures


def measure_of(columns: list[Column], values: Ints, signs: str) -> Measure:
    headings = [column.heading for column in columns]
    roles = frozenset[Role]().union(*(heading.roles for heading in headings))
    period = max((heading.period for heading in headings), key=lambda own: (bool(own.year), own.last is not None))
    activity = next((heading.activity for heading in headings if heading.activity), None)
    return Measure(columns, values, signs, roles, period, activity)


def summed(parts: Sequence[Measure]) -> Measure:
    if len(parts) == 1:
        return parts[0]
    terms = [inner for part in parts for inner in part.parts or [part]]
    values = each(lambda *terms: sum(terms), *(part.values for part in parts))
    latest = max(
        (part.period for part in parts if Role.OPENING not in part.roles),
        key=lambda p: (p.year or 0, p.last or 0),
        default=Period(),
    )
    spans = [own.period for own in terms if Role.OPENING not in own.roles and own.period.first and own.period.last]
    months = {month for own in spans for month in range(own.first or 1, (own.last or 0) + 1)}
    columns = [column for part in parts for column in part.columns]
    return Measure(
        columns,
        values,
        "sum",
        frozenset(),
        latest._replace(months=len(months)) if len(spans) > 1 else latest,
        parts[-1].activity,
        terms,
    )


def debit_less_credit(debit: Column, credit: Column) -> Measure:
    """Some packages print the credit column with a minus."""
    is_negative = total(each(lambda value: 1 * (value > 0) - 1 * (value < 0), credit.steps)) < 0
    return measure_of([debit, credit], each(add if is_negative else sub, debit.steps, credit.steps), "sides")
