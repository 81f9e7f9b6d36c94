"""Long tables, in which columns of labels say which series a row belongs to."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from excel_bridge.file_formats.grid import text_of
from excel_bridge.market import fields
from excel_bridge.market.axes import Axis, key_of
from excel_bridge.market.fields import Label
from excel_bridge.market.labels import NAME_WORDS, TICKER_WORDS, subject_of

_SDMX_ATTRIBUTES = ("obs ", "decimals", "dataflow", "structure", "action", "last update", "time format", "key", "conf ")
_MOST_NUMERIC_LABELS = 60


class Dimensions:
    def __init__(self, axis: Axis, heads: Mapping[int, str], numeric: Sequence[int]) -> None:
        self._sheet, self._dates = axis.layout.sheet, axis.dates
        self._keys = {column: key_of(text) for column, text in heads.items()}
        self._texts: dict[int, list[str]] = {}
        self.observed = [column for column in heads if self._keys[column] == "obs value"]
        words = [column for column in heads if column not in numeric and any(self._labels(column))]
        if self.observed:
            self.columns = [c for c in heads if self._keys[c] and not self._keys[c].startswith(_SDMX_ATTRIBUTES)]
            self.columns = [
                c for c in self.columns if not self._keys[c].startswith("freq") or len(set(self._labels(c))) > 1
            ]
            return
        self.columns = [column for column in words if self._keys[column] in TICKER_WORDS | NAME_WORDS]
        # Other columns count only if they explain why dates come back; a weekday or a status does not.
        for column in [*words, *(own for own in numeric if len(numeric) > 1 and self._may_label(own))]:
            repeats = self._repeats(self.columns)
            if (
                column not in self.columns
                and 10 * repeats > len(self._dates)
                and self._repeats([*self.columns, column]) < 0.9 * repeats
            ):
                self.columns.append(column)
        if self.columns:
            groups = len(self._keyed(self.columns))
            self.columns += [
                c
                for c in words
                if c not in self.columns and all(self._labels(c)) and len(self._keyed([*self.columns, c])) == groups
            ]
        self.columns.sort()

    def _labels(self, column: int) -> list[str]:
        if column not in self._texts:
            texts = [text_of(self._sheet.value(row, column)) for row in self._dates]
            texts = [text.partition(":")[0] for text in texts] if self.observed else texts
            if self._keys[column] in TICKER_WORDS | NAME_WORDS:  # a name may stand on its first row alone
                for position in range(1, len(texts)):
                    texts[position] = texts[position] or texts[position - 1]
            self._texts[column] = texts
        return self._texts[column]

    def _may_label(self, column: int) -> bool:
        labels = set(self._labels(column))
        return len(labels) <= min(_MOST_NUMERIC_LABELS, len(self._dates) / 2) and all(map(str.isdigit, labels))

    def _keyed(self, columns: Sequence[int]) -> dict[tuple[str, ...], list[int]]:
        groups = defaultdict(list)
        for row, *key in zip(self._dates, *map(self._labels, columns), strict=True):
            groups[tuple(key)].append(row)
        return groups

    def _repeats(self, columns: Sequence[int]) -> int:
        return len(self._dates) - len(set(zip(self._dates.values(), *map(self._labels, columns), strict=True)))

    def groups(self) -> list[tuple[Label, list[int]]]:
        """Each series' label and rows."""
        of_fields = [n for n, column in enumerate(self.columns) if any(map(fields.is_close, set(self._labels(column))))]
        found = []
        for key, rows in self._keyed(self.columns).items():
            parts = [
                (self._keys[c], text)
                for n, (c, text) in enumerate(zip(self.columns, key, strict=True))
                if n not in of_fields and text
            ]
            named = [part for part in parts if not fields.is_unit(part[1])] or parts
            found.append(
                (Label(subject_of(named), " ".join(key[n] for n in of_fields), " ".join(filter(None, key))), rows)
            )
        return found
