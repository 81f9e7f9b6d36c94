"""Importing this registers every function, in the manual's order."""

# isort: off
from excel_bridge.worksheet.catalogue import decisions, finance, flanders, brussels, netherlands, review, market

# isort: on
from excel_bridge.worksheet.registry import FUNCTIONS

__all__ = ["FUNCTIONS", "brussels", "decisions", "finance", "flanders", "market", "netherlands", "review"]
