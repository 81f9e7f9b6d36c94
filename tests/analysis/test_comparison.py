from decimal import Decimal
from itertools import permutations

import pytest

from excel_bridge import bridge, rate

CASES = [("vreg-2025-2028", 2025), ("vreg-2017-2020", 2017), ("brugel-2025-2029", 2025), ("acm-2017-2021", 2021)]


@pytest.mark.parametrize(("start", "end"), list(permutations(CASES, 2)))
def test_a_bridge_sums_exactly(start, end):
    start, end = rate(*start), rate(*end)
    assert sum(bridge(start, end).values()) == end.wacc - start.wacc


def test_one_changed_parameter_carries_the_whole_difference():
    parts = bridge(rate(*CASES[0]), rate(*CASES[0], {"cost_of_debt": "3.17%"}))
    assert {name: value for name, value in parts.items() if value} == {"cost_of_debt": Decimal("0.006")}


def test_like_for_like(wacc):
    found = wacc("compare", "vreg-2025-2028@2025", "vreg-2017-2020+gearing=50%", "--json").json
    vanilla = next(value for name, value in found["cases"][0]["figures"].items() if "vanilla" in name)
    assert vanilla == pytest.approx(0.4 * 0.0737 + 0.6 * 0.0217)
    assert found["cases"][1]["status"] == "draft" and found["bridge"] and found["benchmarks"]
    ran = wacc("compare", "--europe", "--inflation", "2%")
    assert ran.status == 0 and "second-hand" in ran.out
