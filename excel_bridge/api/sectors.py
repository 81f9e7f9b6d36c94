"""The sector workbook, from the annexes of a folder."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from excel_bridge.annex.pdf import to_pdf
from excel_bridge.api.written import Annex
from excel_bridge.decisions.assembly import rate_model
from excel_bridge.decisions.decision import Decision
from excel_bridge.decisions.result import Result, work_out
from excel_bridge.decisions.years import split_key
from excel_bridge.file_formats.output import distinct, safe_stem, write_whole
from excel_bridge.submissions.validation import Request
from excel_bridge.workbook_editing.suffixes import suffix_of

if TYPE_CHECKING:
    from excel_bridge.api.annexes import Order


def write_sectors(
    annexes: Sequence[Annex], folder: Path, order: "Order", index: Mapping[int, Decimal], template: Path | None
) -> tuple[list[Path], list[str]]:
    """One workbook for each decision among the annexes."""
    from excel_bridge.annex.sector import build_sector

    groups: dict[tuple[str, int], list[Annex]] = defaultdict(list)
    for annex in annexes:
        groups[annex.decision.id, annex.year].append(annex)
    stems = distinct(f"sector-{safe_stem(name)}" if len(groups) > 1 else "sector" for name, _ in groups)
    paths, notes = [], []
    for stem, group in zip(stems, groups.values(), strict=True):
        first, *later = (
            _rates_alone(group[0].decision, year, order.request) for year in group[0].years or [group[0].year]
        )
        data, more = build_sector([annex.entry for annex in group], first, index, order.look.language, template, later)
        inputs = [*(annex.report.path for annex in annexes), *filter(None, [template])]
        paths.append(write_whole(folder / f"{stem}{suffix_of(template)}", data, order.force, inputs))
        if order.pdf:
            write_whole(folder / f"{stem}.pdf", to_pdf(data, order.look.language), order.force, inputs)
        notes += more
    return paths, notes


def _rates_alone(decision: Decision, year: int, request: Request) -> Result:
    """Without the values that are set on an operator's amounts."""
    model = rate_model(decision.published, year)
    own = {key: raw for key, raw in (request.overrides or {}).items() if split_key(key)[0] in model.figures}
    return work_out(decision, year, model, own, request.sources)
