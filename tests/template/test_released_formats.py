"""A workbook saved from any released template must keep working. Never rebuild these files."""

import re

import pytest

from tests.excel.simulation import vba_of
from tests.reference import ROOT, cases
from tests.workbooks import Live
from xl import actions
from xl.functions import FUNCTIONS
from xl.names import FORMAT
from xl.template.saved import SavedWorkbook

RELEASED = [ROOT / f"tests/data/format-{version}.xlsm" for version in range(1, FORMAT + 1)]
pytestmark = pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.stem)


def test_its_formulas_give_the_reference_values(path):
    book = Live(path.read_bytes())
    assert book["check_verdict"].startswith("OK")
    for inputs, expected in cases()[::60]:
        book.type_in(inputs)
        shown = {name: book[f"out_{name}"] for name in expected}
        assert shown == pytest.approx(expected, rel=1e-8, abs=1e-10)
        assert book["out_status"] == "ok"


@pytest.mark.parametrize(
    ("action", "block"),
    [
        ("run_sensitivity", "sensitivity_results"),
        ("run_tornado", "tornado_results"),
    ],
)
def test_its_buttons_write_what_its_sheets_are_laid_out_for(path, action, block):
    assert_written_again(SavedWorkbook(path), action, block)


def test_its_plan_is_written_as_its_sheets_are_laid_out(path):
    host = SavedWorkbook(path)
    if path.stem == "format-1":
        return assert_written_again(host, "plan_items", "plan_table")
    # Forecasts may improve, so the figures are left to tests/actions/test_week.py.
    for block in ("plan_table", "orders_table", "view_table"):
        header, *released = host.read(block).rows
        host.write(block, [header])
        assert actions.run("plan_items", host).ok
        again, *rows = host.read(block).rows
        assert again == header
        assert kinds(rows) == kinds(released)
        assert sorted(row[:2] for row in rows) == sorted(row[:2] for row in released)


def kinds(rows):
    """For each column, whether it holds text, numbers or nothing."""
    return [
        {isinstance(x, str) for x in column if x is not None} for column in zip(*rows, strict=True)
    ]


def assert_written_again(host, action, block):
    released = host.read(block).rows
    host.write(block, [])
    assert actions.run(action, host).ok
    for row, old in zip(host.read(block).rows, released, strict=True):
        assert [cell or None for cell in row] == [
            pytest.approx(cell) if isinstance(cell, float) else cell or None for cell in old
        ]


def test_its_macros_forward_to_what_still_exists(path):
    code = "".join(vba_of(path).values())
    assert set() < set(re.findall(r'Forward "(\w+)"', code)) <= actions.ACTIONS.keys()
    assert set() < set(re.findall(r'InAddin\("(QRLA_\w+)"', code)) <= FUNCTIONS.keys()
