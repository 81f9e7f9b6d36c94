"""What a sheet's own XML hangs on its rows: merged cells, rules, links, filters, page breaks and sparklines."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import later, tr
from excel_bridge.file_formats import faults
from excel_bridge.workbook_editing.areas import Area, address
from excel_bridge.workbook_editing.markup import Element, edit, find, find_all, has
from excel_bridge.workbook_editing.sheets import SheetPart
from excel_bridge.workbook_writing.house.mover import Mover
from excel_bridge.workbook_writing.surroundings import MOST_ROWS_ON_ONE_PAGE

_IMMOVABLE = {
    "scenarios": later("scenarios"),
    "dataConsolidate": later("a consolidation"),
    "smartTags": later("smart tags"),
    "webPublishItems": later("ranges that are published on the web"),
}
# Lists that the schema does not allow to be empty, from the inside out.
_LISTS = (
    *("sparklines", "sparklineGroups", "conditionalFormattings", "dataValidations", "mergeCells", "hyperlinks"),
    *("protectedRanges", "ignoredErrors", "cellWatches", "ext", "extLst"),
)


def move_frame(sheet: SheetPart, mover: Mover) -> None:
    steps: dict[str, Callable[..., Element | list[Element] | None]] = {
        "conditionalFormatting|dataValidation": _rule,
        "sparklineGroup": _sparklines,
        "hyperlink": _hyperlink,
        "controlPr": lambda mover, own: mover.follow_attributes(own, "linkedCell", "listFillRange"),
    }
    if not mover.rows.is_still:
        for name, what in _IMMOVABLE.items():
            if has(sheet.frame, name):
                raise immovable(mover, tr(what))
        steps |= {
            "mergeCell": _merged,
            "protectedRange|ignoredError": _marked_areas,
            "cellWatch": lambda mover, own: _each(mover, own, "r")[:1],
            "dimension|autoFilter|sortState": stretch,
            "rowBreaks": _page_breaks,
            "pane": _frozen_rows,
            "anchor": move_anchor,
            "pageSetup": partial(_page_count, sheet),
        }
    frame = sheet.frame
    with faults.at(mover.title):
        for name, step in steps.items():
            frame = edit(frame, name, partial(step, mover))
    for name in _LISTS if frame != sheet.frame else ():
        frame = edit(frame, name, _recounted)
    sheet.frame = frame


def immovable(mover: Mover, what: str) -> WaccError:
    return WaccError(
        tr(
            "Template: rows of {sheet} repeat or go, and that would damage {what}. Put the tags on another sheet.",
            sheet=mover.title,
            what=what,
        )
    )


def _recounted(holder: Element) -> list[Element]:
    if holder.get("count"):
        holder.set(count=len(list(find_all(holder.body, holder.tag.rpartition(":")[2][:-1]))))
    return [holder] if holder.body.strip() else []


def _marked_areas(mover: Mover, own: Element) -> list[Element]:
    """An extension has its areas in a child, the others in an attribute."""
    areas = mover.spread(own.get("sqref") or find(own.body, "sqref").text)
    if own.get("sqref"):
        own.set(sqref=areas)
    own.body = edit(own.body, "sqref", lambda child: Element(child.tag, child.attributes, areas))
    return [own] if areas else []


def _rule(mover: Mover, own: Element) -> list[Element]:
    areas = own.get("sqref") or find(own.body, "sqref").text
    if not areas or not (new := mover.spread(areas)):
        return [] if areas else [own]

    def follow(formula: Element) -> None:
        if "<" in formula.body:
            formula.body = edit(formula.body, "f", follow)
        else:
            formula.text = mover.rule(formula.text, areas, new)

    own.body = edit(own.body, "formula|formula1|formula2|f", follow)
    own.body = edit(own.body, "cfvo", lambda limit: mover.follow_attributes(limit, "val"))
    return _marked_areas(mover, own)


def _sparklines(mover: Mover, group: Element) -> list[Element]:
    def repeated(line: Element) -> list[Element]:
        source, cell, copies = find(line.body, "f"), find(line.body, "sqref"), []
        for area in mover.rows.repeated(Area.of(cell.text)):
            data = source.copy()
            data.text = mover.formula(source.text, mover.rows.row(area.top))
            body = (str(data) if source.body else "") + str(Element(cell.tag, cell.attributes, str(area)))
            copies.append(Element(line.tag, line.attributes, body))
        return copies

    lines = find(group.body, "sparklines")
    start = group.body.find(f"<{lines.tag}")
    group.body = edit(group.body[:start], "f", mover.follow) + edit(group.body[start:], "sparkline", repeated)
    return [group] if has(group.body, "sparkline") else []


def _each(mover: Mover, own: Element, key: str) -> list[Element]:
    if mover.rows.is_still:
        return [own]
    copies = [own.copy().set(**{key: area}) for area in mover.rows.repeated(Area.of(own.get(key)))]
    return copies[:1] + [without_identity(copy) for copy in copies[1:]]


def without_identity(own: Element) -> Element:
    return own.set(**{name: None for name in own.attributes if name.endswith(":uid")})


def _hyperlink(mover: Mover, own: Element) -> list[Element]:
    if not own.link and own.get("location"):
        own.set(location=mover.formula(own.get("location"), gaps="bridge"))
    return _each(mover, own, "ref")


def _merged(mover: Mover, own: Element) -> list[Element]:
    areas = mover.rows.repeated(Area.of(own.get("ref")))
    if any(lower.top <= upper.bottom for upper, lower in pairwise(areas)):
        raise WaccError(tr("The merged cells {area} run out of repeated rows. Unmerge them.", area=own.get("ref")))
    return [own.copy().set(ref=area) for area in areas if not area.is_cell]


def stretch(mover: Mover, own: Element) -> list[Element]:
    own.body = edit(own.body, "sortState|sortCondition", partial(stretch, mover))
    return [own.set(ref=area) for area in mover.rows.stretched(Area.of(own.get("ref")))] if own.get("ref") else [own]


def _page_breaks(mover: Mover, breaks: Element) -> None:
    moved = {int(own.get("id", "0")) + mover.drop(int(own.get("id", "0"))): own for own in find_all(breaks.body, "brk")}
    kept = [own.set(id=row) for row, own in sorted(moved.items()) if row]
    breaks.set(count=len(kept), manualBreakCount=sum(own.is_on("man") for own in kept)).body = "".join(map(str, kept))


def _frozen_rows(mover: Mover, pane: Element) -> None:
    if pane.get("state").startswith("frozen") and (rows := int(float(pane.get("ySplit", "0")))):
        frozen = max(mover.rows.targets(1, rows), default=1)
        if frozen != rows:
            pane.set(ySplit=frozen, topLeftCell=address(frozen + 1, int(float(pane.get("xSplit", "0"))) + 1))


def move_anchor(mover: Mover, anchor: Element) -> None:
    """A picture or a control goes down with its first row, and keeps its size."""
    if first := find(find(anchor.body, "from").body, "row").text.strip():
        drop = mover.drop(int(first))
        anchor.body = edit(anchor.body, "row", lambda row: Element(row.tag, row.attributes, str(int(row.text) + drop)))


def _page_count(sheet: SheetPart, mover: Mover, setup: Element) -> None:
    """A sheet that was laid out for one page would become too small to read."""
    has_grown = len(mover.rows.rows) > max(mover.rows.height, MOST_ROWS_ON_ONE_PAGE)
    if has_grown and find(sheet.frame, "pageSetUpPr").is_on("fitToPage") and setup.get("fitToHeight", "1") == "1":
        setup.set(fitToHeight=0)
