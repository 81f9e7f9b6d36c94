"""A run's findings as the dossier's user needs them: at the cell to change, and worded without options."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace

from excel_bridge.decisions.labels import code_labels
from excel_bridge.dossier.mapping_sheets import account_lines
from excel_bridge.dossier.options import in_dossier_terms
from excel_bridge.dossier.reading import Dossier
from excel_bridge.engine.messages import speaking
from excel_bridge.engine.text import Text
from excel_bridge.file_formats.grid import Cell
from excel_bridge.submissions.findings import Finding
from excel_bridge.submissions.validation import Report

Known = Mapping[int, Collection[str]]  # by tariff year: the figures that have a value


class _Reworded(Finding):
    def message(self, language: str = "en") -> str:
        with speaking(language):
            return in_dossier_terms(super().message(language))


def for_dossier(report: Report, dossier: Dossier, known: Known) -> Report:
    def own(found: Finding) -> Finding:
        return replace(_Reworded(**vars(found)), cell=_cell(found, dossier, known) or found.cell)

    return replace(report, findings=list(map(own, report.findings)), reservations=list(map(own, report.reservations)))


def _cell(found: Finding, dossier: Dossier, known: Known) -> Cell | None:
    if found.rule == "mapping-line-unused":
        lines = account_lines(dossier.sheets.get("accounts"), dossier.faults)
        typed = [line.cell for line in lines if line.path[1] == found.fields["text"]]
        return next(iter(typed + [file.cell for file in dossier.all_files if file.role == "mapping"]), None)
    if found.rule == "allowance-left-out" and isinstance(needs := found.fields["needs"], Text):
        names = re.findall(r"[\w/]+", needs.en)
        if not code_labels().keys() & names:  # it lacks rates alone
            return _first_open(names, dossier, known)
    return None


def _first_open(names: list[str], dossier: Dossier, known: Known) -> Cell:
    """A new dossier lists first the rates that are easiest to give."""
    cells, anchor = [], dossier.anchor("parameters")
    for name in names:
        years = [year for year in known if name not in known[year]]
        if years or not known:
            cells.append(dossier.parameter_cell(name, years[0] if len(years) < len(known) else None))
    return min((cell for cell in cells if cell != anchor), default=anchor)
