"""The accounts of a dossier's ledgers about which only the user can decide."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from excel_bridge.decisions.labels import code_labels
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.grid import Sheet
from excel_bridge.file_formats.reading import read_book
from excel_bridge.submissions.ledgers.account_column import accounts_in
from excel_bridge.submissions.ledgers.chart import SUSPENSE, Place, places_of
from excel_bridge.submissions.ledgers.lines import read_lines
from excel_bridge.submissions.ledgers.reading import find_ledgers
from excel_bridge.submissions.ledgers.wishes import Wishes
from excel_bridge.submissions.readers.mapping import CellMap
from excel_bridge.submissions.reading import read_submission
from excel_bridge.texts import catalogue


class OpenAccount(NamedTuple):
    number: str
    remark: str


def open_accounts(ledgers: Iterable[Path], mapping: CellMap | None, items: Iterable[str]) -> list[OpenAccount]:
    """Those outside the Belgian chart, suspense accounts, and those whose name suggests one of the `items`."""
    hints = {code: words for code, words in catalogue("dossier")["account_words"].items() if code in set(items)}
    found: dict[str, str] = {}
    for path in ledgers:
        try:
            is_foreign = any(own.rule == "ledger-chart-unknown" for own in read_submission([path], mapping).findings)
            accounts = [own for sheet in read_book(path).sheets for own in _accounts_on(sheet, mapping)]
        except WaccError:
            continue  # the run reports it
        for number, name, place in accounts:
            if why := _doubt(name, place, hints, is_foreign):
                found.setdefault(number, f"{name}: {why}" if name else why)
    return [OpenAccount(*own) for own in sorted(found.items())]


def _accounts_on(sheet: Sheet, mapping: CellMap | None) -> Iterator[tuple[str, str, Place]]:
    wishes = mapping.wishes_for(sheet) if mapping else Wishes()
    if not wishes or not (layout := next(find_ledgers(sheet, wishes.overrule), None)):
        return
    numbers = accounts_in(sheet.column(layout.key, range(len(sheet.rows))))
    table = read_lines(sheet, layout, numbers, Decimal(1), wishes.overrule.columns)
    for line, place in enumerate(places_of(table, wishes.accounts)):
        number, has_amount = table.accounts[line], any(column.steps[line] for column in table.amounts)
        if number and has_amount and not place.lines and line not in table.totals and number not in table.stems:
            yield number, table.names[line], place


def _doubt(name: str, place: Place, hints: dict[str, str], is_foreign: bool) -> str | None:
    if is_foreign or place.rubric is None:
        return tr("not recognised as an account of the Belgian chart. Choose its rubric.")
    if place.rubric == SUSPENSE:
        return tr("a suspense account. Without a code it counts with 490/1 or 492/3, as a reservation.")
    if fitting := [code for code, words in hints.items() if re.search(words, f"{place.rubric}: {name}", re.IGNORECASE)]:
        codes = "; ".join(f"{code} ({code_labels()[code].now()})" for code in fitting)
        return tr("perhaps {codes}.", codes=codes)
    return None
