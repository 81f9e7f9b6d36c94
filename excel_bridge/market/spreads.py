"""The debt premium of a bond sample."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.market.reading import SeriesFile
from excel_bridge.market.series import Series, WindowMean, window_mean
from excel_bridge.market.trade_off import TradeOff as TradeOff
from excel_bridge.market.trade_off import window_trade_off as window_trade_off
from excel_bridge.market.wording import number

_OTHER_UNIT = 25  # times as large


class Premium(NamedTuple):
    mean: Decimal
    bonds: dict[str, WindowMean]
    left_out: dict[str, str]


def difference(bond: Series, benchmark: Series, start: date, end: date) -> Series:
    """On the days that both have."""
    values = (bond.covering(start, end) - benchmark.covering(start, end)).dropna().round(14)
    return replace(bond, values=values, problems={})


def refuse_two_units(bond: Series, benchmark: Series, start: date, end: date) -> None:
    """A yield near zero is small too, but it moves as much as any other."""
    small, large = sorted((own.covering(start, end).abs() for own in (bond, benchmark)), key=lambda own: own.median())
    moves = [own.diff().abs().median() for own in (small, large)]
    if large.median() > _OTHER_UNIT * small.median() > 0 and moves[1] >= _OTHER_UNIT * moves[0]:
        raise WaccError(
            tr(
                "{series} and {benchmark} seem to be in different units: one is near {large}, the other near {small}. "
                "Give both in percent, or both as fractions.",
                series=bond.name,
                benchmark=benchmark.name,
                large=number(large.median()),
                small=number(small.median()),
            )
        )


def spread(bond: Series, benchmark: Series, start: date, end: date) -> WindowMean:
    return window_mean(difference(bond, benchmark, start, end), start, end)


def debt_premium(pairs: Sequence[tuple[Series, Series]], start: date, end: date) -> Premium:
    """Each bond counts once. A bond that does not span the window is left out, with the reason."""
    bonds, left_out = {}, {}
    for bond, benchmark in pairs:
        benchmark.covering(start, end)
        bond.between(start, end)  # a bad cell is an error, not a reason to drop the bond
        try:
            bonds[bond.name] = spread(bond, benchmark, start, end)
        except WaccError as error:
            left_out[bond.name] = str(error)
    if not bonds:
        raise WaccError(next(iter(left_out.values())))
    return Premium(sum((own.mean for own in bonds.values()), Decimal(0)) / len(bonds), bonds, left_out)


def bond_pairs(bonds: SeriesFile, benchmarks: SeriesFile, chosen: Mapping[str, str]) -> list[tuple[Series, Series]]:
    """Among several benchmarks a bond takes the one that `chosen` names, or else that of its name's last word."""
    pairs = []
    several = len(benchmarks.main_names) > 1
    for name in bonds.main_names:
        text = (
            chosen.get(name)
            or chosen.get("benchmark")
            or (bonds.entries[name].subject.split()[-1] if several else None)
        )
        option = f'--series "{name}={tr("TEXT")}"'
        pairs.append((bonds.rates(name), benchmarks.rates(benchmarks.choose(text, option))))
    return pairs
