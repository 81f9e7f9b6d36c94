"""The sums that hold between a ledger's columns."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from excel_bridge.submissions.ledgers.content import Content
from excel_bridge.submissions.ledgers.measures import Measure, summed
from excel_bridge.submissions.ledgers.runs import HALF_CENT, same
from excel_bridge.submissions.ledgers.vectors import Ints, where, without
from excel_bridge.submissions.ledgers.words import Role

_MOST_SEARCHED = 24  # columns among which any two may add up to a third


class Identity(NamedTuple):
    """Opening + movement = closing on every line, but for the failures."""

    opening: Measure
    movement: Measure
    closing: Measure
    failures: Ints


def series(moves: list[Measure]) -> Iterator[Measure]:
    """The months together, the quarters together, or else all movements together."""
    by_length: dict[int, list[Measure]] = defaultdict(list)
    for own in moves:
        first, last = own.period.first, own.period.last
        if first and last and Role.CUMULATIVE not in own.roles and Role.EARLIER not in own.roles:
            by_length[last - first].append(own)
    families = [family for _, family in sorted(by_length.items()) if len(family) > 1]
    others = [own for own in moves if not any(own in family for family in families)]
    yield from map(summed, families)
    if families and others:
        yield from (summed([*families[0], own]) for own in others)
    elif len(moves) > 1 and not families:
        yield summed(moves)
        if 2 < len(moves) <= _MOST_SEARCHED:
            yield from (summed([own for own in moves if own is not total]) for total in moves)


def identities_among(content: Content, live: list[Measure], movements: list[Measure]) -> Iterator[Identity]:
    plain = live if len(live) <= _MOST_SEARCHED else [own for own in live if own not in movements]
    terms = [*plain, *(own for own in movements if own.parts)]
    for closing in live:
        for pair in combinations(terms, 2):
            used = [term for own in pair for term in own.parts or [own]]
            if closing in used or len(set(used)) < len(used) or _runs_backwards(closing, used):
                continue
            if (failures := _failures(content, *pair, closing)) is not None:
                opening, movement = sorted(
                    pair, key=lambda own: (Role.OPENING not in own.roles, content.has_result(own), -content.size(own))
                )
                yield Identity(opening, movement, closing, failures)


def _runs_backwards(closing: Measure, terms: list[Measure]) -> bool:
    """Last year = this year + a difference says nothing of which is the closing balance."""
    is_earlier = Role.EARLIER in closing.roles and not all(Role.EARLIER in own.roles for own in terms)
    return is_earlier or any((own.period.year or 0) > (closing.period.year or 9999) for own in terms)


def _failures(content: Content, one: Measure, other: Measure, closing: Measure) -> Ints | None:
    """None unless the sum holds on nearly all the lines that put it to the test."""
    a, b, c = one.values, other.values, closing.values
    faulty, failed, held = one.faulty | other.faulty | closing.faulty, 0, 0
    is_promised = _promises_sum(one, other, closing)
    allowed = max(2, len(content.sample) // (3 if is_promised else 5))
    for line in content.sample:
        if line not in faulty:
            holds = same(a[line] + b[line], c[line])
            failed, held = failed + (not holds), held + bool(holds and a[line] and b[line])
            if failed > allowed:
                return None
    if held < max(1, 2 * failed) and not (is_promised and failed and len(content.sample) > 2 * failed):
        return None
    return without(where(content.lines, lambda a, b, c: abs(a + b - c) >= HALF_CENT, a, b, c), faulty)


def _promises_sum(one: Measure, other: Measure, closing: Measure) -> bool:
    """Where the headings promise a sum, it takes fewer lines to believe that it was meant."""
    is_opened = (Role.OPENING in one.roles) != (Role.OPENING in other.roles)
    is_partial = (one.roles | other.roles) & {Role.PERIOD, Role.EARLIER} or one.period.first or other.period.first
    return is_opened and bool(closing.roles & {Role.CLOSING, Role.BALANCE}) and not is_partial
