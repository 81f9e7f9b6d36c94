"""Where to break a sheet so that its tables stay whole and its pages are evenly filled."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

_NEARLY_EMPTY = 0.3
_A_PAGE, _A_NEARLY_EMPTY_PAGE = 1.0, 4.0
BETWEEN_TABLES, ON_FIRST_PAGE, INSIDE_A_TABLE = 0.0, 2.0, 20.0  # what a break costs, beside those


def best_breaks(heights: Sequence[float], costs: Mapping[int, float], room: float, repeated: float) -> list[int]:
    """The rows after which a page ends, from those in `costs`. Later pages lose `repeated` points to their titles."""
    tops = [0.0, *accumulate(heights)]
    best = {0: (0.0, 0)}  # for a page that ends at this row: the cost so far, and where that page starts
    for end in sorted({*costs, len(heights)}):
        choices: list[tuple[float, int]] = []
        for start in reversed(best):
            fill = (tops[end] - tops[start] + (repeated if start else 0)) / room
            if fill > 1 and choices:
                break
            choices.append(
                (best[start][0] + _A_PAGE + (1 - fill) ** 2 + _A_NEARLY_EMPTY_PAGE * (fill < _NEARLY_EMPTY), start)
            )
        cost, start = min(choices)
        best[end] = cost + costs.get(end, 0), start
    breaks = [len(heights)]
    while start := best[breaks[0]][1]:
        breaks.insert(0, start)
    return breaks[:-1]
