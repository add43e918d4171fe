"""Which items a backtest replays, and how its rows add up to its totals."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import qrla

COSTS = dict(holding_cost=2, setup_cost=30, fill_rate=0.95, lead_time=14, moq=80, max_quantity=80)
NAN = np.nan
TEN, TWENTY, NEW = [10] * 60, [20] * 60, [0] * 40 + [10] * 20


def backtest(*sales, **columns):
    return qrla.backtest(sales, "day", **COSTS | columns)


def rows(columns, *names):
    return list(zip(*(columns[name] for name in names), strict=True))


def said(found, words):
    return any(words in note for note in found.notes)


def test_each_item_has_its_rows_or_its_reason_in_the_lists_order():
    found = backtest(NEW, TEN, TEN, TWENTY, item=list("ABCD"), holding_cost=[2, 2, -1, 2])
    ways = ["qrla", "uncalibrated", "textbook"]
    table = rows(found.columns, "item", "policy", "status")
    assert [(item, way, status.split(":")[0]) for item, way, status in table] == [
        ("A", "", "left out"),
        *(("B", way, "ok") for way in ways),
        ("C", "", "error"),
        *(("D", way, "ok") for way in ways),
    ]
    assert (list(found.left_out), list(found.errors)) == ([0], [2])
    assert "index 2: holding_cost is -1" in table[4][2]
    assert np.isnan(found.columns["annual_cost"][[0, 4]]).all()
    assert said(found, "They had 20.0% of the later sales")
    assert found.scope.startswith("2 items planned on 40 days up to day 40, and replayed on the 20")


def test_the_totals_weigh_the_items_by_their_sales():
    # At r = 135, the first item is 10 short of every 80. The second never is, and holds 50.
    found = backtest(
        TEN, TWENTY, fill_rate=[0.9, 0.96], current_order_quantity=80,
        current_reorder_point=[135, 300],
    )  # fmt: skip
    table = found.table(with_totals=True)
    today = np.array(table["policy"]) == "current"
    assert np.array(table["item"])[today].tolist() == ["", "0", "1"]
    held = found.columns["mean_stock"][3]
    assert held == pytest.approx(70**2 / 2 / 80)
    expected = {
        "delivered_fill_rate": [(0.875 + 2) / 3, 0.875, 1],
        "fill_rate": [0.94, 0.9, 0.96],
        "on_target": [0.5, NAN, NAN],
        "mean_stock": [held + 50, held, 50],
        "orders": np.array([3, 1, 2]) * 3650 / 80,
        "annual_cost": 2 * np.array([held + 50, held, 50]) + np.array([3, 1, 2]) * 30 * 3650 / 80,
        "order_quantity": [NAN, 80, 80],
        "reorder_point": [NAN, 135, 300],
    }
    for name, values in expected.items():
        assert_allclose(table[name][today], values, err_msg=name)


def test_todays_policy_for_some_items_is_set_beside_qrlas_for_the_same():
    found = backtest(NEW, TEN, TWENTY, current_order_quantity=[80, 0, 40], current_reorder_point=9)
    orders = [(label, totals["orders"] * 80 / 3650) for label, totals in found.summary()]
    assert orders[0] == ("qrla", pytest.approx(3))
    assert orders[-2:] == [
        ("Today's policy, 1 item", pytest.approx(4)),
        ("qrla on the same items", pytest.approx(2)),
    ]
    assert rows(found.columns, "item", "policy")[-1] == ("2", "current")
    assert said(found, "not replayed for 1 item:")
    assert "current" not in backtest(TEN, current_order_quantity=0, current_reorder_point=9).totals


def test_the_curve_at_the_lists_own_target_is_the_backtest_itself():
    found = backtest(np.random.default_rng(0).poisson(np.linspace(20, 60, 60)), fill_rate=0.98)
    assert len({totals["annual_cost"] for totals in found.totals.values()}) == 3
    for name, totals in found.totals.items():
        curve = found.curve(name)
        assert [score.overall_target for score in curve.values()] == pytest.approx(list(curve))
        assert curve[0.98].fill_rate == totals["delivered_fill_rate"]
    ours, theirs = (found.totals[name]["delivered_fill_rate"] for name in ("qrla", "textbook"))
    assert f"98.0%, qrla delivered {ours:.1%} and the textbook rule {theirs:.1%}" in found.verdict


def test_without_calibration_there_is_no_calibrated_policy():
    assert list(backtest(TEN, calibrate=False).totals) == ["uncalibrated", "textbook"]


def test_the_stock_chart_is_of_the_item_whose_sales_cost_most_to_hold():
    found = backtest(NEW, TWENTY, TEN, item=list("ABC"), holding_cost=[9, 2, 5])
    key, corners = found.stock(found.ways[0])
    days, stock = np.transpose(corners)
    assert (key.code, days[0], days[-1]) == ("C", 0, 20)
    # It falls by 10 a day, and rises only by a delivery.
    assert set(zip(np.diff(days), np.diff(stock).round(6), strict=True)) == {(1, -10), (0, 80)}


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"lead_time_sd": 0.5}, "every delivery is on time"),
        ({"review_period": 0.5}, "once a day at most"),
        ({"expedite_cost": 0.5, "expedite_exponent": 1}, "pays for them"),
        ({"delta": 0.001, "gamma": 0.1}, "pays for them"),
    ],
)
def test_a_caveat_is_given_only_where_it_applies(columns, words):
    assert said(backtest(TEN, **columns), words)
    assert not said(backtest(TEN, lead_time_sd=0, expedite_cost=0, delta=0), words)


@pytest.mark.parametrize(
    ("sales", "columns", "message"),
    [
        ([10] * 4, {}, "has only 4 days"),
        (NEW, {}, "none sold both before and after day 41"),
        (NEW[::-1], {}, "none sold both before and after day 41"),
        ([10] * 5, {"setup_cost": -1}, "no item can be replayed: index 0: setup_cost is -1"),
    ],
)
def test_nothing_to_replay(sales, columns, message):
    with pytest.raises(qrla.InputError, match=message):
        backtest(sales, **columns)
