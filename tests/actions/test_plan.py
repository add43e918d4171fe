"""Plan items in a workbook of format 1, Plan selected table and QRLA_PLAN."""

import csv
import io
import tempfile

import openpyxl
import pytest

from tests.reference import EXAMPLE, ROOT
from xl import actions
from xl.cells import Block, CellError
from xl.cli import main
from xl.functions import FUNCTIONS
from xl.template import example
from xl.template.engine import Engine
from xl.template.saved import SavedWorkbook

FORMAT_1 = (ROOT / "tests/data/format-1.xlsm").read_bytes()
QRLA_PLAN = FUNCTIONS["QRLA_PLAN"]


@pytest.fixture
def host():
    return SavedWorkbook(FORMAT_1)


def column(rows, label):
    index = [str(title).split("(")[0].strip() for title in rows[0]].index(label)
    return [row[index] for row in rows[1:] if row[0] is not None]


def test_the_command_the_buttons_and_the_function_agree(host, tmp_path, monkeypatch, capsys):
    def command(*words):
        assert main(["plan", *words, "-o", "-"]) == 0
        return [
            float(row["annual_cost"])
            for row in csv.DictReader(io.StringIO(capsys.readouterr().out))
        ]

    costs = command(str(ROOT / "templates/items.csv"), "--whole-units")
    (tmp_path / "planner.xlsm").write_bytes(FORMAT_1)
    assert command(str(tmp_path / "planner.xlsm")) == costs
    assert column(host.read("plan_table").rows, "Annual cost") == pytest.approx(costs, rel=1e-14)
    assert actions.run("plan_items", host).ok
    assert column(host.read("plan_table").rows, "Annual cost") == costs
    assert (
        column(QRLA_PLAN(example.ITEMS, host.read("items_settings").rows), "Annual cost") == costs
    )

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(host, "selection", lambda: Block(example.ITEMS, "Mine", 2, 1))
    assert actions.run("plan_selection", host).ok
    assert actions.run("plan_selection", host).ok
    assert host.opened[0].name != host.opened[1].name
    assert (
        column(list(openpyxl.load_workbook(host.opened[0])["Plan"].values), "Annual cost") == costs
    )


def test_a_pasted_list_replaces_the_whole_plan(host):
    table = [
        ["SKU", "Weekly demand", "Std dev", "Cost", "Order cost", "Fill rate", "Lead time"],
        ["=A1", 14, 0, 8, 50, 0.95, "1 week"],
        ["B", 14, CellError.NA, 8, 50, 0.95, 7],
    ]
    read = host.read
    host.read = lambda name: Block(table, "Items") if name == "items_table" else read(name)
    outcome = actions.run("plan_items", host)
    assert "Planned 1 of 2 items. The first problem is in row 3, column C" in outcome.message
    rows = read("plan_table").rows
    assert column(rows, "Item") == ["=A1", "B"]
    assert column(rows, "Order quantity") == [191, None]  # the EOQ, √(2·730·50/2), in whole units
    assert dict(read("plan_summary").rows)["Rows refused"] == 1
    assert "Cost → unit_cost" in " ".join(row[0] or "" for row in read("plan_notes").rows)


def test_a_question_leaves_the_plan_as_it_was_and_names_no_flag(host):
    read = host.read
    table = [["Item", "Monthly demand", "Std dev"], ["A", 1, 1]]
    host.read = lambda name: Block(table, "Items") if name == "items_table" else read(name)
    outcome = actions.run("plan_items", host)
    assert not outcome.ok
    assert '"Std dev (per month)"' in outcome.message
    assert "--" not in outcome.message
    assert not host.written


@pytest.mark.parametrize(("place", "value"), [(("Items", 4, 2), 6000), (("Plan", 4, 5), "no")])
def test_the_plan_sheet_says_when_it_is_out_of_date(host, place, value):
    flag = host.read("plan_flag")
    engine = Engine(FORMAT_1)
    assert not engine.value(flag.sheet, flag.top, flag.left)
    engine.set(*place, value)
    assert engine.value(flag.sheet, flag.top, flag.left).startswith("Out of date")


def test_in_the_function_a_bad_row_spoils_only_itself():
    inputs = [[name, value] for name, value in EXAMPLE.items() if name != "demand"]
    demands = [700, "lots", -1, CellError.DIV0]
    rows = QRLA_PLAN([["item", "demand"], *([f"A{i}", d] for i, d in enumerate(demands))], inputs)
    quantities = column(rows, "Order quantity")
    assert round(quantities[0], 2) == 115.59
    assert quantities[1:] == [CellError.VALUE, CellError.NUM, CellError.DIV0]
    assert len({len(row) for row in rows}) == 1
    assert not any(cell in ("", None) for row in rows for cell in row)
    assert "demand → demand" in rows[2][-1]


@pytest.mark.parametrize(
    ("table", "inputs", "error", "cause"),
    [
        (example.ITEMS, None, CellError.VALUE, "Holding rate"),
        (example.ITEMS, [["holding rte", 0.2]], CellError.VALUE, "did you mean holding_rate"),
        (example.ITEMS, [["holding rate", CellError.REF]], CellError.REF, "inputs"),
        (example.ITEMS, 0.25, CellError.VALUE, "two columns"),
        (CellError.NAME, None, CellError.NAME, "table"),
        (None, None, CellError.VALUE, "no header"),
    ],
)
def test_the_function_shows_the_cause_beside_its_error(table, inputs, error, cause):
    ((shown, message),) = QRLA_PLAN(table, inputs)
    assert shown is error
    assert cause in message
