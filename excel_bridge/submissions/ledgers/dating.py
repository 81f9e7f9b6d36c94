"""Which year a ledger is for, and where it says so."""

from collections.abc import Sequence

from excel_bridge.engine.text import Text
from excel_bridge.file_formats.grid import Sheet
from excel_bridge.submissions.findings import quoted
from excel_bridge.submissions.ledgers.closing import Closing
from excel_bridge.submissions.ledgers.measures import Measure
from excel_bridge.submissions.ledgers.periods import Period, Weight
from excel_bridge.submissions.ledgers.words import Role
from excel_bridge.submissions.notes import note


class Dating:
    def __init__(
        self, measures: Sequence[Measure], titles: Sequence[Period], stated: Period, given: int | None
    ) -> None:
        """`stated` is what the titles and names agree on, and `given` the year in a mapping."""
        self._measures, self._titles, self._stated, self._given = measures, titles, stated, given

    def source(self, closing: Closing | None) -> Period:
        """The year, with the words that give it."""
        if closing and closing.measure.period.year and not (self._given and closing.is_chosen):
            return closing.measure.period
        if self._given:
            return Period(self._given, text="year")
        in_headings = self._in_headings()
        from_titles = self._stated.year and (self._stated.at or not in_headings)
        return self._stated if from_titles else in_headings or self._later_of_two() or self._stated

    def _in_headings(self) -> Period | None:
        """The year of the movements, or else the one that the opening balance opens."""
        periods = [
            own.period
            for own in self._measures
            if own.period.year and not own.roles & {Role.OPENING, Role.EARLIER, Role.ASIDE}
        ]
        for period in (own.period for own in self._measures if Role.OPENING in own.roles and not periods):
            if period.year:
                periods.append(Period(period.year + (period.last == 12), text=period.text, at=period.at))
        latest = max(periods, key=lambda own: own.year or 0, default=None)
        return latest and Period(latest.year, text=latest.text, at=latest.at)

    def _later_of_two(self) -> Period | None:
        """A title may name both years of a ledger that has a column for the year before."""
        named = {own.year: own for own in self._titles if own.year and own.weight >= Weight.LONE_YEAR}
        has_both = any(Role.LAST_YEAR in own.roles for own in self._measures)
        return named[max(named)] if has_both and len(named) == 2 and max(named) - min(named) == 1 else None

    def note(self, sheet: Sheet, closing: Closing, year: int) -> Text:
        source = self.source(closing)
        if closing.years_back:
            return note("year_before", year=year)
        if source.at:
            return note("year_cell", year=year, text=quoted(source.text), cell=sheet.cell(*source.at).address)
        if self._given:
            return note("year_mapping", year=year)
        return note("year_name", year=year, text=quoted(source.text))
