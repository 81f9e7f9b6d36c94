"""All findings on one self-contained HTML page."""

from collections.abc import Sequence

from excel_bridge.resources import render
from excel_bridge.submissions.validation import Report
from excel_bridge.texts import phrases, word


def findings_page(reports: Sequence[Report], language: str) -> bytes:
    page = render("findings.html.j2", reports=reports, language=language, t=phrases(language), word=word)
    return page.encode(errors="replace")
