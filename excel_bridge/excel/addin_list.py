"""Excel's list of add-ins, in the Windows registry."""

import re

from excel_bridge.excel.machine import Machine
from excel_bridge.excel.user_registry import Registry

EXCEL_OPTIONS = r"Software\Microsoft\Office\16.0\Excel\Options"  # every Excel since 2016


def listed_addins(registry: Registry) -> dict[str, str]:
    """Excel opens the values OPEN, OPEN1, OPEN2 and so on, in that order."""
    values = registry.values(EXCEL_OPTIONS)
    names = [name for name in values if re.fullmatch(r"OPEN\d*", name, re.IGNORECASE)]
    return {name: values[name] for name in sorted(names, key=lambda name: int(name[4:] or 0))}


def is_our_entry(machine: Machine, entry: str) -> bool:
    return entry.casefold().rstrip('"').endswith(str(machine.listed_addin).casefold())


def list_addin(machine: Machine, *, wanted: bool) -> None:
    """Other add-ins keep their order. Their numbers close up, since Excel stops at a gap."""
    before = listed_addins(machine.registry)
    others = [entry for entry in before.values() if not is_our_entry(machine, entry)]
    if not wanted and len(others) == len(before):
        return
    entries = [*others, f'"{machine.listed_addin}"'] if wanted else others
    after = {f"OPEN{number or ''}": entry for number, entry in enumerate(entries)}
    for name, entry in after.items():
        machine.registry.put(EXCEL_OPTIONS, name, entry)
    for name in before:
        if name.upper() not in after:
            machine.registry.remove(EXCEL_OPTIONS, name)
