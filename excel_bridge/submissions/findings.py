"""What validation says about a cell."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from excel_bridge.decisions.labels import shown as shown
from excel_bridge.decisions.regulator import regulators
from excel_bridge.engine.messages import current_language
from excel_bridge.engine.text import Text
from excel_bridge.file_formats.faults import Fault
from excel_bridge.file_formats.grid import Cell
from excel_bridge.texts import catalogue

SEVERITIES = ("error", "warning", "info")
_LONGEST_QUOTE = 60
_RESERVATIONS = ("allowance-left-out", "suspense-account")


class Rule(NamedTuple):
    severity: str
    message: Text
    meaning: str


@cache
def rules() -> dict[str, Rule]:
    return {
        rule: Rule(severity, Text(*entry[:3]), entry[3])
        for severity in SEVERITIES
        for name in ("findings", "ledgers", "dossier", "models")
        for rule, entry in catalogue(name)[severity].items()
    }


def is_reservation(rule: str) -> bool:
    """Whether a rule gives a known reason why an annex's amounts may be incomplete or wrong."""
    return rule in _RESERVATIONS or any(rule in own.reservations for own in regulators())


def quoted(text: str) -> str:
    line = " ".join(text.split())
    return line if len(line) <= _LONGEST_QUOTE else line[:_LONGEST_QUOTE] + "…"


def aside(text: str) -> str:
    """What a cell holds, in brackets, if it holds anything."""
    return f" ('{quoted(text)}')" if text.strip() else ""


@dataclass(frozen=True)
class Finding:
    """A fault under a rule's id, for a report. It is worded when it is shown, in that reader's language."""

    rule: str
    severity: str
    cell: Cell | None
    fields: Mapping[str, object] = field(default_factory=dict)
    related: Sequence[Cell] = ()
    advice: Text | None = None  # a further remedy, which holds in this case only

    def message(self, language: str = "en") -> str:
        fields = {key: shown(value) if isinstance(value, Decimal) else value for key, value in self.fields.items()}
        if fields.get("year") == 0:
            fields["year"] = "?"
        message = rules()[self.rule].message.fill(**fields)(language)
        return f"{message} {self.advice(language)}" if self.advice else message

    def fault(self) -> Fault:
        """To raise it, or to quote it with its place."""
        return Fault(self.cell, self.message(current_language()))

    def to_json(self, language: str = "en") -> dict[str, Any]:
        return {
            "rule": self.rule,
            "severity": self.severity,
            "file": self.cell.file if self.cell else None,
            "sheet": self.cell.sheet if self.cell else None,
            "cell": self.cell.address if self.cell else None,
            "message": self.message(language),
            "related": [str(cell) for cell in self.related],
        }


def gravest_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda found: (SEVERITIES.index(found.severity), found.cell or ()))


def finding(rule: str, cell: Cell | None, related: Sequence[Cell] = (), /, **fields: object) -> Finding:
    return Finding(rule, rules()[rule].severity, cell, fields, related)
