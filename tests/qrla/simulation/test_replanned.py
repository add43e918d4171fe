"""The backtest that re-plans as it goes."""

import numpy as np
import pytest
from pytest import approx

import qrla
from qrla.demand.sales import Sales
from qrla.simulation.replay import Reordering, replay_plans
from qrla.simulation.rolling import Plans, Reviews

COSTS = dict(holding_cost=2, setup_cost=5, fill_rate=0.95, lead_time=365 / 12)


def seasonal(items=12, months=36, seed=3):
    season = 1 + 0.6 * np.cos(2 * np.pi * np.arange(months) / 12)
    return np.random.default_rng(seed).gamma(12, 100 * season / 12, (items, months)).round()


def day_by_day(weeks, plans, lead_time, review, start):
    """One item, from the first plan on: units short, mean stock and orders from week 12 on."""
    made_at, q, r = plans
    net, due, short, held, orders = r[0] + start * q[0], {}, 0.0, 0.0, 0
    for day in range(7 * made_at[0], 7 * len(weeks)):
        plan, sold, scored = (7 * made_at <= day).sum() - 1, weeks[day // 7] / 7, day >= 84
        if (day - 7 * made_at[0]) % review == 0:
            position, order = net + sum(due.values()), 0.0
            while q[plan] and position + order <= r[plan]:
                order += q[plan]
            due[day + lead_time] = order if q[plan] else max(r[plan] - position, 0)
            orders += scored and due[day + lead_time] > 1e-9
        net += due.pop(day, 0)
        taken = min(max(net, 0), sold)
        if scored:
            short += sold - taken
            held += (max(net, 0) - taken / 2) * (taken / sold if sold else 1)
        net -= sold
    days = 7 * len(weeks) - 84
    return short, held / days, orders * 365 / days


@pytest.mark.parametrize("seed", range(6))
def test_the_replay_agrees_with_a_simulation_day_by_day(seed):
    rng = np.random.default_rng(seed)
    units, made_at = rng.gamma(1, 30, (6, 24)) * (rng.random((6, 24)) < 0.8), np.arange(8, 24, 3)
    q, r = rng.uniform(10, 90, (6, 6)), rng.uniform(10, 160, (6, 6))
    q[:, 0] = 0  # any amount
    L, T = rng.integers(0, 40, 6), rng.choice([1, 3, 7, 10, 14], 6)
    times, start = Reordering(q[0], r[0], L * 1.0, T * 1.0), np.array([0.3])
    found = replay_plans(Sales(units, 7), Plans(made_at, q, r), times, 12, start)
    expected = [
        day_by_day(units[i], (made_at, q[:, i], r[:, i]), L[i], T[i], 0.3) for i in range(6)
    ]
    got = np.array([found.asked - found.served, found.mean_stock, found.orders]).T
    assert got == approx(np.array(expected), abs=1e-6)


def test_the_shortages_that_calibration_sees_are_the_replays():
    rng = np.random.default_rng(0)
    sales, L, T = Sales(rng.gamma(1, 30, (5, 24)), 7), np.full(5, 14.0), np.full(5, 7.0)
    plans, starts = Plans(np.arange(10, 24), *rng.uniform(20, 90, (2, 14, 5))), np.array([0.2, 0.7])
    found = replay_plans(sales, plans, Reordering(L, L, L, T), 12, starts)
    short = Reviews(sales, L, T, 10).short(plans, starts).sum(axis=0)
    assert short == approx(found.asked - found.served)


@pytest.mark.parametrize("forecast", [True, False])
def test_no_plan_sees_ahead(forecast):
    units = seasonal()
    other = units.copy()
    other[:, 28:] = other[::-1, 28:] * 5
    other[0, 28] = -400  # a return, which cancels earlier sales
    one, two = (
        qrla.backtest(u, "month", forecast=forecast, replan_every=30, **COSTS).ways
        for u in (units, other)
    )
    for a, b in zip(one, two, strict=True):
        seen = a.score.plans.made_at <= 28
        for ours, theirs in zip(a.score.plans[1:], b.score.plans[1:], strict=True):
            np.testing.assert_array_equal(ours[seen], theirs[seen])
            assert (ours[~seen] != theirs[~seen]).any()


def test_each_plan_is_the_one_that_the_history_until_then_gives():
    units = seasonal()
    plans = (
        qrla.backtest(units, "month", forecast=True, replan_every=91, **COSTS).ways[0].score.plans
    )
    assert plans.made_at.tolist() == [18, 21, 24, 27, 30, 33]
    for month, q, r in zip(*plans, strict=True):
        plan = qrla.plan(units[:, :month], "month", forecast=True, **COSTS).columns
        assert (q, r) == (approx(plan["order_quantity"]), approx(plan["reorder_point"]))


def test_a_forecast_delivers_the_target_on_a_season_with_less_stock():
    found = qrla.backtest(seasonal(60, 48), "month", forecast=True, **COSTS)
    ours, rule = found.totals["qrla"], found.matched
    assert ours["delivered_fill_rate"] == approx(0.95, abs=0.012)
    assert rule.fill_rate == approx(ours["delivered_fill_rate"], abs=0.001)
    saving = 1 - ours["annual_cost"] / rule.annual_cost.sum()
    assert saving > 0.2
    assert (
        f"{saving:.0%} less than the textbook rule tuned in hindsight to the same" in found.headline
    )


def test_the_headline_of_one_fixed_plan_compares_costs_too():
    found = qrla.backtest(seasonal(), "month", **COSTS)
    assert found.matched.fill_rate == approx(found.ways[0].score.fill_rate, abs=0.001)
    assert f"({found.matched.annual_cost.sum():,.0f})" in found.headline


def test_an_item_launched_during_the_replay_is_planned_from_then_on():
    units = seasonal()
    units[0, :26] = 0
    found = qrla.backtest(units, "month", forecast=True, **COSTS)
    points = found.ways[0].score.plans.reorder_point[:, 0]
    assert found.left_out == {}
    assert (points > 0).tolist() == [False] * 9 + [True] * 9


@pytest.mark.parametrize("forecast", [True, False])
def test_labels_are_carried_and_discontinued_items_left_out(forecast):
    more = dict(supplier=["A", "B", "C"], discontinued=[0, 1, 0], shelf_life=10)
    found = qrla.backtest(seasonal(3), "month", forecast=forecast, **COSTS | more)
    table = found.columns
    assert dict(zip(table["item"], table["supplier"], strict=True)) == {
        "0": "A",
        "1": "B",
        "2": "C",
    }
    assert found.left_out == {1: "it is discontinued"}
    assert np.nanmax(table["order_quantity"]) < 60  # ten days at the peak


@pytest.mark.parametrize("days", [0, -7, np.nan, np.inf])
def test_the_days_between_plans_must_be_above_zero(days):
    with pytest.raises(qrla.InputError, match="number of days above 0"):
        qrla.backtest(seasonal(), "month", replan_every=days, **COSTS)
