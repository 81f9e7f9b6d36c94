"""Questions about a whole column of cells. A list is asked cell by cell; a packed column answers for all at once."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeGuard

from excel_bridge.submissions.ledgers.coded import Coded, coded
from excel_bridge.submissions.ledgers.vectors import Ints, each

if TYPE_CHECKING:
    from excel_bridge.file_formats.packed import PackedCells

MOST_DIGITS, _LONGEST_SHAPE = 16, 60
NINES = bytes.maketrans(b"012345678", b"9" * 9)


def is_packed(cells: Sequence[object]) -> TypeGuard["PackedCells"]:
    return hasattr(cells, "shapes")  # to import the class is to import NumPy


def has_any(cells: Sequence[object]) -> bool:
    return cells.has_any() if is_packed(cells) else any(cells)


def coded_cells(cells: Sequence[Any]) -> Coded[Any]:
    if not is_packed(cells):
        return coded(cells)
    examples, codes = cells.kinds()
    return coded(examples).take(codes)


def shapes_of(cells: "PackedCells") -> tuple[Coded[bytes], Ints]:
    """Each cell with nines for its digits, and those digits as one number. A column of numbers has few shapes.

    A cell that is too long for this has the shape `?`.
    """

    def shape_of(cell: str | None) -> bytes:
        shape = (cell or "").encode().translate(NINES)
        return shape if len(shape) <= _LONGEST_SHAPE and shape.count(b"9") <= MOST_DIGITS else b"?"

    (examples, codes), digits = cells.shapes()
    shapes = coded(map(shape_of, examples)).take(codes)
    if b"?" in shapes.distinct:
        digits = each(lambda own, is_sound: own * is_sound, digits, shapes.each(lambda shape: shape != b"?"))
    return shapes, digits


def containing(texts: Sequence[str], hints: tuple[str, ...]) -> Ints:
    """At least the lines that hold one of these lower-case ASCII texts, in either case."""
    if is_packed(texts):
        return texts.containing(hints)
    present = list(filter("\n".join(texts).lower().__contains__, hints))
    return sorted({line for hint in present for line, text in enumerate(texts) if hint in text.lower()})


def examples_of(texts: Sequence[str], lines: Ints) -> Coded[str]:
    """For each of these lines, a text that differs from its own in which digits it has, at most."""
    if not is_packed(texts):
        return coded(texts[line] for line in lines)
    examples, codes = texts.pick(lines).shapes()[0]
    return coded(examples).take(codes)
