"""Which of the rows above a table of series are its headings, and which are titles or settings."""

import re
from collections.abc import Collection, Sequence

from excel_bridge.engine.text import folded
from excel_bridge.file_formats.grid import Sheet, is_blank, text_of
from excel_bridge.file_formats.tables import Layout
from excel_bridge.file_formats.tiers import Tiers
from excel_bridge.market import fields
from excel_bridge.market.axes import DATE_WORDS, Axis, key_of
from excel_bridge.market.fields import Label
from excel_bridge.market.labels import NAME_WORDS, TICKER_WORDS, labels_of, lacks_subject
from excel_bridge.market.values import is_value

_SETTINGS = re.compile(
    r"comment|kommentar|decimal|dezimal|format|categor|kategorie|\bunit|einheit|eenheid|dimension|updat|\bstand\b"
    r"|source|quelle|\bbron|currency|devise|munt|\b(?:start|end|begin|from|to)\b|freq|periodicit|^period$"
    r"|exchange$|dataset"
)
_NO_TITLE = re.compile(r"^(?:source|quelle|bron|range|interval|time format|freq\w*|(?:history )?period)$")
_MOST_ROWS = 30


def _keys_above(layout: Layout) -> dict[int, str]:
    return {row: key_of(layout.sheet.value(row, layout.key)) for row in layout.titles[-_MOST_ROWS:]}


def header_row(layout: Layout) -> int | None:
    """The row with the most headings; among equals, the one that names the dates."""
    keys = _keys_above(layout)
    filled = {row: sum(not is_blank(layout.sheet.value(row, column)) for column in layout.numeric) for row in keys}
    fullest = [row for row, count in filled.items() if count == max(filled.values()) and count]
    keyed = [row for row in fullest if keys[row] in DATE_WORDS]
    named = [row for row in fullest if not _SETTINGS.search(keys[row])]
    return next(iter(keyed[::-1] or named[::-1] or fullest), None)


def labels_above(layout: Layout, main: int | None, columns: Sequence[int], title: str) -> dict[int, Label]:
    """`main` is the header row. The title is the subject where no heading names one."""
    sheet, keys, tiers = layout.sheet, _keys_above(layout), Tiers(layout.sheet, columns)
    for row in sorted(keys, key=lambda row: abs(row - (layout.body.start if main is None else main))):
        texts, so_far = tiers.shown(row), tiers.rows.values()
        is_far = main is not None and row + 1 < main
        if is_far and not all(texts) and any(is_value(sheet.value(row + 1, column)) for column in columns):
            continue  # the headings of another table, such as Eikon's volumes by price
        texts = tiers.spread(texts)
        if row == main:
            tiers.rows[row] = texts
        elif any(texts) and not _SETTINGS.search(keys[row]) and _is_tier(keys[row], texts, so_far):
            is_subject = len(set(filter(None, texts))) == 1 and lacks_subject(so_far)
            tiers.rows[row] = [max(texts)] * len(texts) if is_subject else texts
    subject = title if lacks_subject(tiers.rows.values()) else ""
    labels = labels_of([(keys[row], texts) for row, texts in sorted(tiers.rows.items())], len(columns))
    return {column: own._replace(subject=own.subject or subject) for column, own in zip(columns, labels, strict=True)}


def titles_of(sheet: Sheet, top: int, header: int, columns: Sequence[int]) -> list[str]:
    """The texts above the headings in these columns, without settings such as a period or a source."""
    rows = range(max(top, header - _MOST_ROWS), header)
    return [
        value
        for row, column, value in sheet.filled(rows)
        if column in columns and isinstance(value, str) and not _NO_TITLE.search(key_of(sheet.value(row, columns[0])))
    ]


def _is_tier(key: str, texts: Sequence[str], tiers: Collection[Sequence[str]]) -> bool:
    """A row counts if it tells columns apart or describes each; a title over one of them does neither."""
    told_apart = len(set(zip(*tiers, strict=True))) if tiers else 0
    if len(set(zip(*tiers, texts, strict=True))) > told_apart and all(texts):
        return True
    is_keyed = key in TICKER_WORDS | NAME_WORDS | DATE_WORDS | {"", "field", "price", "attributes"}
    return is_keyed and (all(texts) or lacks_subject(tiers))


def title_of(axis: Axis) -> str:
    """Bloomberg puts a share's name over its column of dates."""
    written = (text_of(axis.layout.sheet.value(row, axis.layout.key)) for row in reversed(_keys_above(axis.layout)))
    keys = DATE_WORDS | TICKER_WORDS | NAME_WORDS
    texts = [
        text
        for text in written
        if not fields.is_unit(text)
        and folded(text) not in keys
        and fields.rank_of(text) is None
        and not _SETTINGS.search(folded(text))
    ]
    stated = [
        found[1]
        for text in texts
        if (found := re.fullmatch(r"(?i)(?:ticker|symbol|security|name|naam) ?: ?(.+)", text))
    ]
    tickers = [text for text in texts if fields.is_ticker(text)]
    # Over a lone table a longer text is a title, and the sheet's name says more.
    return next(iter(stated or tickers or ([] if axis.is_alone else texts)), "")
