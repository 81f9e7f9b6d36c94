"""Single values that are no yield: a 0 on a holiday, a code such as -99.99, a slipped decimal mark."""

from dataclasses import replace

import numpy as np

from excel_bridge.engine.messages import later, tr
from excel_bridge.file_formats.faults import Fault
from excel_bridge.market.series import Series
from excel_bridge.market.wording import number

_AROUND, _MOVES_AROUND = 9, 41
_TIMES, _USUAL_MOVES = 5, 15
_OTHER_UNIT = 70, 140  # a hundredfold value is a jump, which is given with and without


def with_strays_marked(series: Series) -> Series:
    """A stray is several times larger or smaller than its neighbours, and far further off than they ever move."""
    values = series.values
    if len(values) < _AROUND:
        return series
    level = values.rolling(_AROUND, center=True, min_periods=1).quantile(0.5, interpolation="nearest")
    ratio = values / level.replace(0, np.nan)
    is_odd = (ratio > _TIMES) | (ratio < 1 / _TIMES)
    if not is_odd.any():
        return series
    moves = values[~is_odd].diff().abs().rolling(_MOVES_AROUND, center=True, min_periods=1).mean()
    usual = moves.reindex(values.index).ffill().bfill()
    in_other_unit = ratio.between(*_OTHER_UNIT) | (1 / ratio).between(*_OTHER_UNIT)
    is_stray = is_odd & ~in_other_unit & ((values - level).abs() > _USUAL_MOVES * usual)
    text = later(
        "{value} on {day} does not fit the values around it, which are near {level}. "
        "Correct it, or empty the cell if that day has no value."
    )
    problems = {}
    for stamp, value in values[is_stray].items():
        day = stamp.date()
        problems[day] = Fault(series.cells[day], tr(text, value=number(value), day=day, level=number(level[stamp])))
    return replace(series, values=values[~is_stray], problems=problems | series.problems)
