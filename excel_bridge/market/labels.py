"""From the texts over each column to its subject and its field, in whatever order the rows give them."""

import re
from collections.abc import Iterable, Sequence

from excel_bridge.market import fields
from excel_bridge.market.fields import Label

TICKER_WORDS = {"ticker", "tickers", "symbol", "symbols", "symbool", "security", "ric", "instrument", "code",
                "mnemonic"}  # fmt: skip
NAME_WORDS = {"name", "naam", "nom", "company", "share", "stock", "aandeel", "action", "aktie", "peer", "isin",
              "series", "reeks", "serie", "country", "land", "pays", "geo", "geo labels", "bond", "maturity",
              "looptijd", "tenor"}  # fmt: skip


def _is_field_row(texts: Sequence[str]) -> bool:
    """Beside a bare Close, a heading that we do not know is a field too."""
    if _is_ticker_row(texts):
        return False
    known = [text for text in texts if fields.rank_of(text) is not None]
    tickers = [text for text in texts if fields.is_ticker(text) and text not in known and re.search("[._ :]", text)]
    return 2 * len(known) > len(texts) or (any(map(fields.is_close, known)) and not tickers)


def _is_ticker_row(texts: Sequence[str]) -> bool:
    """Among tickers and without a close, LOW and OPEN are tickers too."""
    has_unknown = any(fields.rank_of(text) is None for text in texts)
    is_plain = all(fields.is_ticker(text) and (fields.rank_of(text) is None or text.isalpha()) for text in texts)
    return has_unknown and is_plain and not any(map(fields.is_close, texts))


def lacks_subject(tiers: Iterable[Sequence[str]]) -> bool:
    return all(_is_field_row(texts) or all(fields.is_unit(t) or fields.is_generic(t) for t in texts) for texts in tiers)


def labels_of(tiers: Sequence[tuple[str, Sequence[str]]], count: int) -> list[Label]:
    """Each tier comes with the word that stands over the dates in its row."""
    subjects: list[list[tuple[str, str]]] = [[] for _ in range(count)]
    own_fields, headings = [""] * count, [list[str]() for _ in range(count)]
    for key, texts in tiers:
        is_fields, splits = _is_field_row(texts) and key not in TICKER_WORDS, _splits(texts)
        may_be_field = key not in TICKER_WORDS and len(tiers) == 1 and not _is_ticker_row(texts)
        for n, text in enumerate(texts):
            if not text or (fields.is_unit(text) and len(tiers) > 1 and key not in TICKER_WORDS):
                continue
            headings[n] += [text] * (text not in headings[n])
            if is_fields or (may_be_field and fields.rank_of(text) is not None):
                own_fields[n] = own_fields[n] or text
            elif split := splits[n]:
                subjects[n].append((key, split[0]))
                own_fields[n] = (
                    own_fields[n] if fields.rank_of(own_fields[n]) is not None else split[1] or own_fields[n]
                )
            elif not fields.is_generic(text):
                subjects[n].append((key, text))
    return [Label(subject_of(subjects[n]), own_fields[n], " ".join(headings[n])) for n in range(count)]


def _splits(texts: Sequence[str]) -> list[tuple[str, str] | None]:
    """'High yield' has no field in it: a word is a field only beside a close of the same subject."""
    coded = [fields.split_code(text) for text in texts]
    if all(coded) and any(own and fields.rank_of(own[1]) is not None for own in coded):
        return coded
    splits = [fields.split_field(text) for text in texts]
    owners = {split[0] for split in splits if split and fields.is_close(split[1])}
    # Datastream puts the name alone over the price, and 'name - field' over the rest.
    owners |= {split[0] for split in splits if split and split[0] in texts}
    owners |= {name for text in texts if (name := text.rpartition(" - ")[0]) and name in texts}
    for n, text in enumerate(texts):
        split = splits[n]
        if text in owners:
            splits[n] = text, ""
        elif not split or split[0] not in owners:
            fitting = [own for own in owners if re.match(rf"{re.escape(own)}[\s_.(-]", text)]
            owner = max(fitting, key=len, default=None)
            splits[n] = (owner, text[len(owner) :].strip(" _.()-")) if owner else None
    return splits


def subject_of(parts: Sequence[tuple[str, str]]) -> str:
    """From texts, each with the heading of its row or column: the ticker, or else all of them."""
    keyed = [text for key, text in parts if key in TICKER_WORDS]
    tickers = [text for _, text in parts if fields.is_ticker(text) and re.search("[._ :]", text)]
    return next(iter(keyed or tickers), " ".join(dict.fromkeys(text for _, text in parts)))
