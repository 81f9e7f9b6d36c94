"""`python -m tools.build` makes every generated file that is committed. A test shows that they are current."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from openpyxl import Workbook

from excel_bridge.annex.blank import blank_submission
from excel_bridge.annex.built_in import TEMPLATES
from excel_bridge.api.demo import run_demo, write_example_dossier
from excel_bridge.decisions.loading import list_decisions, load_decision
from excel_bridge.excel.lambdas import build_lambda_workbook
from excel_bridge.workbook_writing.saving import recalculated, to_bytes
from tools import examples, reference, reporting_model

ROOT = Path(__file__).parent.parent
MAIN_DECISION = "vreg-2025-2028"


def _stored(workbook: Workbook) -> bytes:
    return recalculated(to_bytes(workbook))[0]


def generated() -> Iterator[tuple[str, bytes]]:
    """In order: the example annex is made from the template and the example on disk."""
    for name, template in TEMPLATES.items():
        yield f"templates/{name}", to_bytes(template(None), fit=False)
    yield "workbooks/blank-submission.xlsx", _stored(blank_submission(load_decision(MAIN_DECISION), "en"))
    yield "workbooks/example-with-mistakes.xlsx", _stored(examples.submission_with_mistakes())
    yield "workbooks/reporting-model.xlsx", _stored(reporting_model.reporting_model())
    yield "workbooks/wacc-lambda.xlsx", build_lambda_workbook()
    for decision in (own for own in list_decisions() if own.home.part("example")):
        name = "example-submission" if decision.id == MAIN_DECISION else f"other-decisions/{decision.id}"
        yield f"workbooks/{name}.xlsx", _stored(examples.example_submission(decision.id))
    with tempfile.TemporaryDirectory() as scratch:
        yield "workbooks/example-annex.xlsx", run_demo(Path(scratch)).path.read_bytes()
        yield "workbooks/dossier/dossier.xlsx", write_example_dossier(Path(scratch)).read_bytes()
    yield from reference.pages()


if __name__ == "__main__":
    for name, content in generated():
        (ROOT / name).parent.mkdir(exist_ok=True)
        (ROOT / name).write_bytes(content)
        print(name)
