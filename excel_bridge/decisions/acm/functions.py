"""The Netherlands (ACM)."""

from typing import Annotated

from excel_bridge.decisions import arguments as k
from excel_bridge.engine.expression import Expr, mean, rounded

_LAYERS = [0.0429, 0.0422, 0.0365, 0.0299, 0.0291, 0.0181, 0.0183, 0.0138, 0.0062, 0.0128]


def staircase(
    layers: Annotated[list[Expr], k.rate("The yearly layers: ten in ACM's model.", _LAYERS, many=True)],
) -> Expr:
    """The mean of the yearly layers of rates or spreads, rounded to 0.01%."""
    return rounded(mean(layers), 4)


def inflation(
    realised: Annotated[Expr, k.rate("Realised inflation.", 0.0103)],
    expected: Annotated[Expr, k.rate("Expected inflation.", 0.005)],
) -> Expr:
    """The mean of realised and expected inflation, rounded to 0.01%."""
    return rounded(mean([realised, expected]), 4)
