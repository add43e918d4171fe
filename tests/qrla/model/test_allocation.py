"""One target or budget for a list: against a general optimiser, brute force and the dual bound."""

import csv
import itertools
import re

import numpy as np
import pytest
from scipy.optimize import minimize

import qrla
from qrla.model.allocation import Goal, allocate, with_fill_rates
from tests.random_items import annual_cost, plausible_items, shortfall
from tests.reference import real_data


def planned(items, **goal):
    found = allocate(items, Goal(**goal))
    return qrla.solve(**with_fill_rates(items, found.fill_rate), on_error="status"), found


def overall(items, policy, weight=1):
    return np.average(policy.guaranteed_fill_rate, weights=items["demand"] * weight)


def listed(count, seed, *, packs):
    items = plausible_items(count, seed)
    random = np.random.default_rng(seed + 1)
    items["unit_cost"] = items["holding_cost"] * random.uniform(2, 8, count)
    items["min_fill_rate"] = random.choice([np.nan, 0.6, 90], count)
    items["order_up_to"] = (items["review_period"] > 15) * 1.0
    return items if packs else items | {"pack": np.full(count, np.nan)}


def floor_of(items):
    given = np.nan_to_num(items.get("min_fill_rate", 0.8), nan=0.8)
    return np.where(given > 1, given / 100, given)


def small(seed, count):
    """Items of like size, so that each one matters."""
    random = np.random.default_rng(seed)
    demand = random.uniform(100, 2000, count)
    return {
        "demand": demand,
        "sigma": demand / 52 * random.uniform(0.5, 3, count),
        "holding_cost": random.uniform(1, 20, count),
        "setup_cost": random.uniform(5, 60, count),
        "lead_time": random.uniform(14, 60, count),
    }


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("weigh_by", ["units", "value"])
def test_a_general_optimiser_finds_the_same_plan(seed, weigh_by):
    items = small(seed, 4) | {
        "expedite_cost": np.array([200, np.nan, 50, np.nan]),
        "expedite_exponent": np.full(4, 1.5),
        "delta": np.array([0.01, 0.004, np.nan, np.nan]),
        "gamma": np.full(4, 0.1),
        "review_period": np.array([0, 7, 7, 0.0]),
        "lead_time_sd": np.array([0, 0, 3, 0.0]),
        "moq": np.array([1, 1, 1, 150.0]),
        "min_fill_rate": np.array([0.8, 0.93, 0.6, 0.8]),
    }
    weight = items["demand"] * (items["holding_cost"] if weigh_by == "value" else 1)

    def decisions(x):
        q, days, setup = np.exp(x[:12].reshape(3, 4))
        return q, x[12:] * items["sigma"], days, setup

    def slack(x):
        e = shortfall(items, *decisions(x)[:3])
        return 20 * np.append(1 - items["min_fill_rate"] - e, 0.04 - np.average(e, weights=weight))

    high = np.log([np.full(4, 1e4), items["lead_time"], items["setup_cost"]]).ravel()
    free = np.concatenate([np.ones(4), items["expedite_cost"], items["delta"]]) > 0
    low = np.where(free, np.log(np.concatenate([items["moq"], np.full(8, 0.01)])), high)
    found = minimize(
        lambda x: np.log(annual_cost(items, *decisions(x)).sum()),
        [*np.log(np.full(4, 200)), *high[4:], *np.full(4, 3)],
        method="SLSQP",
        bounds=[*zip(low, high, strict=True), *[(0, 99)] * 4],
        constraints={"type": "ineq", "fun": slack},
        options={"ftol": 1e-13, "maxiter": 500},
    )
    policy, _ = planned(items, overall_fill_rate=96, weigh_by=weigh_by)
    assert policy.annual_cost.sum() == pytest.approx(np.exp(found.fun), rel=1e-6)
    assert policy.order_quantity == pytest.approx(decisions(found.x)[0], rel=5e-3)


@pytest.mark.parametrize("packs", [False, True])
@pytest.mark.parametrize(("target", "weigh_by"), [(0.95, "units"), (0.995, "value")])
def test_the_plan_keeps_target_and_floors_and_is_on_the_dual_bound(target, weigh_by, packs):
    items = listed(300, 9, packs=packs)
    policy, found = planned(items, overall_fill_rate=target, weigh_by=weigh_by)
    weight = items["unit_cost"] if weigh_by == "value" else 1
    assert target <= overall(items, policy, weight) < target + 1e-5
    assert (policy.guaranteed_fill_rate >= floor_of(items) - 1e-12).all()
    # The bound, from a grid of plain solves: it needs no shortage cost of the solver's.
    rates = 1 - np.geomspace(1, 1e-5, 600)[:, None] * (1 - floor_of(items))
    grid = qrla.solve(**with_fill_rates(items, rates))
    price = found.price * weight * items["demand"]
    least = (grid.annual_cost + price * (target - grid.guaranteed_fill_rate)).min(axis=0)
    assert policy.annual_cost.sum() < least.sum() * 1.0001


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("whole_units", [0, 1])
def test_with_large_packs_no_mix_of_fill_rates_is_cheaper(seed, whole_units):
    items = small(seed, 3)
    packs = np.ceil(items["demand"] * np.random.default_rng(seed).uniform(0.05, 0.3, 3))
    items |= {"pack": packs, "whole_units": np.full(3, whole_units)}
    grid = qrla.solve(**items, fill_rate=1 - np.geomspace(0.2, 1e-3, 120)[:, None])
    costs, served = (
        sum(np.ix_(*values.T))
        for values in (grid.annual_cost, grid.guaranteed_fill_rate * items["demand"])
    )
    policy, _ = planned(items, overall_fill_rate=0.95)
    assert overall(items, policy) >= 0.95
    assert policy.annual_cost.sum() <= costs[served >= 0.95 * items["demand"].sum()].min() * 1.002


def test_of_equal_items_with_packs_only_as_many_step_up_as_are_needed():
    one = dict(demand=1000, sigma=5, holding_cost=5, setup_cost=5, lead_time=28, whole_units=1)
    items = {name: np.full(9000, x, float) for name, x in one.items()}
    policy, _ = planned(items, overall_fill_rate=0.97)
    assert 0.97 <= overall(items, policy) < 0.97 + 1e-6
    assert np.ptp(policy.reorder_point) <= 1


def test_a_long_list_is_planned_as_its_parts_are():
    items = listed(200, 10, packs=False)
    long = {name: np.tile(x, 101) for name, x in items.items()}
    short, whole = (planned(x, overall_fill_rate=0.97)[0].reorder_point for x in (items, long))
    np.testing.assert_allclose(whole, np.tile(short, 101), rtol=1e-6)


@pytest.mark.parametrize(("count", "packs"), [*itertools.product([1, 5, 300], [False, True])])
def test_a_budget_is_spent_but_never_exceeded_and_buys_the_fill_rate_of_the_curve(count, packs):
    items = listed(count, 11, packs=packs)
    for target in (0.97, 0.999):
        aimed, _ = planned(items, overall_fill_rate=target)
        budget = aimed.average_stock @ items["unit_cost"] * (1 + 1e-9)
        policy, _ = planned(items, stock_budget=budget)
        assert budget * 0.999 < policy.average_stock @ items["unit_cost"] <= budget
        assert 1 - overall(items, policy) == pytest.approx(1 - overall(items, aimed), rel=1e-3)


def test_a_budget_that_is_too_small_names_the_least_that_is_enough():
    items = listed(50, 12, packs=True)
    with pytest.raises(qrla.InputError, match="stock_budget is 1,000, and the least") as caught:
        planned(items, stock_budget=1000)
    least = float(re.search(r"met is ([\d,.]+),", str(caught.value))[1].replace(",", ""))
    floors = qrla.solve(**with_fill_rates(items, floor_of(items)))
    assert least == pytest.approx(floors.average_stock @ items["unit_cost"], abs=0.01)
    assert planned(items, stock_budget=least)[0].average_stock @ items["unit_cost"] <= least


def test_a_target_that_is_too_high_names_the_highest_that_can_be_met():
    with pytest.raises(qrla.InputError, match=r"the highest that can be met is 0\.99999999:"):
        planned(small(0, 3), overall_fill_rate=1 - 1e-11)
    assert overall(small(0, 3), planned(small(0, 3), overall_fill_rate=0.99999999)[0]) >= 0.99999999


@pytest.mark.parametrize("target", [0.7, 0.8])
def test_floors_that_meet_the_target_alone_are_the_plan(target):
    _, found = planned(small(1, 5), overall_fill_rate=target)
    assert (found.price, found.fill_rate.tolist()) == (0, [0.8] * 5)


def test_certain_demand_needs_no_safety_stock_whatever_the_goal():
    items = small(2, 3) | {"sigma": np.zeros(3), "unit_cost": np.ones(3)}
    for goal in ({"overall_fill_rate": 0.999}, {"stock_budget": 1e9}):
        assert planned(items, **goal)[0].safety_stock.tolist() == [0, 0, 0]


def test_idle_and_refused_items_take_no_part_and_own_targets_are_not_used():
    sound = small(3, 3)
    items = {name: np.append(x, x[:1].repeat(4)) for name, x in sound.items()}
    items["demand"][3], items["lead_time"][4] = 0, np.nan
    items["min_fill_rate"] = np.array([*[np.nan] * 5, 0.2, -1])
    items |= {"fill_rate": np.full(7, 0.999), "shortage_cost": np.full(7, 50.0)}
    policy, found = planned(items, overall_fill_rate=0.95)
    expected = planned(sound, overall_fill_rate=0.95)[0].reorder_point
    np.testing.assert_allclose(policy.reorder_point, [*expected, 0, np.nan, np.nan, np.nan])
    assert {item: error.field for item, error in found.errors.items()} == {
        5: "min_fill_rate",
        6: "min_fill_rate",
    }
    assert "Did you mean 0.8?" in str(found.errors[5])


@pytest.mark.parametrize("floor", [0, 0.5, 50])
def test_the_lowest_floor_is_one_half(floor):
    items = small(4, 2) | {"holding_cost": np.array([1, 1e4]), "min_fill_rate": np.full(2, floor)}
    assert planned(items, overall_fill_rate=0.6)[1].fill_rate[1] == pytest.approx(0.5)


def test_a_budget_needs_unit_costs():
    with pytest.raises(qrla.InputError, match="needs each item's unit_cost"):
        planned(small(5, 2), stock_budget=1e5)
    policy, found = planned(small(5, 2) | {"unit_cost": np.array([np.nan, 10])}, stock_budget=1e4)
    assert (list(found.errors), policy.average_stock[1]) == ([0], pytest.approx(1000))


@pytest.mark.parametrize(
    ("goal", "words"),
    [
        ({"overall_fill_rate": 1}, "no finite stock guarantees 100%, so give less, such as 0.99"),
        ({"overall_fill_rate": 0.05}, "Did you mean 0.95"),
        ({"overall_fill_rate": -1}, "cannot be negative"),
        ({"stock_budget": 0}, "above 0"),
        ({"stock_budget": 5, "overall_fill_rate": 0.9}, "both given"),
        ({"weigh_by": "weight"}, "give units or value"),
    ],
)
def test_a_goal_that_makes_no_sense_is_refused(goal, words):
    with pytest.raises(qrla.InputError, match=words):
        Goal(**goal)


@pytest.mark.parametrize(
    ("floor", "weigh_by", "cost"),
    [(0.8, "units", 223_159), (0.9, "units", 250_973), (0.8, "value", 300_592)],
)
def test_the_manufacturers_list_costs_what_a_search_over_3000_fill_rates_found(
    floor, weigh_by, cost
):
    with real_data("items_manufacturer.csv").open(newline="") as file:
        header, *rows = csv.reader(file)
    columns = zip(header[1:], np.array([row[1:] for row in rows], float).T, strict=True)
    items = dict(columns) | {"min_fill_rate": np.full(len(rows), floor)}
    policy, _ = planned(items, overall_fill_rate=0.95, weigh_by=weigh_by)
    assert policy.annual_cost.sum() == pytest.approx(cost, abs=1)
