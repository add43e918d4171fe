"""The textbook rule where the EOQ or whole units need care. Every item sells 70 a week."""

import numpy as np
import pytest

from qrla.demand.sales import Sales, plain_inputs
from qrla.simulation.backtest import Holdout
from qrla.simulation.textbook import textbook

COSTS = dict(holding_cost=2, setup_cost=36.5, fill_rate=0.95, lead_time=7)


def rule(**more):
    return np.ravel(textbook(plain_inputs(Sales([70, 70, 70], 7), COSTS | more))).tolist()


def test_the_quantity_is_the_eoq_whatever_the_risk_and_the_levers():
    levers = dict(expedite_cost=50, expedite_exponent=1, delta=0.01, gamma=0.1)
    assert rule(fill_rate=0.9999, lead_time_sd=3, **levers)[0] == pytest.approx(365)


@pytest.mark.parametrize(
    ("more", "quantity"),
    [({}, 70), ({"review_period": 0}, 10), ({"max_quantity": 50}, 50)],
)
def test_with_no_setup_cost_it_orders_what_a_review_period_or_a_day_uses(more, quantity):
    assert rule(setup_cost=0, **more)[0] == pytest.approx(quantity)


def test_whole_units_round_the_reorder_point_up_unless_it_is_whole():
    assert rule(lead_time=7.01, whole_units=1) == [365, 141]
    assert {rule(lead_time=days, whole_units=1)[1] - 10 * days for days in range(30)} == {70}


def test_widening_it_is_planning_on_sales_that_vary_so_much_more():
    costs = COSTS | {"fill_rate": 0.999}
    widened = Holdout(Sales([60, 80] * 6, 7), costs).textbook(3).policy
    wilder = Holdout(Sales([40, 100] * 6, 7), costs).textbook().policy
    assert widened.reorder_point == pytest.approx(wilder.reorder_point)
    assert wilder.reorder_point > 140
