"""The tables and charts of the bridge between tariff years."""

from collections.abc import Callable, Sequence

from excel_bridge.annex import bridge, layout
from excel_bridge.annex.layout import Block, titled
from excel_bridge.annex.live import LiveBook
from excel_bridge.annex.merging import Merged
from excel_bridge.decisions.labels import meaning
from excel_bridge.engine.figure import Figure
from excel_bridge.engine.text import Text, joined
from excel_bridge.workbook_writing.cells import WHOLE_EUROS
from excel_bridge.workbook_writing.charts import Chart, Point


def bridge_blocks(
    book: LiveBook,
    merged: Merged,
    activities: Sequence[str],
    t: dict[str, str],
    cell: Callable[[Figure], object],
    left_out: Callable[[str, int, int], list[Text]],
    prefix: str = "",
    known: Sequence[int] = (),
) -> list[Block]:
    """A table for each activity, with a chart unless their total has one. `prefix` starts the names of the figures.

    `known` are the years that the bridge joins.
    """
    blocks: list[Block] = []
    known = known or [year for year in merged.years if merged.cells[year]]
    for section in bridge.SECTIONS:
        for activity in activities:
            stem = f"{prefix}{activity}_{section}"
            if not (years := [year for year in merged.years if merged.cell(year, f"{stem}_closing")]):
                continue
            spans = [(known[known.index(year) - 1], year) for year in years]
            heads = [Point(f"{before}→{year}") for before, year in spans]
            lines, names, series = [], [], []
            for step in bridge.STEPS:
                cells, label = [merged.cell(y, f"{stem}_{step}") for y in years], meaning(f"bridge_{step}").label
                points = [Point(cell(merged.figures[name]) if name else "–") for name in cells]
                lines += [layout.line(label(book.language), points)] * any(cells)
                series += [(label(book.language), points)] * (any(cells) and step in bridge.CAUSES)
                names += [name for name in cells if name and not prefix]
            blocks.append(layout.block(titled(activity)(section)(book.language), heads, lines, names))
            if section == bridge.INCOME:
                gaps = {span: left_out(activity, *span) for span in spans}
                blocks[-1]["notes"] += _gap_notes(gaps, t[f"{prefix}bridge_lacks"], book.language)
            if activity == "total" or not any(
                merged.cell(years[0], f"{prefix}total_{section}_{s}") for s in bridge.STEPS
            ):
                book.charts.append(Chart("columns", heads, series, WHOLE_EUROS))
                blocks[-1]["notes"].append(t[f"{section}_note"])
                blocks[-1]["pictures"] = [book.charts[-1]]
    return blocks


def _gap_notes(gaps: dict[tuple[int, int], list[Text]], sentence: str, language: str) -> list[str]:
    """One line for the steps that leave out the same amounts."""
    steps: dict[str, list[str]] = {}
    for (before, year), labels in gaps.items():
        steps.setdefault(joined(labels, "; ")(language), []).append(f"{before}→{year}")
    return [sentence.format(steps=", ".join(own), names=names) for names, own in steps.items() if names]
