"""The texts of a table's headings, in rows of which one may stand over a group of columns, merged or not."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from excel_bridge.file_formats.grid import Sheet, text_of


class Tiers:
    """Rows are added from the one that names each column outwards. `gist` is what makes two headings the same."""

    def __init__(self, sheet: Sheet, columns: Iterable[int], gist: Callable[[str], str] = str) -> None:
        self._sheet, self._columns, self._gist = sheet, list(columns), gist
        self.rows: dict[int, list[str]] = {}  # a text for each of the columns

    def shown(self, row: int) -> list[str]:
        """A merged cell shows its text in each of its columns."""
        return [" ".join(text_of(self._sheet.heading(row, column)).split()) for column in self._columns]

    def spread(self, texts: Iterable[str]) -> list[str]:
        """Unmerged, a heading stands over one column of its group, which may be any. Here each column gets it."""
        result = list(texts)
        so_far = [" ".join(map(self._gist, own)).strip() for own in zip(*self.rows.values(), strict=True)]
        for group in _groups(so_far):
            current = next((result[n] for n in group if result[n]), "")
            for n in group:
                current = result[n] = result[n] or current
        return result

    def by_column(self) -> list[list[str]]:
        """The texts over each column from the top, each once."""
        rows = [self.rows[row] for row in sorted(self.rows)]
        return [list(dict.fromkeys(texts[n] for texts in rows if texts[n])) for n in range(len(self._columns))]


def _groups(lower: Sequence[str]) -> Iterator[list[int]]:
    """Runs of columns whose headings come back further on, as in Debit, Credit, Debit, Credit."""
    counts, group = Counter(lower), list[int]()
    for column, text in enumerate(lower):
        repeats = bool(text) and counts[text] > 1
        if group and (not repeats or text in (lower[own] for own in group)):
            yield group
            group = []
        group += [column] * repeats
    if group:
        yield group
