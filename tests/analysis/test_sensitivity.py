from decimal import Decimal

import numpy as np
import pytest

from excel_bridge import rate
from excel_bridge.analysis.sensitivity import grid, steps_for, swings, tipping_points
from excel_bridge.analysis.simulation import over_arrays, simulate
from tests.support.paths import EXAMPLE
from tests.support.rates import OWN_RATES

VREG = rate("vreg-2025-2028", 2025)


def test_a_swing_in_points_and_euros():
    (debt,) = (swing for swing in swings(VREG, base=Decimal(10**9)) if swing.figure.name == "cost_of_debt")
    assert debt[3:] == (Decimal("-0.003"), Decimal("0.003"), -3_000_000, 3_000_000)  # 60% of half a point


def test_a_grid_has_the_decision_in_its_middle():
    found = grid(VREG, "cost_of_debt", "risk_free").waccs
    assert [float(row[2]) for row in found] == [0.046, 0.049, 0.052, 0.055, 0.058]


def test_a_tipping_point_tips_and_one_step_less_does_not():
    tips = tipping_points(VREG)
    assert float(next(tip.higher for tip in tips if tip.figure.name == "cost_of_debt")) == 0.0003  # 5.2327% to 5.25%
    for tip in tips:
        for change, sign in ((tip.lower, -1), (tip.higher, 1)):
            if change is not None:
                less = change - Decimal(1).scaleb(change.as_tuple().exponent).copy_sign(change)
                moved = [
                    rate("vreg-2025-2028", 2025, {tip.figure.name: tip.value + own}).wacc for own in (change, less)
                ]
                assert (moved[0] - VREG.wacc) * sign > 0 and moved[1] == VREG.wacc


@pytest.mark.parametrize("decision", OWN_RATES)
def test_arrays_give_what_exact_arithmetic_gives(decision):
    result, random = rate(decision, None, OWN_RATES[decision]), np.random.default_rng(2)
    draws = {n: np.round(float(result[n]) + random.uniform(0, float(s), 200), 4) for n, s in steps_for(result).items()}
    exact = [rate(decision, None, OWN_RATES[decision] | {n: float(v[i]) for n, v in draws.items()}) for i in range(200)]
    assert over_arrays(result, draws, ["wacc"])[0] == pytest.approx([float(own.wacc) for own in exact], abs=1e-12)


def test_simulation_is_seeded_and_spreads_as_theory_says():
    only_debt = dict.fromkeys(steps_for(VREG), 0) | {"cost_of_debt": "1%"}
    found = simulate(VREG, 50_000, 1, only_debt).wacc
    assert found == simulate(VREG, 50_000, 1, only_debt).wacc
    assert [found[level] for level in (5, 50, 95)] == pytest.approx(
        [0.0523 + z * 0.006 for z in (-1.645, 0, 1.645)], abs=0.0006
    )


def test_the_command_on_a_submission(wacc):
    found = wacc("sensitivity", "vreg-2025-2028", "--submission", EXAMPLE, "--draws", 1000, "--json").json
    swing, cost = found["swings"][0], found["figures"][found["euro_figure"]]
    assert swing["euros_up"] == pytest.approx(cost / 0.052 * swing["wacc_up"])
    assert "Monte Carlo" in wacc("sensitivity", "acm-2017-2021", "--base", "1000000").out
