"""What is just allowed, what is just refused, and what a refusal tells the caller."""

import math

import numpy as np
import pytest

import qrla
from tests.reference import LEVER
from tests.reference import PLAIN_ITEM as ITEM


@pytest.mark.parametrize(
    "change",
    [
        {"expedite_cost": 0},
        {"delta": 0},
        {"whole_units": 0},
        {"whole_units": "no"},
        {"pack": 0},
        {"moq": 200, "max_quantity": 200},
    ],
)
def test_a_zero_or_a_limit_that_changes_nothing(change):
    policy = qrla.solve(**ITEM | change)
    assert (policy.status, policy.errors) == ("ok", {})
    assert (policy.order_quantity, policy.reorder_point) == pytest.approx((200, 14_000 / 365))


def test_the_least_that_is_allowed():
    assert qrla.solve(**ITEM | {"fill_rate": 50.5}).annual_cost == pytest.approx(400)
    assert qrla.solve(**ITEM, **LEVER, min_lead_time=14).best_lead_time == pytest.approx(14)
    assert qrla.evaluate(0.5, 40, **ITEM).annual_setup_cost == pytest.approx(80_000)


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"fill_rate": 0}, "fill_rate", "must be above 0.5"),
        ({"fill_rate": 50}, "fill_rate", "must be above 0.5"),
        ({"fill_rate": 5}, "fill_rate", "Did you mean 95?"),
        ({"lead_time_sd": -1}, "lead_time_sd", "cannot be negative"),
        ({"whole_units": 0.5}, "whole_units", "yes or no"),
        ({"expedite_cost": 0.5, "expedite_exponent": 0}, "expedite_exponent", "above 0"),
        ({"delta": 0.001, "gamma": 0}, "gamma", "above 0"),
        ({"pack": 0.5, "max_quantity": 0.4}, "max_quantity", "less than any multiple of pack"),
        ({"pack": 1, "moq": 0.2, "max_quantity": 0.4}, "max_quantity", "between moq 0.2"),
    ],
)
def test_a_refused_item_has_its_cause_and_no_figures(change, field, words):
    policy = qrla.solve(**ITEM | change, on_error="status")
    assert words in policy.status
    assert (policy.errors[0].field, policy.errors[0].out_of_range) == (field, True)
    assert math.isnan(policy.order_quantity)


def test_an_item_with_no_demand_among_others():
    policy = qrla.solve(**ITEM | {"demand": [0, 1]})
    assert policy.status.tolist() == ["no demand", "ok"]
    assert (policy.annual_cost[0], policy.guaranteed_fill_rate[0]) == (0, 1)


def solving(**change):
    return qrla.solve(**ITEM | change)


# A sheet shows #NUM! for what is out of range, and #VALUE! for the rest.
@pytest.mark.parametrize(
    ("call", "field", "out_of_range"),
    [
        (lambda: solving(sigma=[1, -1]), "sigma", True),
        (lambda: solving(sigma=[1, None]), "sigma", False),
        (lambda: solving(sigma=[1, "x"]), "sigma", False),
        (lambda: solving(sigma=[[1], [1, 2]]), "sigma", False),
        (lambda: solving(sigma=np.array([3], "timedelta64[ns]")), "sigma", False),
        (lambda: solving(sigma=[1, 2], moq=[1, 2, 3]), "moq", False),
        (lambda: solving(colour=1), "colour", False),
        (lambda: qrla.evaluate(5, math.inf, **ITEM), "reorder_point", True),
        (lambda: qrla.evaluate(5, 5, **ITEM | {"fill_rate": -1}), "fill_rate", True),
        (lambda: qrla.fit_expedite([7, 14], [5]), "costs", False),
        (lambda: qrla.fit_expedite([7, 14], [5, "x"]), "costs", False),
        (lambda: qrla.fit_expedite([7, 14], [5, 6]), "costs", True),
        (lambda: qrla.fit_expedite([7, None], [5, 4]), "lead_times", False),
        (lambda: qrla.fit_expedite([], []), "lead_times", False),
        (lambda: qrla.fit_expedite([7], [5]), "lead_times", True),
        (lambda: qrla.fit_expedite([14, 14.000001], [9, 1]), "lead_times", True),
        (lambda: qrla.fit_expedite([1, 1.000001], [9, 1]), "lead_times", True),
        (lambda: qrla.fit_delta(100, 0, 1), "setup_cost", True),
        (lambda: qrla.fit_delta(100, 5, 0), "new_setup_cost", True),
        (lambda: qrla.fit_delta(100, 5, 6), "new_setup_cost", True),
        (lambda: qrla.fit_delta([1, 2], [3, 4, 5], 1), "investment", False),
    ],
)
def test_an_error_names_its_field_and_its_kind(call, field, out_of_range):
    with pytest.raises(qrla.InputError) as refusal:
        call()
    assert (refusal.value.field, refusal.value.out_of_range) == (field, out_of_range)


def test_two_quotes_are_enough_however_small_and_flat():
    assert qrla.fit_expedite([7, 28], [0.5, 0.25]) == pytest.approx((0.5, 0.5))
