"""The rows and years that a decision's rules ask of a submission."""

from collections import defaultdict

from excel_bridge.decisions.assembly import assemble
from excel_bridge.decisions.builder import Need
from excel_bridge.decisions.decision import Decision
from excel_bridge.submissions.accounts import ACTIVITIES, CLAIM

# Where the rules read the balance sheet, all of it is asked for, so that it can be checked.
SUM_CHECKS = {
    "22/27": ("22/27", "22 23 24 25 26 27"),
    "20/58": ("20/58", "21 22/27 28 29 3 40/41 50/53 54/58 490/1"),
    "10/49": ("10/49", "10/15 16 17 42/48 492/3"),
    "balance": ("20/58", "10/49"),
}
Wanted = dict[str, set[int]]


def wanted_rows(decision: Decision) -> tuple[Wanted, Wanted, bool]:
    """The usual rows with their years, the optional ones, and whether an asset register is read."""
    wanted: Wanted = defaultdict(set)
    optional: Wanted = defaultdict(set)
    has_register = False
    for year in decision.years:
        assembly = assemble(decision, year, {ACTIVITIES[0]: {}})
        ledger = assembly.ledgers[ACTIVITIES[0]]
        needed = [name for name, need in assembly.results.items() if need is not Need.OPTIONAL]
        usual = {figure.name for figure in assembly.model.behind(needed)}
        for (code, own), figure in ledger.asked.items():
            (wanted if figure.name in usual else optional)[code].add(own)
        for code, own in ledger.offered:
            optional[code].add(own)
        for figure in assembly.model.figures.values():
            if figure.place.activity == ACTIVITIES[0] and figure.place.row in ("rab", decision.home.headline):
                optional[CLAIM + figure.place.row].add(
                    figure.place.column if isinstance(figure.place.column, int) else year
                )
        optional[CLAIM + "wacc"].add(year)
        has_register |= ledger.reads_register
    if "22/27" in wanted:
        for code in (code for total, parts in SUM_CHECKS.values() for code in (total, *parts.split())):
            wanted[code] |= wanted["22/27"]
    return dict(wanted), dict(optional), has_register
