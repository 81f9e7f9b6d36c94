"""One job, as the command line, the macros and the Python functions all hand it over."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Concatenate, ParamSpec, TypeVar

from excel_bridge.api.folders import submissions_in
from excel_bridge.decisions.loading import is_workbook, load_decision
from excel_bridge.decisions.result import DecisionLike, Overrides
from excel_bridge.decisions.years import Years, in_year, read_years, tariff_years
from excel_bridge.engine.errors import unknown
from excel_bridge.engine.messages import current_language, speaking, tr
from excel_bridge.engine.text import language_code
from excel_bridge.file_formats.wildcards import expanded
from excel_bridge.submissions.readers.names import activity_of
from excel_bridge.submissions.reading import Told
from excel_bridge.submissions.settings import Settings, load_settings
from excel_bridge.submissions.validation import Request

if TYPE_CHECKING:
    from excel_bridge.submissions.readers.mapping import CellMap

P = ParamSpec("P")
T = TypeVar("T")
PathLike = str | os.PathLike[str]
Files = PathLike | Sequence[PathLike]


def as_paths(files: Files) -> list[Path]:
    return expanded(map(Path, [files] if isinstance(files, str | os.PathLike) else files))


def optional_path(path: PathLike | None) -> Path | None:
    return Path(path) if path else None


@dataclass(frozen=True, kw_only=True)
class Job:
    """What the user asks for. Nothing is opened until it is needed."""

    files: Files = ()  # submissions, or folders of them
    combine: bool = False  # all files are one submission
    output: PathLike | None = None
    home: Path | None = None  # where output without a name goes, if not to the current folder
    force: bool = False
    workers: int | None = None

    decision: DecisionLike | None = None
    year: Years = None  # a tariff year, or "all" for the whole period
    overrides: Overrides | None = None  # "olo_7y" for every year, "olo_7y@2026" for one
    sources: Mapping[str, str] = field(default_factory=dict)  # by the key of an override: where its value comes from
    project_surplus: bool = False  # for years that the submission does not give

    mapping: "PathLike | CellMap | None" = None
    told: Told | None = None
    activity: str | None = None
    previous: PathLike | None = None
    settings: PathLike | Settings | None = None
    against: PathLike | None = None  # the blank model that each file is compared with
    model: PathLike | None = None  # the workbook to fill
    folder: Path | None = None  # where the submission really is, if a copy is read

    language: str = field(default_factory=current_language)
    template: PathLike | None = None
    sector_template: PathLike | None = None
    sensitivity: bool = False
    pdf: bool = False
    cpi: PathLike | None = None
    cpi_series: str | None = None
    index: Mapping[str, str] = field(default_factory=dict)  # typed price indices, by year

    @property
    def paths(self) -> list[Path]:
        return as_paths(self.files)

    def submissions(self) -> list[list[Path]]:
        found = submissions_in(self.paths, self.combine, optional_path(self.output))
        if self.against and any(path.is_dir() for path in self.paths):  # the blank may lie among the submissions
            blank = Path(self.against).resolve()
            return list(filter(None, ([path for path in paths if path.resolve() != blank] for paths in found))) or found
        return found

    def request(self) -> Request:
        """How to read and check, with the decision, the mapping and the settings loaded."""
        decision = load_decision(self.decision) if self.decision else None
        if decision:
            for year in tariff_years(decision, self.year):
                in_year(self.overrides, decision, year)
        if self.activity and not activity_of(self.activity):
            raise unknown(tr("activity"), self.activity, ("electricity", "gas"))
        return Request(
            decision=decision,
            year=read_years(self.year),
            overrides=self.overrides,
            sources=self.sources,
            project_surplus=self.project_surplus,
            mapping=_mapping(self.mapping),
            told=self.told,
            activity=activity_of(self.activity or ""),
            previous=optional_path(self.previous),
            settings=_settings(self.settings),
            folder=self.folder,
        )


def in_its_language(work: Callable[Concatenate[Job, P], T]) -> Callable[Concatenate[Job, P], T]:
    """Notes and errors are worded as the job's workbooks are."""

    @wraps(work)
    def spoken(job: Job, /, *arguments: P.args, **named: P.kwargs) -> T:
        with speaking(language_code(job.language)):
            return work(job, *arguments, **named)

    return spoken


def _mapping(given: "PathLike | CellMap | None") -> "CellMap | None":
    if not given:
        return None
    from excel_bridge.submissions.readers.mapping import CellMap, load_mapping

    if isinstance(given, CellMap):
        return given
    if is_workbook(Path(given)):
        from excel_bridge.dossier.reading import dossier_mapping

        return dossier_mapping(Path(given))
    return load_mapping(Path(given))


def _settings(given: PathLike | Settings | None) -> Settings:
    if isinstance(given, Settings):
        return given
    if not given:
        return Settings()
    if is_workbook(Path(given)):
        from excel_bridge.dossier.reading import dossier_settings

        return dossier_settings(Path(given))
    return load_settings(Path(given))
