"""Warnings on `--set` and `--source` that change nothing."""

from collections.abc import Collection, Iterable

from excel_bridge.cli.console import warn
from excel_bridge.engine.messages import tr


def warn_of_unused(overrides: Iterable[str], years: Collection[int], sources: Iterable[str] = ()) -> None:
    """`years` are those of the result. Words under a plain name also cover its values by year."""
    from excel_bridge.decisions.years import split_key

    given = {split_key(key): key for key in overrides}
    for (_, year), key in given.items():
        if year and year not in years:
            warn(tr("--set {key} is not used: this result is not for {year}. Check --year.", key=key, year=str(year)))
    for key in sources:
        name, year = split_key(key)
        if not any(name == own and year in (None, only) for own, only in given):
            warn(tr("--source {key} is not used: no --set has that name. Write both names alike.", key=key))
