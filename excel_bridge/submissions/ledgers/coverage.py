"""Which months a column of closing balances covers."""

from collections.abc import Sequence

from excel_bridge.submissions.ledgers.closing import Closing
from excel_bridge.submissions.ledgers.periods import Period


def covered_by(closing: Closing, stated: Period, closings: Sequence[Closing]) -> Period:
    """A column's own heading says more than a title."""
    own = closing.measure.period
    if (
        own.last
        and own.months is None
        and len({c.measure.period.year for c in closings if c.measure.period.last == own.last}) > 1
    ):
        own = own._replace(months=12)  # the same day in each year ends a financial year
    if own.last and stated.is_broken_year and stated.last in (0, own.last):
        own = own._replace(months=12)
    moves = [part for part in (closing.movement.parts if closing.movement else ()) if part.period.last]
    if booked := [part.period for part in moves if any(part.values)]:
        last = max(booked, key=lambda period: (period.year or 0, period.last))
        is_whole = len(booked) == len(moves) and closing.movement and closing.movement.period.months == 12
        return (
            last._replace(months=12)
            if is_whole
            else own
            if own.starts_late and last.last == 12
            else last._replace(months=None)
        )
    if own.last is not None:
        return own
    moved = closing.movement.period if closing.movement else Period()
    if moved.ends_early and closing.identities and stated.last is None:
        return moved
    return Period() if own.year and (stated.months or 0) > 12 else stated
