"""A workbook to PDF, through LibreOffice."""

import subprocess
import tempfile
from pathlib import Path

from excel_bridge.annex.office import find_libreoffice as find_libreoffice
from excel_bridge.annex.office import office_environment, require_libreoffice
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr

_SECONDS = 300
_LOCALES = {"en": "en-GB", "nl": "nl-BE", "fr": "fr-FR"}  # French groups digits by a space, as the annex's sentences do
_SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Setup/L10N">
<prop oor:name="ooSetupSystemLocale" oor:op="fuse"><value>{locale}</value></prop>
</item>
</oor:items>
"""


def to_pdf(workbook: bytes, language: str = "en") -> bytes:
    """Numbers and dates get the language's notation, whatever this computer's settings are."""
    program = require_libreoffice("PDF")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        source = Path(scratch, "annex.xlsx")
        source.write_bytes(workbook)
        settings = Path(scratch, "profile/user/registrymodifications.xcu")
        settings.parent.mkdir(parents=True)
        settings.write_text(_SETTINGS.format(locale=_LOCALES[language]), encoding="utf-8")
        # A profile of its own, or a LibreOffice that is already open would swallow the call.
        profile = f"-env:UserInstallation={Path(scratch, 'profile').as_uri()}"
        command = [str(program), profile, "--headless", "--convert-to", "pdf", "--outdir", scratch, str(source)]
        try:
            subprocess.run(command, capture_output=True, timeout=_SECONDS, check=True, env=office_environment())
            return source.with_suffix(".pdf").read_bytes()
        except (OSError, subprocess.SubprocessError):
            raise WaccError(tr("LibreOffice could not make the PDF. Leave out --pdf and print from Excel.")) from None
