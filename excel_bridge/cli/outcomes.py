"""Printing findings and annexes, and the exit status that goes with them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from click.exceptions import Exit

from excel_bridge.cli.console import complain, say, say_json, say_table, say_written, warn
from excel_bridge.engine.messages import tr

if TYPE_CHECKING:
    from excel_bridge.api.annexes import Annex, Written
    from excel_bridge.submissions.findings import Finding
    from excel_bridge.submissions.validation import Report


def say_findings(findings: "Sequence[Finding]", language: str, *, with_files: bool) -> None:
    from excel_bridge.texts import word

    places = (own.cell.place() if with_files and own.cell else own.cell or "" for own in findings)
    say_table(
        (word(own.severity)(language), own.rule, place, own.message(language))
        for own, place in zip(findings, places, strict=True)
    )


def say_reports(reports: "Sequence[Report]", language: str, as_json: bool) -> None:
    from excel_bridge.texts import phrases

    t = phrases(language)
    for report in reports:
        if not report.readable:
            complain(report.findings[0].message(language))
        elif not as_json:
            counts = f"{t['errors']}: {report.count('error')}, {t['warnings']}: {report.count('warning')}".lower()
            say(f"{report.path}: {t['valid' if report.valid else 'invalid']} ({counts})")
            several = len({found.cell.file for found in report.findings if found.cell} | {report.path.name}) > 1
            say_findings(report.findings, language, with_files=several)
    if len(reports) > 1 and not as_json:
        say(f"\n{t['overview']}: {sum(report.valid for report in reports)} / {len(reports)} {t['valid']}")


def exit_for(reports: "Sequence[Report]") -> None:
    raise Exit(max(2 if not report.readable else int(not report.valid) for report in reports))


def say_annexes(written: "Written", language: str, as_json: bool) -> None:
    say_reports(written.reports, language, as_json)
    warn(*written.all_notes)
    if as_json:
        say_json(written.to_json(language))
        return
    for annex in written.annexes:
        files = tr("{path} and {pdf}", path=annex.path, pdf=annex.pdf.name) if annex.pdf else annex.path
        say(tr("Wrote {files}: {summary}", files=files, summary=_summary(annex, language)))
    for path in (*written.sectors, *written.sector_pdfs):
        say_written(path)


def _summary(annex: "Annex", language: str) -> str:
    from excel_bridge.engine.units import Unit, show
    from excel_bridge.texts import phrases, word

    rates = [own.figures.get("wacc") for own in annex.years.values()]
    shown = " / ".join("–" if rate is None else show(rate, Unit.RATE, 3, language) for rate in rates)
    wacc = f", WACC {shown}" if any(rate is not None for rate in rates) else ""
    statuses = [word(own.status)(language) for own in annex.years.values()]
    status = " / ".join(statuses if len(set(statuses)) > 1 else statuses[:1])
    if annex.reservations:
        status += f"; {phrases(language)['reservations'].lower()}: {len(annex.reservations)}"
    years = "-".join(map(str, dict.fromkeys((annex.year, max(annex.years)))))
    return f"{annex.decision.id}, {years}{wacc} ({status})"
