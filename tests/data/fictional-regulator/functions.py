"""Atlantis."""

from excel_bridge.decisions import arguments as k
from excel_bridge.engine.expression import Expr


def tide_rate(wacc: k.Wacc) -> Expr:
    """Half the WACC."""
    return wacc / 2
