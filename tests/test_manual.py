import re
import shlex
import shutil
from xml.etree.ElementTree import canonicalize

import pytest

from excel_bridge.cli import application
from excel_bridge.cli.calling import Call
from excel_bridge.excel.machine import Machine
from excel_bridge.excel.user_registry import Registry
from excel_bridge.workbook_writing.saving import parts_of
from tests.support.paths import EXAMPLE, ROOT
from tests.support.submissions import example
from tools.build import generated

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LEDGERS = ROOT / "workbooks/dossier"
DOWNLOADS = {
    "olo.csv": "yields/nbb_olo_10y_2023.csv",
    "bund.csv": "yields/bundesbank_10y_daily.csv",
    "peers.csv": "prices/peers_daily.csv",
    "index.csv": "prices/stoxx600_return_daily.csv",
    "statbel.xlsx": "statbel_cpi.xlsx",
}


def read(page):
    return page.read_text("utf-8")


def blocks(page):
    return re.findall(r"^```(sh|toml|python)\n(.*?)^```", read(page), re.M | re.S)


@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda page: page.name)
def test_what_a_page_shows_runs(page, wacc, tmp_path, request):
    (tmp_path / "submissions").mkdir()
    for name in ("submission.xlsx", "last-year.xlsx", "submissions/a.xlsx", "submissions/b.xlsx"):
        shutil.copy(EXAMPLE, name)
    shutil.copytree(LEDGERS, "ledgers", ignore=shutil.ignore_patterns("[!p]*"))
    shutil.copy(LEDGERS / "items.xlsx", "items.xlsx")
    shutil.copy("ledgers/proefbalans-2023.xlsx", "trial-balance-2023.xlsx")
    shutil.copytree(ROOT / "workbooks", "workbooks", ignore=shutil.ignore_patterns("other-*"))
    model = example()
    model["Identification"].delete_rows(3)  # no decision: the mapping in the manual is only a part
    model.save("model.xlsx")
    if "excel_bridge demo" in read(page):
        wacc("demo")
    for kind, code in blocks(page):
        if kind == "toml":
            (tmp_path / code.split()[1]).write_text(code, "utf-8")
        elif kind == "python":
            exec(code, {})
        for _, *arguments in map(shlex.split, code.splitlines() if kind == "sh" else ()):
            for name in DOWNLOADS.keys() & arguments:
                shutil.copyfile(request.getfixturevalue("reference") / DOWNLOADS[name], name)
            ran = wacc(*arguments)
            assert ran.status == 0, (arguments, ran)


def test_the_commands_that_set_up_a_computer_run(wacc, tmp_path, monkeypatch):
    """On a stand-in for a Mac. `cli/test_installed.py` runs pip's lines."""
    mac = Machine("darwin", tmp_path / "home", registry=Registry())
    for module in ("installation", "machine"):
        monkeypatch.setattr(f"excel_bridge.excel.{module}.Machine", lambda: mac)
    monkeypatch.setattr("excel_bridge.excel.machine.XLWINGS_FOLDER", tmp_path)
    for name in mac.helpers():
        (tmp_path / name).write_bytes(b"helper")
    typed = "".join(code for page in PAGES for code in re.findall(r"^```text\n(.*?)^```", read(page), re.M | re.S))
    commands = re.findall(r"(?:^wacc|python -m excel_bridge) (.*)", typed, re.M)
    assert len(commands) > 5
    for command in commands:
        shutil.rmtree("wacc-demo", ignore_errors=True)
        assert wacc(*command.split()).status == 0, command


def test_a_command_in_a_sentence_exists_with_its_options():
    mentions = {found for page in PAGES for found in re.findall(r"`wacc ([^`]+)`", read(page))}
    assert len(mentions) > 10
    for mention in mentions:
        call = Call.of(application(), mention.split())
        assert {word for word in call.rest if word.startswith("-")} - {"--lang"} <= call.options.keys(), mention


def test_links_lead_somewhere():
    links = [page.parent / link for page in PAGES for link in re.findall(r"\]\(([^)#]+)", read(page))]
    assert links and [link for link in links if not link.exists()] == []


def test_generated_files_are_current():
    def content(name, data):
        if not name.endswith(".xlsx"):
            return data
        # openpyxl spells the same XML differently where lxml is installed.
        return {part: canonicalize(xml.decode(), rewrite_prefixes=True) for part, xml in parts_of(data).items()}

    stale = [name for name, data in generated() if content(name, data) != content(name, (ROOT / name).read_bytes())]
    assert stale == [], "Run python -m tools.build"
