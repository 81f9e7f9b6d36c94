"""Reading a user's TOML file so that every mistake is reported with its key."""

import codecs
import tomllib
from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar

from excel_bridge.engine.errors import WaccError, unknown

T = TypeVar("T")
_KINDS: dict[type, str] = {str: "text in quotes", int: "a whole number", list: "a list", dict: "a table"}


def read_toml(path: Path, newest_format: int) -> "Keys":
    try:
        data = path.read_bytes()
        # Notepad writes a byte-order mark, UTF-16 or the Windows code page.
        if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            text = data.decode("utf-16")
        else:
            try:
                text = data.decode("utf-8-sig")
            except UnicodeDecodeError:
                text = data.decode("cp1252")
        keys = Keys(tomllib.loads(text, parse_float=Decimal), path.name)
    except OSError as error:
        raise WaccError(f"{path} cannot be opened ({error.strerror}). Check the path.") from None
    except (tomllib.TOMLDecodeError, UnicodeError) as error:
        raise WaccError(
            f'{path.name} is not valid TOML: {error}. Text and percentages go in quotes, as in gearing = "55%".'
        ) from None
    if not 1 <= keys.get("format", int, 1) <= newest_format:
        raise keys.error("format", f"This release reads formats 1 to {newest_format}. Install a newer one.")
    return keys


class Keys:
    """A TOML table that knows its file and its dotted path."""

    def __init__(self, entries: Mapping[str, Any], file: str, prefix: str = "") -> None:
        self.entries, self.file, self.prefix = entries, file, prefix

    def error(self, key: str, problem: object) -> WaccError:
        return WaccError(f"{self.file}, key {self.prefix}{key}: {problem}")

    def only(self, *allowed: str) -> None:
        for key in self.entries:
            if key not in allowed:
                raise self.error(key, unknown("key", key, allowed))

    def get(self, key: str, kind: type[T], default: T | None = None) -> T:
        """Without a default the key is required."""
        value = self.entries.get(key, default)
        if not isinstance(value, kind) or isinstance(value, bool):
            raise self.error(key, f"It {'is missing and ' if value is None else ''}must be {_KINDS[kind]}.")
        return value

    def choice(self, key: str, choices: Iterable[str], default: str | None = None) -> str:
        value, allowed = self.entries.get(key, default), list(choices)
        if value is None:
            raise self.error(key, f"It is missing. Choose from: {', '.join(allowed)}.")
        if value not in allowed:
            raise self.error(key, unknown("value", value, allowed))
        return str(value)

    def table(self, key: str) -> "Keys":
        return Keys(self.get(key, dict, {}), self.file, f"{self.prefix}{key}.")

    def tables(self, key: str) -> "list[Keys]":
        entries = self.get(key, list, [])
        if not all(isinstance(entry, dict) for entry in entries):
            raise self.error(key, f"Write each entry under a line [[{self.prefix}{key}]].")
        return [Keys(entry, self.file, f"{self.prefix}{key}[{n}].") for n, entry in enumerate(entries, 1)]
