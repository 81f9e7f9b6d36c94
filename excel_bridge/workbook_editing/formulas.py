"""A formula as tokens, which give back its text when joined. Formulas have no leading = here, as in the file."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from excel_bridge.workbook_editing.areas import LAST_COLUMN, LAST_ROW, Area, column_of, letters_of

_COLUMN, _ROW = r"\$?(?:[A-Wa-w]?[A-Za-z]{1,2}|[Xx][A-Ea-e][A-Za-z]|[Xx][Ff][A-Da-d])", r"\$?[1-9][0-9]{0,6}"
_CELL = _COLUMN + _ROW
_SHEET = rf"'(?:[^']|'')+'!|(?!{_CELL}:)(?:\[[^\]]+\][\w.]*|[\w.]+)(?::[\w.]+)?!"
_BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*+\])*+\]"
_TOKEN = re.compile(
    rf"""(?P<text>"(?:[^"]|"")*+")
    |(?P<sheet>{_SHEET})?(?:
        (?P<area>(?:{_CELL}(?::{_CELL})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(\[!]))
        |(?P<error>\#REF!(?:{_CELL}(?::{_CELL})?|\#REF!)?|\#N/A|\#[A-Z/0_]+[!?]?)
        |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
        |(?P<call>[\w.\\]+\()
        |(?P<table>[\w.\\]*{_BRACKETS})
        |(?P<name>[\w.\\?]+))
    |(?P<space>\s+)|(?P<open>[({{])|(?P<close>[)}}])|(?P<separator>[,;])|(?P<operator><>|<=|>=|.)""",
    re.VERBOSE | re.DOTALL,
)
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)([0-9]+))?")
_NEWER = re.compile(r"^(?:_xl(?:fn|ws|udf)\.)+", re.IGNORECASE)


class Token(NamedTuple):
    kind: str  # a group of _TOKEN
    text: str
    prefix: str = ""  # such as 'My sheet'!

    @property
    def sheet(self) -> str:
        name = self.prefix[:-1]
        return name[1:-1].replace("''", "'") if name.startswith("'") else name

    @property
    def is_external(self) -> bool:
        return "[" in self.prefix

    @property
    def function(self) -> str:
        return _NEWER.sub("", self.text[:-1]).upper()


class Setting(NamedTuple):
    """Where a token stands."""

    calls: tuple[str, ...]  # the functions around it, the nearest last
    argument: int  # of the nearest, from 0
    is_alone: bool  # it is the whole argument


@lru_cache(maxsize=4096)
def tokens_of(formula: str) -> tuple[Token, ...]:
    return tuple(
        Token(kind, found[kind], found["sheet"] or "")
        for found in _TOKEN.finditer(formula)
        if (kind := found.lastgroup)
    )


def joined(tokens: Sequence[Token]) -> str:
    return "".join(token.prefix + token.text for token in tokens)


def prefix_for(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'!"


def in_setting(tokens: Sequence[Token]) -> Iterator[tuple[int, Setting]]:
    """The position of each reference, with where it stands."""
    solid = [at for at, token in enumerate(tokens) if token.kind != "space"]
    kinds = ["", *(tokens[at].kind for at in solid), ""]
    calls, arguments = list[str](), [0]
    for number, at in enumerate(solid, 1):
        if kinds[number] in ("call", "open"):
            calls.append(tokens[at].function if kinds[number] == "call" else "")
            arguments.append(0)
        elif kinds[number] == "close" and calls:
            del calls[-1], arguments[-1]
        elif kinds[number] == "separator":
            arguments[-1] += 1
        elif kinds[number] == "area":
            is_alone = kinds[number - 1] in ("call", "separator") and kinds[number + 1] in ("close", "separator")
            yield at, Setting(tuple(calls), arguments[-1], is_alone)


def calls_in(tokens: Sequence[Token]) -> Iterator[tuple[str, list[list[Token]]]]:
    """Each function that is called, with the tokens of each argument."""
    solid = [token for token in tokens if token.kind != "space"]
    edges: list[list[int]] = []  # for each open bracket: where it stands, and its separators
    for at, token in enumerate(solid):
        if token.kind in ("call", "open"):
            edges.append([at])
        elif token.kind == "separator" and edges:
            edges[-1].append(at)
        elif token.kind == "close" and edges and solid[(own := edges.pop())[0]].kind == "call":
            yield solid[own[0]].function, [solid[start + 1 : end] for start, end in pairwise([*own, at])]


def shifted(tokens: Sequence[Token], down: int, across: int) -> list[Token]:
    """As when a formula is copied. Past the sheet's edge a reference wraps round, as it does in a defined name."""

    def corner(found: re.Match[str]) -> str:
        fixed_column, letters, fixed_row, row = found.groups("")
        if letters and not fixed_column:
            letters = letters_of((column_of(letters) + across - 1) % LAST_COLUMN + 1)
        if row and not fixed_row:
            row = str((int(row) + down - 1) % LAST_ROW + 1)
        return fixed_column + letters + fixed_row + row

    return [token._replace(text=_CORNER.sub(corner, token.text)) if token.kind == "area" else token for token in tokens]


def area_token(sheet: str, area: Area) -> Token:
    return Token("area", str(area), prefix_for(sheet))
