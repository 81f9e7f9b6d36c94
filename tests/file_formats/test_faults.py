import pickle

import pytest

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import speaking
from excel_bridge.file_formats.faults import Fault, at
from excel_bridge.file_formats.grid import Cell
from excel_bridge.submissions.findings import finding

CELL = Cell("book.xlsx", "Gas", 17, 7)


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        (CELL, "book.xlsx, Gas!H18: Empty it."),
        (Cell("olo.csv", "olo", 1, 1), "olo.csv, B2: Empty it."),
        (Cell("gas.xlsx", "gas", 1, 1), "gas.xlsx, gas!B2: Empty it."),
        ("A chart", "A chart: Empty it."),
        (None, "Empty it."),
    ],
)
def test_the_place_has_one_form(where, expected):
    assert str(Fault(where, "Empty it.")) == expected


def test_only_the_file_that_was_named_already_is_left_out():
    fault = Fault(CELL, "Empty it.")
    assert fault.worded("book.xlsx") == "Gas!H18: Empty it."
    assert fault.worded("other.xlsx") == "book.xlsx, Gas!H18: Empty it."


def test_a_refusal_gets_the_innermost_cell():
    with pytest.raises(Fault) as raised, at(CELL._replace(row=0)), at(CELL):
        raise WaccError("Empty it.")
    assert (raised.value.cell, raised.value.problem) == (CELL, "Empty it.")


def test_a_finding_is_raised_in_the_same_form_and_the_current_language():
    found = finding("row-without-code", CELL)
    with speaking("fr"):
        assert str(found.fault()) == f"book.xlsx, Gas!H18 : {found.message('fr')}"


def test_a_fault_comes_back_from_a_worker():
    assert pickle.loads(pickle.dumps(Fault(CELL, "Empty it."))).cell == CELL
