"""Setting aside the columns that are no part of the books: budgets, counts, other currencies, totals, repeats."""

from collections.abc import Sequence
from dataclasses import replace
from operator import add

from excel_bridge.submissions.ledgers import words
from excel_bridge.submissions.ledgers.content import Content
from excel_bridge.submissions.ledgers.measures import Measure, Unclear
from excel_bridge.submissions.ledgers.periods import Period
from excel_bridge.submissions.ledgers.runs import same
from excel_bridge.submissions.ledgers.vectors import Ints, each, everywhere, merged, total
from excel_bridge.submissions.ledgers.words import SIDES, Role


def _heading(measure: Measure) -> str:
    return " ".join(column.heading.text for column in measure.columns)


class Narrower:
    def __init__(self, content: Content, stated: Period) -> None:
        self._content, self._stocks, self._income, self._stated = content, content.stocks, content.income, stated
        self._lines = merged(content.stocks, content.income)

    def narrowed(self, measures: Sequence[Measure]) -> list[Measure]:
        kept = [own for own in measures if Role.ASIDE not in own.roles and self._is_two_sided(own)]
        kept = [own for own in kept if not words.FOREIGN_CURRENCY.search(_heading(own))] or kept
        return self._without_twins(self._without_totals(self._actual(self._joined(kept))))

    def _without_twins(self, measures: list[Measure]) -> list[Measure]:
        """Of columns that agree on every line, the plainest stands for all."""
        kept: list[Measure] = []
        for measure in measures:
            twin = next((own for own in kept if self._content.agree(own, measure)), None)
            if twin is None:
                kept.append(measure)
                continue
            best, other = sorted((twin, measure), key=self._indirectness)
            best.roles |= other.roles - {Role.ASIDE}
            best.period = max(
                (best.period, other.period), key=lambda own: (own.year or 0, own.last or 0, own.months or 0)
            )
            best.twins += [other, *other.twins]
            kept[kept.index(twin)] = best
        return kept

    def _indirectness(self, measure: Measure) -> tuple[bool, ...]:
        roles = frozenset[Role]().union(*(column.heading.roles for column in measure.columns))
        return self._content.is_gross(measure), *(
            role not in roles for role in (Role.CLOSING, Role.BALANCE, Role.CUMULATIVE)
        )

    def _is_two_sided(self, measure: Measure) -> bool:
        """Quantities and reference numbers are all positive. A column that its heading calls a balance is kept."""
        is_named = measure.roles & {Role.CLOSING, Role.BALANCE, Role.OPENING, *SIDES} or measure.period.year
        if is_named:
            return True
        has_debit = not everywhere(self._lines, lambda value: value <= 0, measure.values)
        has_credit = not everywhere(self._lines, lambda value: value >= 0, measure.values)
        return has_debit == has_credit

    def _joined(self, measures: list[Measure]) -> list[Measure]:
        """A worksheet puts each closing balance either under the balance sheet or under the income statement."""

        def only(lines: Ints, others: Ints) -> list[tuple[Measure, int]]:
            fitting = (own for own in measures if everywhere(others, lambda value: value == 0, own.values))
            return [(own, net) for own in fitting if not same(net := total(own.values, lines), 0)]

        for income, result in only(self._income, self._stocks):
            for sheet, surplus in only(self._stocks, self._income):
                if same(result + surplus, 0):
                    values = each(add, sheet.values, income.values)
                    whole = replace(sheet, columns=sheet.columns + income.columns, values=values, signs="split")
                    return [*(own for own in measures if own not in (income, sheet)), whole]
        return measures

    def _actual(self, measures: list[Measure]) -> list[Measure]:
        """Of columns for several years, one whose heading says something that the others' does not is a plan."""
        dated = [own for own in measures if own.period.year and Role.OPENING not in own.roles]
        if len({own.period.year for own in dated}) < 2:
            return measures
        # German calls a plan 'Soll', as it does debit.
        extra = {
            own: words.unknown_words(_heading(own)) | (own.roles & SIDES if own.signs != "sides" else set())
            for own in dated
        }
        shared = frozenset.intersection(*extra.values())
        plain = [own for own in dated if extra[own] == shared or Role.ACTUAL in own.roles]
        if plain and all(Role.EARLIER in own.roles for own in plain):  # the other is what they are compared with
            return measures
        plain += [
            own
            for own in dated
            if own.period.year == self._stated.year and not any(p.period.year == own.period.year for p in plain)
        ]
        if any(own.period.year == self._stated.year for own in plain) and self._stated.months == 12:
            plain = [own for own in plain if (own.period.year or 0) <= (self._stated.year or 0)]
        if not plain:
            raise Unclear("ledger-ambiguous", dated)
        return [own for own in measures if own not in dated or own in plain]

    def _without_totals(self, measures: list[Measure]) -> list[Measure]:
        """A pivot table adds up its columns: rightly for cost centres, meaninglessly for years."""
        for whole in (own for own in measures if not own.period.year and len(measures) > 2):
            others = [own for own in measures if own is not whole]
            is_called = words.TOTAL.search(whole.columns[0].heading.text)
            are_years = all(
                own.period.year and not own.period.ends_early and Role.OPENING not in own.roles for own in others
            )
            if (is_called or are_years) and everywhere(
                self._lines,
                lambda value, *parts: same(value, sum(parts)),
                whole.values,
                *(own.values for own in others),
            ):
                if are_years and len({own.period.year for own in others}) > 1:
                    if self._stated.year in (None, *(own.period.year for own in others)):
                        return others
                    return [whole]  # cost centres with numbers such as 2010
                if not any(
                    own.activity or own.period.last or own.roles & {Role.OPENING, Role.MOVEMENT} for own in others
                ):
                    return [whole]
        return measures
