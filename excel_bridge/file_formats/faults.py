"""What is wrong at a cell. Every refusal that names a cell is a `Fault`, so that all name it alike."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.grid import Cell

Where = Cell | str  # words for what is no cell of a file, such as a chart or a function's argument


class Fault(WaccError):
    """`problem` gives the cause and the remedy, and leaves the file, the sheet and the address to this class."""

    def __init__(self, where: Where | None, problem: object) -> None:
        self.where, self.problem = where, str(problem)
        super().__init__(self.worded())

    @property
    def cell(self) -> Cell | None:
        return self.where if isinstance(self.where, Cell) else None

    def worded(self, within: str | None = None) -> str:
        """`within` is a file that the text around it has named already."""
        place = self.cell.place(within) if self.cell else self.where
        return tr("{place}: {problem}", place=place, problem=self.problem) if place else self.problem

    def __reduce__(self) -> tuple[Any, ...]:
        return Fault, (self.where, self.problem)  # a batch's workers send their refusals back


@contextmanager
def in_file(file: str) -> Iterator[None]:
    """For code that knows a cell's sheet but not its file."""
    try:
        yield
    except Fault as fault:
        if fault.cell and fault.cell.file:
            raise
        where = (
            fault.cell._replace(file=file) if fault.cell else ", ".join(filter(None, (file, str(fault.where or ""))))
        )
        raise Fault(where, fault.problem) from None


@contextmanager
def at(where: Where) -> Iterator[None]:
    """A refusal inside becomes a fault at this place, unless it has its own."""
    try:
        yield
    except Fault:
        raise
    except WaccError as error:
        raise Fault(where, error) from None
