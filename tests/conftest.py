import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from excel_bridge.annex.office import find_libreoffice
from excel_bridge.cli import main
from tests.support.office import Office
from tests.support.paths import absent, build_wheel

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("seeded")


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def wacc(capsys, tmp_path, monkeypatch):
    """The command line, run in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("WACC_DEBUG", raising=False)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        ran = Ran(stop.value.code or 0, *capsys.readouterr())
        assert "unexpected" not in ran.err and "could not be processed" not in ran.err, ran.err
        return ran

    return run


@pytest.fixture(scope="session")
def reference():
    folder = os.environ.get("WACC_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        absent("WACC_REFERENCE_DATA does not name the folder of public reference files")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    if not find_libreoffice():
        absent("LibreOffice is not installed")
    return Office(find_libreoffice(), tmp_path_factory.mktemp("office"))


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    return build_wheel(tmp_path_factory.mktemp("wheel"))
