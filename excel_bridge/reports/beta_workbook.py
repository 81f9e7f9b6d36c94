"""A beta study as a workbook: the peers with live unlevering, the tests, and rolling betas."""

from collections.abc import Mapping, Sequence

import pandas as pd
from openpyxl import Workbook
from openpyxl.chart import BarChart, LineChart, Reference
from openpyxl.worksheet.worksheet import Worksheet

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.expression import Name
from excel_bridge.engine.finance import leverage
from excel_bridge.engine.formula import EXCEL
from excel_bridge.engine.messages import current_language, speaking
from excel_bridge.market.beta import rolling_betas
from excel_bridge.market.study import Study
from excel_bridge.texts import texts
from excel_bridge.workbook_writing.cells import Formula
from excel_bridge.workbook_writing.charts import add_chart
from excel_bridge.workbook_writing.rows import add_headings, add_notes, add_row, new_sheet, new_workbook, next_row
from excel_bridge.workbook_writing.saving import recalculated, to_bytes

_NOTE_WIDTH = 105
_BETA = "0.000"
_STATISTICS = {
    "count": "0",
    "ols": _BETA,
    "standard_error": _BETA,
    "dimson": _BETA,
    "dimson_p": "0.0000",
    "durbin_watson": "0.00",
    "breusch_pagan_p": "0.0000",
}
Words = Mapping[str, str]


def beta_workbook(
    study: Study, checksums: Mapping[str, str], notes: Sequence[str] = (), language: str | None = None
) -> bytes:
    workbook, language = new_workbook(), language or current_language()
    t = {key: text(language) for key, text in texts("market", "beta").items()}
    with speaking(language):
        _peers(workbook, study, notes, t)
        _statistics(workbook, study, checksums, t)
        _rolling(workbook, study, t)
    return recalculated(to_bytes(workbook))[0]


def _add_chart(sheet: Worksheet, chart: BarChart | LineChart, rows: range, columns: int, anchor: str) -> None:
    """The first of the `rows` has the headings, and column A the labels."""
    chart.add_data(Reference(sheet, 2, rows[0], 1 + columns, rows[-1]), titles_from_data=True)
    chart.set_categories(Reference(sheet, 1, rows[0] + 1, 1, rows[-1]))
    for series in chart.series if isinstance(chart, LineChart) else ():
        series.smooth, series.graphicalProperties.line.width = False, 19000
    add_chart(sheet, chart, anchor, "0.0", (17, 8.5))


def _peers(workbook: Workbook, study: Study, notes: Sequence[str], t: Words) -> None:
    sheet, method = new_sheet(workbook, t["peers"], [42, 14, 14, 14, 14], one_page=True), study.method
    add_row(sheet, (t["title"], "title"))
    basis = t["weekly" if method.weekly else "daily"].format(index=study.index.name, start=study.start, end=study.end)
    add_notes(sheet, [f"{basis} {method}.", *notes], _NOTE_WIDTH)
    add_row(sheet)
    unlevered = "asset_beta" in study.summary
    heads = [t[key] for key in ("equity_beta", *["asset_beta", "debt_to_equity", "tax_rate"] * unlevered)]
    top = last = add_headings(sheet, [t["peer"]], heads)
    for name, peer in ((name, peer) for name, peer in study.peers.items() if not peer.excluded):
        last += 1
        asset_beta = Formula(EXCEL.write(Name(f"B{last}") / leverage(Name(f"D{last}"), Name(f"E{last}"))))
        facts = [(value, "input", "0.00%") for value in (peer.debt_to_equity, peer.facts.get("tax_rate"))]
        unlevering = [(asset_beta, "calculation", _BETA), *facts] * unlevered
        add_row(sheet, (name, "text"), (peer.equity_beta, "input", _BETA), *unlevering)
    function = "MEDIAN" if method.statistic == "median" else "AVERAGE"
    middles = (Formula(f"{function}({column}{top + 1}:{column}{last})") for column in "BC"[: len(study.summary)])
    add_row(sheet, (t[str(method.statistic)], "text"), *((own, "result", _BETA) for own in middles))
    for end in ("low", "high"):
        ends = ((own[end], "calculation", _BETA) for own in study.summary.values())
        add_row(sheet, (t[end].format(seed=method.seed), "text"), *ends)
    _add_chart(sheet, BarChart(), range(top, last + 1), len(study.summary), f"A{next_row(sheet) + 1}")


def _statistics(workbook: Workbook, study: Study, checksums: Mapping[str, str], t: Words) -> None:
    sheet = new_sheet(workbook, t["statistics"], [28, *[14] * 8, 60], landscape=True, one_page=True)
    heads = [t[key] for key in (*_STATISTICS, "vasicek")]
    add_headings(sheet, [t["peer"]], heads, [f" {t['screens']}"])
    for name, peer in study.peers.items():
        verdict = peer.verdict if peer.excluded else "; ".join(filter(None, [t["included"], peer.verdict]))
        add_row(
            sheet,
            (name, "text"),
            *((getattr(peer.estimate, key, None), "calculation", shown) for key, shown in _STATISTICS.items()),
            (peer.vasicek, "calculation", _BETA),
            (f" {verdict[:1].upper()}{verdict[1:]}", "source"),
        )
    add_row(sheet)
    for name, checksum in checksums.items():
        add_row(sheet, (f"{name}, SHA-256 {checksum}", "note"))


def _rolling(workbook: Workbook, study: Study, t: Words) -> None:
    sheet = new_sheet(workbook, t["rolling"], [12] * (len(study.peers) + 1))
    add_row(sheet, (t["rolling_title"], "title"))
    columns = {}
    for name, peer in study.peers.items():
        try:
            columns[name] = rolling_betas(peer.series, study.index, study.end).resample("QE").last()
        except WaccError as error:  # a fault outside the study's own window
            add_row(sheet, (error, "note"))
    table = pd.DataFrame(columns).dropna(how="all")
    if table.empty:
        add_row(sheet, (t["too_short"], "note"))
        return
    chart_row = add_row(sheet)
    sheet.row_dimensions[chart_row].height = 255
    top = add_headings(sheet, [t["quarter"]], table)
    for day, values in table.iterrows():
        betas = ((None if pd.isna(value) else float(value), "calculation", _BETA) for value in values)
        add_row(sheet, (t["quarter_of"].format(year=day.year, quarter=day.quarter), "text"), *betas)
    _add_chart(sheet, LineChart(), range(top, next_row(sheet)), len(columns), f"A{chart_row}")
