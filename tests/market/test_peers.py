import pytest

from excel_bridge.market.peers import read_facts, screen


@pytest.fixture
def facts(tmp_path):
    def read(column, value, peer="A"):
        (tmp_path / "facts.csv").write_text(f"peer,{column}\n{peer},{value}\n")
        return read_facts(tmp_path / "facts.csv", ["A"])["A"]

    return read


@pytest.mark.parametrize(
    ("column", "passes", "fails"),
    [
        ("traded_share", "90%", "89%"),
        ("turnover", 100_000_000, 99_999_999),
        ("bid_ask_spread", "0.99%", "1%"),
        ("regulated_share", "75%", "74%"),
        ("rating", "BBB-", "BB+"),
        ("rating", "Baa3", "Ba1"),
        ("merger", "no", "yes"),
    ],
)
def test_each_screen_at_its_threshold(facts, column, passes, fails):
    assert [len(screen(facts(column, value), "vreg")[0]) for value in (passes, fails)] == [0, 1]


@pytest.mark.parametrize("row", [("gearng", "50%"), ("gearing", 50), ("rating", "good"), ("gearing", "50%", "B")])
def test_a_slip_names_its_cell(facts, row):
    with pytest.raises(ValueError, match=r"facts\.csv, B2: "):
        facts(*row)
