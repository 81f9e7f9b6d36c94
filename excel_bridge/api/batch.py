"""Many files: finding them, and working through them on all cores."""

import os
import signal
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import current_language, speaking, tr
from excel_bridge.file_formats.reading import OTHER_SUFFIXES, SUFFIXES, read_book
from excel_bridge.file_formats.wildcards import expanded

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")
Progress = Callable[[int, int], None]  # files done, files in all
_FEWEST_FOR_A_POOL = 4
_MOST_WORKERS = 60  # Windows can wait on no more
_OUR_FILES = ("*-annex.xls[xm]", "*-marked.xls[xm]", "sector.xls[xm]", "sector-*.xls[xm]", "findings.xlsx")


def submissions_in(paths: Iterable[Path], combine: bool = False, output: Path | None = None) -> list[list[Path]]:
    """The files of each submission. Lock files are passed over, as is our own output in the folder that we write to."""
    files: list[Path] = []
    for path in expanded(paths):
        if not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on an impossible name)
            files += [] if path.name.startswith("~$") and path.exists() else [path]
            continue
        ours = _OUR_FILES if output and output.resolve() == path.resolve() else ()
        files += sorted(
            file
            for file in path.iterdir()
            if file.is_file()
            and not file.name.startswith(("~$", "."))
            and not any(map(file.match, ours))
            and (file.suffix.lower() in SUFFIXES or (file.suffix.lower() in OTHER_SUFFIXES and _holds_accounts(file)))
        )
    files = list({file.resolve(): file for file in files}.values())
    if not files:
        raise WaccError(
            tr(
                "No submission was found. Give files, or a folder with files that end in {suffixes}.",
                suffixes=", ".join(SUFFIXES),
            )
        )
    return [files] if combine else [[file] for file in files]


def _holds_accounts(file: Path) -> bool:
    from excel_bridge.submissions.ledgers.overrule import Overrule
    from excel_bridge.submissions.ledgers.reading import find_ledgers

    try:
        book = read_book(file)
    except WaccError:
        return False
    return book.kind == "xbrl" or any(any(find_ledgers(sheet, Overrule())) for sheet in book.sheets)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_all(
    work: Callable[[Job], Outcome], jobs: Sequence[Job], workers: int | None = None, progress: Progress | None = None
) -> list[Outcome]:
    count = min(workers or cores(), len(jobs), _MOST_WORKERS)
    if count < 2 or len(jobs) < _FEWEST_FOR_A_POOL:
        return _collect(map(work, jobs), len(jobs), progress)
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # Spawned on every system, so that Windows behaves as tested. Ctrl+C is the parent's to handle.
    pool = ProcessPoolExecutor(count, get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        return _collect(pool.map(partial(_in_language, current_language(), work), jobs), len(jobs), progress)
    finally:
        pool.shutdown(cancel_futures=True)


def _in_language(language: str, work: Callable[[Job], Outcome], job: Job) -> Outcome:
    with speaking(language):
        return work(job)


def _collect(outcomes: Iterable[Outcome], total: int, progress: Progress | None) -> list[Outcome]:
    done = []
    for outcome in outcomes:
        done.append(outcome)
        if progress:
            progress(len(done), total)
    return done
