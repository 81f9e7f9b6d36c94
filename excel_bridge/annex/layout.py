"""Arranging figures in blocks of lines and columns. A new decision needs no layout of its own."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from math import ceil
from typing import Any

from excel_bridge.annex.merging import TariffColumn
from excel_bridge.annex.notation import year_spans
from excel_bridge.decisions.builder import slug
from excel_bridge.decisions.labels import code_labels
from excel_bridge.engine.figure import Figure
from excel_bridge.engine.text import Text, joined
from excel_bridge.engine.units import Unit
from excel_bridge.texts import texts, word

Block = dict[str, Any]
_UNIT_SIGNS = {Unit.AMOUNT: "EUR", Unit.SWITCH: "1 / 0"}
INPUT_SECTIONS = ("accounts", "items", "register")
_MOST_YEARS = 6  # side by side; one more only if that is all
_MOST_LINES = 28  # of text in a table, so that it fits a page on its side
_LINES_A_TABLE = 24  # under half a page, so that tables can be spread evenly
_LABEL_LETTERS, _SOURCE_LETTERS = 50, 28  # on a line, roughly


def titled(activity: str | None) -> Callable[[str], Text]:
    sections = texts("common", "sections")
    if activity is None:
        return sections.__getitem__
    return lambda section: (
        sections[section] if section == "totals" else joined([word(activity), sections[section]], " · ")
    )


def unit_sign(unit: Unit) -> str:
    return "%" if unit.is_percentage else _UNIT_SIGNS.get(unit, "–")


def line(label: object, cells: Sequence[object], source: str = "", unit: str = "EUR") -> dict[str, Any]:
    return {"label": label, "unit": unit, "source": source, "cells": list(cells)}


def block(title: str, columns: Sequence[object], lines: list[dict[str, Any]], names: list[str]) -> dict[str, Any]:
    """`names` are the figures that have their home in it."""
    shown = {"title": title, "columns": list(columns), "lines": lines, "names": names}
    return shown | {"has_sources": any(own["source"] for own in lines), "notes": [], "pictures": []}


def text_lines(line: dict[str, Any]) -> int:
    return max(ceil(len(str(line["label"])) / _LABEL_LETTERS), ceil(len(line["source"]) / _SOURCE_LETTERS), 1)


def table_starts(heights: Sequence[int], most: int) -> list[int]:
    """Where a long table starts anew under its heading, in even parts that each fit a page."""
    share = sum(heights) / max(ceil(sum(heights) / most), 1)
    starts, used = [0], 0
    for number, height in enumerate(heights):
        if used and (used >= share or used + height > most):
            starts.append(number)
            used = 0
        used += height
    return starts


def in_lines(figures: Iterable[Figure]) -> dict[str, list[list[Figure]]]:
    """By section, in the order of definition; a submission's amounts in the order of the accounts."""
    sections: dict[str, dict[tuple[str, type], list[Figure]]] = {}
    for figure in figures:
        place = figure.place
        sections.setdefault(place.section, {}).setdefault((place.row, type(place.column)), []).append(figure)
    order = {name: n for n, code in enumerate(code_labels()) for name in (code, f"code_{slug(code)}")}
    return {
        section: sorted(lines.values(), key=lambda line: order.get(line[0].place.row, 0) * (section in INPUT_SECTIONS))
        for section, lines in sections.items()
    }


def _upright(figure: Figure) -> Figure:
    """A rate by year gets a line a year, which keeps a sheet of rates narrow."""
    place = figure.place
    if figure.unit is not Unit.RATE or type(place.column) is not int:
        return figure
    label = joined([place.row_label, Text.same(str(place.column))])
    return replace(figure, place=replace(place, row=f"{place.row}_{place.column}", row_label=label, column=None))


def _kind(line: list[Figure]) -> type:
    """What the years share stands in one table with what they do not."""
    return TariffColumn if line[0].place.column is None else type(line[0].place.column)


def blocks(
    figures: Iterable[Figure],
    cell: Callable[[Figure], object],
    language: str,
    section_title: Callable[[str], Text] = lambda section: texts("common", "sections")[section],
    source: Callable[[Figure], Text] = lambda figure: figure.source,
    tariff_years: Sequence[int] = (),
) -> list[dict[str, Any]]:
    """A block is a run of lines with one kind of columns: years, fields, or a value for each of `tariff_years`."""
    found, figures, t = [], list(map(_upright, figures)), texts("sheets", "annex")
    years = sorted({column for figure in figures if type(column := figure.place.column) is int})

    def heading(column: Any) -> object:
        if isinstance(column, TariffColumn):
            return f"{t['tariff'](language)} {column}"
        return column if isinstance(column, int) else (column or t["all_years" if tariff_years else "value"])(language)

    for section, lines in in_lines(figures).items():
        if any(_kind(own) is Text for own in lines):  # a table first, then what follows from it
            lines.sort(key=lambda own: _kind(own) is not Text)
        elif tariff_years:
            kinds = list(dict.fromkeys(map(_kind, lines)))
            lines.sort(key=lambda own: kinds.index(_kind(own)))
        for _, run in groupby(lines, key=_kind):
            for columns, part in _side_by_side(list(run), years, tariff_years):
                begins = min((f.place.column for own in part for f in own if _is_tariff(f)), default=0)  # type: ignore[type-var]
                shown = [_line(own, columns, cell, source, language, begins) for own in part]
                starts = table_starts(list(map(text_lines, shown)), _MOST_LINES)
                for start, end in zip(starts, [*starts[1:], None], strict=True):
                    title = section_title(section)(language) + f" ({t['continued'](language)})" * bool(start)
                    names = [figure.name for own in part[start:end] for figure in own]
                    found.append(block(title, list(map(heading, columns)), shown[start:end], names))
    return found


def _is_tariff(figure: Figure) -> bool:
    return isinstance(figure.place.column, TariffColumn)


def _side_by_side(
    lines: list[list[Figure]], years: list[int], tariff_years: Sequence[int]
) -> Iterator[tuple[list[Any], list[list[Figure]]]]:
    """The columns of each table, with its lines. A year keeps its column all the way down a sheet."""
    columns: list[Any] = list(dict.fromkeys(figure.place.column for own in lines for figure in own))
    if _kind(lines[0]) is Text:
        yield columns, lines
    elif _kind(lines[0]) is TariffColumn:
        shared: list[Any] = [None] * (None in columns)
        yield shared + list(map(TariffColumn, tariff_years)) * (columns != [None]), lines
    else:
        step = _MOST_YEARS + (len(years) == _MOST_YEARS + 1)
        for group in (years[start : start + step] for start in range(0, len(years), step)):
            if used := [year for year in group if year in columns]:
                within = ([figure for figure in own if figure.place.column in group] for own in lines)
                yield group[: group.index(used[-1]) + 1], [own for own in within if own]


def _line(
    figures: list[Figure],
    columns: list[Any],
    cell: Callable[[Figure], object],
    source: Callable[[Figure], Text],
    language: str,
    begins: Any,
) -> dict[str, Any]:
    """A tariff year without a value is open, from the year in which the table `begins`."""
    by_column, first = {figure.place.column: figure for figure in figures}, figures[0]
    t = texts("sheets", "annex")
    cited: dict[str, list[Any]] = {}
    for figure in figures:
        cited.setdefault(source(figure)(language), []).append(figure.place.column)
    dated = _is_tariff(first) and len(cited) > 1
    sources = "; ".join(
        f"{year_spans(years)}{t['colon'](language)}{text}" if dated else text for text, years in cited.items()
    )

    def absent(column: Any) -> str | None:
        is_open = _is_tariff(first) and column is not None and column >= begins
        return t["open"](language) if is_open else None

    cells = [cell(by_column[column]) if column in by_column else absent(column) for column in columns]
    label = first.place.row_label(language)
    if first.unit is Unit.SWITCH and first.place.column is None:
        label += f" ({t['switch'](language)})"
    return line(label, cells, sources, unit_sign(first.unit))


def in_tables(rows: Sequence[dict[str, Any]], **letters: int) -> list[dict[str, Any]]:
    """Marks each row that `opens` a table, or `continues` it. So many `letters` fit on a line of each field."""
    heights = [max(len(str(row[field])) // width + 1 for field, width in letters.items()) for row in rows]
    starts = table_starts(heights, _LINES_A_TABLE)[1:]
    return [row | {"opens": not number, "continues": number in starts} for number, row in enumerate(rows)]
