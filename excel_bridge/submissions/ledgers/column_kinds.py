"""Whether a column holds movements, an opening balance or an earlier year, by its heading and its amounts."""

from excel_bridge.submissions.ledgers.content import Content
from excel_bridge.submissions.ledgers.identities import Identity
from excel_bridge.submissions.ledgers.measures import Measure
from excel_bridge.submissions.ledgers.periods import Period
from excel_bridge.submissions.ledgers.words import SIDES, Role

_SMALL = 0.4  # of the largest column's balance sheet, below which a column is taken for movements


class ColumnKinds:
    def __init__(self, content: Content, stated: Period) -> None:
        self._content, self._stated = content, stated

    def is_movement(self, measure: Measure, largest: int, live: list[Measure]) -> bool:
        roles, is_small = measure.roles, self._content.size(measure) < _SMALL * largest
        if Role.OPENING in roles and not measure.twins:
            return False
        if Role.CLOSING in roles and any(measure.values):
            return False
        if Role.MOVEMENT in roles and not roles & {Role.BALANCE, Role.CUMULATIVE}:
            return not any(self._content.includes(measure, own) for own in live if Role.OPENING in own.roles)
        if self._is_another_year(measure, live):
            return is_small and any(own.period.year == measure.period.year and own is not measure for own in live)
        if is_small or (Role.DIFFERENCE in roles and not measure.twins and len(live) > 1):
            return True
        openings = [own for own in live if own is not measure and self.is_opening(own, [measure])]
        if Role.BALANCE in roles and Role.PERIOD not in roles:
            return False
        return bool(openings) and not any(
            self._content.includes(measure, own) or self._content.continues(measure, own) for own in openings
        )

    def _is_another_year(self, measure: Measure, live: list[Measure]) -> bool:
        years = {own.period.year for own in live if Role.OPENING not in own.roles} - {None}
        return len(years) > 1 and measure.period.year is not None and not any(Role.OPENING in own.roles for own in live)

    def is_opening(self, measure: Measure, moves: list[Measure]) -> bool:
        if Role.OPENING in measure.roles:
            return Role.LAST_YEAR not in measure.roles or not self._content.has_result(measure) or bool(moves)
        if (
            self._content.has_result(measure)
            or not any(measure.values)
            or not any(map(self._content.has_result, moves))
        ):
            return False
        year = max([self._stated.year or 0, *(own.period.year or 0 for own in moves)])
        is_earlier = Role.EARLIER in measure.roles or (measure.period.year or year) < year
        return is_earlier or not (measure.roles & {Role.BALANCE, Role.CLOSING} or measure.period.year)

    def unnamed_rivals(self, measure: Measure, live: list[Measure]) -> list[Measure]:
        """Where no heading is understood, a column without an income statement opens one that has it."""
        return (
            []
            if measure.roles - SIDES or measure.period.year
            else [own for own in live if self._content.resembles(own, measure)]
        )

    def is_comparative(self, measure: Measure) -> bool:
        """A whole earlier year, with its income statement."""
        is_named = Role.LAST_YEAR in measure.roles or (
            measure.period.year is not None and not measure.period.ends_early
        )
        return is_named and Role.OPENING not in measure.roles and self._content.has_result(measure)

    def is_comparison(self, found: Identity) -> bool:
        is_compared = Role.DIFFERENCE in found.movement.roles or found.opening.period.year
        return self.is_comparative(found.opening) or bool(
            is_compared and self._content.has_result(found.opening) and not found.opening.period.ends_early
        )

    def is_earlier(self, measure: Measure, live: list[Measure]) -> bool:
        if Role.EARLIER in measure.roles:
            return True
        later = [
            own
            for own in live
            if own is not measure and (own.period.year or self._stated.year or 0) > (measure.period.year or 9999)
        ]
        return any(
            Role.DIFFERENCE not in own.roles and self._content.size(own) < _SMALL * self._content.size(measure)
            for own in later
        )
