"""The replay, against cases worked out step by step, a plain simulation, and theory."""

import numpy as np
import pytest
from scipy import integrate, stats

import qrla
from qrla.demand.exposure import Exposure
from qrla.demand.sales import Sales, plain_inputs
from qrla.simulation.replay import Reordering, net_stock, replay
from qrla.simulation.textbook import safety_factor, textbook


def policy(*values):
    return Reordering(*(np.atleast_1d(np.asarray(value, dtype=float)) for value in values))


def test_a_lead_time_of_one_period_step_by_step():
    # q = 10, r = 5, and 10 in stock at the start.
    # week  arrives  in stock  position  order  asked  served  stock at the end
    #   1      -        10        10       -      6      6       4
    #   2      -         4         4      10      8      4      -4
    #   3     10         6         6       -      2      2       4
    #   4      -         4         4      10      4      4       0
    result = replay(Sales([6, 8, 2, 4], 7), policy(10, 5, 7, 7), 0, starts=[0.5])
    assert (result.asked, result.served) == (20, 16)
    assert result.mean_stock == pytest.approx((7 + 2 / 2 + 5 + 2) / 4)  # week 2: out at half time
    assert result.orders == pytest.approx(2 / 28 * 365)


def test_a_lead_time_between_periods_step_by_step():
    # As above, but week 2's order comes three quarters into it. By then 6 were asked of the 4 in
    # stock; the last 2 are served from the delivery.
    sales, plan = Sales([6, 8], 7), policy(10, 5, 5.25, 7)
    result = replay(sales, plan, 1, starts=[0.5])
    assert (result.asked, result.served) == (8, 6)
    assert result.mean_stock == pytest.approx(2 * 0.5 + 7 * 0.25)
    corners = set(zip(*(values[0].tolist() for values in net_stock(sales, plan, 1)), strict=True))
    assert {(1, 4), (1.75, -2), (1.75, 8), (2, 6)} <= corners


def test_it_orders_at_the_reorder_point_exactly_and_as_often_as_it_takes():
    # 25 sold leaves a position of -15: three orders lift it to 15, where two would leave it at r.
    assert replay(Sales([25, 20], 7), policy(10, 5, 0, 7), 1, starts=[0.5]).served == 15


def test_time_after_the_last_record_is_not_scored():
    plan = policy(10, 5, 7, 7)
    ended = replay(Sales([6, 8, 2, 4, np.nan, np.nan], 7), plan, 0, starts=[0.5])
    assert ended.mean_stock == pytest.approx(15 / 4)


def day_by_day(weekly, q, r, lead_time, review, start, first_day):
    net = position = r + start * q
    due, served, held = {}, 0.0, 0.0
    days = np.repeat(weekly / 7, 7)
    for day, asked in enumerate(days):
        while day % review == 0 and position <= r:
            position += q
            due[day + lead_time] = due.get(day + lead_time, 0) + q
        net += due.pop(day, 0)
        if day >= first_day:
            served += min(max(net, 0), asked)
            held += np.maximum(net - asked * (np.arange(200) + 0.5) / 200, 0).mean()
        net, position = net - asked, position - asked
    return served, held / (len(days) - first_day)


def test_it_agrees_with_a_simulation_day_by_day():
    rng = np.random.default_rng(1)
    weekly = rng.gamma(1, 20, (40, 24)) * (rng.random((40, 24)) < 0.7)
    q, r = rng.uniform(5, 90, 40), rng.uniform(0, 80, 40)
    lead_times, reviews = rng.integers(0, 40, 40), rng.integers(1, 20, 40)
    result = replay(Sales(weekly, 7), policy(q, r, lead_times, reviews), 5, starts=[0.3])
    rows = zip(weekly, q, r, lead_times, reviews, strict=True)
    served, held = np.transpose([day_by_day(*row, 0.3, 35) for row in rows])
    assert result.served == pytest.approx(served)
    assert result.mean_stock == pytest.approx(held, abs=1e-3)


def test_normal_demand_gets_the_fill_rate_of_the_theory():
    # Hadley and Whitin's (nQ, r, T) policy: the position is uniform on (r, r + q].
    mean, sd, q, r = 100, 20, 150, 260

    def backorders(weeks):
        def loss(position):
            z = (position - mean * weeks) / (sd * weeks**0.5)
            return sd * weeks**0.5 * (stats.norm.pdf(z) - z * stats.norm.sf(z))

        return integrate.quad(loss, r, r + q)[0] / q

    sales = Sales(np.random.default_rng(2).normal(mean, sd, (100, 500)), 7)
    result = replay(sales, policy(*np.tile([q, r, 14, 7], (100, 1)).T), 10)
    expected = 1 - (backorders(3) - backorders(2)) / mean
    assert 0.8 < expected < 0.97
    assert result.served.sum() / result.asked.sum() == pytest.approx(expected, abs=0.002)


def test_certain_demand_is_all_served_at_the_models_stock():
    plan = qrla.solve(
        demand=3650, sigma=0, holding_cost=1, setup_cost=7, fill_rate=0.95, lead_time=10.5,
        review_period=7,
    )  # fmt: skip
    rule = policy(plan.order_quantity, plan.reorder_point, 10.5, 7)
    result = replay(Sales(np.full(2000, 70), 7), rule, 10)
    assert result.served == pytest.approx(result.asked)
    assert result.mean_stock == pytest.approx(plan.average_stock, rel=1e-3)


@pytest.mark.parametrize("lead_time", [0, 7, 17.5])
def test_the_fast_shortage_is_the_replays_over_many_starts(lead_time):
    rng = np.random.default_rng(3)
    sales = Sales(rng.gamma(1, 20, (200, 60)), 7)
    plan = policy(*np.tile([40, 20 + lead_time * 3, lead_time, 7], (200, 1)).T)
    slow = replay(sales, plan, 10, starts=(np.arange(100) + 0.5) / 100)
    fast = Exposure(sales, plan.lead_time, plan.review_period, 10)
    assert fast.asked == pytest.approx(slow.asked)
    short = fast.short(plan.order_quantity, plan.reorder_point).sum()
    assert short == pytest.approx((slow.asked - slow.served).sum(), rel=0.01)


def test_the_safety_factor_inverts_the_normal_loss_function():
    k = np.linspace(0, 6, 37)
    assert safety_factor(stats.norm.pdf(k) - k * stats.norm.sf(k)) == pytest.approx(k, abs=1e-5)
    assert safety_factor(2.0) == 0


def test_the_textbook_rule_orders_the_eoq_within_the_limits():
    given = {"holding_cost": 2, "setup_cost": 10, "fill_rate": 95, "lead_time": 21}
    inputs = plain_inputs(Sales([[60, 70, 80]] * 2, 7), given | {"moq": [0, 500]})
    q, r = textbook(inputs)
    assert q == pytest.approx([(2 * 3650 * 10 / 2) ** 0.5, 500])
    assert r == pytest.approx([280, 280])  # q is so large that no safety stock is needed
    q, r = textbook(inputs | {"fill_rate": np.full(2, 0.999)})
    k = (r - 280) / 20
    assert 20 * (stats.norm.pdf(k) - k * stats.norm.sf(k)) == pytest.approx(0.001 * q, rel=1e-4)
