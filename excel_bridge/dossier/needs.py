"""What a run cannot do without: its rates, and files that can be read."""

from pathlib import Path

from excel_bridge.decisions.builder import Need
from excel_bridge.dossier.files import ACCOUNTS, Listed
from excel_bridge.dossier.options import errors_in_dossier_terms
from excel_bridge.dossier.parameters import to_supply
from excel_bridge.dossier.reading import Dossier
from excel_bridge.dossier.rules import Rules
from excel_bridge.dossier.words import said
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.reading import read_book

_WORKBOOKS = ("template", "sector_template", "blank", "model", "previous", *ACCOUNTS)


def check_supplied(dossier: Dossier, rules: Rules) -> None:
    """Names the cell of each rate without which there is no annex at all."""
    faulted = {found.cell[:3] for found in dossier.faults.report.findings if found.cell}
    lacking: dict[str, list[int]] = {}
    labels = {}
    for year in rules.years:
        for figure in to_supply(rules.decision, year, {Need.REQUIRED}, rules.parameters):
            lacking.setdefault(figure.name, []).append(year)
            labels[figure.name] = figure.label.now()
    for name, years in lacking.items():
        cell = dossier.parameter_cell(name, years[0] if len(years) < len(rules.decision.years) else None)
        if cell[:3] not in faulted or cell == dossier.anchor("parameters"):
            problem = tr(
                "{label} ({name}) is needed for {years}. Enter it on the sheet {sheet}.",
                label=labels[name],
                name=name,
                years=", ".join(map(str, years)),
                sheet=said("sheets", "parameters"),
            )
            dossier.faults.add(cell, problem)


def refuse_unreadable(dossier: Dossier, files: list[Listed], output: Path | None = None) -> None:
    """Raises FaultyDossier with the row of each such file, and with the dossier's other faults."""
    for file in files:
        with dossier.faults.noting(file.cell), errors_in_dossier_terms():
            if file.role == "cpi":
                from excel_bridge.market.price_index import yearly_index

                yearly_index(file.path, file.series or None)
            elif file.role in _WORKBOOKS and file.path.is_file():
                read_book(file.path)
    dossier.faults.refuse_if_any(output)
