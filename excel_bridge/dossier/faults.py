"""What is wrong with a dossier, each at its cell and all at once."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import current_language, tr
from excel_bridge.file_formats.grid import Cell
from excel_bridge.submissions.findings import Finding, finding, gravest_first
from excel_bridge.submissions.validation import Report


class FaultyDossier(WaccError):
    """`faults` is a report with a finding for each. `output` is where a run would have written."""

    def __init__(self, faults: Report, output: Path | None = None) -> None:
        lines = [found.fault().worded(faults.path.name) for found in faults.findings if found.severity == "error"]
        super().__init__("\n".join([tr("Correct these cells in {file}:", file=faults.path.name), *lines]))
        self.faults, self.output, self.language = faults, output, current_language()


class Faults:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._found: list[Finding] = []

    def add(self, cell: Cell, problem: object, rule: str = "dossier-fault") -> None:
        if (found := finding(rule, cell, problem=str(problem))) not in self._found:
            self._found.append(found)

    def warn(self, cell: Cell, problem: object) -> None:
        self.add(cell, problem, "dossier-warning")

    def note(self, cell: Cell, text: object) -> None:
        self.add(cell, text, "dossier-note")

    @contextmanager
    def noting(self, cell: Cell) -> Iterator[None]:
        """A refusal inside becomes a fault of this cell, and the reading goes on."""
        try:
            yield
        except WaccError as error:
            self.add(cell, error)

    @property
    def report(self) -> Report:
        return Report(self._path, gravest_first(self._found))

    def refuse_if_any(self, output: Path | None = None) -> None:
        if not self.report.valid:
            raise FaultyDossier(self.report, output)
