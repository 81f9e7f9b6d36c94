import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

WACC = [sys.executable, "-m", "excel_bridge"]
_PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], capture_output=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


class Ratio(NamedTuple):
    what: str
    value: float
    limit: float
    at_least: bool = False

    @property
    def holds(self):
        return self.value >= self.limit if self.at_least else self.value <= self.limit


def ratio(first, second, rounds=5):
    """The median over rounds that time one straight after the other. A round before them warms both up."""

    def seconds(work):
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return statistics.median([seconds(first) / seconds(second) for _ in range(rounds + 1)][1:])


def process(*command):
    return lambda: subprocess.run(list(map(str, command)), check=True, capture_output=True)


def peak_megabytes(*command: str | Path):
    """Of the largest single process. Unix only."""
    peak = int(subprocess.check_output([sys.executable, "-c", _PEAK, *map(str, command)]))
    return peak / (2**20 if sys.platform == "darwin" else 2**10)
