"""The steps that widen σ, each on a history small or plain enough to work out."""

import numpy as np
import pytest

import qrla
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


def busy_once(weeks_ago):
    """80 weeks at 100, but for two at 600."""
    sales = np.full(80, 100.0)
    sales[-weeks_ago : 2 - weeks_ago] = 600
    return sales


def delivered_last_year(sales, demand, sigma):
    plan = qrla.solve(demand=demand, sigma=sigma, review_period=7, **COSTS)
    rule = Reordering(plan.order_quantity, plan.reorder_point, np.full(1, 7.0), np.full(1, 7.0))
    result = replay(Sales(sales, 7), rule, 80 - 52, starts=(np.arange(100) + 0.5) / 100)
    return result.served.sum() / result.asked.sum()


def test_todays_plan_would_just_have_got_through_the_last_year():
    # Every trial has seen the busy weeks and replays only quiet ones, so none asks for more.
    sales = busy_once(weeks_ago=48)
    found = qrla.calibrate([sales], "week", **COSTS)
    assert delivered_last_year(sales, found.demand, own_sigma(*sales)) < 0.96
    assert delivered_last_year(sales, found.demand, found.sigma) == pytest.approx(0.98, abs=5e-4)


def test_what_happened_before_the_last_year_adds_no_factor():
    sales = busy_once(weeks_ago=58)
    assert qrla.calibrate([sales], "week", **COSTS).sigma == pytest.approx(own_sigma(*sales))
