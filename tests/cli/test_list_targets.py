"""One target or one budget for the whole list, from the command, a button, a formula and Python."""

import csv

import numpy as np
import pytest

import qrla
from tests.reference import PLAIN_ITEM, ROOT
from xl import actions
from xl.cli import main
from xl.functions import FUNCTIONS
from xl.template.build import template_bytes
from xl.template.saved import SavedWorkbook

HEADER = ["item", "demand", "sigma", "unit_cost", "holding_rate", "setup_cost", "lead_time"]
ROWS = [
    ["A", 9000, 150, 2, 0.25, 10, 28],
    ["B", 500, 20, 90, 0.25, 10, 28],
    ["C", 60, 3, 5, 0.25, 10, 28],
]
LIST = dict(zip(HEADER, map(list, zip(*ROWS, strict=True)), strict=True))


@pytest.fixture
def plan(tmp_path, capsys):
    def plan(*flags):
        (tmp_path / "items.csv").write_text(
            "\n".join(",".join(map(str, r)) for r in [HEADER, *ROWS])
        )
        status = main(["plan", str(tmp_path / "items.csv"), *flags, "-o", "-"])
        out, said = capsys.readouterr()
        return status, list(csv.DictReader(out.splitlines())), said

    return plan


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


def test_every_way_in_meets_the_overall_target_by_value(plan):
    status, rows, said = plan("--set", "overall_fill_rate=97%", "--set", "weigh_by=Value")
    worth = np.multiply(LIST["demand"], LIST["unit_cost"])
    assert status == 0 and "Fill rate, by value" in said and "lowest fill rate" in said
    assert np.average(column(rows, "guaranteed_fill_rate"), weights=worth) == pytest.approx(
        0.97, abs=1e-5
    )
    points = column(rows, "reorder_point")

    called = qrla.plan(**LIST, overall_fill_rate=97, weigh_by="value")
    assert called.columns["reorder_point"] == pytest.approx(points)
    settings = [["Overall fill rate", 0.97], ["Weigh by", "value"]]
    assert [
        row[2] for row in FUNCTIONS["QRLA_PLAN"]([HEADER, *ROWS], settings)[1:]
    ] == pytest.approx(points)
    host = SavedWorkbook(template_bytes(False))
    assert actions.run("clear_example", host).ok
    host.write("items_table", [HEADER, *ROWS])
    host.write("items_settings", settings)
    assert actions.run("plan_items", host).ok
    header, *rows = host.read("plan_table").rows
    shown = {row[0]: row[header.index("Reorder point")] for row in rows}
    assert [shown[code] for code in "ABC"] == pytest.approx(points, abs=0.05)


def test_a_budget_is_spent_and_not_exceeded(plan):
    _, rows, _ = plan("--set", "stock_budget=6000")
    assert 5990 < column(rows, "stock_value").sum() <= 6000


@pytest.mark.parametrize(
    ("flag", "message"),
    [("stock_budget=10", "stock_budget is 10"), ("weigh_by=weight", "give units or value")],
)
def test_what_cannot_be_met_or_read_stops_the_run(plan, flag, message):
    status, rows, said = plan("--set", flag)
    assert (status, rows) == (2, []) and message in said


def test_a_table_sets_the_targets_by_class():
    # By value, B is 71% of the list and A the next 28%, so both start within the first 80%.
    table = [{"class": "A", "fill_rate": 0.99}, {"class": "C", "fill_rate": 0.9}]
    columns = qrla.plan(**LIST, fill_rates=table).columns
    assert columns["abc_class"] == ["A", "A", "C"]
    assert columns["target_fill_rate"].tolist() == [0.99, 0.99, 0.9]


def test_a_saving_counts_the_price_of_shortages():
    # Today's q = 200 and r = mean leave √200/2 short a cycle, five times a year, at 3 each.
    item = PLAIN_ITEM | {"fill_rate": None, "shortage_cost": 3}
    columns = qrla.plan(
        **item, current_order_quantity=200, current_reorder_point=14000 / 365
    ).columns
    planned = columns["annual_cost"] + columns["annual_shortage_cost"]
    assert columns["saving"] == pytest.approx(400 + 200**0.5 / 2 * 5 * 3 - planned)


def test_a_format_1_plan_never_grows_over_the_planners_own_columns():
    host = SavedWorkbook(ROOT / "tests/data/format-1.xlsm")
    width = len(host.read("plan_table").rows[0])
    host.write("items_table", [[*HEADER, "Supplier", "Fill rate"], [*ROWS[0], "Acme", 0.9]])
    assert actions.run("plan_items", host).ok
    assert len(host.read("plan_table").rows[0]) == width


def test_a_narrowed_sigma_does_not_overstate_the_guarantee():
    sales = np.random.default_rng(0).normal(100, 30, (40, 100)).clip(0)
    plan = qrla.plan(sales, "week", holding_cost=10, setup_cost=1, lead_time=14, shortage_cost=20)
    c = plan.columns
    assert (c["sigma"] < c["plain_sigma"]).all()
    spread, safety = c["plain_sigma"] * 3**0.5, c["reorder_point"] - 3 * sales.mean(axis=1)
    short = (np.hypot(spread, safety) - safety) / 2  # (4.1), over two weeks and a review
    assert c["guaranteed_fill_rate"] == pytest.approx(1 - short / c["order_quantity"])


@pytest.mark.parametrize("goal", [{"stock_budget": 12000}, {"overall_fill_rate": 0.95}])
def test_only_a_budget_is_told_of_the_stock_that_offers_add(goal):
    plan = qrla.plan(**LIST, **goal, offers=[{"item": "A", "moq": 8000, "unit_cost": 1.5}])
    assert any("stock budget" in note for note in plan.notes) == ("stock_budget" in goal)


def test_a_budget_that_only_the_offers_break_says_so():
    with pytest.raises(qrla.InputError, match="with the cheapest offers, stock_budget is 6,000"):
        qrla.plan(**LIST, stock_budget=6000, offers=[{"item": "A", "moq": 4000, "unit_cost": 1.5}])
