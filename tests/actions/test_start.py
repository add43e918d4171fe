"""The actions that need no particular workbook."""

from pathlib import Path

import pytest

from xl import actions, paper
from xl.functions import FUNCTIONS
from xl.template.build import template_bytes
from xl.template.saved import SavedWorkbook


@pytest.fixture
def host(tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    return SavedWorkbook(template_bytes(False))


def test_a_new_workbook_never_replaces_an_earlier_one(host, tmp_path):
    (tmp_path / "Documents").mkdir()
    (tmp_path / "Documents/planner.xlsm").write_text("mine")
    outcome = actions.run("new_workbook", host)
    assert host.opened == [tmp_path / "Documents/planner 2.xlsm"]
    assert str(host.opened[0]) in outcome.message
    assert SavedWorkbook(host.opened[0]).read("in_demand").rows == [[700]]
    assert (tmp_path / "Documents/planner.xlsm").read_text() == "mine"


def test_the_installation_check_can_pass_and_fail(host, monkeypatch):
    assert actions.run("check_installation", host).ok
    monkeypatch.setitem(paper.EXAMPLE, "sigma", 15)
    assert "calculates wrongly" in actions.run("check_installation", host).message


def test_help_names_every_function_and_fits_a_message_box(host):
    text = actions.run("help", host).message
    assert all(name in text for name in FUNCTIONS)
    assert len(text) < 1000
