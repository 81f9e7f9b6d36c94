"""The closing balances in the columns that a mapping names."""

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.grid import column_letters
from excel_bridge.submissions.ledgers.closing import Closing
from excel_bridge.submissions.ledgers.measures import Measure, debit_less_credit, summed
from excel_bridge.submissions.ledgers.overrule import Columns, Overrule
from excel_bridge.submissions.ledgers.signs import SignReader
from excel_bridge.submissions.ledgers.table import Table


def chosen_closing(table: Table, overrule: Overrule, signs: SignReader) -> Closing:
    by_index = {column.index: column for column in table.amounts}

    def measure(indices: Columns) -> Measure | None:
        if not indices:
            return None
        columns = [by_index[index] for index in indices if index in by_index]
        if len(columns) < len(indices) or not any(any(own.steps) or own.problems for own in columns):
            letters = "/".join(map(column_letters, indices))
            raise WaccError(
                tr(
                    "The mapping names column {letters} under [ledger], but {file} has no amounts there. Correct "
                    "the column, or say with `file` which ledgers it is for.",
                    letters=letters,
                    file=table.sheet.file,
                )
            )
        return debit_less_credit(*columns) if len(columns) == 2 else signs.measures(columns)[0]

    closing, opening, movement = map(measure, (overrule.closing, overrule.opening, overrule.movements))
    closing = closing or summed([own for own in (opening, movement) if own])
    return Closing(closing, [], opening, movement, is_chosen=True)
