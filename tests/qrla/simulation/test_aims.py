"""Replaying and calibrating for lost sales, shortage costs and list-wide goals."""

import numpy as np
import pytest
from scipy import stats

import qrla
from qrla.demand.exposure import Exposure
from qrla.demand.sales import Sales, plain_inputs
from qrla.simulation.replay import Reordering, net_stock, replay
from qrla.simulation.textbook import textbook

WEEKLY = dict(holding_cost=0.2 * 365 / 7, setup_cost=0, lead_time=14, order_up_to=True)


def simulated(daily, q, r, lead, review, lost, first=0):
    """Served, mean stock and orders of one item, a day at a time, from r + q/2."""
    net, due, served, held, orders = r + q / 2, {}, 0.0, 0.0, 0
    for day, asked in enumerate(daily):
        if day % review == 0:
            position, order = net + sum(due.values()), 0.0
            while q and position + order <= r:
                order += q
            order = order if q else max(r - position, 0)
            due[day + lead] = order
            orders += order > 1e-9 and day >= first
        net += due.pop(day, 0)
        taken = min(max(net, 0), asked)
        if day >= first:
            served += taken
            held += (max(net, 0) - taken / 2) * (taken / asked if asked else 1)
        net -= taken if lost else asked
    return served, held / (len(daily) - first), orders


def test_lost_sales_step_by_step():
    # q = 10, r = 5, and 10 in stock at the start. Backorders would leave 6 for week 3, not 10.
    # week  arrives  in stock  order  asked  served
    #   1      -        10       -      6      6
    #   2      -         4      10      8      4
    #   3     10        10       -      9      9
    policy = Reordering(*np.array([[10.0], [5], [7], [7]]), lost=np.array([True]))
    sales = Sales([6, 8, 9], 7)
    assert replay(sales, policy, 0, starts=np.array([0.5])).served == 19
    assert net_stock(sales, policy, 0)[1].min() == 0


def test_a_mixed_list_is_replayed_as_a_plain_simulation_would():
    random, count = np.random.default_rng(1), 60
    weekly = random.gamma(0.7, 30, (count, 30)) * (random.random((count, 30)) < 0.8)
    lost, up_to = random.random((2, count)) < 0.6
    q = random.uniform(5, 80, count) * ~(up_to & (random.random(count) < 0.7))
    r, lead = random.uniform(0, 120, count), random.choice([0, 3, 7, 14, 24, 45], count)
    review = random.choice([1, 3, 7, 14], count)
    policy = Reordering(q, r, lead * 1.0, review * 1.0, lost, up_to)
    found = replay(Sales(weekly, 7), policy, 10, starts=np.array([0.5]))
    each = zip(weekly.repeat(7, axis=1) / 7, q, r, lead, review, lost, strict=True)
    served, held, orders = np.transpose([simulated(*item, first=70) for item in each])
    np.testing.assert_allclose([found.served, found.mean_stock], [served, held], atol=1e-8)
    np.testing.assert_allclose(found.short, (found.asked - served) * 365 / 140, atol=1e-7)
    lots = lost & ~up_to  # each q that is sold counts as an order
    np.testing.assert_allclose(found.orders[up_to], orders[up_to] * 365 / 140)
    np.testing.assert_allclose(found.orders[lots], served[lots] / q[lots] * 365 / 140, atol=1e-7)


def test_the_quick_count_of_shortages_takes_any_amount():
    weekly = np.random.default_rng(2).poisson(20, 60).astype(float)
    exposure = Exposure(Sales(weekly, 7), np.array([14.0]), np.array([7.0]), 10)
    served = simulated(weekly.repeat(7) / 7, 0, 62, 14, 7, False, first=70)[0]
    assert exposure.short(np.zeros(1), np.array([62.0])) == pytest.approx(
        weekly[10:].sum() - served
    )


def test_the_textbook_rule_with_a_shortage_cost_is_the_newsvendors():
    sales = Sales([[10, 30] * 20] * 2, 7)
    given = WEEKLY | {"shortage_cost": 1, "fill_rate": [np.nan, 0.9999]}
    q, r = textbook(plain_inputs(sales, given))
    newsvendor = stats.norm.ppf(0.8, 60, sales.sigma[0] * 3**0.5)
    assert (q[0], r[0]) == (0, pytest.approx(newsvendor))
    assert r[1] > r[0] + 20


def steady(seed, items, weeks):
    random = np.random.default_rng(seed)
    return random.gamma(4, random.uniform(2, 20, (items, 1)), (items, weeks))


def later(weekly, plan, lost):
    """Each item's shortage and mean stock in these weeks, under the plan."""
    q, r = plan.numbers["order_quantity"], plan.numbers["reorder_point"]
    policy = Reordering(
        q, r, np.full(len(q), 14.0), np.full(len(q), 7.0), np.array(lost), np.array(True)
    )
    found = replay(Sales(weekly, 7), policy, 5)
    return found.asked - found.served, found.mean_stock


@pytest.mark.parametrize("forecast", [False, True])
@pytest.mark.parametrize(("price", "lost"), [(1, True), (2, False), (30, True)])
def test_with_a_shortage_cost_no_other_factor_would_have_been_much_cheaper_later(
    price, lost, forecast
):
    weekly = steady(3, 60, 330)
    given = WEEKLY | {"shortage_cost": price}
    plan = qrla.plan(weekly[:, :130], "week", forecast=forecast, lost_sales=lost, **given)

    def cost(factor):
        known = {"demand": plan.inputs["demand"], "sigma": plan.inputs["sigma"] * factor}
        short, stock = later(weekly[:, 130:], qrla.plan(**known, **given, review_period=7), lost)
        return price * short.sum() / 195 + 0.2 * stock.sum()

    assert cost(1) < 1.01 * min(map(cost, (0.3, 0.5, 0.7, 1.4, 2, 3)))
    assert any("would have cost the least" in note for note in plan.notes)


@pytest.mark.parametrize("forecast", [False, True])
def test_a_floor_holds_the_cheapest_factor_up(forecast):
    weekly = steady(4, 60, 330)
    given = WEEKLY | {"shortage_cost": 0.5, "fill_rate": 0.97}
    plan = qrla.plan(weekly[:, :130], "week", forecast=forecast, **given)
    short, _ = later(weekly[:, 130:], plan, False)
    assert 1 - short.sum() / weekly[:, 135:].sum() == pytest.approx(0.97, abs=0.012)


@pytest.mark.parametrize("forecast", [False, True])
def test_items_with_a_fill_rate_are_calibrated_apart_from_those_with_a_shortage_cost(forecast):
    weekly, priced = steady(5, 40, 80), np.arange(40) < 20
    own = {
        "shortage_cost": np.where(priced, 1, np.nan),
        "fill_rate": np.where(priced, np.nan, 0.99),
    }
    mixed = qrla.plan(weekly, "week", forecast=forecast, **WEEKLY, **own).numbers
    factors = mixed["sigma"] / mixed["forecast_sigma" if forecast else "plain_sigma"]
    assert np.ptp(factors[priced]) < 1e-9 < abs(factors[0] - factors[-1])


@pytest.mark.parametrize("weigh_by", ["units", "value"])
def test_a_forecast_is_calibrated_to_deliver_the_overall_fill_rate(weigh_by):
    weekly, random = steady(6, 80, 330), np.random.default_rng(6)
    cost = 10 ** random.uniform(0, 2, 80)
    given = WEEKLY | {"unit_cost": cost, "holding_cost": cost / 4, "weigh_by": weigh_by}
    plan = qrla.plan(weekly[:, :130], "week", forecast=True, overall_fill_rate=0.96, **given)
    weights = cost if weigh_by == "value" else np.ones(80)
    short, _ = later(weekly[:, 130:], plan, False)
    assert 1 - short @ weights / (weekly[:, 135:].sum(axis=1) @ weights) == pytest.approx(
        0.96, abs=0.012
    )
    assert (plan.inputs["sigma"] < plan.projection.sigma).all()  # the worst case is too cautious


def test_by_value_the_average_is_widened_for_the_dear_items_and_by_units_it_is_not():
    weekly = steady(7, 20, 100)
    weekly[0] = np.linspace(1, 2, 100) ** 3  # few units, most of the value, and growing
    cost = np.append(1e6, np.ones(19))
    given = dict(unit_cost=cost, holding_rate=0.25, setup_cost=0, lead_time=14, order_up_to=True)
    plans = (
        qrla.plan(weekly, "week", overall_fill_rate=0.9, weigh_by=way, **given).numbers
        for way in ("units", "value")
    )
    by_units, by_value = (plan["sigma"][1] / plan["plain_sigma"][1] for plan in plans)
    assert by_units < 1.05 < 1.1 < by_value


def test_the_least_budget_that_a_history_needs_is_enough():
    weekly, given = steady(8, 20, 80), WEEKLY | {"unit_cost": 5, "forecast": True}
    with pytest.raises(qrla.InputError, match="the least that can be met") as caught:
        qrla.plan(weekly, "week", stock_budget=1, **given)
    least = float(str(caught.value).split("met is ")[1].split(", with")[0].replace(",", ""))
    assert (
        least * 0.999
        < qrla.plan(weekly, "week", stock_budget=least, **given).totals["stock_value"]
        <= least
    )


@pytest.mark.parametrize("how", [{}, {"replan_every": 70}, {"forecast": True, "replan_every": 70}])
def test_a_backtest_charges_for_lost_sales(how):
    weekly = steady(9, 6, 60)
    today = {"current_order_quantity": 30, "current_reorder_point": 100}
    test = qrla.backtest(weekly, "week", shortage_cost=1, lost_sales=True, **WEEKLY, **today, **how)
    served, held, _ = np.sum(
        [simulated(w.repeat(7) / 7, 30, 100, 14, 7, True, 280) for w in weekly], 0
    )
    cost = (0.2 * held + (weekly[:, 40:].sum() - served) / 20) * 365 / 7
    assert test.totals["current"]["annual_cost"] == pytest.approx(cost, rel=0.03)
    assert test.totals["qrla"]["annual_cost"] < cost
    assert test.verdict.startswith("With a price on shortage, qrla delivered")


@pytest.mark.parametrize("how", [{}, {"replan_every": 70}])
def test_a_backtest_follows_a_goal_and_a_table(how):
    weekly = steady(10, 6, 60)
    given = WEEKLY | {"holding_cost": [1, 1, 1, 100, 100, 100]} | how
    test = qrla.backtest(weekly, "week", overall_fill_rate=0.9, **given)
    rates = test.ways[0].score.fill_rates
    assert rates[:3].min() > rates[3:].mean()
    assert test.totals["qrla"]["fill_rate"] == pytest.approx(0.9)
    assert test.curve("qrla")[0.99].fill_rate > test.curve("qrla")[0.8].fill_rate
    table = [{"class": "A", "fill_rate": 0.99}, {"fill_rate": 0.7}]
    targets = qrla.backtest(weekly, "week", fill_rates=table, **given).ways[0].score.target
    assert {*targets[:3]} == {0.7} < {*targets}
