"""The estimates, their calibration, and the backtest's blindness to what it scores."""

import statistics

import numpy as np
import pytest

import qrla
from qrla.demand.calibration import WIDEST, calibrate
from qrla.demand.patterns import busiest_quarter, lumpy
from qrla.demand.sales import Sales, plain_inputs
from qrla.simulation.backtest import Holdout, replayable
from qrla.simulation.replay import Reordering, replay

COSTS = {"holding_cost": 2, "setup_cost": 20, "fill_rate": 0.95, "lead_time": 21}
NAN = np.nan


def growing(items=60, weeks=90, seed=0):
    rng = np.random.default_rng(seed)
    return rng.poisson(rng.uniform(20, 200, (items, 1)) * np.geomspace(1, 4, weeks)).astype(float)


def test_the_plain_estimates_are_the_mean_and_sd_in_the_models_units():
    sales = Sales([NAN, 30, 0, 45, 20, NAN], 365 / 12)
    assert sales.demand == pytest.approx(95 / 4 * 12)
    assert sales.sigma == pytest.approx(statistics.stdev([30, 0, 45, 20]) * (7 * 12 / 365) ** 0.5)


@pytest.mark.parametrize(
    ("recorded", "net"),
    [
        ([5, 900, -900, 7], [5, 0, 0, 7]),
        ([5, 3, -4, 7], [4, 0, 0, 7]),
        ([-4, 3, 2], [0, 3, 2]),
        ([2, -5, 6], [0, 0, 6]),
    ],
)
def test_a_return_cancels_the_latest_sales_before_it(recorded, net):
    assert Sales(recorded, 7).units.tolist() == [net]


def test_steady_sales_need_no_factor_and_certain_ones_no_sigma():
    units = np.random.default_rng(0).normal(100, 15, (50, 100))
    units[0] = 0.1
    sales = Sales(units, 7)
    found = calibrate(sales, COSTS)
    assert found.factor == 1
    assert found.uncertain_mean == pytest.approx((1 + 4 / 100) ** 0.5)
    assert 1 <= np.median(found.runs) < 1.1
    assert sales.sigma[0] == 0


def test_runs_of_busy_weeks_widen_sigma_as_theory_says():
    # Each level lasts 4 weeks, so weeks 1, 2 and 3 apart correlate by 3/4, 2/4 and 1/4, and a sum
    # of four has the variance 4 + 2·(3·3/4 + 2·2/4 + 1/4) = 11 where independent ones have 4.
    levels = np.random.default_rng(0).normal(100, 15, (20, 500))
    runs = calibrate(Sales(levels.repeat(4, axis=1), 7), COSTS).runs
    assert runs.mean() == pytest.approx((11 / 4) ** 0.5, rel=0.02)


def test_each_trials_factor_is_the_least_that_delivers():
    sales = Sales(growing(), 7)
    trials = calibrate(sales, COSTS).trials
    assert [trial.scored_from for trial in trials] == [45, 54, 63, 72, 81]
    for origin, factor in trials:
        past = sales.before(origin)
        own, inputs = calibrate(past, COSTS), plain_inputs(past, COSTS)
        delivered = []
        for tried in (factor, factor * 0.95):
            sigma = past.sigma * own.runs * own.uncertain_mean * tried
            plan = qrla.solve(**inputs | {"sigma": sigma})
            rule = Reordering(
                plan.order_quantity, plan.reorder_point, inputs["lead_time"], np.full(60, 7)
            )
            result = replay(sales, rule, origin)
            delivered.append(result.served.sum() / result.asked.sum())
        assert delivered[0] == pytest.approx(0.95, abs=0.005)
        assert delivered[1] < 0.948


def test_calibration_closes_most_of_the_gap_on_growing_sales():
    test = Holdout(Sales(growing(), 7), COSTS)
    assert test.textbook().fill_rate < test.model().fill_rate < 0.8
    assert abs(0.95 - test.calibrated().fill_rate) < (0.95 - test.model().fill_rate) / 2


@pytest.mark.parametrize("change", [0, 50, -1, NAN])
def test_the_scored_periods_never_change_a_plan(change):
    units = growing(10)
    other = units.copy()
    other[:, 60:] *= change  # -1: returns, which would cancel earlier sales
    for way in (Holdout.calibrated, Holdout.model, Holdout.textbook):
        before, after = (way(Holdout(Sales(u, 7), COSTS)) for u in (units, other))
        assert np.array_equal(before.policy[:4], after.policy[:4])
        assert not np.array_equal(before.replay.asked, after.replay.asked)


def test_the_factor_does_not_depend_on_units_order_or_refused_items():
    units = growing(20)
    factor = calibrate(Sales(units, 7), COSTS).factor
    assert factor > 1
    in_dozens = calibrate(Sales(units[::-1] / 12, 7), COSTS | {"holding_cost": 24, "fill_rate": 95})
    assert in_dozens.factor == pytest.approx(factor)
    more = Sales(np.vstack([units, np.arange(90.0) ** 4, np.full(90, NAN)]), 7)
    found = calibrate(more, COSTS | {"holding_cost": [2] * 20 + [-1, 2]})
    assert found.factor == pytest.approx(factor)


def test_stock_held_against_late_deliveries_is_not_taken_for_spare():
    sales = Sales(growing(10), 7)
    assert calibrate(sales, COSTS | {"lead_time_sd": 30}).factor == calibrate(sales, COSTS).factor


@pytest.mark.parametrize("seed", range(30))
def test_any_history_gets_a_finite_widening_of_at_least_one(seed):
    rng = np.random.default_rng(seed)
    items, periods = rng.integers(1, 6), rng.integers(1, 40)
    units = rng.lognormal(0, 3, (items, periods)) * rng.choice([0, 0, 1, 1, -1], (items, periods))
    units[0, : rng.integers(periods + 1)] = NAN
    given = COSTS | {
        "lead_time": rng.choice([0, 3, 400, NAN], items),
        "review_period": rng.choice([0, 2.5, 90, NAN], items),
        "expedite_cost": rng.choice([0, 50], items),
        "expedite_exponent": 2,
        "whole_units": seed % 2,
    }
    found = calibrate(Sales(units, rng.choice([1, 7, 365 / 12])), given)
    assert 1 <= found.factor <= WIDEST
    assert (np.isfinite(found.widening) & (found.widening >= 1)).all()


def test_only_items_with_a_past_and_a_future_are_replayed():
    rows = [[1] * 6, [0, 0, 0, 0, 1, 1], [NAN, NAN, 1, 1, 1, 1], [1, 1, 1, 1, NAN, NAN]]
    assert replayable(Sales(rows, 7)).tolist() == [True, False, False, False]


def test_lumpy_and_seasonal_sales_are_told_from_steady_ones():
    rng = np.random.default_rng(0)
    steady = rng.poisson(np.geomspace(0.5, 500, 300)[:, None], (300, 104))
    assert not lumpy(Sales(steady, 7)).any()
    assert (busiest_quarter(Sales(steady, 7)) > 0).mean() < 0.02
    assert lumpy(Sales([[0] * 20 + [9] * 3, [2] * 22 + [900]], 7)).all()
    assert busiest_quarter(Sales(([10] * 9 + [50] * 3) * 2, 365 / 12)) == pytest.approx(2.5)
