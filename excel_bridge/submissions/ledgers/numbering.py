"""What a ledger's account numbers show by their shape alone."""

from functools import cached_property

from excel_bridge.submissions.ledgers.account_numbers import AccountNumbers
from excel_bridge.submissions.ledgers.coded import Coded
from excel_bridge.submissions.ledgers.vectors import (
    Ints,
    counts_by,
    each,
    having,
    merged,
    running,
    select,
    take,
    where,
    without,
)

HEAD = 4  # the digits that settle an account's place in the Belgian chart


class Numbering:
    """A code is a position among the distinct numbers."""

    def __init__(self, accounts: AccountNumbers, totals: set[int]) -> None:
        self._accounts, self._numbers, self._totals = accounts, accounts.distinct, totals
        self._codes = range(len(self._numbers))
        self.lengths = take(self._numbers.lengths, accounts.codes)  # of each line's number

    @cached_property
    def heads(self) -> Coded[str]:
        heads, code = [], 0
        while code < len(self._numbers):  # the numbers with one head stand together
            heads.append((head := self._numbers[code][:HEAD], code))
            code = self._numbers.span(head).stop if len(head) == HEAD else code + 1
        is_first = counts_by([code for _, code in heads[1:]], len(self._numbers))
        return Coded([head for head, _ in heads], take(running(is_first)[1:], self._accounts.codes))

    @cached_property
    def entries(self) -> Ints:
        """The lines that have a number and are not called a total."""
        return without(self._lines_with(self._numbers.lengths), self._totals)

    def _lines_with(self, flags: Ints) -> Ints:
        return select(range(len(self.lengths)), take(flags, self._accounts.codes))

    @cached_property
    def _lacks_nines(self) -> Ints:
        return each(lambda value: value % 100 != 99, self._numbers.values)

    @cached_property
    def _stem_codes(self) -> Ints:
        """The next number that does not end in two nines starts with a stem, if any does."""
        numbers, plain = self._numbers, select(self._codes, self._lacks_nines)
        shorter = where(range(plain[-1] if plain else 0), lambda n: (n > 0) & (n < numbers.longest), numbers.lengths)
        if not shorter:
            return []
        own, following = numbers.take(shorter), numbers.take(take(plain, take(running(self._lacks_nines)[1:], shorter)))
        start = following.cut(own.lengths)
        return select(shorter, each(lambda a, m, b, n: (a == b) & (m == n), *start.columns, *own.columns))

    @cached_property
    def stems(self) -> set[str]:
        """The numbers with which a longer number starts."""
        return set(self._numbers.take(self._stem_codes))

    @cached_property
    def is_stem(self) -> Ints:
        """For each line."""
        return take(counts_by(self._stem_codes, len(self._codes)), self._accounts.codes)

    @cached_property
    def usual_length(self) -> int:
        """That of an account's number, as against a total's."""
        codes = select(self._codes, counts_by(take(self._accounts.codes, self.entries), len(self._codes)))
        plain = having(codes, self._lacks_nines) or codes
        lengths = take(self._numbers.lengths, without(plain, self._stem_codes) or plain)
        counts = counts_by(lengths, self._numbers.longest + 1)
        return max(range(len(counts)), key=lambda length: (counts[length], length)) if lengths else 0

    @cached_property
    def odd_lines(self) -> Ints:
        """The lines that may be a total, by their number or their words."""
        usual, numbers = self.usual_length, self._numbers
        nines = 99 if usual < 8 else 999  # of long numbers, many an account ends in two nines
        flags = each(
            lambda value, length: (length == 0) | (length != usual) | (value % (nines + 1) == nines),
            *numbers.columns,
        )
        stems = select(range(len(self.lengths)), self.is_stem) if self._stem_codes else ()
        return merged(merged(self._lines_with(flags), stems), self._totals)
