"""A ledger's lines: each with its account, its words and its amounts."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from excel_bridge.file_formats.cell_numbers import NotANumber
from excel_bridge.file_formats.grid import Cell, Sheet, text_of
from excel_bridge.file_formats.tables import Layout
from excel_bridge.submissions.ledgers.account_numbers import AccountNumbers
from excel_bridge.submissions.ledgers.bulk import coded_cells
from excel_bridge.submissions.ledgers.coded import Coded
from excel_bridge.submissions.ledgers.headings import Heading
from excel_bridge.submissions.ledgers.numbering import Numbering
from excel_bridge.submissions.ledgers.vectors import Ints
from excel_bridge.submissions.ledgers.words import Role

STEPS_A_CENT = 100


@dataclass(eq=False)
class Column:
    sheet: Sheet
    rows: Ints
    index: int
    heading: Heading
    steps: Ints = ()  # the amounts, in hundredths of a cent
    problems: dict[int, NotANumber] = field(default_factory=dict)

    @cached_property
    def cells(self) -> Sequence[object]:
        """A value a line."""
        return self.sheet.column(self.index, self.rows)

    @cached_property
    def texts(self) -> Sequence[str]:
        return self.sheet.texts(self.index, self.rows)

    @cached_property
    def coded(self) -> Coded[str]:
        return coded_cells(self.texts)


@dataclass
class Table:
    sheet: Sheet
    layout: Layout
    key: Column
    rows: Ints  # of the sheet, a row a line
    accounts: AccountNumbers  # empty for a line without a number
    names: Sequence[str]
    amounts: list[Column]
    labels: list[Column]  # all other columns
    name_column: Column | None
    totals: set[int]  # the lines whose words call them a total
    inherited: set[int]  # the lines that go on with the account above
    padded_to: int  # the length of zero-padded numbers, or 0

    def cell(self, line: int, column: Column) -> Cell:
        return self.sheet.cell(self.rows[line], column.index)

    @property
    def anchor(self) -> Cell:
        return self.sheet.cell(*self.key.heading.at)

    def words_on(self, line: int) -> str:
        return " ".join(filter(None, (text_of(column.cells[line]) for column in (self.key, *self.labels))))

    @property
    def details(self) -> list[Column]:
        """The labels other than the name."""
        return [column for column in self.labels if column is not self.name_column]

    def labelled(self, role: Role) -> list[Column]:
        return [column for column in self.details if role in column.heading.roles]

    @property
    def lines(self) -> range:
        return range(len(self.rows))

    @cached_property
    def numbering(self) -> Numbering:
        return Numbering(self.accounts, self.totals)

    @property
    def stems(self) -> set[str]:
        return self.numbering.stems

    @property
    def usual_length(self) -> int:
        return self.numbering.usual_length


def in_euros(steps: int) -> Decimal:
    """To the cent, with further digits only where the file has them."""
    return Decimal(steps // STEPS_A_CENT).scaleb(-2) if steps % STEPS_A_CENT == 0 else Decimal(steps).scaleb(-4)
