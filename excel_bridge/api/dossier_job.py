"""The job that a dossier describes."""

import fnmatch
from pathlib import Path
from typing import NamedTuple

from excel_bridge.annex.office import require_libreoffice
from excel_bridge.api.job import Job
from excel_bridge.decisions.years import ALL
from excel_bridge.dossier import needs, paths
from excel_bridge.dossier.files import ACCOUNTS, OWN_ROLES, SECTOR, Listed, role_of
from excel_bridge.dossier.mapping_sheets import mapping_rows
from excel_bridge.dossier.reading import Dossier
from excel_bridge.dossier.rules import Rules, rules_of
from excel_bridge.dossier.words import DEFAULT_OUTPUT, all_said
from excel_bridge.engine.messages import current_language, tr
from excel_bridge.file_formats.grid import text_of
from excel_bridge.submissions.accounts import Stated
from excel_bridge.submissions.reading import Told


def job_of(dossier: Dossier) -> tuple[Job, Rules]:
    """Raises FaultyDossier. The files of a sound dossier are left to the run, which reads each once."""
    dossier.require("dossier", "files")
    rules, mapping, settings = rules_of(dossier), dossier.mapping, dossier.settings
    sources, single = _sources_of(dossier), {file.role: file for file in dossier.all_files}
    by_role = {role: file.path for role, file in single.items()}
    _check_all_used(dossier, sources)
    if rules:
        needs.check_supplied(dossier, rules)
    amounts = {f"{own.figure.name}@{own.year}": own for own in (rules.parameters if rules else ()) if own.is_amount}
    job = Job(
        files=[file.path for file in sources.files],
        combine=not sources.is_sector,
        output=_output_of(dossier),
        decision=rules.decision if rules else None,
        year=(rules and rules.year) or ALL,
        overrides={key: own.written for key, own in amounts.items()},
        sources={key: own.source for key, own in amounts.items()},
        project_surplus=dossier.head.switch("project_surplus"),
        mapping=mapping,
        told=_told_by(dossier, sources),
        previous=by_role.get("previous"),
        settings=settings,
        against=by_role.get("blank") or (by_role.get("model") if sources.is_sector else None),
        model=None if sources.is_sector else by_role.get("model"),
        language=current_language(),
        template=by_role.get("template"),
        sector_template=by_role.get("sector_template"),
        sensitivity=dossier.head.switch("sensitivity"),
        pdf=_wants_pdf(dossier),
        cpi=by_role.get("cpi"),
        cpi_series=single["cpi"].series or None if "cpi" in single else None,
    )
    if not dossier.faults.report.valid:
        needs.refuse_unreadable(dossier, dossier.all_files, Path(str(job.output)))
    assert rules
    return job, rules


class _Sources(NamedTuple):
    """The files with amounts: one submission, or for a regulator one a file."""

    files: list[Listed]
    is_sector: bool


def _output_of(dossier: Dossier) -> Path:
    with dossier.faults.noting(dossier.head["output"].cell):
        return paths.output_folder(dossier.head["output"].text or DEFAULT_OUTPUT, dossier.folder)
    return dossier.folder / DEFAULT_OUTPUT


def _sources_of(dossier: Dossier) -> _Sources:
    own, sector = ([file for file in dossier.all_files if file.role in roles] for roles in (ACCOUNTS, [SECTOR]))
    if own and sector:
        problem = tr(
            "This is one operator's file, and {cell} names a folder of submissions. Make a dossier for each.",
            cell=sector[0].cell,
        )
        dossier.faults.add(own[0].cell, problem)
    reported = {found.cell[:3] for found in dossier.faults.report.findings if found.cell and found.severity == "error"}
    if not own + sector and not any(row["file"].cell[:3] in reported for row in dossier.file_rows):
        roles = ", ".join(all_said("roles", (*ACCOUNTS, SECTOR)))
        problem = tr("The dossier lists no amounts. Add a file with one of these roles: {roles}.", roles=roles)
        dossier.faults.add(dossier.anchor("files"), problem)
    return _Sources(sector or own, is_sector=bool(sector))


def _told_by(dossier: Dossier, sources: _Sources) -> Told:
    activities = {path: file.activity for file in sources.files for path in file.contents if file.activity}
    keys = () if sources.is_sector else ("operator", "enterprise_number")
    stated = {key: Stated(text, dossier.head[key].cell) for key in keys if (text := dossier.head.text(key))}
    return Told(activities, stated)


def _check_all_used(dossier: Dossier, sources: _Sources) -> None:
    """What plays no part in this kind of run."""
    warn, unused = dossier.faults.warn, tr("This plays no part in this run. Empty it, or move it to where it belongs.")
    for key in ("operator", "enterprise_number") if sources.is_sector else ():
        if dossier.head[key]:
            warn(dossier.head[key].cell, unused)
    for row in dossier.file_rows:
        role = role_of(row["role"].content)
        idle = ["file"] * (role == "sector_template" and not sources.is_sector)
        idle += ["series"] * (role != "cpi") + ["notation"] if role in OWN_ROLES else []
        for heading in (heading for heading in idle if row[heading]):
            warn(row[heading].cell, unused)
    names = [path.name.lower() for own in sources.files for path in own.contents]
    for row in mapping_rows(dossier.sheets.get("mapping"), dossier.faults) if names else ():
        pattern = text_of(row["ledger"].content).lower()
        if pattern and pattern not in names and not fnmatch.filter(names, pattern):
            warn(row["ledger"].cell, tr("No listed file has this name. Correct it, or write * for all."))


def _wants_pdf(dossier: Dossier) -> bool:
    if wanted := dossier.head.switch("pdf"):
        with dossier.faults.noting(dossier.head["pdf"].cell):
            require_libreoffice("PDF")
    return wanted
