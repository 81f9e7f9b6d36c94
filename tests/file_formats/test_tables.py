import subprocess
import sys

from excel_bridge.file_formats.grid import Sheet
from excel_bridge.file_formats.tables import cells_by_column, counts_up, table_in, tables_headed
from excel_bridge.file_formats.tiers import Tiers

ROWS = [
    ["Trial balance"],
    [],
    [None, "Opening", None, None, "Closing"],
    ["Account", "Debit", "Credit", "Debit", "Credit"],
    ["Equity"],
    [100000, None, 5, " ", 7],
    [550000, 5, None, 7],
]


def sheet(**others):
    return Sheet("book.xlsx", "Ledger", ROWS, **others)


def test_a_heading_and_the_content_lead_to_the_same_table():
    (by_heading,) = tables_headed(sheet(), lambda value: value == "Account")
    by_content = table_in(sheet(), 0, [], range(5, 7)).headed(lambda row: len(ROWS[row]) > 1)
    for layout in (by_heading, by_content):
        assert (layout.key, layout.tiers, list(layout.titles), layout.body) == (0, [3], [0, 1, 2], range(4, 7))
        assert layout.with_tier(2)[3:] == ([2, 3], [0, 1], range(4, 7))
        assert layout.columns({"Credit": "c"}.get) == [("c", 2), ("c", 4)]


def test_without_headings_all_rows_above_are_titles():
    layout = table_in(sheet(), 0, [1, 2], range(5, 7), top=4).headed(lambda row: len(ROWS[row]) > 1)
    assert (layout.tiers, list(layout.titles), layout.body) == ([], [4], range(5, 7))


def test_an_upper_heading_covers_its_group_merged_or_not():
    for merged in ([], [((2, 1), (2, 2))]):
        tiers = Tiers(sheet(merged=merged), range(5))
        for row in (3, 2):
            tiers.rows[row] = tiers.spread(tiers.shown(row))
        expected = ["Account", "Opening Debit", "Opening Credit", "Closing Debit", "Closing Credit"]
        assert list(map(" ".join, tiers.by_column())) == expected


def test_columns_are_judged_by_their_filled_cells():
    assert cells_by_column(sheet(), [5, 6], 4) == {0: {5: 100000, 6: 550000}, 1: {6: 5}, 2: {5: 5}, 3: {6: 7}}
    assert counts_up(["01", "02", "03"])
    assert not any(map(counts_up, (["1", "2"], ["1", "2", "4"], ["1", "²", "³"])))


def test_a_value_stands_after_its_merged_key():
    assert sheet().beside(0, 0) == (0, 1)
    assert sheet(merged=[((0, 0), (0, 2))]).beside(0, 0) == (0, 3)


def test_finding_a_table_needs_no_heavy_library():
    code = (
        "import sys; from excel_bridge.file_formats import faults, tables, tiers; "
        "print({'numpy', 'pandas', 'openpyxl'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "set()"
