"""Plans that rest on a forecast, and their schedules."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pytest import approx

import qrla
from qrla.demand.sales import History, Sales
from qrla.planning.estimates import estimate_items

COSTS = dict(holding_cost=2, setup_cost=2, fill_rate=0.97, lead_time=365 / 12)
DECEMBER = np.array([100.0] * 11 + [300])
NAN = np.nan


@pytest.fixture
def rng():
    return np.random.default_rng(7)


def planned(units, period="month", **columns):
    return qrla.plan(units, period, **{"forecast": True, **COSTS, **columns})


def said(plan, words):
    return any(words in note for note in plan.notes)


def estimated(units, unit="month", first_day=date(2021, 1, 1), forecast=True, **more):
    sales = Sales(units, {"day": 1, "week": 7, "month": 365 / 12}[unit])
    history = History(sales, unit, [f"#{n}" for n in range(sales.periods)], first_day=first_day)
    given = {name: np.full(sales.items, value * 1.0) for name, value in COSTS.items()}
    return estimate_items(replace(history, **more), given, calibrated=True, forecast=forecast)


def test_demand_is_that_of_the_lead_time_and_the_review_period():
    units = np.tile(DECEMBER, 4)
    demand = [planned([units[:end]]).columns["demand"][0] for end in (45, 46, 47, 48)]
    assert demand == approx([1200, 2400, 2400, 1200], rel=0.02)


def test_the_policy_is_the_models_and_the_guarantee_is_at_the_measured_error(rng):
    plan = planned(rng.gamma(4, 25, (40, 48)))
    c = plan.columns
    policy = qrla.solve(demand=c["demand"], sigma=c["sigma"], review_period=365 / 12, **COSTS)
    assert c["reorder_point"] == approx(policy.reorder_point)
    assert c["order_quantity"] == approx(policy.order_quantity)
    variance, s = c["forecast_sigma"] ** 2 * (2 * 365 / 12 / 7), c["safety_stock"]
    worst = 1 - (np.sqrt(variance + s**2) - s) / 2 / c["order_quantity"]
    assert c["guaranteed_fill_rate"] == approx(worst)
    assert (worst < 0.97).all()
    assert plan.totals["replayed_fill_rate"] == approx(0.97, abs=0.005)


def test_a_lead_time_that_is_chosen_is_calibrated_as_one_that_is_given(rng):
    units = rng.gamma(4, 25, (60, 120))
    lever = dict(expedite_cost=30, expedite_exponent=2, lead_time=120)
    chosen = planned(units, "week", **lever)
    lead_time = chosen.columns["best_lead_time"]
    assert (lead_time < 100).all()
    given = planned(units, "week", **lever | dict(lead_time=lead_time, min_lead_time=lead_time))
    assert chosen.projection.factor == approx(given.projection.factor, rel=0.25)


def test_a_factor_that_the_replay_cannot_see_stays_at_one(rng):
    plan = planned(rng.poisson(100, (5, 36)), setup_cost=5000)
    assert (plan.columns["safety_stock"] == 0).all()
    assert plan.columns["sigma"] == approx(plan.columns["forecast_sigma"])


def test_without_calibration_the_target_is_guaranteed(rng):
    plan = planned(rng.gamma(4, 25, (10, 48)), calibrate=False)
    assert plan.columns["guaranteed_fill_rate"] == approx(0.97)
    assert plan.columns["sigma"] == approx(plan.columns["forecast_sigma"])
    assert "replayed_fill_rate" not in plan.totals


def test_noise_seldom_changes_the_advice(rng):
    units = rng.gamma(4, 25, (30, 140))
    points = [planned(units[:, :t], "week").columns["reorder_point"] for t in range(120, 140)]
    steps = np.abs(np.diff(np.log(points), axis=0))
    assert (steps > 1e-9).mean() < 0.25
    assert steps.mean() < 0.01


def test_a_one_off_spike_buys_little_stock(rng):
    units = rng.poisson(20, (1, 120)).astype(float)
    before = planned(units, "week", setup_cost=20).columns["average_stock"]
    units[0, 100] = 2000
    plan = planned(units, "week", setup_cost=20)
    assert plan.columns["average_stock"] < 2 * before
    assert plan.columns["pattern"] == ["one-off spike in week 101"]
    assert said(plan, "That figure leaves out")


def test_too_short_a_history_falls_back_and_says_so(rng):
    units = rng.poisson(20, (3, 8))
    plan, plain = planned(units), planned(units, forecast=False)
    for name in ("demand", "sigma", "reorder_point", "order_quantity", "guaranteed_fill_rate"):
        assert plan.columns[name] == approx(plain.columns[name])
    assert said(plan, "too short to forecast")
    assert plan.columns["pattern"] == ["too little history to forecast"] * 3
    assert plan.schedule().forecast == approx(units.mean(axis=1, keepdims=True) * np.ones(12))


def test_an_item_with_too_short_a_record_falls_back_alone(rng):
    units = rng.poisson(20, (3, 30)).astype(float)
    units[0, :-3], units[1] = NAN, NAN
    plan = planned(units, demand=[NAN, 500, NAN], sigma=[NAN, 4, NAN])
    assert plan.columns["demand"][:2] == approx([12 * units[0, -3:].mean(), 500])
    assert plan.columns["sigma"][1] == approx(4)
    assert said(plan, "planned on its average: 1 item")


def test_a_plan_without_a_forecast_says_when_one_would_help(rng):
    for true, helps in ((np.tile(DECEMBER, 3), True), (50 + np.arange(36), True), (100, False)):
        plan = planned(rng.poisson(true, (5, 36)), forecast=False)
        assert said(plan, "A forecast would help") == helps
        assert "pattern" not in plan.columns


def test_an_expected_change_scales_that_item_alone(rng):
    units = rng.poisson(100, (4, 30))
    before, after = planned(units), planned(units, expected_change=[0.5, -1, NAN, 20])
    assert after.columns["demand"][:3] == approx(before.columns["demand"][:3] * [1.5, 0, 1])
    assert after.columns["reorder_point"][2] == approx(before.columns["reorder_point"][2])
    assert after.columns["sigma"][0] > before.columns["sigma"][0]
    assert after.columns["pattern"][0] == "steady; you expect +50%"
    assert "expected_change is 20, which is 2000%" in after.columns["status"][3]
    assert said(planned(units, expected_change=0.1, forecast=False), "was not used")


def test_the_planners_forecast_replaces_qrlas_where_it_is_given():
    units = [[100] * 24, [100] * 24, [100] * 24, [NAN] * 24, [0] * 24]
    own = np.array([[400, 200], [NAN, 0], [NAN, NAN], [50, 70], [30, 10]])
    found = estimated(units, own_forecast=own)
    assert found.errors == {}
    assert found.inputs["demand"] / 12 == approx([300, 50, 100, 60, 20])
    assert found.projection.units(3).T[:2] == approx(np.array([[400, 200, 100], [100, 0, 100]]))
    assert found.columns["pattern"][0] == "steady; your forecast for 2 months"
    assert "planned on your forecast" in found.columns["history_warning"][3]
    assert said(estimated(units, own_forecast=own, forecast=False), "was not used")


def test_a_new_item_with_the_planners_forecast_gets_safety_stock(rng):
    units = np.vstack([rng.poisson(100, (5, 24)), [NAN] * 24])
    own = np.vstack([np.full((5, 12), NAN), [100] * 12])
    sigma = estimated(units, own_forecast=own).projection.sigma
    assert sigma[-1] == approx(np.median(sigma[:-1]), rel=0.1)


@pytest.mark.parametrize("forecast", [True, False])
def test_months_out_of_stock_are_not_months_without_demand(forecast):
    out = np.array([[0] * 9 + [31, 30, 31]])
    found = estimated([[60] * 9 + [0] * 3], days_out_of_stock=out, forecast=forecast)
    assert found.inputs["demand"] == approx([720])


@pytest.mark.parametrize(
    ("units", "unit", "words"),
    [
        (np.tile(DECEMBER, 3) * (1 + np.arange(36) / 36), "month", "peaks in December; growing"),
        (np.tile([100] * 7 + [20] + [100] * 4, 3), "month", "dips in August"),
        (np.tile([100] * 27 + [400] * 2 + [100] * 23, 3), "week", "peaks in July"),
        (200 - 4 * np.arange(30), "month", "falling"),
        ([0] * 30 + [40] * 4, "month", "new"),
        ([40] * 30 + [0] * 6, "month", "has stopped selling"),
        (np.tile([0, 0, 5, 0, 0], 8), "week", "slow mover"),
        (np.tile([0, 0, 1, 0, 0, 0, 40, 0], 5), "week", "lumpy"),
        (np.tile([10, 40, 10, 10, 10, 10, 10], 9)[:-3], "day", "busiest on Saturdays"),
        ([0] * 30, "week", "no sales"),
        ([7, 9] * 15, "week", "steady"),
    ],
)
def test_an_item_says_what_was_found(units, unit, words):
    assert estimated([units], unit).columns["pattern"] == [words]


def test_the_schedule_starts_with_the_plan_and_rises_ahead_of_the_peak(rng):
    units = rng.poisson(np.tile(DECEMBER, (8, 3)))
    plan = planned(units, holding_cost=[2] * 7 + [-1], pack=6)
    schedule = plan.schedule()
    assert schedule.periods == [f"month {n}" for n in range(37, 49)]
    for name in ("reorder_point", "order_quantity"):
        assert getattr(schedule, name)[:, 0] == approx(plan.columns[name], nan_ok=True)
    assert schedule.forecast[:7] == approx(np.tile(DECEMBER, (7, 1)), rel=0.15)
    cover = [200] * 10 + [400] * 2  # this month and the next
    assert schedule.reorder_point[:7] == approx(np.tile(cover, (7, 1)), rel=0.15)
    assert (schedule.order_quantity[:7] % 6 == 0).all()
    assert schedule.columns["item"] == [str(item) for item in range(7) for _ in range(12)]
    assert plan.schedule(45).reorder_point[:7] == approx(schedule.reorder_point[:7, :2])


@pytest.mark.parametrize("seed", range(25))
def test_any_history_and_limits_give_a_sound_plan_and_schedule(seed):
    rng = np.random.default_rng(seed)
    shape = (8, rng.integers(2, 90))
    units = rng.poisson(rng.gamma(0.3, 30, (8, 1)) * rng.gamma(0.7, 1, shape)).astype(float)
    units[0, : rng.integers(shape[1] - 1)], units[1, rng.integers(2, shape[1] + 1) :] = NAN, NAN
    units[2, -1] = -5

    def sometimes(value):
        return np.where(rng.random(8) < 0.4, value, NAN)

    limits = dict(pack=sometimes(5), moq=sometimes(20), lead_time_sd=sometimes(3))
    limits |= dict(expedite_cost=sometimes(50), expedite_exponent=2, review_period=sometimes(0))
    limits |= dict(lead_time=rng.choice([1, 10, 45, 400], 8))
    plan = planned(units, rng.choice(["day", "week", "month"]), **limits)
    assert plan.errors == {}
    schedule = plan.schedule(60)
    assert (np.array(schedule[2:]) >= 0).all()
    assert schedule.reorder_point[:, 0] == approx(plan.columns["reorder_point"])
    assert (plan.columns["guaranteed_fill_rate"] <= 1).all()
