"""The screens that decide whether a peer counts."""

from collections.abc import Mapping
from decimal import Decimal

from excel_bridge.decisions.regulator import PeerMethod, regulators
from excel_bridge.engine.errors import unknown
from excel_bridge.engine.messages import current_language, tr
from excel_bridge.engine.units import show
from excel_bridge.market.peer_facts import FACTS
from excel_bridge.market.peer_facts import read_facts as read_facts


def peer_method(screens: str) -> PeerMethod:
    """A regulator's method, by the name of its folder."""
    methods = {"none": PeerMethod()} | {own.name: own.peers for own in regulators() if own.peers}
    if screens not in methods:
        raise unknown("--screens", screens, methods)
    return methods[screens]


def screen(facts: Mapping[str, Decimal], screens: str) -> tuple[list[str], list[str]]:
    """The reasons to exclude a peer, and the screens that could not be applied for want of a fact."""
    tests = peer_method(screens).screens
    failed = [name for name, test in tests.items() if name in facts and not test.passes(facts[name])]
    reasons = [
        tr(tests[name].reason).format(show(facts[name], FACTS[name], language=current_language())) for name in failed
    ]
    return reasons, [name for name in tests if name not in facts]
