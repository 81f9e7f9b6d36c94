"""A regulator's folder, and how the rest of the package finds what it holds."""

import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

FOLDERS = Path(__file__).parent
BENCHMARKS = "benchmarks.toml"  # the one TOML file at the top of a folder that is no decision


class Screen(NamedTuple):
    passes: Callable[[Decimal], bool]
    reason: str  # why a peer is left out; {} is its value


class Part(NamedTuple):
    """An item that is booked within some rubrics, and the rule that it breaks by exceeding them."""

    item: str
    rubrics: tuple[str, ...]
    rule: str = "part-exceeds-whole"


@dataclass(frozen=True)
class PeerMethod:
    """How a regulator gets one beta from a peer group."""

    screens: Mapping[str, Screen] = field(default_factory=dict)  # by the fact that each tests
    dimson: bool = True
    vasicek: bool = False
    statistic: str = "median"


@dataclass(frozen=True)
class Regulator:
    """A folder declares one as `REGULATOR` in its `__init__.py`."""

    package: str
    rules: Mapping[str, str]  # the `rules` key of a decision file, and the module in the folder that it names
    belgian: bool = False  # its operators have enterprise numbers with Belgian check digits
    peers: PeerMethod | None = None
    headline: str = "capital_cost"  # the amount that the WACC earns
    summary_rates: tuple[str, ...] = ()  # shown after the WACC on the annex's summary
    phase_outs: tuple[str, ...] = ()  # rates and shares that run down by the year; the bridge shows their effect apart
    yearly: tuple[str, ...] = ()  # starts of names that keep a cell a year in a period, even while the values agree
    listed_sections: tuple[str, ...] = ()  # tables whose cells `wacc rate` prints
    reservations: tuple[str, ...] = ()  # those of its own warnings that put an annex's amounts in doubt
    signed_items: tuple[str, ...] = ()  # that may be negative
    seldom_negative_items: tuple[str, ...] = ()  # that may be negative too, but do not swing around zero
    debit_items: tuple[str, ...] = ()  # positive for a debit in a ledger, whatever the accounts' rubric
    credit_items: tuple[str, ...] = ()  # positive for a credit
    parts: tuple[Part, ...] = ()
    own_lives: Mapping[str, tuple[Decimal, Decimal]] = field(default_factory=dict)  # by asset category, ends excluded

    @property
    def name(self) -> str:
        return self.package.rpartition(".")[2]

    def part(self, module: str) -> ModuleType | None:
        """An optional module of the folder: `windows`, `checks`, `functions` or `example`."""
        name = f"{self.package}.{module}"
        return import_module(name) if find_spec(name) else None


@cache
def regulators() -> tuple[Regulator, ...]:
    folders = (found.name for found in pkgutil.iter_modules([str(FOLDERS)]) if found.ispkg)
    return tuple(import_module(f"{__package__}.{folder}").REGULATOR for folder in folders)


@cache
def regulator_with(rules: str) -> Regulator:
    owners = [regulator for regulator in regulators() if rules in regulator.rules]
    if len(owners) != 1:
        raise RuntimeError(f"One folder must declare the rules '{rules}', and {len(owners)} do")
    return owners[0]


def files_of_all(pattern: str) -> list[Path]:
    """The matching files of every folder, by name."""
    return sorted(FOLDERS.glob(f"*/{pattern}"), key=lambda path: (path.stem, path))
