"""The reservations of an annex or a sector workbook, as placeholders."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from excel_bridge.annex.layout import in_tables
from excel_bridge.submissions.findings import Finding
from excel_bridge.texts import texts

_MOST_LETTERS, _LETTERS_A_ROW = 1500, 40  # of reservations on a first page


def reservation_context(reservations: Sequence[tuple[str, Finding]], language: str) -> dict[str, Any]:
    """Each reservation comes with whom or what it concerns. Too many for a first page are summed up there by kind."""
    t = texts("sheets", "annex")
    rows = [{"rule": found.rule, "where": where, "message": found.message(language)} for where, found in reservations]
    listed = in_tables(rows, where=30, message=65)
    is_long = sum(len(own["message"]) + _LETTERS_A_ROW for own in listed) > _MOST_LETTERS
    unseen = Counter(own["rule"] for own in listed)
    alike: dict[str, list[str]] = {}  # a first page has the same words once, under all that they concern
    for own in listed:
        alike.setdefault(own["message"], []).append(own["where"])
    for own in listed:
        if is_long:
            count = unseen.pop(own["rule"], 0)
            places, more = [own["where"]] * bool(count), t["first_of"].fill(count=count)(language) * (count > 1)
        else:
            places, more = alike.pop(own["message"], []), ""
        heading = "; ".join(filter(None, dict.fromkeys(places)))
        own |= {"on_first_page": bool(places), "heading": f"{heading} {more}".strip()}
    outcome = t["reserved"].fill(count=len(listed)) if listed else t["none"]
    return {
        "reservations": listed,
        "reservations_outcome": outcome(language),
        "reservation_sheets": [],
        "long_reservations": [listed] * is_long,
    }
