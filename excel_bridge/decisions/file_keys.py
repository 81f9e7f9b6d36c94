"""A decision file's keys, checked and turned into a Decision."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from excel_bridge.decisions.assembly import rate_model
from excel_bridge.decisions.decision import STATUSES, TAX_FORMS, Decision, Input, Remark, Table
from excel_bridge.decisions.evidence import update_year_of, with_evidence
from excel_bridge.decisions.generic import file_keys as generic
from excel_bridge.decisions.regulator import regulators
from excel_bridge.decisions.status import status_of
from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.messages import tr
from excel_bridge.engine.text import LANGUAGES, Text
from excel_bridge.texts import citation
from excel_bridge.toml_file import Keys

FORMAT = 1
_COMMON_KEYS = ("format", "id", "title", "document", "years", "status", "inputs")
_BUNDLED_KEYS = ("tables", "completed_by", "supplied", "optional", "remarks", "items", "trend")


@lru_cache(maxsize=64)
def decision_from(keys: Keys, base: Decision | None) -> Decision:
    name = keys.get("id", str, Path(keys.file).stem)
    decision = _extension(keys, name, base) if base else standalone(keys, name, bundled=False)
    _check_inputs(keys, decision)
    if not base:
        return decision
    statuses = {year: status_of(decision, year, rate_model(decision.published, year), {}) for year in decision.years}
    return replace(decision, statuses=statuses)


def standalone(keys: Keys, name: str, *, bundled: bool) -> Decision:
    if not bundled and "rules" not in keys.entries:
        raise keys.error(
            "extends", tr('Name a decision to extend, or write rules = "capm" for a decision of your own.')
        )
    keys.only(*_COMMON_KEYS, "rules", "regulator", "prices", "tax", *(_BUNDLED_KEYS if bundled else generic.KEYS))
    years = _years(keys, None)
    decision = Decision(
        id=name,
        title=_title(keys, name),
        regulator=keys.get("regulator", str, ""),
        document=keys.get("document", str, keys.file),
        rules=keys.choice("rules", [rules for own in regulators() for rules in own.rules] if bundled else ["capm"]),
        years=years,
        prices=keys.choice("prices", ("nominal", "real")),
        tax=keys.get("tax", str) if bundled else keys.choice("tax", TAX_FORMS),
        statuses=dict.fromkeys(years, "user") | _statuses(keys, years),
        inputs=_inputs(keys, years, bundled=bundled),
    )
    if bundled:
        return _with_bundled_keys(keys, decision)
    return generic.completed(keys, replace(decision, stated=_statuses(keys, years)))


def _with_bundled_keys(keys: Keys, decision: Decision) -> Decision:
    return replace(
        decision,
        tables={
            key: Table(citation(table["source"]), table["columns"], table["rows"])
            for key, table in keys.table("tables").entries.items()
        },
        completed_by=tuple(keys.get("completed_by", list, [])),
        supplied=tuple(keys.get("supplied", list, [])),
        optional=tuple(keys.get("optional", list, [])),
        remarks=tuple(Remark(_text(remark), remark.table("set").entries) for remark in keys.tables("remarks")),
        item_labels={code: _text(keys.table("items").table(code)) for code in keys.table("items").entries},
        trend_source=citation(keys.get("trend", str)) if "trend" in keys.entries else None,
    )


def _extension(keys: Keys, name: str, base: Decision) -> Decision:
    keys.only(*_COMMON_KEYS, "extends", "update_year", "series", "measured")
    years = _years(keys, base)
    changes, update_year = _inputs(keys, years, bundled=False), update_year_of(keys, years)
    if update_year:
        changes = {figure: with_evidence(keys, figure, given, update_year) for figure, given in changes.items()}
    extension = replace(
        base,
        id=name,
        title=_title(keys, name),
        document=keys.get("document", str, base.document),
        years=years,
        base=base,
        changes=changes,
        stated=_statuses(keys, years),
        default_year=update_year or (None if "years" in keys.entries else base.default_year),
        update_year=update_year,
    )
    return extension.adding((own, year) for own in changes for year in years if changes[own].raw(year) is not None)


def _text(keys: Keys) -> Text:
    return Text(*(keys.get(language, str) for language in LANGUAGES))


def _title(keys: Keys, default: str) -> Text:
    if isinstance(keys.entries.get("title"), dict):
        return _text(keys.table("title"))
    return Text.same(keys.get("title", str, default))


def _years(keys: Keys, base: Decision | None) -> tuple[int, ...]:
    years = keys.get("years", list, list(base.years) if base else None)
    if not years or not all(type(year) is int and 1900 < year < 2200 for year in years):
        raise keys.error("years", tr("List the years as numbers, as in years = [2026, 2027]."))
    for year in years:
        if base and year not in base.years:
            raise keys.error("years", unknown(tr("year"), year, base.years))
    return tuple(sorted(set(years)))


def _statuses(keys: Keys, years: tuple[int, ...]) -> dict[int, str]:
    """Those that the file states."""
    if isinstance(keys.entries.get("status"), dict):
        by_year = keys.table("status")
        by_year.only(*map(str, years))
        return {int(year): by_year.choice(year, STATUSES) for year in by_year.entries}
    return dict.fromkeys(years, keys.choice("status", STATUSES)) if "status" in keys.entries else {}


def _inputs(keys: Keys, years: tuple[int, ...], *, bundled: bool) -> dict[str, Input]:
    inputs, found = keys.table("inputs"), {}
    for name, entry in inputs.entries.items():
        if not isinstance(entry, dict):
            found[name] = Input(Text.same(keys.file), entry)
            continue
        fields = inputs.table(name)
        fields.only("value", "source", *map(str, years))
        source = fields.get("source", str, keys.file)
        by_year = {year: entry[str(year)] for year in years if str(year) in entry}
        if not (bundled or by_year or "value" in entry):
            raise fields.error("value", tr("It is missing. Give a value, or one for each year that changes."))
        found[name] = Input(citation(source) if bundled else Text.same(source), entry.get("value"), by_year)
    return found


def _check_inputs(keys: Keys, decision: Decision) -> None:
    """Report a wrong name or value when the file is read, whichever year it is for."""
    own = decision.changes if decision.base else {name: decision.inputs[name] for name in keys.table("inputs").entries}
    for year in decision.years:
        try:
            model = rate_model(decision.published, year)
        except WaccError as error:
            raise WaccError(tr("{file}, key {key_and_problem}", file=keys.file, key_and_problem=error)) from None
        for name, entry in own.items():
            try:
                if entry.raw(year) is not None and name not in model.figures:
                    raise unknown(tr("figure"), name, model.figures)
                if entry.raw(year) is not None:
                    model.figures[name].parse(entry.raw(year))
            except WaccError as error:
                raise keys.error(f"inputs.{name}", error) from None
