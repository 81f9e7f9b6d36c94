"""A template sheet's `{% for %}` and `{% if %}` rows, unrolled into the rows that come out."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from openpyxl.cell import Cell
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats import grid
from excel_bridge.file_formats.faults import Fault

Scope = Mapping[str, object]
Evaluate = Callable[[Cell, str, Scope], object]
MOST_ROWS = 100_000
_TAG = re.compile(
    r"\{%-?\s*(?:(sheet for|for)\s+(\w+)\s+in\s+([^%]+?)|(if)\s+((?:[^%]|%(?!\}))+?)|end(for|if))\s*-?%\}"
)


class Row(NamedTuple):
    source: int
    turns: tuple[tuple[int, int], ...]  # for each block around it: the block's first row, and which repetition
    scope: Scope | None  # None for an empty, hidden row that keeps a total's range valid


@dataclass
class Block:
    tag: Cell | None
    variable: str | None = None  # None for `if`
    expression: str = ""
    body: "list[Block | int]" = field(default_factory=list)
    first: int = 0
    last: int = 0


def mistake(cell: Cell, problem: object) -> Fault:
    return Fault(grid.cell_at(cell.parent.title, cell.row, cell.column), problem)


def is_tag(value: object) -> bool:
    return isinstance(value, str) and bool(_TAG.fullmatch(value.strip()))


def parse(sheet: Worksheet) -> tuple[Block, Block | None]:
    """The sheet's rows as a tree, and its `{% sheet for %}` tag if it has one."""
    stack, repeat = [Block(None)], None
    rows: dict[int, list[Cell]] = {}
    for (number, _), cell in sorted(sheet._cells.items()):
        rows.setdefault(number, []).append(cell)
    for number in range(1, max(rows, default=0) + 1):
        filled = [cell for cell in rows.get(number, ()) if cell.value is not None]
        tags = [(cell, tag) for cell in filled if (tag := _TAG.fullmatch(str(cell.value).strip()))]
        if not tags:
            stack[-1].body.append(number)
            continue
        cell, tag = tags[0]
        if len(filled) > 1:
            raise mistake(cell, tr("A for, if or end tag needs a row of its own. Empty the other cells."))
        if tag[1] == "sheet for":
            repeat = Block(cell, tag[2], tag[3])
        elif tag[6] is None:
            block = Block(cell, tag[2], tag[3] or tag[5], first=number)
            stack[-1].body.append(block)
            stack.append(block)
        elif len(stack) == 1 or (tag[6] == "for") != bool(stack[-1].variable):
            raise mistake(cell, tr("This end{tag} closes no {tag}. Check the order of the tags.", tag=tag[6]))
        else:
            stack.pop().last = number
    if len(stack) > 1:
        raise mistake(
            stack[-1].tag,
            tr("Add a row with {{% end{value} %}} below it.", value="for" if stack[-1].variable else "if"),
        )
    stack[0].last = max(rows, default=0)
    return stack[0], repeat


def blocks_in(block: Block) -> Iterator[Block]:
    for entry in block.body:
        if isinstance(entry, Block):
            yield entry
            yield from blocks_in(entry)


def scopes(block: Block, scope: Scope, evaluate: Evaluate) -> list[Scope]:
    if block.variable is None:
        return [] if evaluate(block.tag, f"not ({block.expression})", scope) else [scope]
    items = evaluate(block.tag, block.expression, scope)
    if not isinstance(items, Iterable) or isinstance(items, str):
        raise mistake(
            block.tag, tr("'{expression}' is not a list, so nothing can repeat over it.", expression=block.expression)
        )
    return [{**scope, block.variable: item, "loop": {"index": n}} for n, item in enumerate(items, 1)]


def unroll(root: Block, scope: Scope, evaluate: Evaluate, is_referred_to: Callable[[Block], bool]) -> list[Row]:
    def walk(block: Block, turns: tuple[tuple[int, int], ...], scope: Scope | None) -> Iterator[Row]:
        for entry in block.body:
            if isinstance(entry, int):
                yield Row(entry, turns, scope)
                continue
            repeats: list[Scope | None] = [] if scope is None else list(scopes(entry, scope, evaluate))
            for turn, inner in enumerate(repeats or [None] * is_referred_to(entry)):
                yield from walk(entry, (*turns, (entry.first, turn)), inner)

    rows = list(islice(walk(root, (), scope), MOST_ROWS + 1))
    if len(rows) > MOST_ROWS:
        raise WaccError(
            tr("The template is over the limit of {most_rows:,} rows on a sheet. Check its loops.", most_rows=MOST_ROWS)
        )
    return rows
