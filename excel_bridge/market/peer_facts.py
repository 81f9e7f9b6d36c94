"""The user's table of what is known about each peer."""

import re
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path

from excel_bridge.decisions.builder import slug
from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.messages import tr
from excel_bridge.engine.units import Unit, parse_value
from excel_bridge.file_formats.faults import at
from excel_bridge.file_formats.grid import text_of
from excel_bridge.file_formats.reading import read_book
from excel_bridge.file_formats.tables import tables_headed

Facts = dict[str, Decimal]
FACTS = {
    "gearing": Unit.PROPER_SHARE,
    "debt_to_equity": Unit.NUMBER,
    "tax_rate": Unit.PROPER_SHARE,
    "traded_share": Unit.SHARE,
    "turnover": Unit.AMOUNT,
    "bid_ask_spread": Unit.RATE,
    "regulated_share": Unit.SHARE,
    "rating": Unit.SWITCH,
    "merger": Unit.SWITCH,
    "euro_area": Unit.SWITCH,
}
_INVESTMENT_GRADE, _SPECULATIVE = (
    r"(A{1,3}|BBB)[+-]?|AAA|(AA|A|BAA)[123]",
    r"(B{1,2}|C{1,3}|D)[+-]?|(BA|B|CAA)[123]|CA|NR",
)


def _fact(raw: object, name: str) -> Decimal:
    text = text_of(raw).upper()
    if name == "rating":
        if not re.fullmatch(f"{_INVESTMENT_GRADE}|{_SPECULATIVE}", text):
            raise WaccError(tr("'{text}' is not a rating. Write one such as BBB+ or Baa1, or NR for none.", text=raw))
        return Decimal(bool(re.fullmatch(_INVESTMENT_GRADE, text)))
    if name == "debt_to_equity" and text.endswith("%"):
        return parse_value(text[:-1], Unit.NUMBER, name) / 100
    return parse_value(raw, FACTS[name], name)


def read_facts(path: Path, peers: list[str]) -> dict[str, Facts]:
    """A table with a column `peer` and any of FACTS."""
    found = (own for sheet in read_book(path).sheets for own in tables_headed(sheet, lambda t: slug(t) == "peer"))
    if (layout := next(found, None)) is None:
        raise WaccError(
            tr("{file} needs a column named peer, beside any of: {facts}.", file=path.name, facts=", ".join(FACTS))
        )
    sheet, known = layout.sheet, {slug(peer): peer for peer in peers}
    headings = layout.columns(lambda value: slug(text_of(value)))
    # A heading near a fact's is a slip of the pen, not a column of remarks.
    names = {column: name for name, column in headings if get_close_matches(name, FACTS, cutoff=0.7)}
    facts: dict[str, Facts] = {}
    for row, column, value in sheet.filled(layout.body):
        if not (name := names.get(column)) or not (peer := text_of(sheet.value(row, layout.key))):
            continue
        with at(sheet.cell(row, column)):
            if name not in FACTS:
                raise unknown(tr("column"), name, FACTS)
            if slug(peer) not in known:
                raise unknown(tr("peer"), peer, peers)
            if name in facts.setdefault(known[slug(peer)], {}):
                raise WaccError(tr("{peer} has {fact} twice. Keep one.", peer=peer, fact=name))
            facts[known[slug(peer)]][name] = _fact(value, name)
    if not facts:
        raise WaccError(
            tr(
                "{file} holds no facts. Give a row a peer, with any of: {facts}.",
                file=path.name,
                facts=", ".join(FACTS),
            )
        )
    return facts
