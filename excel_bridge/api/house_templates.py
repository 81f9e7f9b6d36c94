"""What a team needs to make its own annex template."""

from pathlib import Path

from excel_bridge.annex.building import Look, prepare
from excel_bridge.api.checking import make_request
from excel_bridge.api.demo import EXAMPLE
from excel_bridge.api.job import PathLike
from excel_bridge.decisions.assembly import assemble
from excel_bridge.decisions.loading import load_decision
from excel_bridge.decisions.result import DecisionLike
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.output import write_whole, xlsx_path
from excel_bridge.resources import TEMPLATES
from excel_bridge.submissions.accounts import ACTIVITIES
from excel_bridge.submissions.validation import check_submission


def export_house_template(output: PathLike, sector: bool = False, force: bool = False) -> Path:
    return write_whole(xlsx_path(output), (TEMPLATES / ("sector.xlsx" if sector else "annex.xlsx")).read_bytes(), force)


def placeholders(decision: DecisionLike) -> dict[str, str]:
    """Each placeholder of an annex template, with a figure's label or an example of its value."""
    checked = check_submission([EXAMPLE], make_request())
    _, context, _ = prepare(checked, Look())
    general = {
        name: _described(value) for name, value in context.items() if name not in checked.calculated()[0].model.figures
    }
    loaded = load_decision(decision)
    figures = assemble(loaded, loaded.years[0], {activity: {} for activity in ACTIVITIES}).model.figures
    links = dict.fromkeys(("sheets", "later_sheets"), tr("list of links"))
    return general | links | {name: figure.label.now() for name, figure in figures.items()}


def _described(value: object) -> str:
    if isinstance(value, list):
        return (
            tr("list, each with {value}", value=", ".join(value[0]))
            if value and isinstance(value[0], dict)
            else tr("list")
        )
    if isinstance(value, dict):
        return tr("wording in the annex's language, as in t.summary")
    if callable(value):
        return tr('a figure by the parts of its name, as in figure(activity, "rab", year)')
    return tr("such as: {value}", value=value) if isinstance(value, str | int) else tr("live formula")
