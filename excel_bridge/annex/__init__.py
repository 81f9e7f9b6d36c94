"""Figures to a workbook with live formulas."""
