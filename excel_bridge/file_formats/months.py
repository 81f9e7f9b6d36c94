"""The names of the months in English, Dutch, French and German, and the shortened forms of months and years."""

from excel_bridge.engine.text import folded

_NAMES = (
    "jan janv january januari janvier januar janner",
    "feb febr fev fevr february februari fevrier februar feber",
    "mar maa mrt mrz march maart mars marz maerz",
    "apr avr april avril",
    "may mei mai",
    "jun june juni juin",
    "jul juil july juli juillet",
    "aug aou aout august augustus",
    "sep sept september septembre",
    "oct okt october oktober octobre",
    "nov november novembre",
    "dec dez december decembre dezember",
)
MONTHS = {name: month for month, names in enumerate(_NAMES, 1) for name in names.split()}
_CENTURY_PIVOT = 70


def full_year(digits: str) -> int:
    return int(digits) + (0 if len(digits) > 2 else 2000 if int(digits) < _CENTURY_PIVOT else 1900)


def month_named(word: str) -> int | None:
    return MONTHS.get(folded(word))
