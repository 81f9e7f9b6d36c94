"""One sheet's view of the rows that move: for its formulas, and for all that hangs on its rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.workbook_editing.areas import Area
from excel_bridge.workbook_editing.formulas import Token, joined, shifted, tokens_of
from excel_bridge.workbook_editing.markup import Element
from excel_bridge.workbook_writing.blocks import Row
from excel_bridge.workbook_writing.references import Gaps, rewritten
from excel_bridge.workbook_writing.row_map import RowMap


@dataclass(frozen=True)
class Mover:
    title: str  # in the template; empty for what belongs to the whole workbook
    maps: Mapping[str, RowMap]
    repeating: frozenset[str]

    @property
    def rows(self) -> RowMap:
        return self.maps[self.title.casefold()]

    def tokens(
        self, tokens: Sequence[Token], seen_from: Row | None, *, widen: bool, gaps: Gaps = "refuse"
    ) -> list[Token]:
        for call, text in pairwise(tokens):
            if call.kind == "call" and call.function == "INDIRECT" and text.kind == "text":
                inner = tokens_of(text.text[1:-1])
                if list(inner) != rewritten(inner, self.title, self.maps, self.repeating, seen_from, widen=True):
                    raise WaccError(
                        tr("INDIRECT({text}) cannot follow rows that move. Use a plain reference.", text=text.text)
                    )
        return rewritten(tokens, self.title, self.maps, self.repeating, seen_from, widen=widen, gaps=gaps)

    def formula(self, text: str, seen_from: Row | None = None, gaps: Gaps = "refuse") -> str:
        return joined(self.tokens(tokens_of(text), seen_from, widen=True, gaps=gaps))

    def series(self, element: Element) -> None:
        """A chart takes a list of references, in brackets."""
        tokens = tokens_of(element.text)
        moved = self.formula(element.text, gaps="list")
        is_new_list = len(tokens) == 1 and len(tokens_of(moved)) > 1
        element.text = f"({moved})" if is_new_list else moved

    def follow(self, element: Element) -> None:
        """For an element whose text is a formula."""
        element.text = self.formula(element.text)

    def follow_attributes(self, element: Element, *names: str) -> None:
        element.set(**{name: self.formula(element.get(name)) for name in names if element.get(name)})

    def name(self, text: str, gaps: Gaps) -> str:
        """A relative reference in a defined name counts from the cell that uses it, so it does not move."""
        tokens = tokens_of(text)
        still = {at for at, own in enumerate(tokens) if own.kind == "area" and "$" not in own.text.lstrip("$")}
        still -= {at for at in still if tokens[at].text[:2].strip("$").isdigit() and "$" in tokens[at].text}
        fixed = [own._replace(text="A:A") if at in still else own for at, own in enumerate(tokens)]
        moved = self.tokens(fixed, None, widen=True, gaps=gaps)
        return joined([new._replace(text=tokens[at].text) if at in still else new for at, new in enumerate(moved)])

    def spread(self, areas: str) -> str:
        if self.rows.is_still:
            return areas
        return " ".join(str(new) for area in areas.split() for new in self.rows.spread(Area.of(area)))

    def rule(self, text: str, areas: str, new_areas: str) -> str:
        """A rule's relative references start from its first cell, which may have been in a tag's row."""
        before, now = (min(Area.of(area).top for area in own.split()) for own in (areas, new_areas))
        row = self.rows.row(now)
        source = row.source if row else now - len(self.rows.rows) + self.rows.height
        tokens = shifted(tokens_of(text), source - before, 0) if source != before else tokens_of(text)
        return joined(self.tokens(tokens, row, widen=True))

    def drop(self, row_from_zero: int) -> int:
        """How far a thing goes down that hangs on this row."""
        return self.rows.nearest(row_from_zero + 1) - row_from_zero - 1
