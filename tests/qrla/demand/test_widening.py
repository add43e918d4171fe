"""The steps that widen σ, each on a history small or plain enough to work out."""

import numpy as np
import pytest

import qrla
from qrla.demand.calibration import calibrate
from qrla.demand.exposure import Exposure
from qrla.demand.sales import Sales
from qrla.simulation.replay import Reordering, replay

COSTS = dict(holding_cost=2, setup_cost=20, fill_rate=0.98, lead_time=7)


def own_sigma(*sales, **more):
    """So large an order is hardly ever short, so replaying the past adds nothing."""
    return qrla.calibrate([sales], "week", **COSTS | more, moq=1e6).sigma[0]


def test_recent_runs_count_most():
    # An order covers two weeks. The mean is 10, and the plain variance 400/7.
    # a stretch ends in week     2   3   4    5    6   7    8    which is its weight, of 35
    # its sales                 20  20  20   10    0  20   40
    # (sales − 20)² / 2          0   0   0   50  200   0  200
    uncertain_mean = 1 + 2 / 8
    late = (5 * 50 + 6 * 200 + 8 * 200) / 35
    assert own_sigma(10, 10, 10, 10, 0, 0, 20, 20) ** 2 == pytest.approx(late * uncertain_mean)
    # Backwards, the runs come to (2·200 + 4·200 + 5·50)/35, which is below the plain variance.
    assert own_sigma(20, 20, 0, 0, 10, 10, 10, 10) ** 2 == pytest.approx(400 / 7 * uncertain_mean)


def test_weights_start_at_an_items_first_stretch():
    # The mean is 10. The stretches that end in its weeks 2 to 6 sell 0, 0, 0, 30 and 60.
    runs = ((2 + 3 + 4) * 200 + 5 * 50 + 6 * 800) / 20
    assert own_sigma(np.nan, 0, 0, 0, 0, 30, 30) ** 2 == pytest.approx(runs * (1 + 2 / 6))


def test_an_order_covers_at_least_one_period():
    # The plain variance is 100, and weeks 1 to 3 are 0, 10 and 10 from the mean.
    assert own_sigma(10, 0, 20, lead_time=0, review_period=1) ** 2 == pytest.approx(100 * 4 / 3)


def busy_once(weeks_ago):
    """80 weeks at 100, but for two at 600."""
    sales = np.full(80, 100.0)
    sales[-weeks_ago : 2 - weeks_ago] = 600
    return sales


def delivered_last_year(sales, sigma, costs):
    plan = qrla.solve(demand=[sales.mean() * 365 / 7], sigma=sigma, review_period=7, **costs)
    rule = Reordering(plan.order_quantity, plan.reorder_point, plan.best_lead_time, np.full(1, 7.0))
    result = replay(Sales(sales, 7), rule, 80 - 52, starts=(np.arange(100) + 0.5) / 100)
    return result.served.sum() / result.asked.sum()


@pytest.mark.parametrize("more", [{}, dict(lead_time=14, expedite_cost=300, expedite_exponent=1)])
def test_todays_plan_would_just_have_got_through_the_last_year(more):
    # Every trial has seen the busy weeks and replays only quiet ones, so none asks for more.
    sales, costs = busy_once(weeks_ago=48), COSTS | more
    sigma = qrla.calibrate([sales], "week", **costs).sigma
    assert delivered_last_year(sales, own_sigma(*sales, **more), costs) < 0.96
    assert delivered_last_year(sales, sigma, costs) == pytest.approx(0.98, abs=1e-3)


def test_what_happened_before_the_last_year_adds_no_factor():
    sales = busy_once(weeks_ago=58)
    assert qrla.calibrate([sales], "week", **COSTS).sigma == pytest.approx(own_sigma(*sales))


@pytest.mark.parametrize("idle", [0, 60])
def test_a_past_with_nothing_to_replay_adds_no_factor(idle):
    sales = [10, 0, 20, *[0] * idle]
    (sigma,) = qrla.calibrate([sales], "week", **COSTS).sigma
    assert sigma**2 == pytest.approx(np.var(sales, ddof=1) * (1 + 2 / len(sales)))


@pytest.mark.parametrize(("review", "r", "short"), [(14, 110, 25 * 50), (3.5, 75, 100 * 4.5)])
def test_shortages_are_counted_once_for_each_review(review, r, short):
    # 10 a day for 50 weeks. A position between r and r + 100 has to last a week and a review,
    # so on average 100²/200 or 30²/200 are short each time.
    exposure = Exposure(Sales([70] * 60, 7), np.full(1, 7.0), np.full(1, review), 10)
    assert exposure.asked == pytest.approx(3500)
    assert exposure.short(np.full(1, 100.0), np.full(1, r)) == pytest.approx(short)


def test_an_item_too_new_for_any_trial_and_an_origin_with_no_sales_after_it_play_no_part():
    stopped, new = [5] * 14 + [0] * 6, [np.nan] * 16 + [1, 1, 900, 900]
    trials = calibrate(Sales([stopped, new], 7), COSTS).trials
    assert [(trial.scored_from, trial.factor) for trial in trials] == [(10, 1), (12, 1)]


def test_a_return_of_sales_from_before_the_record_leaves_the_demand_alone():
    assert qrla.calibrate([-40, 30, 60], "month", **COSTS).demand == pytest.approx([360])
