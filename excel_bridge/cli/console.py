"""Printing."""

import codecs
import json
import re
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from decimal import Decimal
from functools import cache, partial
from itertools import zip_longest
from typing import Any

from excel_bridge.engine.messages import tr

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")  # text from a file must not steer the terminal


NEAREST_SIGNS = "wacc-nearest"  # a Windows pipe cannot encode every sign
_PLAIN_SIGNS = {"−": "-", "→": "->", "≤": "<=", "≥": ">=", "\u202f": " ", "Ł": "L", "ł": "l"}


def _nearest_signs(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    plain = _PLAIN_SIGNS.get(sign) or unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode()
    return plain or "?", error.start + 1


codecs.register_error(NEAREST_SIGNS, _nearest_signs)


def say(text: object = "") -> None:
    print(_CONTROL.sub(" ", str(text)))


def complain(text: object) -> None:
    print(_CONTROL.sub(" ", str(text)), file=sys.stderr)


def warn(*notes: object) -> None:
    for note in notes:
        complain(tr("warning: {note}", note=note))


def say_written(path: object, as_json: bool = False) -> None:
    say_json({"path": str(path)}) if as_json else say(tr("Wrote {path}", path=path))


def say_json(document: object) -> None:
    print(json.dumps(document, indent=1, allow_nan=False))


def as_json_values(values: Mapping[Any, Any]) -> dict[str, Any]:
    return {str(key): float(v) if isinstance(v, Decimal) else getattr(v, "name", v) for key, v in values.items()}


def say_found(found: dict[str, str]) -> None:
    from excel_bridge.market.wording import found_line

    say(found_line(found))


def say_table(rows: Iterable[Sequence[object]], right: Iterable[int] = ()) -> None:
    """Plain columns, so that output can be pasted and searched. `right` lists the columns of numbers."""
    lines, numbers = [[str(cell) for cell in row] for row in rows], set(right)
    widths = [max(map(len, column)) for column in zip_longest(*lines, fillvalue="")]
    for line in lines:
        say("  ".join(c.rjust(widths[n]) if n in numbers else c.ljust(widths[n]) for n, c in enumerate(line)).rstrip())


@contextmanager
def progress_bar(total: int | None = None) -> Iterator[Callable[[int, int], None] | None]:
    """The bar appears with the first report on several files."""
    if total == 1 or not sys.stderr.isatty():
        yield None
        return
    with ExitStack() as stack:

        @cache
        def started(files: int) -> Callable[..., None]:
            from rich.console import Console
            from rich.progress import Progress

            bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
            return partial(bar.update, bar.add_task(tr("{count} files", count=files), total=files))

        yield lambda done, files: started(files)(completed=done) if files > 1 else None
