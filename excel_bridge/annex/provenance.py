"""Where the annex's inputs came from."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from excel_bridge.annex.changes import changes as changes
from excel_bridge.annex.layout import in_lines
from excel_bridge.annex.notation import year_spans
from excel_bridge.decisions.assembly import Assembly
from excel_bridge.file_formats.grid import Cell
from excel_bridge.submissions.accounts import Amount, Submission
from excel_bridge.texts import word

_CHARACTERS_A_ROW = 600
_MOST_CHARACTERS = 6000  # for one amount; a long ledger would fill hundreds of pages


def ranges(cells: Sequence[Cell], with_file: bool) -> str:
    """'Sheet!C4:H4, C9', with neighbours joined."""
    groups = []
    for (file, sheet), group in groupby(cells, key=lambda cell: cell[:2]):
        runs: list[list[Cell]] = []
        for cell in group:
            first, last = runs[-1] if runs else (cell, cell)
            step = cell.row - last.row, cell.column - last.column
            if (step == (0, 1) and first.row == cell.row) or (step == (1, 0) and first.column == cell.column):
                runs[-1][1] = cell
            else:
                runs.append([cell, cell])
        written = ", ".join(a.address if a == b else f"{a.address}:{b.address}" for a, b in runs)
        groups.append(f"{f'[{file}]' if with_file else ''}{sheet}!{written}")
    return "; ".join(groups)


def readings(submission: Submission, language: str) -> Iterator[dict[str, str]]:
    """How each sheet was read, as rows like those of `origins`."""
    for (file, sheet), notes in groupby(submission.notes, key=lambda note: note[:2]):
        for number, note in enumerate(notes):
            yield {"label": "" if number else f"[{file}]{sheet}", "years": "", "cells": note.text(language)}


def origins(
    submission: Submission, assembly: Assembly, language: str, t: dict[str, str], later: Sequence[Assembly] = ()
) -> Iterator[dict[str, str]]:
    with_file = len(submission.sources) > 1
    for activity in assembly.ledgers:
        asked = {key: figure for own in (assembly, *later) for key, figure in own.ledgers[activity].asked.items()}
        supplied = submission.accounts[activity].amounts
        amounts = {figure.name: (key[1], supplied[key]) for key, figure in asked.items() if key in supplied}
        for lines in in_lines(figure for figure in asked.values() if figure.name in amounts).values():
            for line in lines:
                label = f"{word(activity)(language)}{t['colon']}{line[0].place.row_label(language)}"
                for years, text in _described(sorted(amounts[f.name] for f in line), with_file, t):
                    for chunk in textwrap.wrap(text, _CHARACTERS_A_ROW) if len(text) > _CHARACTERS_A_ROW else [text]:
                        yield {"label": label, "years": years, "cells": chunk}


def _described(line: list[tuple[int, Amount]], with_file: bool, t: dict[str, str]) -> Iterator[tuple[str, str]]:
    if all(len(amount.cells) == 1 for _, amount in line):
        yield year_spans(year for year, _ in line), ranges([amount.cells[0] for _, amount in line], with_file)
        return
    for year, amount in line:
        cells = sorted(amount.cells, key=lambda cell: (cell.file, cell.sheet, cell.column, cell.row))
        if len(listed := ranges(cells, with_file)) > _MOST_CHARACTERS:
            first, last = (ranges([cell], with_file) for cell in (cells[0], cells[-1]))
            listed = t["many_cells"].format(count=len(cells), first=first, last=last)
        yield str(year), f"{t['sum_of']} {listed}" if cells else t["absent"]
