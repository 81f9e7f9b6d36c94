"""The built-in templates, written with the same placeholders that a team's own template uses.

`templates/` has them as files, for a team to start from. Making one anew is quicker than reading that file.
"""

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.annex.template_notation import NOTHING, flag, paged_sheet, row_of
from excel_bridge.workbook_writing.blocks import Scope
from excel_bridge.workbook_writing.naming import define_names
from excel_bridge.workbook_writing.opening import FORMAT, FORMAT_NAME
from excel_bridge.workbook_writing.rows import new_workbook

_PICTURE = 150  # points


def _tables(source: str) -> str:
    return f"""% for table in {source}

        heading: table.title | column: table.columns
        % for line in table.lines
        text: line.label | calculation: line.cells
        % endfor
        % for line in table.totals
        strong: line.label | result: line.cells
        % endfor
        % for note in table.notes
        prose: note
        % endfor
        % endfor"""


def _first_sheet(workbook: Workbook, title: str, who: str, checks: str, rest: str, last: str) -> Worksheet:
    sheet = paged_sheet(workbook, "{{ t.summary }}", [44], f"""
        {who}
        source: t.decision | text: regulator ~ t.colon ~ decision_title
        source: t.reservations | text: reservations_outcome
        % if changes
        source: t.changes | text: changed_names
        % endif
        {checks}
        {_tables("answer")}
        % if remarks

        % endif
        % for remark in remarks
        prose: remark
        % endfor
        % if reservations

        heading: t.reservations
        % for reservation in reservations
        % if reservation.on_first_page
        % if reservation.heading
        paragraph: reservation.heading
        % endif
        text: reservation.message
        % endif
        % endfor
        % endif
        {rest}

        heading: t.contents
        % for sheet in later_sheets
        link: sheet
        % endfor
        {last}
    """, title=f"cover: paged({title}, 1)")  # fmt: skip
    flag(sheet, f"B{row_of(sheet, 'reservations_outcome')}", "ISNUMBER(VALUE(LEFT({},1)))", "warning")
    return sheet


def _reservations(workbook: Workbook, name: str, source: str) -> None:
    paged_sheet(workbook, name, [30, 66], """
        heading: t.reservations
        % for reservation in listed
        % if reservation.continues

        heading: t.reservations ~ " (" ~ t.continued ~ ")"
        % endif
        source: reservation.where or t.reservation | text: reservation.message
        % endfor
    """, tag=f"% sheet for listed in {source}")  # fmt: skip


def _calculations(workbook: Workbook, name: str, source: str) -> None:
    sheet = paged_sheet(workbook, name, [47, 30], """% for block in page.blocks

        heading: block.title | heading: t.source if block.has_sources else "" | column: block.columns
        % for line in block.lines
        text: line.label | source: line.source | calculation: line.cells
        % endfor
        % for note in block.notes
        prose: note
        % endfor
        % for picture in block.pictures
        note: picture
        % endfor
        % endfor
    """, tag=f"% sheet for page in {source}")  # fmt: skip
    sheet.row_dimensions[row_of(sheet, "picture")].height = _PICTURE


def _finished(workbook: Workbook, names: Scope | None) -> Workbook:
    # The second is for a house template with no place for them.
    for title, source in (("{{ t.reservations }}", "long_reservations"), ("{{t.reservations}}", "reservation_sheets")):
        if names is None or names.get(source):
            _reservations(workbook, title, source)
    if names is None:
        define_names(workbook, {FORMAT_NAME: str(FORMAT)})
    return workbook


def annex_template(names: Scope | None = None) -> Workbook:
    """With the `names` that will fill it, a sheet that would not come out is left away."""
    workbook = new_workbook()
    who = "source: t.operator | text: operator\nsource: t.enterprise_number | text: enterprise_number"
    first = _first_sheet(workbook, "t.title", who, "source: t.live_checks | text: checks_outcome", f"""

        heading: t.signing
        source: t.signed_by | text
        source: on_first_page(t.signature) | text
        {_tables("details")}""", """% for chart in pictures

        section: chart.title
        note: chart.picture
        % endfor""")  # fmt: skip
    flag(first, f"B{row_of(first, 'checks_outcome')}", '{}<>"OK"', "error")
    heights = {"t.signed_by": 26, "on_first_page(t.signature)": 36, "chart.picture": _PICTURE}
    for placeholder, height in heights.items():
        first.row_dimensions[row_of(first, placeholder)].height = height
    _calculations(workbook, "{{page.title}}", "rate_sheets")
    _calculations(workbook, "{{ page.title }}", "amount_sheets")
    if names is None or names.get("sensitivity"):
        _sensitivity(workbook)
    _basis(workbook)
    return _finished(workbook, names)


def _sensitivity(workbook: Workbook) -> None:
    sheet = paged_sheet(workbook, "{{ t.sensitivity }}", [48], """prose: t.year ~ " " ~ study.year ~ ". " ~ t.sensitivity_note ~ " " ~ study.target

        heading: t.figure | column: [t.value, t.step, t.wacc_down, t.wacc_up, t.euros_down, t.euros_up]
        % for line in study.swings
        text: line.label | calculation: line.cells
        % endfor

        section: t.tornado
        note: study.picture

        heading: t.tipping | column: [t.value, t.to_lower, t.to_higher]
        % for line in study.tipping
        text: line.label | calculation: line.cells
        % endfor

        section: t.grid
        heading: study.grid_title | column: study.grid_columns
        % for line in study.grid
        text: line.label | calculation: line.cells
        % endfor

        section: t.simulation
        heading: t.percentile | column: study.percentiles
        % for line in study.simulation
        text: line.label | calculation: line.cells
        % endfor
    """, tag="% sheet for study in sensitivity")  # fmt: skip  # noqa: E501
    sheet.row_dimensions[row_of(sheet, "study.picture")].height = 200


def _long_table(item: str, source: str, title: str, heads: str, row: str) -> str:
    return f"""heading: {title} | - | {heads}
        % for {item} in {source}
        % if {item}.continues

        heading: {title} ~ " (" ~ t.continued ~ ")" | - | {heads}
        % endif
        {row}
        % endfor"""


def _headings(item: str, title: str, heads: str = "") -> str:
    return f"""% if {item}.opens

        heading: {title}{heads}
        % endif
        % if {item}.continues

        heading: {title} ~ " (" ~ t.continued ~ ")"{heads}
        % endif"""


def _basis(workbook: Workbook) -> None:
    change = """text: change.label ~ " (" ~ change.name ~ ")" | - | text: change.value | \
source: change.source ~ ". " ~ t.published ~ t.colon ~ change.published"""
    found = "source: found.label | text: found.message"
    sheet = paged_sheet(workbook, "{{ t.basis_and_checks }}", [25, 19, 12, 44], f"""
        heading: t.preparation
        % for line in preparation
        source: line.label | text: line.text
        % endfor
        % if changes

        {_long_table("change", "changes", "t.changes", "heading: t.value | heading: t.source", change)}
        % endif

        heading: t.legend
        input: t.legend_input | text: t.legend_input_text
        override: t.legend_override | text: t.legend_override_text
        calculation: t.legend_calculation | text: t.legend_calculation_text
        result: t.legend_result | text: t.legend_result_text

        heading: t.live_checks
        % for check in checks
        text: check.outcome | text: check.label
        % endfor

        {_long_table("found", "findings", "t.findings", "-", found)}
        % if not findings
        text: t.no_findings
        % endif

        heading: t.file | heading: t.checksum
        % for file in files
        text: file.name | source: file.checksum
        % endfor
        text: t.version | source: version
        % for origin in origins
        % if origin.years
        {_headings("origin", "t.origins", " | - | heading: t.years | heading: t.cells")}
        text: origin.label | - | text: origin.years | source: origin.cells
        % endif
        % if not origin.years
        {_headings("origin", "t.how_read")}
        text: origin.label | source: origin.cells
        % endif
        % endfor
    """)  # fmt: skip
    flag(sheet, f"A{row_of(sheet, 'check.outcome')}", '{}<>"OK"', "error")
    legend = row_of(sheet, "t.legend_input")
    for row in range(legend, legend + 4):
        sheet.cell(row, 1).alignment = Alignment(horizontal="left", vertical="top")


def sector_template(names: Scope | None = None) -> Workbook:
    workbook = new_workbook()
    _first_sheet(
        workbook,
        "t.sector_title",
        "source: t.operators | text: operators|length",
        NOTHING,
        _tables("details"),
        NOTHING,
    )
    _calculations(workbook, "{{ page.title }}", "sector_sheets")
    return _finished(workbook, names)


TEMPLATES = {"annex.xlsx": annex_template, "sector.xlsx": sector_template}
