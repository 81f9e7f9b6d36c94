"""Working through many files on all cores."""

import os
import signal
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TypeVar

from excel_bridge.api.folders import submissions_in as submissions_in
from excel_bridge.engine.messages import current_language, speaking

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")
Progress = Callable[[int, int], None]  # files done, files in all
_FEWEST_FOR_A_POOL = 4
_MOST_WORKERS = 60  # Windows can wait on no more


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
