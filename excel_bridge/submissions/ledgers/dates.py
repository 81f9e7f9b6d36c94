"""The days, months and years that a line of text names."""

import calendar
import re
import unicodedata
from collections.abc import Callable, Iterator
from datetime import date, datetime, time
from typing import NamedTuple

from excel_bridge.file_formats.grid import text_of
from excel_bridge.file_formats.months import MONTHS, full_year

_NAME = rf"(?<![a-z])({'|'.join(sorted(MONTHS, key=len, reverse=True))})(?![a-z])\.?"
_YEAR, _ANY_YEAR = r"((?:19|20)[0-9]{2})", r"((?:19|20)?[0-9]{2})"
_PERIOD_NUMBER = r"(0{0,2}[0-9]|0?1[0-6]|99)"
_TO = r"\s*(?:-+>?|\.{2,3}|t/m|t\.?e\.?m\.?|tot(?: en met)?|to|through|au?|bis)\s*"
_PERIOD = (
    r"(?<![a-z])(?:[a-z]*period[a-z]*|maand(?:en)?|months?|mois|monate?|per\.|p)[ :.]*(?:(?:van|from|de|du|von)[ :]*)?"
)
_QUARTER, _HALF = (
    "kwartaal|kwart|quarter|trimestre|trim|quartal|kw|q|k|t",
    "semestre|semester|halfjaar|half|halbjahr|h|s",
)
_ORDINAL = r"(?:e|er|re|ere|eme|de|ste|st|nd|rd|th|\.)"
_IN_WORDS = {"eerste|premier|first|erstes": 1, "tweede|deuxieme|second|zweites": 2, "derde|troisieme|third|drittes": 3,
             "vierde|quatrieme|fourth|viertes": 4}  # fmt: skip
_COUNTS = {"three|drie|trois|drei": 3, "six|zes|sechs": 6, "nine|negen|neuf|neun": 9, "twelve|twaalf|douze|zwolf": 12}
_YEAR_WORD = r"(?<![a-z])(?:fy|bj|boekjaar|jaar|exercice|ex|annee|year|geschaftsjahr|gj)[ .:']*"
_LONGEST_LINE = 400


class Moment(NamedTuple):
    """A day, a run of months or a whole year, with the text before it."""

    year: int | None
    first: int | None = None  # month
    last: int | None = None
    day: int | None = None
    before: str = ""
    after: str = ""

    @property
    def ends_month(self) -> bool:
        return not (self.day and self.year and self.last) or self.day >= calendar.monthrange(self.year, self.last)[1]


def _year(digits: str | None) -> int | None:
    return full_year(digits) if digits else None


def _day(year: str, month: int | str, day: str) -> Moment | None:
    fits = 1 <= int(month) <= 12 and 1 <= int(day) <= 31
    return Moment(_year(year), int(month), int(month), int(day)) if fits else None


def _months(year: str | None, first: int | str, last: int | str | None = None) -> Moment:
    """Period 0 is the opening, and periods after the twelfth hold the closing entries."""
    return Moment(_year(year), min(max(int(first), 1), 12), min(int(first if last is None else last), 12))


def _part(year: str | None, number: str, kind: str) -> Moment | None:
    months = 3 if re.fullmatch(_QUARTER, kind) else 6
    return _months(year, (int(number) - 1) * months + 1, int(number) * months) if int(number) * months <= 12 else None


def _two_years(first: str, second: str) -> Moment | None:
    """A financial year that straddles two calendar years; its months are not stated."""
    return Moment(int(first) + 1, 0, 0) if (int(first) + 1) % 100 == int(second) % 100 else None


def _forms(month_first: bool) -> list[tuple[str, Callable[..., Moment | None]]]:
    """The most telling spelling first."""
    return [
        (rf"{_YEAR}([-/.]?)([0-9]{{2}})\2([0-9]{{2}})", lambda y, _, m, d: _day(y, m, d)),
        (rf"{_YEAR}([-/.])([0-9]{{1,2}})\2([0-9]{{1,2}})", lambda y, _, m, d: _day(y, m, d)),
        (rf"([0-9]{{1,2}})([-/.])([0-9]{{1,2}})\2{_ANY_YEAR}",
         lambda a, _, b, y: _day(y, a, b) if month_first else _day(y, b, a)),
        (rf"([0-3][0-9])([01][0-9]){_YEAR}", lambda d, m, y: _day(y, m, d)),
        (rf"{_NAME} ([0-9]{{1,2}}){_ORDINAL}?,? {_YEAR}", lambda m, d, y: _day(y, MONTHS[m], d)),
        (rf"([0-9]{{1,2}}){_ORDINAL}?[ ./-]*{_NAME}[ ,./-]*{_ANY_YEAR}", lambda d, m, y: _day(y, MONTHS[m], d)),
        (rf"{_NAME}[ '/-]*{_ANY_YEAR}", lambda m, y: _months(y, MONTHS[m])),
        (rf"{_PERIOD_NUMBER}{_TO}{_PERIOD_NUMBER}[ /.]+{_YEAR}", lambda a, b, y: _months(y, a, b)),
        (rf"(?:{_PERIOD})?{_PERIOD_NUMBER}[-/.]{_YEAR}", lambda m, y: _months(y, m)),
        (rf"{_YEAR}(?:[/.]| ?- ?(?=[0-9]{{4}})){_ANY_YEAR}", _two_years),
        (rf"{_YEAR}(?:[-/.]|[- ]?[mp])(0?[01][0-9]|[0-9])", lambda y, m: _months(y, m) if int(m) < 17 else None),
        (rf"{_YEAR}-([0-9]{{2}})", _two_years),
        (r"(20[0-9]{2})(0[1-9]|1[0-6])", _months),
        (rf"(?:{_PERIOD})?(0[0-9]|1[0-6])/([12][0-9]|[3-6][0-9])", lambda m, y: _months(y, m)),
        (rf"{_PERIOD}{_PERIOD_NUMBER}{_TO}(?:{_PERIOD})?{_PERIOD_NUMBER}", lambda a, b: _months(None, a, b)),
        (rf"{_PERIOD}{_PERIOD_NUMBER}", lambda m: _months(None, m)),
        (r"([1-9]|1[0-2]) ?(?:m|maanden|months|mois|monate)(?![a-z])", lambda n: _months(None, 1, n)),
        (r"([1-4]) (?:1e )?(?:kwartalen|trimestres|quarters|quartale)", lambda n: _months(None, 1, 3 * int(n))),
        (rf"(?<![a-z])adj[- ]{_ANY_YEAR}", lambda y: _months(y, 12)),
        (rf"(?<![a-z])({_QUARTER}|{_HALF})\.? ?([1-4])(?:[ '/-]+{_ANY_YEAR})?", lambda kind, n, y: _part(y, n, kind)),
        (rf"([1-4]){_ORDINAL}? ?({_QUARTER}|{_HALF})(?![a-z])", lambda n, kind: _part(None, n, kind)),
        (rf"([0-9]{{1,2}}){_ORDINAL}? {_NAME}", lambda d, m: Moment(None, MONTHS[m], MONTHS[m], int(d))),
        (r"(01|3[01])[/.-](0[1-9]|1[0-2])", lambda d, m: Moment(None, int(m), int(m), int(d))),
        (r"halfja(?:ar|arlijks)|half.?year|halbjahr|semestriel", lambda: _months(None, 1, 6)),
        (_NAME, lambda m: _months(None, MONTHS[m])),
        (rf"{_YEAR_WORD}([0-9]{{2}})", lambda y: Moment(_year(y))),
        (_YEAR, lambda y: Moment(int(y))),
    ]  # fmt: skip


def plain_line(values: list[object]) -> str:
    """Cells as one line, in lower case and without accents."""
    shown = (
        value.date().isoformat() if isinstance(value, datetime) and value.time() == time() else text_of(value)
        for value in values
    )
    text = unicodedata.normalize("NFKD", "  ".join(shown)[:_LONGEST_LINE].replace("–", "-").replace("→", "->"))
    text = "".join(letter for letter in text if not unicodedata.combining(letter)).lower().replace("_", " ")
    for spellings, number in _IN_WORDS.items():
        text = re.sub(rf"\b(?:{spellings})s?\b", f"{number}e", text)
    for spellings, number in _COUNTS.items():
        text = re.sub(rf"\b(?:{spellings})(?= (?:1e )?(?:m|kwart|trim|quart))", str(number), text)
    return text


def moments_in(line: str) -> list[Moment]:
    """`line` comes from `plain_line`."""
    rest = re.sub(
        r"\b(?:page|pagina|pag|blad|blz|seite)[ .:]*[0-9]+(?: ?/ ?[0-9]+)?|[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?"
        r"|[0-9]{3,4}\.[0-9]{3}\.[0-9]{3}",
        lambda found: "#" * len(found[0]),
        line,
    )
    month_first = bool(re.search(r"(?<![0-9/])(?:0?[1-9]|1[0-2])/(?:1[3-9]|[23][0-9])/[0-9]{2}", rest))
    found: list[tuple[int, int, Moment]] = []
    for pattern, make in _forms(month_first):
        for match in re.finditer(rf"(?<![0-9]){pattern}(?![0-9])", rest):
            if moment := make(*match.groups()):
                lead = re.match(f"{_YEAR_WORD}|{_PERIOD}", match[0])
                found.append((match.start() + (lead.end() if lead else 0), match.end(), moment))
                rest = rest[: match.start()] + "#" * len(match[0]) + rest[match.end() :]
    return list(_with_surroundings(line, sorted(found, key=lambda entry: entry[0])))


def _with_surroundings(line: str, found: list[tuple[int, int, Moment]]) -> Iterator[Moment]:
    position = 0
    for start, end, moment in found:
        yield moment._replace(before=line[position:start], after=line[end:])
        position = end


def moment_of(value: object) -> Moment | None:
    """A cell in a column of periods."""
    if isinstance(value, date):
        return Moment(value.year, value.month, value.month, value.day)
    if re.fullmatch(_PERIOD_NUMBER, text := text_of(value)):
        return _months(None, text)
    found = moments_in(plain_line([value]))
    year = next((own.year for own in found if own.year), None)
    return next((own._replace(year=year) for own in found if own.last is not None), found[0] if found else None)
