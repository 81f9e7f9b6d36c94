"""Which of a ledger's columns hold its closing balances."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from excel_bridge.submissions.ledgers.column_kinds import ColumnKinds
from excel_bridge.submissions.ledgers.content import Content
from excel_bridge.submissions.ledgers.derived import opening_and_movement
from excel_bridge.submissions.ledgers.identities import Identity, identities_among, series
from excel_bridge.submissions.ledgers.measures import Measure, Unclear, summed
from excel_bridge.submissions.ledgers.narrowing import Narrower
from excel_bridge.submissions.ledgers.periods import Period
from excel_bridge.submissions.ledgers.words import SIDES, Role


@dataclass
class Closing:
    measure: Measure
    identities: list[Identity] = field(default_factory=list)
    opening: Measure | None = None
    movement: Measure | None = None
    years_back: int = 0  # 1 for a column headed 'previous year'
    is_chosen: bool = False  # by the mapping


class ClosingChooser:
    def __init__(self, content: Content, stated: Period) -> None:
        self._content, self._stated, self._kinds = content, stated, ColumnKinds(content, stated)

    def choose(self, measures: Sequence[Measure]) -> list[Closing]:
        usable = Narrower(self._content, self._stated).narrowed(measures)
        if not any(any(own.values) or own.faulty for own in usable):
            named = [own for own in measures if Role.ASIDE not in own.roles and any(own.values)]
            usable = [own for own in named if own.roles or own.period.year] or named
        activities = {own.activity for own in usable} - {None}
        if len(activities) < 2:
            return self._choose(usable)
        return [
            found
            for key in sorted(map(str, activities))
            for found in self._choose([m for m in usable if m.activity == key])
        ]

    def _choose(self, measures: list[Measure]) -> list[Closing]:
        live = [own for own in measures if any(own.values) or own.faulty]
        if not live:
            raise Unclear("nothing-read", measures)
        largest = max(map(self._content.size, [own for own in live if Role.LAST_YEAR not in own.roles] or live))
        moves = [own for own in measures if self._kinds.is_movement(own, largest, live)]
        movements = [*series(moves), *moves]
        identities = list(identities_among(self._content, live, movements))
        terms = {term for found in identities for own in found[:2] for term in own.parts or [own]}
        results = {found.closing for found in identities}
        openings = [
            own
            for own in measures
            if own not in moves and self._kinds.is_opening(own, moves or self._kinds.unnamed_rivals(own, live))
        ]
        moves_only = {found.closing for found in identities if all(own in movements for own in found[:2])}
        balances = [
            own
            for own in live
            if (own in results and own not in moves_only and own not in terms)
            or (own not in moves and own not in openings and (own not in terms or self._kinds.is_comparative(own)))
        ]
        if contrary := [own for own in balances if Role.OPENING in own.roles and not own.twins]:
            raise Unclear("ledger-ambiguous", [*contrary, *(own for own in live if Role.CLOSING in own.roles)])
        current = [own for own in balances if not self._kinds.is_earlier(own, live)]
        found = self._one_a_year([own for own in balances if own in current or self._kinds.is_comparative(own)], live)
        if not current:
            openings = openings or [own for own in balances if not self._content.has_result(own)]
            opening, movement = opening_and_movement(self._content, openings, moves, live)
            return [Closing(summed([opening, movement]), opening=opening, movement=movement), *found]
        # A smaller balance that no sum explains may as well be the operator's share of a larger whole.
        named = [own for own in moves if own.roles <= {Role.BALANCE, Role.AMOUNT, *SIDES} and Role.BALANCE in own.roles]
        rivals = [
            own for own in named if own not in terms and not own.twins and not own.period.last and any(own.values)
        ]
        if rivals and len(found) == 1 and not found[0].measure.roles & {Role.CLOSING, Role.CUMULATIVE}:
            raise Unclear("ledger-ambiguous", [found[0].measure, *rivals])
        for closing in found:
            self._support(closing, identities, openings, movements)
        return found

    def _one_a_year(self, balances: list[Measure], live: list[Measure]) -> list[Closing]:
        named = [own.period.year for own in live if own.period.year and Role.EARLIER not in own.roles]
        year = max([*named, self._stated.year or 0]) if any(not own.period.year for own in balances) else 0
        by_year: dict[int, list[Measure]] = defaultdict(list)
        for own in balances:
            by_year[own.period.year or year - (Role.LAST_YEAR in own.roles)].append(own)
        found = []
        for rivals in by_year.values():
            latest = max(own.period.last or 12 for own in rivals)
            rivals = [own for own in rivals if (own.period.last or 12) == latest]
            rivals = [own for own in rivals if Role.CLOSING in own.roles] or rivals
            if len(rivals) > 1:
                raise Unclear("ledger-ambiguous", rivals)
            found.append(
                Closing(rivals[0], years_back=int(not rivals[0].period.year and Role.LAST_YEAR in rivals[0].roles))
            )
        return found

    def _support(
        self, closing: Closing, identities: list[Identity], openings: list[Measure], movements: list[Measure]
    ) -> None:
        own = [found for found in identities if found.closing is closing.measure]
        closing.identities = [found for found in own if not found.failures] or own[:1]
        if any(Role.DIFFERENCE in found.movement.roles and found.opening is closing.measure for found in identities):
            return
        if opened := [found for found in own if found.opening in openings or not self._kinds.is_comparison(found)]:
            closing.opening, closing.movement = min(opened, key=lambda found: self._content.has_result(found.opening))[
                :2
            ]
        elif not own and not closing.years_back:
            year = closing.measure.period.year
            closing.opening = next((m for m in openings if m.period.year in (None, year) or not year), None)
            fitting = [
                m
                for m in movements
                if not m.roles & {Role.EARLIER, Role.DIFFERENCE} and m.period.year in (None, year, self._stated.year)
            ]
            closing.movement = next(iter(fitting), None) if closing.opening is None else None
            measure = closing.measure
            is_bare = (
                measure.signs == "sides"
                and not measure.columns[0].heading.without_side
                and not measure.twins
                and not movements
            )
            if closing.opening and is_bare and not self._content.includes(measure, closing.opening):
                raise Unclear("ledger-ambiguous", [measure, summed([closing.opening, measure])])
