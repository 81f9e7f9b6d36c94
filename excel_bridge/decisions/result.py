"""A decision worked out for one year."""

import os
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from excel_bridge.decisions.assembly import rate_model
from excel_bridge.decisions.decision import Decision, Download
from excel_bridge.decisions.labels import shown
from excel_bridge.decisions.loading import load_decision
from excel_bridge.decisions.status import status_of
from excel_bridge.decisions.years import in_year, keys_in_force, split_key
from excel_bridge.engine.explanation import Step, explain, step
from excel_bridge.engine.figure import Figure
from excel_bridge.engine.model import Calculation, Model
from excel_bridge.engine.text import Text
from excel_bridge.engine.units import Unit, to_date
from excel_bridge.engine.usage import bypassed, has_switched
from excel_bridge.texts import texts, word

DecisionLike = str | os.PathLike[str] | Decision
Overrides = Mapping[str, object]


class Change(NamedTuple):
    figure: Figure
    value: Decimal
    published: Decimal | None
    source: Text | None  # from the decision file or in the user's words; None for an override without any


@dataclass(frozen=True)
class Result:
    decision: Decision
    year: int
    calculation: Calculation
    from_file: Mapping[str, Text]
    explained: Mapping[str, Text] = field(default_factory=dict)  # the user's words on an override in the call

    def __getitem__(self, name: str) -> Decimal:
        """A figure's exact value. A missing figure raises an error that names the inputs it needs."""
        return self.calculation[name]

    @property
    def wacc(self) -> Decimal:
        return self["wacc"]

    @property
    def figures(self) -> dict[str, Decimal]:
        values = self.calculation.values
        return {name: values[name] for name in self.calculation.model.figures if name in values}

    @property
    def missing(self) -> dict[str, list[str]]:
        """Each step that could not be computed, with the inputs that it lacks."""
        return {
            name: self.calculation.missing_inputs(name)
            for name, figure in self.calculation.model.figures.items()
            if name not in self.calculation.values and figure.rule is not None
        }

    @cached_property
    def status(self) -> str:
        in_call = {name: value for name, value in self.calculation.overrides.items() if name not in self.from_file}
        if not in_call and not self.decision.added:
            return self.decision.statuses[self.year]
        return status_of(self.decision, self.year, self.calculation.model, in_call)

    @cached_property
    def unused(self) -> set[str]:
        """The figures that an override has cut off from every result."""
        return bypassed(self.calculation, "wacc") & self.calculation.values.keys()

    def source(self, figure: Figure) -> Text:
        """Where the value in force comes from. The regulator is cited plainly only for its own number."""
        calculation, frames, name = self.calculation, texts("common", "sources"), figure.name
        if name in calculation.overrides:
            source = self.from_file.get(name) or self.explained.get(name, frames["typed"])
        elif figure.source_once_given and has_switched(calculation, figure.rule):
            source = figure.source_once_given
        else:
            source, published = figure.source, calculation.model.calculate().values.get(name)
            if figure.place.activity is None and published not in (None, calculation.values.get(name)):
                source = frames["recomputed"].fill(source=source)
        return frames["unused"].fill(source=source) if name in self.unused else source

    @property
    def remarks(self) -> list[Text]:
        unconfirmed = [texts("common", "remarks")["updated"]] if self.status == "updated" else []
        stated = self.decision.stated_status(self.year)
        if stated and "user" not in (stated, self.status):
            unconfirmed.append(texts("findings", "remarks")["stated"].fill(status=word(stated)))
        return remarks_on(self.decision, self.year) + unconfirmed

    @property
    def downloads(self) -> list[Download]:
        """Those behind the values that count in this year."""
        changes = self.decision.changes_in(self.year)
        used = (changes[name] for name in self.from_file if name not in self.unused)
        return [download for change in used for download in change.downloads.get(self.year, ())]

    @property
    def changes(self) -> list[Change]:
        """What the user set, beside what the decision itself gives."""
        model, published = self.calculation.model, self.calculation.model.calculate().values
        return [
            Change(model.figures[name], value, published.get(name), self.from_file.get(name, self.explained.get(name)))
            for name, value in self.calculation.overrides.items()
        ]

    def build_up(self) -> list[Figure]:
        """The steps to the WACC that have a value, without the cells of country and peer tables."""
        calculation = self.calculation
        steps = calculation.model.behind(["wacc"], stop_at=calculation.overrides)
        return [f for f in steps if f.name in calculation.values and f.place.column is None]

    def label(self, figure: Figure, language: str = "en") -> str:
        """The WACC carries its status wherever it goes, unless that is final."""
        marked = figure.name == "wacc" and self.status != "final"
        return figure.label(language) + (f" ({word(self.status)(language)})" if marked else "")

    def explain(self, name: str = "wacc", language: str = "en") -> list[Step]:
        return [self._sourced(line, language) for line in explain(self.calculation, name, language)]

    def step(self, name: str, language: str = "en") -> Step:
        return self._sourced(step(self.calculation, name, language), language)

    def _sourced(self, line: Step, language: str) -> Step:
        return line._replace(source=self.source(self.calculation.model.figures[line.name])(language))

    def to_json(self, language: str = "en") -> dict[str, Any]:
        figures = self.calculation.model.figures
        return {
            "decision": self.decision.id,
            "year": self.year,
            "status": self.status,
            "basis": self.decision.basis.en,
            "figures": {name: float(value) for name, value in self.figures.items()},
            "dates": {n: to_date(v).isoformat() for n, v in self.figures.items() if figures[n].unit is Unit.DATE},
            "missing": self.missing,
            "changes": {
                figure.name: {"value": float(value), "published": None if published is None else float(published)}
                for figure, value, published, _ in self.changes
            },
            "sources": {name: self.source(figures[name])(language) for name in self.calculation.overrides},
            "unused": [name for name in figures if name in self.unused],
            "remarks": [remark(language) for remark in self.remarks],
        }


def remarks_on(decision: Decision, year: int) -> list[Text]:
    found = []
    for text, overrides in decision.remarks:
        model = rate_model(decision.published, year)
        values = model.calculate(model.parse(overrides)).values
        named = [figure for name, figure in model.figures.items() if f"{{{name}}}" in text.en]
        found.append(text.fill(**{f.name: shown(values[f.name], f.unit, f.places) for f in named}))
    return found


def work_out(
    decision: Decision, year: int, model: Model, overrides: Overrides | None, sources: Mapping[str, str] | None = None
) -> Result:
    """`sources` has the user's words on where a value comes from, under the key of its override."""
    changes = decision.changes_in(year) if decision.base else {}
    values = model.parse(in_year(overrides, decision, year)) if overrides else {}
    explained = _explained(overrides, sources, decision, year) if overrides and sources else {}
    kept = {name: change for name, change in changes.items() if name not in values}
    if kept:
        values = model.parse({name: change.raw(year) for name, change in kept.items()}) | values
    from_file = {name: change.source_in(year) for name, change in kept.items()}
    return Result(decision, year, model.calculate(values), from_file, explained)


def _explained(overrides: Overrides, sources: Mapping[str, str], decision: Decision, year: int) -> dict[str, Text]:
    """Words under a plain name also cover its values by year, unless they are about a plain value."""
    words, given = {split_key(key): text.strip() for key, text in sources.items()}, set(map(split_key, overrides))
    found = {}
    for name, key in keys_in_force(overrides, decision, year).items():
        general = None if (name, None) in given else words.get((name, None))
        if text := words.get(split_key(key)) or general:
            found[name] = Text.same(text)
    return found


def check_other_years(overrides: Overrides | None, model_of: Callable[[int], Model], done: Collection[int]) -> None:
    """A value for a year that is not calculated changes nothing, but a mistake in it is still a mistake."""
    for key, raw in (overrides or {}).items():
        name, year = split_key(key)
        if year is not None and year not in done:
            model_of(year).parse({name: raw})


def rate(decision: DecisionLike, year: int | None = None, overrides: Overrides | None = None) -> Result:
    """The WACC and its build-up. `overrides` replace any figure, as in `{"gearing": "55%"}`."""
    loaded = load_decision(decision)
    loaded = loaded.adding(map(split_key, overrides)) if overrides else loaded
    year = loaded.year(year)
    result = work_out(loaded, year, rate_model(loaded.published, year), overrides)
    if overrides:
        check_other_years(overrides, lambda other: rate_model(loaded.published, other), [year])
    return result
