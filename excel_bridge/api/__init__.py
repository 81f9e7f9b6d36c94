"""Whole jobs on files. The command line and the Excel macros are thin fronts over these."""
