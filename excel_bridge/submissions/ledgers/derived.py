"""Without a column of closing balances, they are the opening and all the movements."""

from excel_bridge.submissions.ledgers.content import Content
from excel_bridge.submissions.ledgers.identities import series
from excel_bridge.submissions.ledgers.measures import Measure, Unclear
from excel_bridge.submissions.ledgers.words import Role


def opening_and_movement(
    content: Content, openings: list[Measure], moves: list[Measure], live: list[Measure]
) -> tuple[Measure, Measure]:
    moves = [own for own in moves if Role.EARLIER not in own.roles]
    if not moves:
        raise Unclear("ledger-no-closing", live)
    openings = [own for own in openings if any(own.values) or own.faulty] or openings
    if not openings:
        raise Unclear("ledger-movements-only", moves)
    if len(openings) > 1:
        raise Unclear("ledger-ambiguous", openings)
    movement = _whole_movement(content, moves)
    if Role.OPENING not in openings[0].roles:  # the end of the year before, by another name
        openings[0].roles |= {Role.OPENING}
        openings[0].period = openings[0].period._replace(last=12)
    return openings[0], movement


def _whole_movement(content: Content, moves: list[Measure]) -> Measure:
    sums = list(series(moves))
    dated = [own for own in sums if all(part.period.last for part in own.parts)]
    whole = (own for own in sums for total in moves if total not in own.parts and content.agree(own, total))
    if confirmed := next(whole, None):
        return confirmed
    live = [own for own in moves if any(own.values) or own.faulty] or moves[:1]
    if dated and all(own in dated[0].parts or own.period.last for own in live):
        return dated[0]
    if cumulative := [own for own in live if Role.CUMULATIVE in own.roles]:
        return max(cumulative, key=lambda own: own.period.last or 12)
    if len(live) > 1:
        raise Unclear("ledger-ambiguous", live)
    return live[0]
