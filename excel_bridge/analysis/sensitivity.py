"""How the WACC and the euros move with each parameter. The decision's rounding stays in force."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from excel_bridge.decisions.result import Result
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.figure import Figure
from excel_bridge.engine.messages import tr
from excel_bridge.engine.units import Unit

_PARAMETERS = (
    *("risk_free", "market_premium", "total_market_return", "asset_beta", "debt_beta", "equity_beta", "cost_of_debt"),
    *("gearing", "tax_rate", "inflation", "s_factor"),
)
# A step is moved only in place of its input: a draw for both would leave the input without effect.
_MOVED_THROUGH = {"equity_beta": "asset_beta", "market_premium": "total_market_return"}
_STEPS = {Unit.RATE: Decimal("0.005"), Unit.BETA: Decimal("0.05")}
_SHARE_STEP = Decimal("0.05")
_TIPPING_UNITS, _TIPPING_REACH = {Unit.BETA: Decimal("0.01")}, 2000


class Swing(NamedTuple):
    figure: Figure
    value: Decimal
    step: Decimal
    wacc_down: Decimal  # the change in the WACC when the parameter goes one step down
    wacc_up: Decimal
    euros_down: Decimal | None
    euros_up: Decimal | None


class Tipping(NamedTuple):
    figure: Figure
    value: Decimal
    lower: Decimal | None  # the smallest change that lowers the rounded WACC; None if none is within reach
    higher: Decimal | None


class Grid(NamedTuple):
    down: Figure
    across: Figure
    down_values: list[Decimal]
    across_values: list[Decimal]
    waccs: list[list[Decimal]]

    def to_json(self) -> dict[str, object]:
        axes = {"down": self.down.name, "across": self.across.name}
        values = {
            "down_values": list(map(float, self.down_values)),
            "across_values": list(map(float, self.across_values)),
        }
        return {**axes, **values, "waccs": [list(map(float, row)) for row in self.waccs]}


def steps_for(result: Result, chosen: Mapping[str, object] | None = None) -> dict[str, Decimal]:
    """The main parameters that reach the WACC, each with its step; `chosen` adds figures or changes steps."""
    calculation = result.calculation
    result["wacc"]
    reaching = {f.name for f in calculation.model.behind(["wacc"], calculation.overrides)} & set(calculation.values)
    names = [name for name in _PARAMETERS if name in reaching and _MOVED_THROUGH.get(name) not in reaching]
    names += _other_inputs(result, names)
    steps = {name: default_step(calculation.model.figures[name], result[name]) for name in names}
    steps |= {name: abs(step) for name, step in calculation.model.parse(chosen or {}).items()}
    if not steps:
        raise WaccError(tr("The WACC itself is overridden, so no parameter can move it. Remove that override."))
    return steps


def _other_inputs(result: Result, main: list[str]) -> list[str]:
    """A regulator's own rates and betas that reach the WACC past the main parameters; any value, if a grid needs it."""
    calculation = result.calculation
    steps = calculation.model.behind(["wacc"], [*calculation.overrides, *main])
    ends = [f for f in steps if f.name in calculation.values and not calculation.formula(f)]
    others = [f for f in ends if f.name not in (*main, "wacc") and (f.unit.is_percentage or f.unit is Unit.BETA)]
    own = [f for f in others if f.rule is None and f.unit in _STEPS]
    return [f.name for f in (own if len(main) + len(own) > 1 else others)]


def default_step(figure: Figure, value: Decimal) -> Decimal:
    return _STEPS.get(figure.unit) or (_SHARE_STEP if figure.unit.is_percentage else abs(value) / 10)


def euro_figure(result: Result) -> str | None:
    """The last year's capital cost or fair margin, over all activities."""
    found = [
        name
        for name, figure in result.calculation.model.figures.items()
        if figure.place.activity == "total"
        and figure.place.row == result.decision.home.headline
        and name in result.calculation.values
    ]
    return found[-1] if found else None


def bounds(figure: Figure) -> tuple[Decimal, Decimal] | None:
    top = {Unit.SHARE: Decimal(1), Unit.PROPER_SHARE: Decimal("0.99")}.get(figure.unit)
    return None if top is None else (Decimal(0), top)


def _within(figure: Figure, value: Decimal) -> Decimal:
    limits = bounds(figure)
    return value if limits is None else min(max(value, limits[0]), limits[1])


def _moved(result: Result, values: Mapping[Figure, Decimal]) -> Mapping[str, Decimal]:
    calculation = result.calculation
    changes = {figure.name: _within(figure, value) for figure, value in values.items()}
    return calculation.model.calculate({**calculation.overrides, **changes}).values


def swings(
    result: Result, steps: Mapping[str, object] | None = None, target: str | None = None, base: Decimal | None = None
) -> list[Swing]:
    """Widest first. Euros are the change in the figure `target`, or in the return on an asset base `base`."""
    found = []
    for name, step in steps_for(result, steps).items():
        figure, value = result.calculation.model.figures[name], result[name]
        ends = [_moved(result, {figure: value + sign * step}) for sign in (-1, 1)]
        down, up = (end["wacc"] - result.wacc for end in ends)
        if target:
            euros: list[Decimal | None] = [end[target] - result[target] for end in ends]
        else:
            euros = [None if base is None else change * base for change in (down, up)]
        found.append(Swing(figure, value, step, down, up, euros[0], euros[1]))
    return sorted(found, key=lambda swing: -abs(swing.wacc_up - swing.wacc_down))


def grid(result: Result, down: str, across: str, steps: Mapping[str, object] | None = None, reach: int = 2) -> Grid:
    first, second = map(result.calculation.model.figure, (down, across))
    if first is second:
        raise WaccError(tr("A grid needs two different figures, not {figure} twice.", figure=first.mention))
    known = steps_for(result, steps)

    def values(figure: Figure) -> list[Decimal]:
        step = known.get(figure.name) or default_step(figure, result[figure.name])
        return [_within(figure, result[figure.name] + n * step) for n in range(-reach, reach + 1)]

    rows, columns = values(first), values(second)
    return Grid(
        first, second, rows, columns, [[_moved(result, {first: a, second: b})["wacc"] for b in columns] for a in rows]
    )


def tipping_points(result: Result) -> list[Tipping]:
    """For the main parameters and each single input, in steps of 0.01% (0.01 for a beta)."""
    main = steps_for(result)
    inputs = [f for f in result.build_up() if f.name in main or result.calculation.formula(f) is None]
    return [_tipping(result, f) for f in inputs if f.name != "wacc" and (f.unit.is_percentage or f.unit is Unit.BETA)]


def _tipping(result: Result, figure: Figure) -> Tipping:
    unit, value = _TIPPING_UNITS.get(figure.unit, Decimal("0.0001")), result[figure.name]
    lower: list[Decimal] = []
    higher: list[Decimal] = []
    for sign in (-1, 1):
        # Step by step: with rounding on the way the WACC need not move in one direction, so halving could miss it.
        for count in range(1, _TIPPING_REACH + 1):
            change = sign * count * unit
            if _within(figure, value + change) != value + change:
                break
            if (wacc := _moved(result, {figure: value + change})["wacc"]) != result.wacc:
                (higher if wacc > result.wacc else lower).append(change)
                break
    return Tipping(figure, value, min(lower, key=abs, default=None), min(higher, key=abs, default=None))
