"""What a backtest charges a policy, and when it counts an item as on target.

Every item sells 10 a day, so a policy's stock and fill rate follow from q and r.
"""

import numpy as np
import pytest

import qrla

COSTS = dict(holding_cost=2, setup_cost=30, fill_rate=0.95, lead_time=14)
EXPEDITING = dict(expedite_cost=100, expedite_exponent=2)


def totals(items=1, **columns):
    return qrla.backtest(np.full((items, 60), 10), "day", **COSTS | columns).totals


def test_each_order_pays_for_its_setup_and_its_lead_time():
    # After a day's review the position is 150 to 230, and 145 of it is sold on average by the
    # time that it counts as stock. Two weeks' lead time costs 100/2² an order.
    today = totals(current_order_quantity=80, current_reorder_point=150, **EXPEDITING)["current"]
    assert (today["mean_stock"], today["orders"]) == pytest.approx((190 - 145, 3650 / 80))
    assert today["annual_cost"] == pytest.approx(2 * 45 + (30 + 25) * 3650 / 80)


def test_qrla_pays_for_its_investment_and_the_textbook_rule_keeps_todays_setup_cost():
    # γ/δ = 365, so with q held at 80 the best setup cost is 365·80/3650 = 8.
    found = totals(moq=80, max_quantity=80, gamma=0.073, delta=0.0002)
    ours = 2 * 45 + 8 * 3650 / 80 + 365 * np.log(30 / 8)
    assert found["qrla"]["annual_cost"] == pytest.approx(ours)
    assert found["textbook"]["annual_cost"] == pytest.approx(2 * 45 + 30 * 3650 / 80)


@pytest.mark.parametrize(
    ("target", "share"), [(0.87, 1), (0.875, 1), (87.5, 1), (0.876, 0.5), (0.92, 0.5)]
)
def test_an_item_is_on_target_only_if_it_got_all_of_it(target, share):
    # The first item reorders 10 too late, so 10 of every 80 are short. The second is never short.
    today = totals(
        2, fill_rate=target, current_order_quantity=80, current_reorder_point=[135, 150]
    )["current"]
    assert today["delivered_fill_rate"] == pytest.approx((0.875 + 1) / 2)
    assert today["on_target"] == share


def test_an_item_that_nobody_asked_for_has_no_fill_rate_and_one_asked_for_little_has():
    sales = [[10] * 60, [10] * 40 + [0] * 20, [0.01] * 60]
    found = qrla.backtest(sales, "day", **COSTS)
    rates = found.columns["delivered_fill_rate"][np.array(found.columns["policy"]) == "textbook"]
    assert np.isnan(rates).tolist() == [False, True, False]
    assert found.totals["textbook"]["on_target"] == 1


def test_the_uncalibrated_policy_is_the_plain_plan_of_the_first_two_thirds():
    columns = qrla.backtest([0, 20] * 30, "day", calibrate=False, **COSTS).columns
    plain = qrla.solve(demand=3650, sigma=(7 * 100 * 40 / 39) ** 0.5, review_period=1, **COSTS)
    assert columns["reorder_point"][0] == pytest.approx(plain.reorder_point)


def test_with_no_lead_time_today_the_textbook_rule_takes_the_models():
    item = COSTS | EXPEDITING | {"lead_time": None, "fill_rate": 0.6}
    columns = qrla.backtest([0, 20] * 30, "day", calibrate=False, **item).columns
    ours, textbook = columns["reorder_point"]  # neither needs safety stock
    assert textbook == pytest.approx(ours)


def test_each_item_of_a_long_list_is_replayed_once():
    daily = np.arange(1.0, 2001)
    found = qrla.backtest(np.outer(daily, np.ones(60)), "day", calibrate=False, **COSTS)
    orders = found.columns["orders"][np.array(found.columns["policy"]) == "textbook"]
    assert orders == pytest.approx((365 * daily * 2 / (2 * 30)) ** 0.5)  # d/EOQ
