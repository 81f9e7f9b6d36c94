"""Headless LibreOffice, as an independent spreadsheet engine."""

import subprocess
import tempfile
from pathlib import Path

from openpyxl import load_workbook

from excel_bridge.annex.office import office_environment


class Office:
    def __init__(self, program, folder):
        self.program, self.folder = program, folder
        self.command = [str(program), f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]

    def run(self, *arguments):
        command = [*self.command, *arguments]
        return subprocess.run(command, check=True, capture_output=True, timeout=500, env=office_environment())

    def convert(self, paths, kind="xlsx"):
        out = Path(tempfile.mkdtemp(dir=self.folder))
        done = self.run("--convert-to", kind, "--outdir", out, *paths)
        assert len(list(out.iterdir())) == len(paths), done.stdout + done.stderr
        return [out / f"{Path(path).stem}.{kind.partition(':')[0]}" for path in paths]

    def recalculate(self, workbooks):
        """openpyxl stores no results, so every value that comes back is LibreOffice's own."""
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        paths = [folder / f"{number}.xlsx" for number in range(len(workbooks))]
        for workbook, path in zip(workbooks, paths, strict=True):
            workbook.save(path)
        return [load_workbook(path, data_only=True) for path in self.convert(paths)]


def named(workbook, name):
    ((sheet, address),) = workbook.defined_names[name].destinations
    return workbook[sheet.replace("''", "'")][address.replace("$", "")]


def all_cells(workbook):
    return [cell for sheet in workbook for row in sheet.iter_rows() for cell in row if cell.value is not None]


def first_sheet(path):
    return list(load_workbook(path, data_only=True).worksheets[0].values)
