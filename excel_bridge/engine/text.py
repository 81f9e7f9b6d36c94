"""Text in the three languages of the product."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from excel_bridge.engine.errors import unknown
from excel_bridge.engine.messages import LANGUAGES as LANGUAGES
from excel_bridge.engine.messages import current_language, tr


class Text(NamedTuple):
    en: str
    nl: str
    fr: str

    @classmethod
    def same(cls, text: str) -> "Text":
        return cls(text, text, text)

    def __call__(self, language: str = "en") -> str:
        return self[LANGUAGES.index(language)]

    def now(self) -> str:
        """In the language of messages."""
        return self(current_language())

    def fill(self, **fields: object) -> "Text":
        """Fill `{placeholders}`; a field that is itself a Text gives its own translation."""
        return Text(
            *(
                self(language).format_map({k: v(language) if isinstance(v, Text) else v for k, v in fields.items()})
                for language in LANGUAGES
            )
        )


def joined(texts: "list[Text]", separator: str = ", ") -> Text:
    return Text(*map(separator.join, zip(*texts, strict=True))) if texts else Text.same("")


def labelled(key: str, label: Text) -> str:
    """A key with its label in the language of messages, unless that says the same."""
    said = label.now()
    return key if folded(said) == folded(key) else f"{key} ({said})"


def language_code(language: str) -> str:
    code = language.strip().lower()
    if code not in LANGUAGES:
        raise unknown(tr("language"), language, LANGUAGES)
    return code


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Text without case, accents or punctuation, to match names as people type them."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.sub(r"[\W_]+", " ", letters.casefold()).strip()
