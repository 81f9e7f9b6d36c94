"""The fictional example: its submission, its annex and its dossier."""

from decimal import Decimal
from pathlib import Path

from excel_bridge.api.annexes import Annex, write_annex
from excel_bridge.decisions.loading import load_decision
from excel_bridge.dossier.words import said
from excel_bridge.engine.messages import speaking
from excel_bridge.engine.text import language_code
from excel_bridge.file_formats.output import check_target, write_all, write_whole
from excel_bridge.resources import WORKBOOKS
from excel_bridge.submissions.accounts import ACTIVITIES
from excel_bridge.submissions.reading import read_submission
from excel_bridge.workbook_writing.saving import to_bytes

EXAMPLE = WORKBOOKS / "example-submission.xlsx"
# The example is fictional, and so are these two rates.
EXAMPLE_YEAR, EXAMPLE_RATES = 2026, {"olo_7y": "2.85%", "olo_4y": "2.43%"}
_DOSSIER_RATES: dict[str, dict[int | None, Decimal]] = {
    "olo_4y": {None: Decimal("0.0243")},
    "olo_7y": {2025: Decimal("0.0285"), 2026: Decimal("0.029"), 2027: Decimal("0.0295"), 2028: Decimal("0.03")},
}


def run_demo(folder: Path, language: str = "en", force: bool = False) -> Annex:
    """The example submission and its annex, side by side."""
    copy, example = folder / EXAMPLE.name, EXAMPLE.read_bytes()
    check_target(folder / "example-annex.xlsx", force)
    if not (copy.is_file() and copy.read_bytes() == example):
        write_whole(copy, example, force)
    return write_annex(
        copy, folder / "example-annex.xlsx", None, EXAMPLE_YEAR, EXAMPLE_RATES, language=language, force=force
    )


def write_example_dossier(folder: Path, language: str = "en", force: bool = False) -> Path:
    """A dossier that is ready to run, with the fictional operator's trial balances beside it."""
    from excel_bridge.dossier.blank import Prefilled, blank_dossier

    examples = [WORKBOOKS / "dossier/items.xlsx", *sorted(WORKBOOKS.glob("dossier/proefbalans-*.xlsx"))]
    files = [
        ("submission", own.name, None) if own.stem == "items" else ("ledger", own.name, ACTIVITIES[0])
        for own in examples
    ]
    decision = read_submission([WORKBOOKS / "dossier" / "items.xlsx"]).text("decision")
    with speaking(language_code(language)):
        filled = Prefilled(files, _DOSSIER_RATES, said("help", "made_up"))
        dossier = to_bytes(blank_dossier(load_decision(decision), decision, filled))
    return write_all(
        {folder / "dossier.xlsx": dossier} | {folder / own.name: own.read_bytes() for own in examples}, force
    )[0]
