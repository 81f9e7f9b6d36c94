"""Whole columns of integers at once: as lists while they are short, and by NumPy once its import pays.

Nothing here knows of ledgers. A rule is a function of operators alone (`&` and `|` for `and` and `or`), so that one
definition serves a single line and a whole column. What comes back always holds plain Python integers.
"""

from array import array
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import accumulate, compress, filterfalse, groupby
from operator import mul, ne
from typing import Any, cast

Ints = Sequence[int]
Rule = Callable[..., int]

LONG = 30_000
_BATCH = 2**15  # what a rule computes on the way then stays in the processor's cache
_SAFE_SUM, _SAFE_TERM = 2**62, 2**55  # past these, 64 bits could overflow and Python's own integers take over


def _is_long(values: Collection[int]) -> bool:
    return len(values) >= LONG


def _numpy() -> Any:
    import numpy

    return numpy


def _array(values: Collection[int]) -> Any:
    np = _numpy()
    if isinstance(values, range):
        return np.arange(values.start, values.stop, values.step, np.int32)
    if isinstance(values, memoryview | array | np.ndarray):
        return np.asarray(values)
    try:
        return np.fromiter(values, np.int64, len(values))
    except OverflowError:
        return np.array(list(values), object)


def _indices(positions: Ints) -> Any:
    return _array(positions).astype("intp", copy=False)  # which has 32 bits in a browser


def _largest(found: Any) -> int:
    return max(-int(found.min(initial=0)), int(found.max(initial=0)))


def _terms(values: Ints) -> Any:
    found = _array(values)
    return found.astype("int64" if _largest(found) < _SAFE_TERM else object, copy=False)


def _addends(values: Ints) -> Any:
    found = _array(values)
    is_safe = _largest(found) * len(found) < _SAFE_SUM or (found.dtype != object and abs(found * 1.0).sum() < _SAFE_SUM)
    return found.astype("int64" if is_safe else object, copy=False)


def _narrowed(found: Any) -> Any:
    """To half the memory, where the values allow."""
    fits = found.dtype == "int64" and found.min(initial=0) >= -(2**31) and found.max(initial=0) < 2**31
    return found.astype("int32") if fits else found


def _ints(found: Any) -> Ints:
    return list(map(int, found)) if found.dtype == object else cast(Ints, memoryview(_narrowed(found)))


def each(rule: Rule, *columns: Ints) -> Ints:
    """The rule's outcome at each position."""
    if not _is_long(columns[0]):
        return list(map(rule, *columns))
    arrays = list(map(_array, columns))
    batches = ([_terms(own[start : start + _BATCH]) for own in arrays] for start in range(0, len(arrays[0]), _BATCH))
    return _ints(_numpy().concatenate([_narrowed(rule(*batch)) for batch in batches]))


def compact(values: list[int]) -> Ints:
    return _ints(_array(values)) if _is_long(values) else values


def products(one: Ints, other: Ints) -> Ints:
    """Unlike a rule, this may multiply two large numbers."""
    if not _is_long(one):
        return list(map(mul, one, other))
    a, b = _array(one), _array(other)
    is_safe = object not in (a.dtype, b.dtype) and abs(a.astype(float) * b).max(initial=0) < _SAFE_SUM
    return _ints(a.astype("int64" if is_safe else object, copy=False) * b)


def highest(values: Ints) -> int:
    """Or 0."""
    return int(_array(values).max(initial=0)) if _is_long(values) else max([0, *values])


def replaced(values: Ints, positions: Ints, others: Ints) -> Ints:
    if not positions:
        return values
    if _is_long(values):
        new = _array(others)
        found = (old := _array(values)).astype(_numpy().result_type(old, new))
        found[_array(positions)] = new
        return _ints(found)
    changes = dict(zip(positions, others, strict=True))
    return [changes.get(position, value) for position, value in enumerate(values)]


def take(values: Ints, positions: Ints) -> Ints:
    if positions == range(len(values)):
        return values
    if isinstance(positions, range) and positions.step == 1:
        return values[positions.start : positions.stop]
    return _ints(_array(values).take(_indices(positions))) if _is_long(positions) else [values[n] for n in positions]


def select(values: Ints, flags: Ints) -> Ints:
    """The values beside which the flag is not zero."""
    if not _is_long(values):
        return list(compress(values, flags))
    return values if (kept := _array(flags) != 0).all() else _ints(_array(values)[kept])


def having(lines: Ints, values: Ints) -> Ints:
    """The lines on which the value is not zero."""
    return select(lines, take(values, lines))


def where(lines: Ints, rule: Rule, *columns: Ints) -> Ints:
    """The lines on which the rule holds."""
    return select(lines, each(rule, *(take(column, lines) for column in columns)))


def everywhere(lines: Ints, rule: Rule, *columns: Ints) -> bool:
    if lines and not rule(*(column[lines[0]] for column in columns)):  # a rule that fails mostly does so at once
        return False
    return len(where(lines, rule, *columns)) == len(lines)


def total(values: Ints, lines: Ints | None = None) -> int:
    values = values if lines is None else take(values, lines)
    return int(_addends(values).sum()) if _is_long(values) else sum(values)


def running(values: Ints) -> Ints:
    """The sum before each position, and that of all."""
    if not _is_long(values):
        return [0, *accumulate(values)]
    addends = _addends(values)
    addends.cumsum(out=(sums := _numpy().zeros(len(values) + 1, addends.dtype))[1:])
    return _ints(sums)


def sums_by(keys: Ints, values: Ints, size: int) -> Ints:
    """A sum for each key from 0 up to `size`."""
    if _is_long(keys):
        np, addends = _numpy(), _addends(values)
        np.add.at(found := np.zeros(size, addends.dtype), _array(keys), addends)
        return _ints(found)
    sums = [0] * size
    for key, value in zip(keys, values, strict=True):
        sums[key] += value
    return sums


def counts_by(keys: Ints, size: int) -> Ints:
    if _is_long(keys) or size >= LONG:
        return _ints(_numpy().bincount(_indices(keys), minlength=size))
    return sums_by(keys, [1] * len(keys), size)


def order(values: Ints) -> Ints:
    """The positions from the lowest value to the highest. Equal values keep their order."""
    if not _is_long(values):
        return sorted(range(len(values)), key=values.__getitem__)
    found, bits = _array(values), len(values).bit_length()
    if _largest(found) << bits >= _SAFE_SUM:
        return _ints(found.argsort(kind="stable"))
    # To sort values that carry their position is several times as fast as to sort positions by their values.
    tagged = _numpy().left_shift(found.astype("int64", copy=False), bits)
    tagged |= _array(range(len(values)))
    tagged.sort()
    tagged &= (1 << bits) - 1
    return _ints(tagged)


def ranked(keys: Ints) -> tuple[Ints, Ints]:
    """The first position of each key from the lowest up, and for each position the number of its key among those."""
    positions = order(keys)
    in_order = take(keys, positions)
    if not _is_long(keys):
        firsts = take(positions, run_starts(in_order)[:-1])
        ranks = {keys[first]: rank for rank, first in enumerate(firsts)}
        return firsts, [ranks[key] for key in keys]
    np, found = _numpy(), _array(in_order)
    is_new = np.append([True], found[1:] != found[:-1])
    (codes := np.empty(len(keys), "int32"))[_array(positions)] = is_new.cumsum(dtype="int32") - 1
    return _ints(_array(positions)[is_new]), _ints(codes)


def distinct(keys: Ints) -> tuple[Ints, Ints]:
    """The positions at which a new key appears, and for each position the number of its key among those."""
    if not _is_long(keys):
        numbers: dict[int, int] = {}
        codes = [numbers.setdefault(key, len(numbers)) for key in keys]
        return sorted(dict(zip(reversed(codes), reversed(range(len(codes))), strict=True)).values()), codes
    np, found, positions = _numpy(), _array(keys), _array(range(len(keys)))
    if found.min(initial=0) < 0 or found.max(initial=0) > 2 * len(keys):
        found = _array(ranked(keys)[1])
    found = found.astype("int32", copy=False)
    np.minimum.at(first := np.full(found.max(initial=0) + 1, len(keys), "int32"), found, positions)
    is_new = (first := first[found]) == positions
    return _ints(positions[is_new]), _ints(is_new.cumsum(dtype="int32")[first] - 1)


def rising(values: Ints) -> Ints:
    return _ints(_numpy().sort(_array(values))) if _is_long(values) else sorted(values)


def count_distinct(values: Ints) -> int:
    in_order = rising(values)
    return total(each(ne, in_order[1:], in_order[:-1])) + bool(values)


def _flagged(lines: Ints, others: Collection[int], flag: int) -> Any:
    """The rising lines, with the others put in or taken out."""
    changed = _array(others)
    flags = _numpy().zeros(max(lines[-1], changed.max()) + 1, bool)
    flags[slice(lines.start, lines.stop, lines.step) if isinstance(lines, range) else _array(lines)] = True
    flags[changed] = flag
    return flags.nonzero()[0]


def without(lines: Ints, others: Collection[int]) -> Ints:
    """Rising lines, less the others."""
    if not others:
        return lines
    if lines and (_is_long(lines) or _is_long(others)):
        return _ints(_flagged(lines, others, 0))
    return list(filterfalse(set(others).__contains__, lines))


def merged(lines: Ints, others: Collection[int]) -> Ints:
    """Rising lines, with the others among them."""
    if not others:
        return lines
    if _is_long(lines):
        return _ints(_flagged(lines, others, 1))
    return sorted({*lines, *others})


def among(candidates: Iterable[int], lines: Ints) -> list[int]:
    """The candidates that are one of the rising lines."""
    return [own for own in candidates if (at := bisect_left(lines, own)) < len(lines) and lines[at] == own]


def run_starts(values: Ints) -> Ints:
    """The positions at which a run of equal values starts, and the end of the last."""
    changes = select(range(1, len(values)), each(ne, values[1:], values[:-1]))
    return merged(changes, {0, len(values)})


def grouped(lines: Ints, keys: Ints) -> list[Ints]:
    """The lines with each key, in the order in which the keys appear. `keys` stand beside the lines."""
    codes = distinct(keys)[1]
    positions = order(codes)
    ordered, starts = take(lines, positions), run_starts(take(codes, positions))
    return [ordered[starts[n] : starts[n + 1]] for n in range(len(starts) - 1)]


def adjoining(lines: Iterable[int]) -> Iterator[list[int]]:
    """Rising lines, in stretches without a gap."""
    for _, stretch in groupby(enumerate(lines), lambda pair: pair[1] - pair[0]):
        yield [line for _, line in stretch]
