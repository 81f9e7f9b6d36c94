"""One activity's amounts, as rules see them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from excel_bridge.decisions.builder import Builder, Need, slug
from excel_bridge.decisions.labels import OWN_RATE, MissingText, code_labels, is_rubric, member_label
from excel_bridge.engine.expression import Expr
from excel_bridge.engine.figure import Figure, Place
from excel_bridge.engine.finance import year_mean
from excel_bridge.engine.text import Text, joined
from excel_bridge.engine.units import Unit
from excel_bridge.texts import citation, word

Key = tuple[str, int]  # a code and a year
REGISTER = "register:"  # starts the code of an asset category; its year is the year of commissioning


class Settled(NamedTuple):
    """An amount that is granted ahead of the year and corrected after it."""

    ex_ante: Figure
    ex_post: Figure | None = None  # None while nothing actual is given
    difference: Figure | None = None


class Ledger:
    """What a submission must hold follows from the amounts that the rules ask for here."""

    def __init__(self, m: Builder, activity: str, supplied: Mapping[Key, Decimal]) -> None:
        self._m, self.activity, self._supplied = m, activity, supplied
        self.asked: dict[Key, Figure] = {}
        self.offered: set[Key] = set()
        self.reads_register = False
        self.own_rates: dict[str, Figure] = {}  # by the name of a cost in the register that has a life of its own
        self.income: list[Figure] = []  # what the operator gets for the tariff year; by default the required results
        self.income_total: Figure | None = None
        self.rate: Figure | None = None  # in place of the WACC, where the activity's own amounts set it
        self.settled: list[Settled] = []
        self.projected: list[Figure] = []
        self.projectable: set[Key] = set()  # amounts that are not given, and would be projected on request

    def __getitem__(self, key: Key) -> Figure:
        if key not in self.asked:
            code, year = key
            label = self._m.decision.item_labels.get(code) or code_labels().get(code)
            if label is None:
                raise MissingText(code, "codes", "[items]")
            if is_rubric(code):
                place = Place("accounts", f"code_{slug(code)}", joined([Text.same(code), label], "  "), year)
            else:
                place = Place("items", code, label, year)
            self._ask(key, f"{place.row}_{year}", place, joined([label, Text.same(str(year))]))
        return self.asked[key]

    def has(self, code: str, *years: int) -> bool:
        """Whether an optional row was supplied for any of these years."""
        self.offered.update((code, year) for year in years)
        return any((code, year) in self._supplied for year in years)

    def last_year(self, code: str) -> int | None:
        """The latest year for which a row was supplied."""
        return max((year for own, year in self._supplied if own == code), default=None)

    def projection(self, year: int) -> Figure | None:
        return next((figure for figure in self.projected if figure.place.column == year), None)

    def mean(self, code: str, year: int) -> Expr:
        return year_mean(self[code, year - 1], self[code, year])

    def register(self) -> list[tuple[str, int, Figure]]:
        """The cost of the assets, by category and year of commissioning."""
        self.reads_register = True
        layers = []
        for code, year in sorted(key for key in self._supplied if key[0].startswith(REGISTER)):
            category, _, own_rate = code.removeprefix(REGISTER).partition(OWN_RATE)
            label = joined([member_label(code.removeprefix(REGISTER)), Text.same(str(year))], " ")
            stem = f"{category}_own_{len(self.own_rates) + 1}" if own_rate else category
            place = Place("register", f"asset_cost_{stem}_{year}", label)
            cost = self._ask((code, year), place.row, place, label)
            layers.append((category, year, cost))
            if own_rate:
                self.own_rates[cost.name] = self._own_rate(cost, Decimal(own_rate))
        return layers

    def _own_rate(self, cost: Figure, rate: Decimal) -> Figure:
        row, label = cost.place.row.replace("asset_cost", "asset_rate"), joined([cost.label, word("yearly_rate")])
        place = replace(cost.place, row=row, row_label=joined([cost.place.row_label, word("yearly_rate")]))
        return self._m.put(Figure(f"{self.activity}_{row}", Unit.SHARE, label, cost.source, place, given=rate))

    def define(self, key: str, rule: Expr, *, source: str, year: int | None = None) -> Figure:
        return self._m.add(key, rule=rule, source=citation(source), year=year, activity=self.activity)

    def define_in_table(self, key: str, rule: Expr, *, source: str, member: str) -> Figure:
        return self._m.add(key, rule=rule, source=citation(source), member=member, activity=self.activity)

    def define_for(self, cost: Figure, key: str, rule: Expr, *, source: str, year: int) -> Figure:
        """A step on one line of the register."""
        row = cost.place.row.replace("asset_cost", key)
        place = Place("depreciation", row, cost.place.row_label, year, self.activity)
        label = joined([cost.label, Text.same(str(year))])
        return self._m.put(Figure(f"{self.activity}_{row}_{year}", Unit.AMOUNT, label, citation(source), place, rule))

    def result(
        self, key: str, rule: Expr, *, source: str, year: int | None = None, need: Need = Need.REQUIRED
    ) -> Figure:
        """A figure that the annex is made for."""
        figure = self.define(key, rule, source=source, year=year)
        self._m.results[figure.name] = need
        return figure

    def earns(self, parts: Sequence[Figure], total: Figure) -> None:
        """The answer to 'what do we get this year?'."""
        self.income, self.income_total = list(parts), total

    def _ask(self, key: Key, name: str, place: Place, label: Text) -> Figure:
        self.asked[key] = self._m.put(
            Figure(
                f"{self.activity}_{name}",
                Unit.AMOUNT,
                joined([word(self.activity), label]),
                word("submission"),
                replace(place, activity=self.activity),
                given=self._supplied.get(key),
            )
        )
        return self.asked[key]
