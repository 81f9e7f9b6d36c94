from dataclasses import fields

from excel_bridge.api.annexes import run_annexes
from excel_bridge.api.job import Job
from excel_bridge.cli.job_options import FILES, LOOK, ORIGINS, PROJECT, READING, RULES
from tests.support.paths import EXAMPLE


def test_the_command_line_reaches_every_field_of_a_job():
    options = (FILES, *RULES, PROJECT, *READING, *LOOK, *ORIGINS)
    reached = {option.field or option.name for option in options} | {"output", "language", "force", "against", "model"}
    assert {field.name for field in fields(Job)} - reached == {"folder", "home", "told"}  # a macro's and a dossier's


def test_a_job_gives_what_the_command_gives(wacc, tmp_path):
    job = Job(files=EXAMPLE, output=tmp_path / "a.xlsx", year=2027, overrides={"gearing": "55%"}, language="nl")
    (annex,) = run_annexes(job).outcomes
    ran = wacc("annex", EXAMPLE, "--year", 2027, "--set", "gearing=55%", "--lang", "nl", "-o", "b.xlsx", "--json")
    assert ran.json["annexes"] == [annex.to_json("nl") | {"path": "b.xlsx"}]
