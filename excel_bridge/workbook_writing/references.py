"""Keeping references right when a template's rows repeat, move or go."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from typing import Literal

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.workbook_editing.areas import Area
from excel_bridge.workbook_editing.formulas import Token, in_setting, joined, prefix_for, tokens_of
from excel_bridge.workbook_writing.blocks import Row
from excel_bridge.workbook_writing.row_map import RowMap

_COLUMN, _ROW = r"(\$?[A-Za-z]{1,3})?", r"(\$?)([0-9]+)"
_WITH_ROWS = re.compile(rf"{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?")
_TAKE_LISTS = {"SUM", "AVERAGE", "MIN", "MAX", "COUNT", "COUNTA", "MEDIAN", "PRODUCT", "SUBTOTAL"}
_AGGREGATES = {*_TAKE_LISTS, "SUMPRODUCT"}
_MOST_ARGUMENTS, _LONGEST_FORMULA = 255, 8192
# What becomes of a reference whose copies have other rows between them. Only cells that hold something are refused.
Gaps = Literal["refuse", "list", "bridge"]


def rows_referred_to(formula: str | Sequence[Token], own: str) -> Iterator[tuple[str, int, int]]:
    for token in tokens_of(formula) if isinstance(formula, str) else formula:
        if token.kind == "area" and _WITH_ROWS.fullmatch(token.text):
            area = Area.of(token.text)
            yield (token.sheet or own).casefold(), area.top, area.bottom


def rewrite(formula: str, own: str, maps: dict[str, RowMap], seen_from: Row | None, widen: bool = False) -> str:
    """`maps` is by the template's sheet names in lower case. `widen` lets any single cell grow into a range."""
    tokens = tokens_of(formula)
    absent = {token.sheet.casefold() for token in tokens if token.prefix and not token.is_external} - maps.keys()
    return joined(rewritten(tokens, own, maps, absent - {"#ref"}, seen_from, widen=widen))


def rewritten(
    tokens: Sequence[Token],
    own: str,
    maps: Mapping[str, RowMap],
    repeating: Container[str],
    seen_from: Row | None,
    *,
    widen: bool,
    gaps: Gaps = "refuse",
) -> list[Token]:
    """A reference to any sheet that is in neither `maps` nor `repeating` stays as it is."""
    new, settings = list(tokens), dict(in_setting(tokens))
    listed, commas = "", sum(token.kind == "separator" for token in tokens)
    for at, token in enumerate(tokens):
        sheet = (token.sheet or own).casefold()
        if not (token.prefix or token.kind == "area") or token.is_external:
            continue
        if sheet not in maps:
            _check_unmapped(token, maps, repeating)
            continue
        if token.prefix and maps[sheet].title.casefold() != sheet:
            token = token._replace(prefix=prefix_for(maps[sheet].title))
        if token.kind == "area" and not maps[sheet].is_still and (match := _WITH_ROWS.fullmatch(token.text)):
            calls, _, is_alone = settings[at]
            may_widen = widen or (is_alone and bool(_AGGREGATES.intersection(calls[-1:])))
            viewer = seen_from if sheet == own.casefold() else None
            own_gaps = "list" if is_alone and _TAKE_LISTS.intersection(calls[-1:]) else gaps
            areas = _moved(match, maps[sheet], viewer, own_gaps, may_widen=may_widen)
            token = token._replace(text=f",{token.prefix}".join(areas))
            if len(areas) > 1:
                listed, commas = match[0], commas + len(areas) - 1
        new[at] = token
    if listed and (commas >= _MOST_ARGUMENTS or len(joined(new)) > _LONGEST_FORMULA):
        raise _scattered(listed)
    return new


def _scattered(reference: str) -> WaccError:
    return WaccError(
        tr(
            "The copies of {reference} have other rows between them, which would be counted too. Give these values "
            "a column of their own, and refer to all the rows between the tags.",
            reference=reference,
        )
    )


def _check_unmapped(token: Token, maps: Mapping[str, RowMap], repeating: Container[str]) -> None:
    ends, titles = token.sheet.casefold().split(":"), list(maps)
    if any(end in repeating for end in ends) and not all(end in maps for end in ends):
        raise WaccError(
            tr("{value} points at a sheet that repeats or does not exist. Use a figure's name.", value=joined([token]))
        )
    positions = sorted(titles.index(end) for end in ends if end in maps)
    for title in titles[positions[0] : positions[-1] + 1] if positions else ():
        if not maps[title].is_still or (title in ends and maps[title].title.casefold() != title):
            raise WaccError(
                tr("{value} runs through sheets that change. Refer to each sheet by itself.", value=joined([token]))
            )


def _moved(match: re.Match[str], rows: RowMap, viewer: Row | None, gaps: Gaps, *, may_widen: bool) -> list[str]:
    left, first_fixed, first, right, last_fixed, last = match.groups("")
    top, bottom = sorted((int(first), int(last or first)))
    found = rows.targets(top, bottom, viewer) or (rows.above(top, viewer) if viewer and not last else [])
    if not found:
        raise WaccError(
            tr(
                "{match} points at a row with a tag, which is removed. Point at the rows between the tags.",
                match=match[0],
            )
        )
    start, end = found[0], found[-1]
    if last and viewer:
        # As in Excel, a $ stays at the edge of all repetitions and a relative end moves along: a running total.
        outer = viewer._replace(turns=viewer.turns[:-1])
        start = (rows.targets(top, top, outer if first_fixed else viewer) or [start])[0]
        end = (rows.targets(bottom, bottom, outer if last_fixed else viewer) or [end])[-1]
    repeats = any(
        loop.first < top < loop.last and (not viewer or loop.first not in dict(viewer.turns)) for loop in rows.loops
    )
    if not last and not repeats:
        return [f"{left}{first_fixed}{start}"]
    if not last and not may_widen:
        raise WaccError(
            tr("{match} is one cell of a repeated row. Put it inside SUM( ) or write a range.", match=match[0])
        )
    runs = [(start, end)] if gaps == "bridge" else rows.runs(top, bottom, start, end)
    if len(runs) > 1 and gaps == "refuse":
        if not rows.is_empty_between(runs, Area.of(match[0])):
            raise _scattered(match[0])
        runs = [(start, end)]
    right, last_fixed = (right, last_fixed) if last else (left, first_fixed)
    corners = [(f"{left}{first_fixed}{a}", f"{right}{last_fixed}{b}") for a, b in runs]
    return [a if a == b and left and len(runs) > 1 else f"{a}:{b}" for a, b in corners]
