"""From downloaded series to a decision file of the user's own."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import tomli_w

from excel_bridge.api.job import PathLike
from excel_bridge.decisions.assembly import rate_model
from excel_bridge.decisions.decision import Decision
from excel_bridge.decisions.loading import load_decision
from excel_bridge.decisions.result import Overrides, Result, rate
from excel_bridge.decisions.years import in_year
from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.messages import current_language, later, tr
from excel_bridge.engine.text import language_code
from excel_bridge.file_formats.output import check_target, write_all
from excel_bridge.file_formats.paths import relative_path
from excel_bridge.market.reading import Hints, SeriesFile
from excel_bridge.market.update import Update
from excel_bridge.market.update_file import still_forecast, update_entries, without_effect
from excel_bridge.market.windows import plan_for
from excel_bridge.market.wording import number


@dataclass(frozen=True)
class Updated:
    path: Path
    result: Result
    kept: list[str]  # inputs of the WACC that no file replaced
    series: list[dict[str, Any]]
    found: dict[str, dict[str, str]]
    notes: list[str]
    warnings: list[str]
    comparisons: dict[str, dict[str, float]] = field(default_factory=dict)  # measured, beside what the decision fixes
    jumps: list[dict[str, Any]] = field(default_factory=list)
    both_ways: dict[str, dict[str, float]] = field(default_factory=dict)  # with_jumps and without_jumps, if any
    evidence: Path | None = None

    def to_json(self, language: str = "en") -> dict[str, Any]:
        own = {key: getattr(self, key) for key in ("kept", "series", "found", "notes", "warnings", "comparisons")}
        own |= {"jumps": self.jumps, "without_jumps": None} | {
            key: {"figures": own} for key, own in self.both_ways.items()
        }
        paths = {"path": str(self.path), "evidence": self.evidence and str(self.evidence)}
        return self.result.to_json(language) | paths | own


def update_roles(decision: Decision) -> tuple[str, ...]:
    """The files that an update of this decision can use."""
    return plan_for(decision).roles


def update_name(decision: PathLike, year: int | None) -> str:
    """A name for the new file that does not grow with each update."""
    stem = re.sub(r"(-update(-[0-9]{4})?)+$", "", Path(decision).stem)
    return f"{stem}-update{f'-{year}' if year else ''}.toml"


def update_decision(
    decision: PathLike,
    year: int | None,
    files: Mapping[str, PathLike],
    output: PathLike,
    *,
    series: Mapping[str, str] | None = None,
    overrides: Overrides | None = None,
    hints: Hints | None = None,
    force: bool = False,
    without_jumps: bool = False,
    language: str | None = None,
) -> Updated:
    """`files` is by role, as in `{"belgium": "olo.csv"}`. Earlier years keep what `decision` gives them.

    An `output` that ends in .xlsx is the evidence workbook, and the decision file is written beside it.
    """
    base, evidence = load_decision(decision), Path(output) if Path(output).suffix.lower() == ".xlsx" else None
    target = evidence.with_suffix(".toml") if evidence else Path(output)
    roles, year = update_roles(base), base.year(year)
    options = ", ".join(f"--{role}" for role in roles)
    if not files or not set(files) <= set(roles):
        raise WaccError(
            tr(
                "An update of {decision} takes series files with these options only: {options}.",
                decision=base.id,
                options=options,
            )
        )
    if target.suffix.lower() != ".toml":
        raise WaccError(tr("{file} must end in .toml, or in .xlsx for an evidence workbook too.", file=target.name))
    for key in series or {}:
        if key not in roles and not key.startswith("olo-") and "bonds" not in files:
            raise unknown("--series", key, roles)
    sources = [Path(path) for path in (decision, *files.values())]
    for path in filter(None, (target, evidence)):
        check_target(path, force, sources)
    opened = {role: SeriesFile(path, hints) for role, path in files.items()}
    typed = rate(base, year, overrides).calculation.model
    set_for = {own: in_year(overrides, base, own) for own in base.years}
    given_by_hand = {typed.figure(name).name: value for name, value in set_for[year].items()}

    def applied(mended: bool) -> Update:
        own = Update(base, year, opened, series or {}, given_by_hand, without_jumps=mended)
        plan_for(base).apply(own)
        return own

    update = applied(mended=without_jumps)
    both_ways = _both_ways(update, applied(mended=not without_jumps)) if update.jumps else {}
    if unused := set(files) - update.used:
        raise WaccError(
            tr("{option} has no use without the government yields. Add those files.", option=f"--{unused.pop()}")
        )
    for name in update.overrides:
        update.inputs.pop(name, None)
    for own in update.years:
        for name in [name for name in set_for[own] if name in rate_model(base.published, own).figures]:
            update.set(name, str(set_for[own][name]), [own])
            update.sources[name] = "wacc update --set"
    extends = base.id if not Path(decision).is_file() else relative_path(Path(decision), target.parent)
    written = {target: tomli_w.dumps(update_entries(update, extends)).encode()}
    if evidence:
        from excel_bridge.reports.evidence_workbook import update_evidence

        written[evidence] = update_evidence(update, language_code(language) if language else current_language())
    write_all(written, force, sources)
    result = rate(target, year)
    given = [figure.name for figure in result.build_up() if result.calculation.formula(figure) is None]
    kept = [name for name in given if name not in update.inputs]
    found = {role: file.found for role, file in opened.items()}
    warnings = list(dict.fromkeys([*update.warnings, *without_effect(update, result)]))
    notes = update.notes + still_forecast(update, result)
    return Updated(
        target,
        result,
        kept,
        update.records,
        found,
        notes,
        warnings,
        update.comparisons,
        update.jumps,
        both_ways,
        evidence,
    )


def _both_ways(update: Update, other: Update) -> dict[str, dict[str, float]]:
    """The figures with the jumps and without, which a warning sets side by side."""
    pair = (other, update) if update.without_jumps else (update, other)
    kept, mended = (own.current().figures for own in pair)
    changed = [name for name in (*update.inputs, "wacc") if name in kept and kept[name] != mended.get(name, kept[name])]
    listed = "; ".join(
        tr(
            "{figure} {kept} or {without}",
            figure=name,
            kept=number(kept[name], ".2%"),
            without=number(mended[name], ".2%"),
        )
        for name in dict.fromkeys(changed)
    )
    text = (
        later("As the data stands, or without those moves: {figures}. The file holds the second.")
        if update.without_jumps
        else later(
            "As the data stands, or without those moves: {figures}. The file holds the first; --without-jumps takes "
            "the second."
        )
    )
    update.warnings += [tr(text, figures=listed)] * bool(changed)
    names = ("with_jumps", "without_jumps")
    return {
        key: {name: float(value) for name, value in own.items()} for key, own in zip(names, (kept, mended), strict=True)
    }
