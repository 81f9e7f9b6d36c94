"""Programs that make the committed workbooks, templates and reference pages."""
