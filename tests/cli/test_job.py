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


def test_a_value_or_a_source_that_is_not_used_gets_a_warning(wacc):
    given = ["--set", "olo_7y@2026=3%", "--set", "olo_7y@2027=4%", "--set", "olo_4y=2%"]
    sources = [word for key in ("OLO_7y", "olo_4y", "olo_4y@2026", "gearing") for word in ("--source", f"{key}=NBB")]
    ran = wacc("annex", EXAMPLE, "--year", 2026, *given, *sources, "--json")
    assert ran.status == 0 and ran.json["annexes"][0]["figures"]["olo_7y"] == 0.03
    assert [line.split()[2] for line in ran.err.splitlines()] == ["olo_7y@2027", "olo_4y@2026", "gearing"]
    assert wacc("annex", EXAMPLE, "--year", "all", *given).err == ""
    ran = wacc("rate", "vreg-2025-2028", "--year", 2027, *given)
    assert ran.status == 0 and [line.split()[2] for line in ran.err.splitlines()] == ["olo_7y@2026"]
