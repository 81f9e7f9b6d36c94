"""Variations on the plain example."""

from openpyxl import Workbook, load_workbook

from tests.support.paths import EXAMPLE


def example():
    return load_workbook(EXAMPLE)


def at(sheet, code, year):
    row = [str(cell.value) for cell in sheet["A"]].index(code) + 1
    return sheet.cell(row, [cell.value for cell in sheet[1]].index(year) + 1)


def saved(workbook, folder, name="submission.xlsx"):
    workbook.save(folder / name)
    return folder / name


def book_of(**sheets):
    workbook = Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title.replace("_", " "))
        for row in rows:
            sheet.append(list(row))
    return workbook


def brief(report, severities=("error", "warning")):
    return [(found.rule, str(found.cell)) for found in report.findings if found.severity in severities]
