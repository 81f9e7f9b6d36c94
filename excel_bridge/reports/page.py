"""All findings on one self-contained HTML page."""

from collections.abc import Sequence

from jinja2 import FileSystemLoader, StrictUndefined
from jinja2.sandbox import SandboxedEnvironment

from excel_bridge.resources import TEMPLATES
from excel_bridge.sheets.cells import printable
from excel_bridge.submissions.validation import Report
from excel_bridge.texts import phrases, word


def findings_page(reports: Sequence[Report], language: str) -> bytes:
    environment = SandboxedEnvironment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        finalize=lambda value: printable(value) if isinstance(value, str) else value,
    )
    page = environment.get_template("findings.html.j2")
    return page.render(reports=reports, language=language, t=phrases(language), word=word).encode()
