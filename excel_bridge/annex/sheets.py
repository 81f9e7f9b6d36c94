"""The calculation sheets. What would leave a page nearly empty joins the sheet before it."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from excel_bridge.annex import bridge, layout, settlement, trend
from excel_bridge.annex.bridge_blocks import bridge_blocks
from excel_bridge.annex.layout import Block, titled
from excel_bridge.annex.live import LiveBook
from excel_bridge.annex.period import Period
from excel_bridge.engine.figure import Figure
from excel_bridge.texts import word

Page = dict[str, Any]
_LEAST_LINES = 20  # of a sheet of its own
_WIDE, _LEAST_WIDE_LINES = 5, 16  # so many columns usually put a page on its side
_PICTURE_LINES = 12
_ACROSS_YEARS = (bridge.INCOME, bridge.REFERENCE, settlement.SECTION)


def _is_short(blocks: Sequence[Block]) -> bool:
    lines = sum(2 + len(own["lines"]) + 2 * len(own["notes"]) + _PICTURE_LINES * len(own["pictures"]) for own in blocks)
    return lines < (_LEAST_WIDE_LINES if any(len(own["columns"]) >= _WIDE for own in blocks) else _LEAST_LINES)


def filled_pages(parts: Iterable[tuple[str, list[Block]]], mixed_title: str) -> list[Page]:
    """The first sheet, and one that is short itself, get the `mixed_title` once another part joins them."""
    pages: list[Page] = []
    for title, blocks in (part for part in parts if part[1]):
        if pages and (_is_short(blocks) or _is_short(pages[-1]["blocks"])):
            if len(pages) == 1 or _is_short(pages[-1]["blocks"]):
                pages[-1]["title"] = mixed_title
            pages[-1]["blocks"] += blocks
        else:
            pages.append({"title": title, "blocks": list(blocks)})
    return pages


def calculation_sheets(book: LiveBook, period: Period, t: dict[str, str]) -> list[Page]:
    language, years = book.language, list(period.years) * period.is_whole
    figures = [
        figure for figure in period.merged.in_reading_order(book.figures) if figure.place.section not in _ACROSS_YEARS
    ]

    def blocks(activity: str | None, own: Iterable[Figure]) -> list[Block]:
        chosen = [figure for figure in own if figure.place.activity == activity]
        return layout.blocks(chosen, book.home, language, titled(activity), period.source, years)

    steps = [figure for figure in figures if figure.place.section not in trend.SECTIONS]
    steps.sort(key=lambda figure: figure.place.section not in layout.INPUT_SECTIONS)
    trends = [figure for figure in figures if figure.place.section in trend.SECTIONS]
    trend_blocks = [own for activity in (None, *period.activities) for own in blocks(activity, trends)]
    if trend_blocks:
        trend_blocks[-1]["notes"] = [t["own_trend_note"]]
    left_out = partial(bridge.left_out, period)
    parts = [
        (t["wacc"], blocks(None, steps)),
        *((word(activity)(language), blocks(activity, steps)) for activity in period.activities),
        (t["totals"], blocks("total", steps)),
        (t["trend_sheet"], trend_blocks),
        (
            t["bridge"],
            bridge_blocks(
                book,
                period.merged,
                [*period.activities, "total"],
                t,
                book.home,
                left_out,
                known=bridge.years_with_a_rate(period),
            ),
        ),
        (t["settlement"], settlement.settlement_blocks(book, period, t)),
    ]
    return filled_pages(parts, t["calculation"])
