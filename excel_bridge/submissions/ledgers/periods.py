"""The periods that a line of text states. A print date is never the year."""

import re
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from excel_bridge.file_formats.grid import Position
from excel_bridge.submissions.ledgers.dates import Moment, moments_in

_PRINTED = r"afgedrukt|afdruk|geprint|gedrukt|imprim|impression|print|gedruckt|druck|\bedit|©|\(c\)|copyright|\btire"
_MADE = (
    rf"{_PRINTED}|export|aangemaakt|opgemaakt|gegenereerd|gemaakt|generated|genere|created|\bcree|erstellt|\brun\b"
    r"|extract|extrait|download|uitgevoerd|execute|etabli|prepared|opgesteld|bijgewerkt|updated"
)
_LEDGER = r"balan|saldi|saldo|solde|susa|\btb\b|grootboek|ledger"
_AS_OF = (
    r"\b(?:per|au|as of|as at|at|tot|t/m|t\.e\.m|until|to|thru|through|zum|bis|ended|ending|end|einde?|fin)\b"
    r"|arrete|situati|toestand|stichtag|balansdatum|einddatum|afsluit|cloture|closing|period|filter|\.\.|<="
)
_YEAR_WORD = r"jaar|exercice|\bex\b|annee|year|jahr|\bfy|\bbj\b|period|\bclo\b|\brep\b"
_FROM = r"\b(?:van|vanaf|from|du|de|von|start\w*|begin\w*|debut)\b[^a-z]*(?:(?:period\w*|date|datum)[^a-z]*)?$"
_COMPARED = (
    r"compar|vergelijk|vergleich|\bvs\b|versus|t\.o\.v|vorig|preceden|previous|prior|vorjahr|vorperiod|budget"
    r"|aanslag|\baj\b|imposition|\bex\.? ?imp|tax year|assessment|veranlagung"  # the tax year is one later
)
INTERIM = re.compile(r"tussentijds|interim|intermediaire|zwischen(?:bilanz|abschluss)")
_JOINS = r"[^a-z]*(?:(?:t/m|t\.?e\.?m|tot|en|met|to|thru|through|until|au?|jusqu|bis|und|and|et|inclus\w*|eind\w*|end|fin|date|datum|de|period\w*)[^a-z]*)*"  # noqa: E501


class Weight(IntEnum):
    PRINTED = 0
    LONE_DATE = 1  # the end of a month, which may be a print date all the same
    LONE_YEAR = 2  # which may be a postal code
    STATED = 3


class Period(NamedTuple):
    year: int | None = None  # in which it ends
    first: int | None = None  # month
    last: int | None = None
    months: int | None = None  # its length, where both ends are stated
    ends_month: bool = True
    weight: Weight = Weight.STATED
    text: str = ""
    at: Position | None = None

    @property
    def is_broken_year(self) -> bool:
        return self.months == 12 and self.last != 12 and self.ends_month

    @property
    def ends_early(self) -> bool:
        return not self.ends_month or (self.last not in (None, 12) and not self.is_broken_year)

    @property
    def starts_late(self) -> bool:
        return self.months is not None and self.months < 12

    @property
    def is_start(self) -> bool:
        return self.first is not None and self.last is None


def _is_printed(moment: Moment) -> bool:
    near = re.split(f"{_MADE}", moment.before)
    if (
        len(near) > 1
        and moment.day
        and not re.search(f"{_AS_OF}|{_LEDGER}", re.sub(r"^\w*\s+(?:at|per)\b", "", near[-1]))
    ):
        return True
    if re.search(rf"(?:{_PRINTED})\w*\W*(?:(?:op|le|on|in|en|am|im)\W+)?$", moment.before):
        return True
    has_time = re.match(r"[ ,t-]*(?:(?:om|at|a|um) )?(?!00:00|23:59)[0-9]{1,2}[:hu][0-9]{2}", moment.after)
    beside_page = re.search(r"\bdat(?:e|um)\W*$", moment.before) and re.match(
        r"\W*(?:pag|blad|blz|seite)", moment.after
    )
    return bool(moment.day and (has_time or beside_page))


def _range(start: Moment, end: Moment) -> Period:
    assert start.first is not None and end.last is not None
    first = start.first + (bool(start.day) and start.day != 1 and start.ends_month)
    years = end.year - start.year if end.year and start.year else int(first > end.last)
    months = 12 * years + end.last - first + 1
    return Period(end.year or start.year, (first - 1) % 12 + 1, end.last, months, end.ends_month)


def _is_range(start: Moment, end: Moment) -> bool:
    if not (start.first and end.last and re.fullmatch(_JOINS, end.before)):
        return False
    if not end.before.strip() or re.search(r"\b(?:en|and|et|und)\W*$", end.before):  # two dates side by side
        is_alike = (start.day == 1 and end.day) or (not start.day and not end.day and start.year == end.year)
        return bool(is_alike) and not _is_printed(start) and 0 < (_range(start, end).months or 0) <= 12
    return (_range(start, end).months or 0) > 0


def _single(moment: Moment) -> Period:
    context = moment.before[-60:]
    if moment.last is None and re.match(r" (?:antwerpen|anvers|antwerp|wilrijk|berchem)", moment.after):
        return Period(weight=Weight.PRINTED)  # a postal code
    if moment.last is None:
        is_stated = re.search(f"{_YEAR_WORD}|{_LEDGER}", context)
        return Period(moment.year, weight=Weight.STATED if is_stated else Weight.LONE_YEAR)
    if moment.first == 0:
        return Period(moment.year, None, 0, 12)
    assert moment.first is not None
    as_of = re.search(f"{_AS_OF}|{_LEDGER}", context)
    is_start = re.search(_FROM, context) and not re.search(_LEDGER, context) and moment.first == moment.last == 1
    if is_start or (moment.day == 1 and (as_of or moment.first == 1 or re.search(_FROM, context))):
        return Period(moment.year, moment.first)
    if not moment.year and moment.first == moment.last and not as_of and re.search("[a-z]", context):
        return Period(None, moment.first, moment.last, weight=Weight.LONE_DATE)  # as in 'printed by Jan'
    is_dated = not re.search(rf"{_AS_OF}|(?:{_LEDGER})\w* op\W*$", context)
    ends_year = as_of and (moment.last, moment.day) == (12, 31)
    if moment.day and is_dated and not ends_year:
        return Period(moment.year, None, moment.last, weight=Weight.LONE_DATE if moment.ends_month else Weight.PRINTED)
    is_run = moment.last > moment.first and (moment.first == 1 or "period" in context)
    months = moment.last - moment.first + 1 if is_run else None
    return Period(moment.year, moment.first, moment.last, months, moment.ends_month)


def periods_in(line: str) -> Iterator[Period]:
    """What a line from `plain_line` states. A period that it only compares with is left out."""
    moments = moments_in(line)
    while moments:
        moment = moments.pop(0)
        if moments and _is_range(moment, moments[0]):
            period = _range(moment, moments.pop(0))
        elif _is_printed(moment):
            period = Period(moment.year, None, moment.last, weight=Weight.PRINTED, text="printed")
        else:
            period = _single(moment)
        if not re.search(_COMPARED, moment.before[-30:]):
            yield period


def period_of_heading(line: str) -> Period:
    """A heading names one period, whose parts may stand in several tiers."""
    found = [own for own in periods_in(re.sub(_COMPARED, "", line)) if own.text != "printed"]
    years = [own.year for own in found if own.year]
    timed = [own for own in found if own.first or own.last is not None]
    period = timed[-1] if timed else Period()
    if len(set(years)) > 1 and not timed:  # as in '2023 against 2022'
        return Period(text=line)
    ends_month = period.ends_month and period.weight is not Weight.PRINTED
    return period._replace(year=period.year or (years[-1] if years else None), ends_month=ends_month, text=line)
