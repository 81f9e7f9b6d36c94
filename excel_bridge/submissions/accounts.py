"""A submission as it was read: amounts that remember their cells."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from excel_bridge.decisions.labels import code_labels, is_rubric, meaning, member_label
from excel_bridge.decisions.ledger import REGISTER, Key
from excel_bridge.engine.text import Text, joined
from excel_bridge.engine.units import Unit
from excel_bridge.file_formats.grid import Cell
from excel_bridge.submissions.findings import Finding
from excel_bridge.texts import texts

ACTIVITIES = ("electricity", "gas")
CLAIM = "claimed_"  # starts the code of a figure that the operator worked out itself
UNKNOWN_YEAR = 0
HALF_CENT = Decimal("0.005")  # amounts that differ by less are the same


class Cells(Sequence[Cell]):
    """The cells behind a sum. A ledger can have a million, so they are made when they are asked for."""

    def __init__(self, make: Callable[[], Iterable[Cell]]) -> None:
        self._make = make

    @cached_property
    def _all(self) -> list[Cell]:
        return list(self._make())

    def __iter__(self) -> Iterator[Cell]:
        return iter(self._make())

    def __bool__(self) -> bool:
        return next(iter(self), None) is not None

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, index: Any) -> Any:
        return next(iter(self)) if index == 0 and self else self._all[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self._all == list(other)

    def __reduce__(self) -> tuple[object, ...]:
        return list, (self._all,)


def cells_of(amounts: Sequence["Amount"]) -> Cells:
    return Cells(lambda: (cell for amount in amounts for cell in amount.cells))


class Amount(NamedTuple):
    value: Decimal  # in euros
    cells: Sequence[Cell]  # several for a sum; none for a code that a filing or trial balance leaves out


@dataclass
class Accounts:
    """One activity."""

    activity: str | None
    anchor: Cell  # the table's first heading, for findings about what is not there
    amounts: dict[Key, Amount] = field(default_factory=dict)
    blanks: dict[Key, Cell] = field(default_factory=dict)
    faulty: set[Key] = field(default_factory=set)  # reported already
    rows: dict[str, Cell] = field(default_factory=dict)
    columns: dict[int, Cell] = field(default_factory=dict)
    # Years from a filing or a trial balance, where a rubric that is not there is zero.
    closed_years: set[int] = field(default_factory=set)
    full_filings: set[int] = field(default_factory=set)
    spoilt_years: set[int] = field(default_factory=set)  # one reported cause makes all their rubrics unusable
    rounding_step: Decimal = Decimal(0)  # what the amounts were rounded to, in euros
    unreported: set[Key] = field(default_factory=set)  # absent from a closed year, yet not known to be zero
    ledger_years: set[int] = field(default_factory=set)
    closed_ledgers: dict[int, Cell] = field(default_factory=dict)  # their classes 6 and 7 are closed
    comparative_years: set[int] = field(default_factory=set)  # given beside a later year
    openings: dict[Key, Amount] = field(default_factory=dict)

    def absorb(self, new: "Accounts") -> None:
        """Add what another sheet gives. Where both give an amount, the earlier one stays."""
        known = {
            key
            for a, b in ((self, new), (new, self))
            for key in a.unreported - b.unreported
            if key[1] in b.closed_years
        }
        self.unreported = (self.unreported | new.unreported) - known
        self.amounts = new.amounts | self.amounts
        self.blanks = {key: cell for key, cell in (new.blanks | self.blanks).items() if key not in self.amounts}
        self.rows, self.columns = new.rows | self.rows, new.columns | self.columns
        self.closed_ledgers, self.openings = new.closed_ledgers | self.closed_ledgers, new.openings | self.openings
        self.faulty |= new.faulty
        self.closed_years |= new.closed_years
        self.full_filings |= new.full_filings
        self.spoilt_years |= new.spoilt_years
        self.ledger_years |= new.ledger_years
        self.rounding_step = max(self.rounding_step, new.rounding_step)

    def forget(self, year: int) -> None:
        """No longer vouch for a year as a whole."""
        for years in (self.closed_years, self.full_filings, self.ledger_years, self.comparative_years):
            years.discard(year)
        self.columns.pop(year, None)
        self.closed_ledgers.pop(year, None)
        self.unreported = {key for key in self.unreported if key[1] != year}

    def is_faulty(self, key: Key) -> bool:
        return key in self.faulty or (key[1] in self.spoilt_years and is_rubric(key[0]))

    def sound(self, code: str, year: int) -> Decimal | None:
        """An amount that no finding doubts."""
        amount = self.amounts.get((code, year))
        return None if amount is None or self.is_faulty((code, year)) else amount.value

    def cell(self, code: str, year: int) -> Cell:
        amount = self.amounts.get((code, year))
        return amount.cells[0] if amount and amount.cells else self.columns.get(year, self.anchor)

    @property
    def years(self) -> list[int]:
        return sorted({year for code, year in self.amounts if not code.startswith(REGISTER)})

    def values(self) -> dict[Key, Decimal]:
        return {key: amount.value for key, amount in self.amounts.items()}


class Stated(NamedTuple):
    text: str
    cell: Cell | None


class Source(NamedTuple):
    path: Path
    kind: str
    checksum: str


class Note(NamedTuple):
    """One sentence on how a sheet was read."""

    file: str
    sheet: str
    text: Text


@dataclass
class Submission:
    sources: list[Source]
    stated: dict[str, Stated] = field(default_factory=dict)  # operator, enterprise_number, decision, unit
    accounts: dict[str, Accounts] = field(default_factory=dict)
    register_rates: list[tuple[str, Decimal, Cell]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    activity_assumed: bool = False
    notes: list[Note] = field(default_factory=list)
    kinds: list[str] = field(default_factory=list)  # of the sheets that were read

    def text(self, key: str) -> str:
        return self.stated[key].text if key in self.stated else ""

    @property
    def operator(self) -> str:
        return self.text("operator") or self.sources[0].path.stem


def claim_label(code: str) -> Text:
    return texts("codes", "suffixes")["claimed"].fill(item=meaning(code.removeprefix(CLAIM)).label)


def code_unit(code: str) -> Unit:
    return meaning(code.removeprefix(CLAIM)).unit if code.startswith(CLAIM) else Unit.AMOUNT


def code_name(code: str) -> Text:
    """A row as a message names it: 'Total assets (20/58)'."""
    if code.startswith(REGISTER):
        return member_label(code.removeprefix(REGISTER))
    if code.startswith(CLAIM):
        return claim_label(code)
    label = code_labels().get(code)
    return joined([label, Text.same(f"({code})")], " ") if label else Text.same(code)
