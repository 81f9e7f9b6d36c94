"""What a mapping says about a ledger."""

from dataclasses import dataclass, field

from excel_bridge.submissions.ledgers.account_map import AccountMap
from excel_bridge.submissions.ledgers.overrule import Overrule


@dataclass(frozen=True)
class Wishes:
    accounts: AccountMap = field(default_factory=AccountMap)
    overrule: Overrule = field(default_factory=Overrule)
