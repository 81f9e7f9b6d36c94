"""What is unlikely from one year to the next."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal

from excel_bridge.decisions.labels import code_labels
from excel_bridge.decisions.regulator import regulators
from excel_bridge.engine.units import Unit
from excel_bridge.submissions.accounts import Accounts, code_name
from excel_bridge.submissions.checks.own import at_its_cells
from excel_bridge.submissions.findings import Finding, finding, shown
from excel_bridge.submissions.signs import swings_around_zero

_STEADY_ROWS = ("22/27", "regulated_assets", "indexed_asset_base", "revaluation_surplus", "70", "10/15")
_BASES = ("22/27", "regulated_assets", "indexed_asset_base")
_LARGEST_BASE = 100_000_000_000
_SLIP = Decimal(400), Decimal(2500)
_DEPRECIATION_RANGE = Decimal("0.02"), Decimal("0.33")  # from cables to computers
_MOVEMENTS = {"investments": 1, "depreciation": -1, "disposals": -1, "third_party_contributions": -1, "subsidies": -1}
CHECKED_ITEMS = (*_MOVEMENTS, "gross_cost", "revaluation_surplus")  # read here under any decision


def check_slips(accounts: Accounts) -> Iterator[Finding]:
    """An amount near 1,000 times, or a thousandth of, the row's usual size. A whole column is one finding."""
    slipped: dict[int, list[tuple[str, Decimal]]] = defaultdict(list)
    years = accounts.years
    for code in code_labels():
        sizes = {year: abs(value) for year in years if (value := accounts.sound(code, year))}
        usual = sorted(sizes.values())[(len(sizes) - 1) // 2] if len(sizes) > 2 else None
        for year, size in sizes.items():
            # A signed balance can well be near zero; only a huge one is suspect.
            ratio = usual and (size / usual if swings_around_zero(code) else max(size / usual, usual / size))
            if usual and ratio and ratio >= _SLIP[0] and (ratio <= _SLIP[1] or size > usual):
                slipped[year].append((code, usual))
    for year, ((code, usual), *others) in slipped.items():
        related = [accounts.cell(other, year) for other, _ in others]
        fields = {"name": code_name(code), "value": accounts.amounts[code, year].value, "count": len(others) + 1}
        yield finding("slip-1000", accounts.cell(code, year), related, year=year, usual=usual, **fields)
        accounts.faulty.update((own, year) for own, _ in slipped[year])


def check_size(activities: Iterable[Accounts]) -> Iterator[Finding]:
    """A whole sheet in the wrong unit agrees with itself, so it only shows in its size, or beside the other sheet."""
    sizes = []
    for own in activities:
        bases = [(value, code, year) for code in _BASES for year in own.years if (value := own.sound(code, year))]
        if bases:
            value, code, year = sorted(bases)[len(bases) // 2]
            sizes.append((value, own.cell(code, year), code, year))
    if sizes and (max(sizes)[0] > _LARGEST_BASE or max(sizes)[0] > _SLIP[0] * min(sizes)[0] > 0):
        value, cell, code, year = max(sizes) if max(sizes)[0] > _LARGEST_BASE else min(sizes)
        yield finding("size-unlikely", cell, name=code_name(code), year=year, value=value)


def check_jumps(accounts: Accounts, limit: Decimal) -> Iterator[Finding]:
    for year in accounts.years:
        jumps = []
        for code in _STEADY_ROWS:
            before, now = accounts.sound(code, year - 1), accounts.sound(code, year)
            if before and now is not None and abs(now / before - 1) > limit:
                jumps.append((code, shown(round(now / before - 1, 4), Unit.SHARE)))
                accounts.faulty.add((code, year))  # or the way back would be a second jump
        for code, change in jumps[:1]:
            related = [accounts.cell(other, year) for other, _ in jumps[1:]]
            yield finding("jump", accounts.cell(code, year), related, name=code_name(code), year=year, change=change)


def check_write_off(accounts: Accounts) -> Iterator[Finding]:
    """Release 1.0's name for a check that stands in its regulator's folder."""
    modules = (regulator.part("checks") for regulator in regulators())
    check = next(module.write_off for module in modules if module and hasattr(module, "write_off"))
    return (at_its_cells(objection, accounts) for objection in check(accounts))


def _rab(accounts: Accounts, year: int) -> tuple[str, Decimal] | None:
    if (given := accounts.sound("regulated_assets", year)) is not None:
        return "regulated_assets", given
    parts = [accounts.sound(code, year) for code in ("21", "22/27", "212", "revaluation_surplus")]
    known = [part for part in parts if part is not None]
    if len(known) < len(parts) or accounts.is_faulty(("capital_grants", year)):
        return None
    return "22/27", known[0] + known[1] - known[2] - known[3] - (accounts.sound("capital_grants", year) or 0)


def check_movements(accounts: Accounts, tolerance: Decimal) -> Iterator[Finding]:
    for year in accounts.years:
        opening, closing = _rab(accounts, year - 1), _rab(accounts, year)
        moves = {code: value for code in _MOVEMENTS if (value := accounts.sound(code, year)) is not None}
        if any(accounts.is_faulty((code, year)) for code in _MOVEMENTS):
            continue
        if opening and closing and {"investments", "depreciation"} <= set(moves):
            rolled = opening[1] + sum(_MOVEMENTS[code] * value for code, value in moves.items())
            if abs(rolled - closing[1]) > max(tolerance, accounts.rounding_step * 7):
                cell, related = accounts.cell(closing[0], year), [accounts.cell(code, year) for code in moves]
                fields = {"value": closing[1], "expected": rolled, "parts": ", ".join(c.address for c in related)}
                yield finding("rab-roll-forward", cell, related, year=year, **fields)
                continue
        base = accounts.sound("gross_cost", year) or (opening[1] if opening else None)
        if base and "depreciation" in moves:
            rate = round(moves["depreciation"] / base, 4)
            if not _DEPRECIATION_RANGE[0] <= rate <= _DEPRECIATION_RANGE[1]:
                cell = accounts.cell("depreciation", year)
                yield finding("depreciation-unusual", cell, year=year, rate=shown(rate, Unit.SHARE), base=base)
