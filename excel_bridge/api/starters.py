"""Blank workbooks to start from: a submission and a dossier."""

from pathlib import Path

from excel_bridge.annex.blank import blank_submission
from excel_bridge.api.demo import EXAMPLE, EXAMPLE_RATES, EXAMPLE_YEAR, run_demo
from excel_bridge.api.house_templates import export_house_template, placeholders
from excel_bridge.api.job import PathLike
from excel_bridge.decisions.loading import load_decision, name_from, own_file
from excel_bridge.decisions.result import DecisionLike
from excel_bridge.dossier.words import OWN_RULES
from excel_bridge.engine.messages import speaking
from excel_bridge.engine.text import language_code
from excel_bridge.file_formats.output import write_whole, xlsx_path
from excel_bridge.file_formats.paths import relative_path
from excel_bridge.workbook_writing.saving import recalculated, to_bytes

__all__ = ["write_dossier", "write_template"]
__all__ += ["EXAMPLE", "EXAMPLE_RATES", "EXAMPLE_YEAR", "export_house_template", "placeholders", "run_demo"]  # as 1.0


def write_template(decision: DecisionLike, output: PathLike, *, language: str = "en", force: bool = False) -> Path:
    """A blank submission for a decision."""
    path = xlsx_path(output)
    workbook = blank_submission(load_decision(decision), language_code(language), name_from(path.parent, decision))
    return write_whole(path, recalculated(to_bytes(workbook))[0], force)


def write_dossier(decision: DecisionLike, output: PathLike, *, language: str = "en", force: bool = False) -> Path:
    """A dossier for a decision. `capm` gives one for a regulator of your own."""
    from excel_bridge.dossier.blank import blank_dossier, own_rules

    path = xlsx_path(output)
    if str(decision).lower() == OWN_RULES:
        loaded, named = own_rules(), OWN_RULES
    else:
        loaded, file = load_decision(decision), own_file(decision)
        named = relative_path(file, path.parent) if file else loaded.published.id
    with speaking(language_code(language)):
        return write_whole(path, to_bytes(blank_dossier(loaded, named)), force, [Path(str(decision))])
