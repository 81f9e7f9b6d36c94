"""The same functions without xlwings: as LAMBDA, and in LibreOffice."""
