"""The decision in force in a dossier: the named one, then the updates, then the parameters."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from excel_bridge.decisions.decision import Decision, Remark
from excel_bridge.decisions.file_keys import decision_from
from excel_bridge.dossier import decision_sheet, parameters
from excel_bridge.dossier.files import OWN_ROLES, list_files, role_of
from excel_bridge.dossier.parameters import Parameter
from excel_bridge.dossier.reading import Dossier
from excel_bridge.dossier.sheet_keys import Line, checked, keys_of
from excel_bridge.dossier.stray_values import check_strays
from excel_bridge.dossier.words import OWN_RULES
from excel_bridge.engine.messages import tr
from excel_bridge.engine.text import Text
from excel_bridge.file_formats.reading import read_book

if TYPE_CHECKING:
    from excel_bridge.dossier.updating import Applied


@dataclass(frozen=True)
class Rules:
    decision: Decision
    year: int | None  # None for the whole period
    file: Path | None = None  # of the named decision
    updates: "list[Applied]" = field(default_factory=list)
    parameters: list[Parameter] = field(default_factory=list)
    entries: Mapping[str, Any] = field(default_factory=dict)  # what the sheets say, as a decision file

    @property
    def years(self) -> tuple[int, ...]:
        return (self.year,) if self.year else self.decision.years


def rules_of(dossier: Dossier) -> Rules | None:
    """A warning on them goes along as a remark, to every result and to the annex."""
    if not (rules := _rules(dossier)):
        return None
    warnings = [own for own in dossier.faults.report.findings if own.severity == "warning"]
    texts = [str(own.fault()) for own in warnings if own.cell]
    remarks = [Remark(Text.same(text.replace("{", "{{").replace("}", "}}")), {}) for text in texts]
    marked = replace(rules.decision, remarks=(*rules.decision.remarks, *remarks))
    return replace(rules, decision=marked) if remarks else rules


def _rules(dossier: Dossier) -> Rules | None:
    dossier.head.check()
    typed = list(parameters.typed_in(dossier.parameter_rows, dossier.faults))
    lines = decision_sheet.decision_lines(dossier.sheets.get("decision"), dossier.faults)
    anchor = dossier.anchor("decision")
    if dossier.head.text("decision").lower() == OWN_RULES:
        dossier.require("decision")
        own, lines = decision_sheet.own_decision(lines, typed, anchor, dossier.faults)
        if own is None:
            return None
        _updates(dossier, own, None, [])
        values = parameters.checked_parameters(typed, own, dossier.faults)
        return Rules(own, dossier.head.year(own), parameters=values, entries=keys_of(lines, anchor).entries)
    if dossier.named is None:
        return None
    base, file = dossier.named
    check_strays(dossier.parameter_rows, base, dossier.faults)
    year, values = dossier.head.year(base), parameters.checked_parameters(typed, base, dossier.faults)
    updates = _updates(dossier, base, year, values)
    rules = Rules(updates[-1].decision if updates else base, year, file, updates, values)
    lines += parameters.input_lines([own for own in values if not own.is_amount])
    return _extended(dossier, rules, lines) if lines else rules


def _updates(dossier: Dossier, base: Decision, year: int | None, values: list[Parameter]) -> "list[Applied]":
    rows = [row for row in dossier.file_rows if role_of(row["role"].content) not in OWN_ROLES]
    if not (downloads := list_files(rows, dossier.folder, dossier.faults)):
        return []
    from excel_bridge.dossier.updating import apply_downloads  # which imports pandas

    return apply_downloads(base, year, downloads, values, dossier.faults)


def _extended(dossier: Dossier, rules: Rules, lines: list[Line]) -> Rules | None:
    anchor = dossier.anchor("decision")
    lines = decision_sheet.as_extension(rules.decision, lines, anchor)
    if decision := checked(lambda keys: decision_from(keys, rules.decision), lines, anchor, dossier.faults):
        with dossier.faults.noting(dossier.head["years"].cell):
            decision.year(rules.year)
        return replace(rules, decision=decision, entries=keys_of(lines, anchor).entries)
    return None


def dossier_decision(path: Path, chain: tuple[Path, ...] = ()) -> Decision:
    """A dossier in place of a decision file. Its downloads count, so that it gives the rates that a run gives."""
    dossier = Dossier(read_book(path), chain=chain)
    dossier.require("dossier")
    rules = rules_of(dossier)
    for own in (own for own in (rules.parameters if rules else ()) if own.is_amount):
        dossier.faults.add(own.cell, tr("Only a run of the dossier can set an amount. Run it, or empty this cell."))
    dossier.faults.refuse_if_any()
    assert rules
    return replace(rules.decision, default_year=rules.year or rules.decision.years[0])
