"""Messages name a command's options. The user of a dossier has its cells instead."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from excel_bridge.dossier.words import said
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr

# By its word in the column Notation: the hint that it gives to the reader of a download.
HINTS = {
    "percent": ("unit", "percent"),
    "fraction": ("unit", "fraction"),
    "dmy": ("date_order", "dmy"),
    "mdy": ("date_order", "mdy"),
    "comma": ("decimal", ","),
    "point": ("decimal", "."),
}


def _on(sheet: str, *words: str) -> str:
    return tr("'{text}' on the sheet {sheet}", text=": ".join(words), sheet=said("sheets", sheet))


def _places() -> Iterator[tuple[str, str]]:
    """Each option as a pattern, with what takes its place."""
    notations = {word: f"{hint.replace('_', '-')} {re.escape(value)}" for word, (hint, value) in HINTS.items()}
    for word, option in (notations | {"without_jumps": "without-jumps"}).items():
        yield option, _on("files", said("columns", "notation"), said("notations", word))
    for key in ("pdf", "sensitivity", "project_surplus"):
        yield key.replace("_", "-"), _on("dossier", said("keys", key), said("answers", "yes"))
    yield "year all", _on("dossier", said("keys", "years"), said("years", "all"))
    yield r"set (\w+)=([\w-]+)", _on("parameters", r"\1", r"\2")
    yield "activity", _on("files", said("columns", "activity"))
    yield r"(?:cpi-)?series ([\w=-]+)", _on("files", said("columns", "series"), r"\1")
    yield r"cpi \w+ \w+ --index [\w=]+", _on("files", said("columns", "role"), said("roles", "cpi"))
    yield (
        r"index ([0-9]{4})=\w+",
        tr("{year} in the file with the role '{role}'", year=r"\1", role=said("roles", "cpi")),
    )


def in_dossier_terms(message: str) -> str:
    for option, place in _places() if " --" in message else ():
        message = re.sub(rf"(?<= )--{option}(?![\w-])", place, message)
    return message


@contextmanager
def errors_in_dossier_terms() -> Iterator[None]:
    try:
        yield
    except WaccError as error:
        error.args = (in_dossier_terms(str(error)),)
        raise
