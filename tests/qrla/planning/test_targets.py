"""Classes, the table of fill rates, and a plan beside its alternatives."""

from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import qrla
from qrla.model.allocation import Goal
from qrla.planning.classes import classify, make_table
from qrla.planning.frontier import study
from qrla.planning.items import Items, Key
from qrla.planning.targets import from_table, spread, target_totals
from xl.write.sheet import Book
from xl.write.targets import write_targets

NAN = np.nan
# By value the shares are 50, 30, 10, 5, 3 and 2%, and the last item does not sell.
LIST = {
    "demand": np.array([3650, 7300, 365, 3650, 365, 730, 0.0]),
    "sigma": np.array([35, 141, 7, 200, 1, 14, 0.0]),
    "unit_cost": np.array([50, 15, 100, 5, 30, 10, 1.0]),
}
COSTS = {
    "holding_cost": LIST["unit_cost"] / 4,
    "setup_cost": np.full(7, 20.0),
    "lead_time": np.full(7, 28.0),
}
INPUTS = {"demand": LIST["demand"], "sigma": LIST["sigma"], **COSTS}
TEXTS = {
    "category": ["Pumps", "pumps ", "Seals", "Seals", "", "Pumps", ""],
    "supplier": ["007", "8", "7", "8", "8", "8", ""],
}


def items(**more):
    keys = [Key(code) for code in "PQRSTUV"]
    return Items(keys, LIST | COSTS | more, TEXTS, classes=classify(LIST | COSTS))


def table(*rows):
    return make_table((f"row {n}", row) for n, row in enumerate(rows, 2))


def test_classes():
    assert classify(LIST | COSTS) == {"abc_class": [*"AABBCC", ""], "xyz_class": [*"XZYZXY", ""]}


def test_the_largest_item_is_always_a_and_equal_items_share_a_class():
    values = {"demand": np.array([1.0, 1000, 1, NAN]), "sigma": np.ones(4)}
    assert classify(values | {"holding_cost": np.ones(4)})["abc_class"] == ["C", "A", "C", ""]
    assert set(
        classify(LIST | COSTS | {"demand": np.ones(7), "unit_cost": np.ones(7)})["abc_class"]
    ) == {"A"}


def test_the_row_with_the_most_conditions_wins_and_an_item_with_none_keeps_its_own():
    rows = table(
        {"class": "a", "fill_rate": 98},
        {"category": "PUMPS", "fill_rate": 0.97},
        {"class": "AZ", "fill_rate": 0.9},
        {"category": "Seals", "supplier": "007", "fill_rate": 0.85},
        {"category": "Valves", "fill_rate": 0.99},
    )
    own = items(fill_rate=np.array([0.6, NAN, NAN, 0.7, NAN, NAN, NAN]))
    found, notes = from_table(replace(own, rates=rows), LIST["demand"])
    np.testing.assert_array_equal(found["fill_rate"][:6], [98, 0.9, 0.85, 0.7, NAN, 0.97])
    assert qrla.solve(**INPUTS, fill_rate=found["fill_rate"], on_error="status").errors.keys() == {
        4
    }
    assert notes == [
        "The table sets the fill rate of 4 items.",
        "No item fits these rows: Valves (row 6).",
    ]


def test_a_table_may_give_a_goal_its_floors_but_not_compete_with_it():
    def with_row(**rate):
        rates = table({"class": "A", **rate})
        return from_table(replace(items(), goal=goal, rates=rates), LIST["demand"])

    goal = Goal(0.9)
    found, _ = with_row(min_fill_rate=0.99)
    rates = spread(items(**found), INPUTS, goal).inputs["fill_rate"]
    assert rates[:3] == pytest.approx([0.99, 0.99, 0.8])
    with pytest.raises(qrla.InputError, match="both set the targets"):
        with_row(fill_rate=0.99)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([{"class": "D", "fill_rate": 0.9}], 'in row 2, the class is "D"'),
        ([{"class": "A"}], "in row 2, fill_rate is missing"),
        ([{"class": "A", "fill_rate": 1}], "no finite stock"),
        ([{"class": "A", "min_fill_rate": 0.1}], "Did you mean 0.9"),
        ([{"klass": "A", "fill_rate": 0.9}], "did you mean class"),
        (
            [{"class": "A", "fill_rate": 0.9}, {"class": "a", "fill_rate": 0.8}],
            "in row 3.* in row 2",
        ),
    ],
)
def test_a_bad_row_is_named(rows, words):
    with pytest.raises(qrla.InputError, match=words):
        table(*rows)


def studied(goal, rates=None, **today):
    inputs = spread(items(), INPUTS, goal).inputs if goal else INPUTS | {"fill_rate": rates}
    results = qrla.solve(**inputs).as_dict()
    del results["status"]
    return study(items(), inputs, results | today, goal), inputs, results


def standing(policy):
    """Fill rates by units and by value, stock value and cost."""
    rates, demand, cost = policy.guaranteed_fill_rate, LIST["demand"], LIST["unit_cost"]
    by = [np.average(rates, weights=weights) for weights in (demand, demand * cost)]
    return pytest.approx([*by, policy.average_stock @ cost, policy.annual_cost.sum()])


def test_a_goals_plan_stands_beside_one_target_for_all():
    found, inputs, results = studied(Goal(0.95))
    plan, uniform = qrla.solve(**inputs), qrla.solve(**INPUTS, fill_rate=0.95)
    assert list(found.standings) == ["plan", "uniform"]
    assert list(found.standings["plan"][:4]) == standing(plan)
    assert list(found.standings["uniform"][:4]) == standing(uniform)
    totals = target_totals(items(), inputs, results, Goal(0.95))
    on_floor = np.isclose(plan.guaranteed_fill_rate, 0.8).sum()
    assert totals["on_floor"] == found.standings["plan"].on_floor == on_floor
    assert totals["fill_rate_by_value"] == pytest.approx(found.standings["plan"].by_value)

    change = dict(
        zip(
            "PQRSTUV", (plan.average_stock - uniform.average_stock) * LIST["unit_cost"], strict=True
        )
    )
    assert [move.name for move in found.less] == sorted(
        (c for c in change if change[c] < -1), key=change.get
    )
    assert {move.name for move in found.more} == {c for c in change if change[c] > 1}
    assert found.by_class[0].change == pytest.approx(change["P"] + change["Q"])


def test_the_optimums_curve_spans_the_plan_and_lies_under_that_of_one_target():
    found, _, _ = studied(Goal(0.95))
    (rates, stock), uniform = (
        np.transpose(found.curves["optimum"]),
        np.transpose(found.curves["uniform"]),
    )
    assert rates[0] < 0.9 < 0.99 <= rates[-1]
    assert (np.diff(stock) > 0).all()
    assert (stock <= np.interp(rates, *uniform))[rates > 0.9].all()
    assert np.interp(0.95, rates, stock) == pytest.approx(found.standings["plan"].stock, rel=0.05)


def test_own_targets_stand_beside_the_optimum_of_the_same_overall_fill_rate():
    found, _, _ = studied(Goal(weigh_by="value"), np.array([0.98, 0.98, 0.95, 0.95, 0.7, 0.9, 0.9]))
    plan, optimum = found.standings["plan"], found.standings["optimum"]
    assert optimum.by_value == pytest.approx(plan.by_value)
    assert optimum.cost < plan.cost
    assert found.moved == ("plan", "optimum")


def test_with_a_policy_today_stock_moves_from_that(tmp_path):
    q, r = np.array([100, 300, 20, 200, 30, NAN, NAN]), np.array([400, 900, 30, 500, 40, NAN, NAN])
    today = qrla.evaluate(q, r, on_error="status", **INPUTS)
    current = {"current_order_quantity": q, "current_reorder_point": r}
    found, _, results = studied(Goal(0.95), **current, current_fill_rate=today.guaranteed_fill_rate)
    stock = np.where(np.isnan(q), results["average_stock"], today.average_stock) @ LIST["unit_cost"]
    assert (found.moved, found.not_compared) == (("today", "plan"), 1)
    assert found.standings["today"].stock == pytest.approx(stock)

    write_targets(book := Book(), found)
    book.save(tmp_path / "report.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "report.xlsx")["Targets"]
    shown = {row[0]: row[1:6] for row in sheet.iter_rows(values_only=True)}
    assert shown["Today"][2] == pytest.approx(stock)
    assert shown["This plan"][0] == pytest.approx(0.95)
    assert shown[found.less[0].name][2] == pytest.approx(found.less[0].change)
    drawn = {series.tx.v: series for series in sheet._charts[0].series}
    assert drawn.keys() == {"One target for all", "The optimum", "This plan", "Today"}
    assert sheet[
        drawn["Today"].yVal.numRef.f.split("!")[1].replace("$", "")
    ].value == pytest.approx(stock)
