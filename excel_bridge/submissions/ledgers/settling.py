"""The one financial year that a ledger covers, from all the periods that it states."""

from collections.abc import Iterable, Sequence

from excel_bridge.submissions.ledgers.periods import Period, Weight


def settle(titles: Sequence[Period], sheet_name: Iterable[Period], file_name: Iterable[Period]) -> Period:
    """The one period that the titles and names agree on. Its year is None where they do not."""
    named = [own for own in sheet_name if own.weight > Weight.PRINTED and own.year]
    filed = [own for own in file_name if own.weight > Weight.PRINTED and own.year]
    stated = _without_strays([own for own in titles if own.weight is Weight.STATED])
    lone = [own for own in titles if own.weight is Weight.LONE_YEAR]
    dated = [own for own in titles if own.weight is Weight.LONE_DATE and own.year]
    if any(own.year for own in stated):
        sources = [*stated, *named]
    else:
        sources = [*(named or filed), *lone] or dated
        sources += [own for own in dated if own.last == 12 and not lone and not named]
    # A year that straddles two calendar years may be called by the first.
    begun = {own.year - 1 for own in sources if own.year and own.is_broken_year}
    years = {own.year for own in sources if own.year and not own.is_start} or {own.year for own in sources if own.year}
    if len(years := years - begun) > 1 and any(own.year in years for own in named) and not any(s.year for s in stated):
        years = {own.year for own in named if own.year}
    if len(years) != 1:
        return _coverage(None, stated, titles)._replace(text=", ".join(map(str, sorted(years))))
    year = years.pop()
    source = next(own for own in sources if own.year == year)
    candidates = [own for own in (*stated, *dated, *named) if own.year in (None, year) or own.is_start]
    if not any(own.last for own in candidates):
        candidates += [own for own in filed if own.year == year]
    covered = _coverage(year, candidates, titles)
    return covered if covered.text else covered._replace(text=source.text, at=source.at)


def _without_strays(stated: list[Period]) -> list[Period]:
    """Period 0 is the opening alone, and a day after the year that is named is when the ledger was drawn up."""
    whole = {own.year for own in stated if own.months == 12 and own.year}
    named = whole or {own.year for own in stated if own.last is None and own.year and not own.is_start}
    return [
        own
        for own in stated
        if (own.last != 0 or own.months == 12)
        and not (
            own.last
            and own.months is None
            and own.year
            and own.year - 1 in named
            and own.year not in named
            and (whole or not own.ends_month)
        )
    ]


def _coverage(year: int | None, candidates: Sequence[Period], titles: Sequence[Period]) -> Period:
    """The earliest end that is stated, since 'year 2023' may stand beside 'up to June'."""
    ends = [own for own in candidates if own.last is not None]
    ends = [own for own in ends if own.weight > Weight.LONE_DATE] or ends
    if not ends:  # what was printed during the year cannot cover it
        early = (own for own in titles if own.text and own.weight is Weight.PRINTED and own.year == year and own.last)
        return next((own for own in early if year and own.last != 12 and own.at), Period(year))
    end = min(ends, key=lambda own: (not own.is_broken_year, own.last, own.ends_month, -(own.months or 0)))
    start = next((own for own in candidates if own.is_start), None)
    if start and start.first and end.last and end.months is None:
        years = end.year - start.year if end.year and start.year else int(start.first > end.last)
        months = 12 * years + end.last - start.first + 1
        end = end._replace(first=start.first, months=months) if months > 0 else end
    return end._replace(year=year)
