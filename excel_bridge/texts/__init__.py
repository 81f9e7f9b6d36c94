"""Labels and messages in English, Dutch and French, from the TOML catalogues here and in regulators' folders."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from excel_bridge.engine.own_toml import own_toml
from excel_bridge.engine.text import Text

_CITATION_WORDS = {
    "tables": ("tabellen", "tableaux"),
    "table": ("tabel", "tableau"),
    "formulas": ("formules", "formules"),
    "formula": ("formule", "formule"),
    "paragraphs": ("randnummers", "points"),
    "paragraph": ("randnummer", "point"),
    "chapter": ("hoofdstuk", "chapitre"),
    "equation": ("vergelijking", "équation"),
    "footnote": ("voetnoot", "note"),
    "by analogy with": ("naar analogie van", "par analogie avec"),
    "notes to": ("opmerkingen bij", "remarques sous le"),
    "investor presentation": ("beleggerspresentatie", "présentation aux investisseurs"),
}
_CITATION_WORD = re.compile(rf"\b({'|'.join(_CITATION_WORDS)})\b")


@cache
def catalogue(name: str) -> dict[str, Any]:
    """The shared catalogue, with what each regulator's folder adds to its tables."""
    shared, merged = Path(__file__).parent, dict[str, dict[str, Any]]()
    for path in (shared / f"{name}.toml", *sorted(shared.parent.glob(f"decisions/*/texts/{name}.toml"))):
        for table, entries in own_toml(path).items():
            for key, entry in entries.items():
                if merged.setdefault(table, {}).setdefault(key, entry) != entry:
                    raise RuntimeError(f"{path} gives {table}.{key} a second meaning. Choose another name.")
            merged.setdefault(table, {})
    return merged


@cache
def texts(name: str, table: str) -> dict[str, Text]:
    """One table of a catalogue. An entry is a list that starts with the English, Dutch and French text."""
    return {key: Text(*entry[:3]) for key, entry in catalogue(name)[table].items()}


def word(key: str) -> Text:
    return texts("common", "words")[key]


@cache
def citation(source: str) -> Text:
    """'table 11' in each language."""
    dutch = _CITATION_WORD.sub(lambda found: _CITATION_WORDS[found[0]][0], source)
    french = _CITATION_WORD.sub(lambda found: _CITATION_WORDS[found[0]][1], source)
    return Text(source, dutch, french)


def phrases(language: str) -> dict[str, str]:
    """The wording of workbooks and reports."""
    return {key: text(language) for key, text in texts("sheets", "annex").items()}
