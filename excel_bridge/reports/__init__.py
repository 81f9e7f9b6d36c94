"""Findings for people: a workbook, a page, and marked-up copies of their own files."""
