"""The example submissions. Every operator and amount in them is fictional."""

from collections.abc import Mapping
from pathlib import Path

from openpyxl import Workbook, load_workbook

from excel_bridge.annex.blank import blank_submission
from excel_bridge.decisions.loading import load_decision

Amounts = Mapping[tuple[str, int], float]
PLAIN_EXAMPLE = Path(__file__).parent.parent / "tests" / "data" / "submission.xlsx"
_BRUSSELS_YEARS = range(2020, 2030)
_REGISTER = [
    ("Electricity", "Cables", 1995, 420_000_000),
    ("Electricity", "Cables", 2025, 46_000_000),
    ("Electricity", "Connections", 1992, 90_000_000),
    ("Electricity", "Electronic meters", 2026, 31_000_000),
    ("Electricity", "Stations and cabins: high voltage", 2010, 310_000_000),
    ("Electricity", "Office and IT equipment", 2023, 6_000_000),
    ("Electricity", "Software", 2021, 24_000_000),
]


def flemish_amounts(activity: str, shift: int = 0) -> dict[tuple[str, int], float]:
    """The plain example's amounts, moved by `shift` years."""
    head, *rows = load_workbook(PLAIN_EXAMPLE)[activity].values
    return {
        (row[0], year + shift): value
        for row in rows
        for year, value in zip(head[2:], row[2:], strict=True)
        if value is not None
    }


def _flemish_before_2021(activity: str, shift: int) -> Amounts:
    amounts = {
        (code.replace("balance_revaluation", "balance_legacy"), y): v
        for (code, y), v in flemish_amounts(activity, shift).items()
    }
    for year in range(2017, 2021) if shift == -8 else ():
        surplus = amounts["revaluation_surplus", year - 1] - amounts["revaluation_surplus", year]
        amounts["surplus_depreciation", year] = round(surplus, 2)
        amounts["corrected_equity", year] = round(amounts["10/15", 2015] * 0.7, -3) + 4_000_000 * (year - 2017)
    return amounts


def _growing(scale: float, **rows: tuple[int, int]) -> dict[tuple[str, int], float]:
    """Each row from its value in 2024 and its yearly step, in thousands."""
    return {
        (code.replace("equity", "10/15"), year): round(scale * (start + step * (year - 2024))) * 1000
        for code, (start, step) in rows.items()
        for year in (2019, *_BRUSSELS_YEARS)
    }


def _brussels(scale: float, reports_depreciation: bool) -> Amounts:
    amounts = _growing(
        scale,
        regulated_assets=(690_000, 21_000),
        under_construction=(24_000, 1_500),
        investments=(68_000, 4_000),
        disposals=(2_100, 100),
        third_party_contributions=(9_400, 300),
        subsidies=(800, 0),
        depreciation=(29_000, 1_200),
        revaluation_surplus=(104_000, -4_040),
        surplus_depreciation=(4_040, 0),
        regulatory_fund=(-42_000, 7_000),
        allowed_revenue=(255_000, 9_000),
        operating_costs=(176_000, 5_000),
        financial_charges=(7_300, 600),
        equity=(520_000, 6_000),
        financial_debt=(190_000, 22_000),
    )
    return {key: value for key, value in amounts.items() if reports_depreciation or key[0] != "depreciation"}


def example_amounts(decision: str, activity: str) -> Amounts:
    scale = 1 if activity == "Electricity" else 0.6
    if decision.startswith("acm"):
        return {
            ("indexed_asset_base", year): scale * (2_400_000_000 + 85_000_000 * (year - 2016))
            for year in range(2016, 2022)
        }
    if decision.startswith("brugel"):
        return _brussels(scale, reports_depreciation=activity == "Gas")
    if decision in ("vreg-2015-2016", "vreg-2017-2020"):
        return _flemish_before_2021(activity, -4 if decision == "vreg-2015-2016" else -8)
    return flemish_amounts(activity, 2 if decision == "vreg-2021-2024" else 0)


def example_submission(decision: str) -> Workbook:
    """The blank submission, filled in."""
    workbook = blank_submission(load_decision(decision), "en")
    workbook["Identification"]["B1"] = "Voorbeeldnet (fictional)"
    workbook["Identification"]["B2"] = None if decision.startswith("acm") else "0999.999.922"
    for activity in ("Electricity", "Gas"):
        sheet, amounts = workbook[activity], example_amounts(decision, activity)
        for code, _, *cells in sheet.iter_rows(min_row=2):
            for cell in cells:
                if cell.style == "WACC input":
                    cell.value = amounts.get((code.value, sheet.cell(1, cell.column).value))
    for row, line in enumerate(_REGISTER if "Asset register" in workbook else (), 2):
        for column, value in enumerate(line, 1):
            workbook["Asset register"].cell(row, column, value)
    return workbook


def submission_with_mistakes() -> Workbook:
    workbook = example_submission("vreg-2025-2028")
    workbook["Identification"]["B2"] = "0999.999.929"
    for activity, code, year, change in (
        ("Electricity", "40/41", 2020, lambda value: None),
        ("Electricity", "23", 2021, lambda value: value + 90_000),
        ("Electricity", "54/58", 2022, lambda value: round(value / 1000, 2)),
        ("Electricity", "70", 2023, lambda value: "see note"),
        ("Gas", "74", 2019, lambda value: "=#REF!"),
        ("Gas", "42/48", 2021, lambda value: -value),
        ("Gas", "212", 2022, lambda value: value * 10),
        ("Gas", "operating_company_inventory", 2023, lambda value: "2.591"),
    ):
        sheet = workbook[activity]
        row = [cell.value for cell in sheet["A"]].index(code) + 1
        cell = sheet.cell(row, [cell.value for cell in sheet[1]].index(year) + 1)
        cell.value = change(cell.value)
    return workbook
