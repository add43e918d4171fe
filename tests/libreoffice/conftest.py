import shutil

import pytest

from tests.libreoffice.running import Calc, fresh_installation
from tests.reference import ROOT


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    return fresh_installation(tmp_path_factory.mktemp("Zoë's home"))


@pytest.fixture(scope="session")
def running(installed):
    with Calc(installed) as calc:
        yield calc


@pytest.fixture
def calc(running):
    """LibreOffice, with an empty workbook."""
    running.open()
    return running


@pytest.fixture
def first_format(running, tmp_path):
    """LibreOffice, with a copy of the released template."""
    running.open(shutil.copy(ROOT / "tests/data/format-1.xlsm", tmp_path))
    return running


@pytest.fixture
def planner(running, tmp_path):
    """LibreOffice, with a copy of the shipped template."""
    running.open(shutil.copy(ROOT / "templates/planner.xlsm", tmp_path))
    return running
