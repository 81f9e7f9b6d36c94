"""The submissions among the files, wildcards and folders that a user names."""

import os
from collections.abc import Iterable
from pathlib import Path

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.file_formats.reading import OTHER_SUFFIXES, SUFFIXES, read_book
from excel_bridge.file_formats.wildcards import expanded

_OUR_FILES = ("*-annex.xls[xm]", "*-marked.xls[xm]", "sector.xls[xm]", "sector-*.xls[xm]", "findings.xlsx")


def submissions_in(paths: Iterable[Path], combine: bool = False, output: Path | None = None) -> list[list[Path]]:
    """The files of each submission. Lock files are passed over, as is our own output in the folder that we write to."""
    files: list[Path] = []
    for path in expanded(paths):
        if not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on an impossible name)
            files += [] if path.name.startswith("~$") and path.exists() else [path]
            continue
        ours = _OUR_FILES if output and output.resolve() == path.resolve() else ()
        files += sorted(
            file
            for file in path.iterdir()
            if file.is_file()
            and not file.name.startswith(("~$", "."))
            and not any(map(file.match, ours))
            and (file.suffix.lower() in SUFFIXES or (file.suffix.lower() in OTHER_SUFFIXES and _holds_accounts(file)))
        )
    files = list({file.resolve(): file for file in files}.values())
    if not files:
        raise WaccError(
            tr(
                "No submission was found. Give files, or a folder with files that end in {suffixes}.",
                suffixes=", ".join(SUFFIXES),
            )
        )
    return [files] if combine else [[file] for file in files]


def _holds_accounts(file: Path) -> bool:
    from excel_bridge.submissions.ledgers.overrule import Overrule
    from excel_bridge.submissions.ledgers.reading import find_ledgers

    try:
        book = read_book(file)
    except WaccError:
        return False
    return book.kind == "xbrl" or any(any(find_ledgers(sheet, Overrule())) for sheet in book.sheets)
