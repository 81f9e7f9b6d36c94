"""The buttons that work on a decision alone."""

from excel_bridge.decisions.loading import load_decision
from excel_bridge.decisions.result import rate
from excel_bridge.dossier.reading import is_dossier
from excel_bridge.dossier.rules import rules_of
from excel_bridge.dossier.words import said
from excel_bridge.engine.messages import current_language, tr
from excel_bridge.excel import asking
from excel_bridge.excel.desktop import Desktop
from excel_bridge.excel.dossier_macros import open_dossier
from excel_bridge.excel.new_sheet import build_up_sheet
from excel_bridge.file_formats.output import safe_stem
from excel_bridge.texts import word


def insert_build_up(excel: Desktop) -> None:
    """In a dossier: of its own decision, with its downloads and parameters."""
    if is_dossier(excel.sheet_names):
        with open_dossier(excel) as dossier:
            rules = rules_of(dossier)
            dossier.faults.refuse_if_any()
        assert rules
        decision, year = rules.decision, rules.year
    else:
        decision, year = load_decision(asking.ask_decision(excel)), None
    result = rate(decision, year or asking.ask_year(excel, decision))
    excel.add_sheet(build_up_sheet(result, current_language(), excel.sheet_names))


def update_parameters(excel: Desktop) -> None:
    from excel_bridge.api.updates import update_decision, update_name, update_roles

    name = asking.ask_decision(excel)
    decision = load_decision(name)
    year, files = asking.ask_year(excel, decision), {}
    for role in update_roles(decision):
        title = tr("{download} Cancel keeps the published value.", download=said("role_help", role))
        if answer := excel.ask_file(title):
            files[role] = asking.on_this_computer(answer)
    suggestion = update_name(safe_stem(decision.id) + ".toml", year)
    done = update_decision(
        name,
        year,
        asking.answered(files),
        asking.ask_output(excel, tr("Save the decision file"), suggestion),
        force=True,
    )
    if "wacc" in done.result.figures:
        excel.add_sheet(build_up_sheet(done.result, current_language(), excel.sheet_names))
    wrote = tr("Wrote {path}", path=done.path) + f" ({word(done.result.status).now()})"
    excel.tell("\n".join([wrote, *done.notes, *done.warnings]))
