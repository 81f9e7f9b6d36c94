"""The notation of years and dates."""

import re
from collections.abc import Iterable
from itertools import groupby

_DATE = re.compile(r"(?<![^\s(])([0-9]{4})-([01][0-9])-([0-3][0-9])(?=$|[\s,;)])")  # not within a file's name


def year_spans(years: Iterable[int]) -> str:
    """'2018–2023, 2026'."""
    runs = [[year for _, year in run] for _, run in groupby(enumerate(sorted(set(years))), lambda p: p[1] - p[0])]
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs)


def with_local_dates(text: str, language: str) -> str:
    return text if language == "en" else _DATE.sub(r"\3/\2/\1", text)
