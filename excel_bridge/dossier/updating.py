"""A dossier's downloads, applied to each tariff year whose windows they cover."""

from typing import Any, NamedTuple

from excel_bridge.decisions.decision import Decision
from excel_bridge.decisions.file_keys import decision_from
from excel_bridge.dossier.faults import Faults
from excel_bridge.dossier.files import Listed
from excel_bridge.dossier.options import HINTS, in_dossier_terms
from excel_bridge.dossier.parameters import Parameter
from excel_bridge.dossier.words import all_said, said
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.market.reading import Hints, SeriesFile
from excel_bridge.market.series import NotCovered
from excel_bridge.market.update import Incomplete, Update
from excel_bridge.market.update_file import update_entries
from excel_bridge.market.windows import plan_for
from excel_bridge.toml_file import Keys


class Applied(NamedTuple):
    update: Update
    entries: dict[str, Any]  # of its decision file
    decision: Decision

    @property
    def stem(self) -> str:
        return f"update-{self.update.year}"


def apply_downloads(
    base: Decision, year: int | None, downloads: list[Listed], parameters: list[Parameter], faults: Faults
) -> list[Applied]:
    """Without a year: each in turn. A download that serves no year is a fault."""
    opened = _opened(base, downloads, faults)
    if not opened or len(opened) < len(downloads):
        return []
    updater = _Updater({file.role: file for file in downloads}, opened, parameters, faults)
    done: list[Applied] = []
    for own in [year] if year else base.years:
        decision = done[-1].decision if done else base
        update = updater.for_year(decision, own)
        if update and not all(any(record in old.update.records for old in done) for record in update.records):
            entries = update_entries(update, base.id) | {"id": base.id, "title": base.title._asdict()}
            done.append(Applied(update, entries, decision_from(Keys(entries, f"update-{own}.toml"), decision)))
    updater.conclude()
    return done


def _opened(base: Decision, downloads: list[Listed], faults: Faults) -> dict[str, SeriesFile]:
    opened = {}
    for file in downloads:
        with faults.noting(file.cell):
            if file.role not in (roles := plan_for(base).roles):
                problem = tr(
                    "{id} has no use for '{role}'. Its downloads are: {roles}.",
                    id=base.id,
                    role=said("roles", file.role),
                    roles=", ".join(all_said("roles", roles)),
                )
                raise WaccError(problem)
            opened[file.role] = SeriesFile(file.path, Hints(**dict(HINTS[own] for own in file.notation & HINTS.keys())))
    return opened


class _Updater:
    def __init__(
        self, files: dict[str, Listed], opened: dict[str, SeriesFile], parameters: list[Parameter], faults: Faults
    ) -> None:
        self._files, self._opened, self._parameters, self._faults = files, opened, parameters, faults
        self._chosen = {key: text for file in files.values() for key, text in _chosen_series(file).items()}
        self._used: set[str] = set()
        self._refused: set[str] = set()
        self._short: dict[int, dict[str, str]] = {}  # by year and role: why a file did not serve
        self._years: list[int] = []

    def for_year(self, decision: Decision, year: int) -> Update | None:
        """With the files that cover the year's windows."""
        typed = {own.figure.name: own.written for own in self._parameters if own.year == year and not own.is_amount}
        mended = any("without_jumps" in file.notation for file in self._files.values())
        short = self._short.setdefault(year, {})
        while files := {role: own for role, own in self._opened.items() if role not in {*short, *self._refused}}:
            update = Update(decision, year, files, self._chosen, typed, without_jumps=mended)
            try:
                plan_for(decision).apply(update)
            except NotCovered as error:
                short[update.in_hand] = str(error)
            except Incomplete as error:
                reasons = [short[role] for role in error.roles if role in short]
                reason = " ".join([self._needs(error.roles), *reasons[:1]])
                short |= {role: reason for role in error.roles if role in files}
            except WaccError as error:
                role = update.in_hand if update.in_hand in files else next(iter(files))
                self._faults.add(self._files[role].cell, in_dossier_terms(str(error)))
                self._refused.add(role)
            else:
                self._report(update)
                return update if update.records else None
        return None

    def _needs(self, roles: tuple[str, ...]) -> str:
        return tr("These roles only work together: {roles}.", roles=", ".join(all_said("roles", roles)))

    def _report(self, update: Update) -> None:
        used = {record["role"] for record in update.records}
        self._used |= used
        self._years += [update.year] * bool(used)
        first = self._files[next(iter(update.files))].cell
        for text, report in [
            *((own, self._faults.warn) for own in update.warnings),
            *((own, self._faults.note) for own in update.notes),
        ]:
            named = (file.cell for file in self._files.values() if file.path.name in text)
            report(next(named, first), in_dossier_terms(text))

    def conclude(self) -> None:
        for role, file in self._files.items():
            reasons = {year: short[role] for year, short in self._short.items() if role in short}
            if role in self._refused:
                continue
            if role not in self._used:
                unused = tr("The update has no use for this file without the government yields. Add those.")
                self._faults.add(file.cell, next(iter(reasons.values()), unused))
                continue
            for year, reason in reasons.items():
                text = tr("{year} is not updated from this file. {reason}", year=year, reason=reason)
                (self._faults.warn if year in self._years else self._faults.note)(file.cell, text)


def _chosen_series(file: Listed) -> dict[str, str]:
    """One text, or several as in 'olo-4y=4 years; olo-7y=7 years'."""
    pairs = [part.partition("=") for part in file.series.split(";") if part.strip()]
    if pairs and all(name.strip() and text.strip() for name, _, text in pairs):
        return {name.strip(): text.strip() for name, _, text in pairs}
    return {file.role: file.series} if file.series else {}
