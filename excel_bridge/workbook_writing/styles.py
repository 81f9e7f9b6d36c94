"""The house style, as named cell styles that a team can change in its own template."""

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side

NAVY, TEAL, AMBER, GREY = "1F3864", "2A8C82", "D9902F", "666666"
INPUT_COLOUR = "FFF9E5"
SEVERITY_COLOURS = {"error": "F8CBAD", "warning": "FFE699", "info": "DDEBF7"}
_RULE = Border(bottom=Side("hair", color="BFBFBF"))
_WRAPPED = Alignment(vertical="top", wrap_text=True, horizontal="left")
_NUMBER = Alignment(vertical="top", horizontal="right")


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour, end_color=colour)


def font(size: int = 9, colour: str = "000000", **marks: object) -> Font:
    """Arial, because LibreOffice has a font of the same widths on every system, so a PDF breaks as Excel does."""
    return Font(name="Arial", size=size, color=colour, **marks)


def _styles() -> dict[str, dict[str, object]]:
    heading = {"font": font(colour="FFFFFF", bold=True), "fill": fill(NAVY)}
    return {
        "cover": {"font": font(18, NAVY, bold=True), "alignment": _WRAPPED},
        "title": {"font": font(14, NAVY, bold=True)},
        "section": {"font": font(10, NAVY, bold=True)},
        "note": {"font": font(9, GREY)},
        "paragraph": {"font": font(9, GREY), "alignment": _WRAPPED},
        "heading": heading | {"alignment": _WRAPPED},
        "column": heading | {"alignment": Alignment(vertical="top", horizontal="right", wrap_text=True)},
        "text": {"font": font(), "border": _RULE, "alignment": _WRAPPED},
        "strong": {"font": font(bold=True), "fill": fill("E2F0E9"), "border": _RULE, "alignment": _WRAPPED},
        "prose": {"font": font(), "alignment": _WRAPPED},
        "source": {"font": font(9, GREY), "border": _RULE, "alignment": _WRAPPED},
        "link": {"font": font(colour="0563C1", underline="single"), "alignment": _WRAPPED},
        "input": {"font": font(colour="0000FF"), "fill": fill(INPUT_COLOUR), "border": _RULE, "alignment": _NUMBER},
        "override": {"font": font(colour="9C2B00"), "fill": fill("FCE4D6"), "border": _RULE, "alignment": _NUMBER},
        "calculation": {"font": font(), "border": _RULE, "alignment": _NUMBER},
        "result": {"font": font(bold=True), "fill": fill("E2F0E9"), "border": _RULE, "alignment": _NUMBER},
    }


def style(role: str) -> str:
    return f"WACC {role}"


def add_styles(workbook: Workbook) -> Workbook:
    for role, looks in _styles().items():
        if style(role) not in workbook.named_styles:
            workbook.add_named_style(NamedStyle(style(role), **looks))
    return workbook
