"""The same functions where Python or macros are not allowed: LAMBDA, xlwings Lite and LibreOffice."""
