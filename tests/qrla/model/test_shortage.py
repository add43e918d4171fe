"""Shortage costs and ordering at every review, against the program written out independently."""

import numpy as np
import pytest
from scipy.optimize import minimize

import qrla
from tests.random_items import annual_cost, plausible_items, priced_items, rows, shortfall
from tests.reference import EXAMPLE, FILL_RATES, PLAIN_ITEM, PUBLISHED, as_printed

ITEMS = priced_items(10_000, seed=6)
BEST = qrla.solve(**ITEMS)
WEEKLY = dict(demand=3650, sigma=20, holding_cost=2, setup_cost=5, lead_time=21, review_period=7)


def total(items, q, s, days, setup):
    price = np.nan_to_num(items["shortage_cost"]) * items["demand"]
    return annual_cost(items, q, s, days, setup) + price * shortfall(items, q, s, days)


def decisions(policy):
    return policy.order_quantity, policy.safety_stock, policy.best_lead_time, policy.best_setup_cost


def test_the_sample_has_items_on_and_over_their_floor_and_with_no_safety_stock():
    priced = ITEMS["shortage_cost"] > 0
    margin = BEST.guaranteed_fill_rate - ITEMS["fill_rate"]
    assert np.nanmin(margin) > -1e-12
    for kind in (margin < 1e-12, margin > 1e-3, BEST.safety_stock == 0, ITEMS["order_up_to"] > 0):
        assert kind[priced].mean() > 0.1


def test_the_policy_costs_and_guarantees_what_it_says():
    np.testing.assert_allclose(BEST.annual_cost, annual_cost(ITEMS, *decisions(BEST)))
    expected = np.maximum(1 - shortfall(ITEMS, *decisions(BEST)[:3]), 0)
    np.testing.assert_allclose(BEST.guaranteed_fill_rate, expected, atol=1e-12)


def test_no_other_fill_rate_is_cheaper_with_its_shortages():
    least, own = total(ITEMS, *decisions(BEST)), 1 - BEST.guaranteed_fill_rate
    for e in (*np.geomspace(1e-5, 0.49, 25), own * 0.999, own * 1.001):
        rate = np.fmax(1 - np.minimum(e, 0.49), ITEMS["fill_rate"])
        other = qrla.solve(**ITEMS | {"fill_rate": rate, "shortage_cost": None})
        assert (total(ITEMS, *decisions(other)) >= least * (1 - 1e-11)).all()


def optimised(item):
    """The least total that SLSQP finds, in the logarithms of q, L and A, and in s over σ."""
    given = {name: x for name, x in item.items() if x == x}
    days = given.get("lead_time", 1e7)
    limits = [
        (given.get("moq", 1e-6), given.get("max_quantity", 1e9)),
        (given.get("min_lead_time", 1e-4) if "expedite_cost" in given else days, days),
        (
            given.get("min_setup_cost", 1e-9) if "delta" in given else item["setup_cost"],
            item["setup_cost"],
        ),
    ]
    if item["order_up_to"]:
        limits[0] = (given.get("moq", 1e-12),) * 2

    def policy(x):
        return np.exp(x[0]), np.sinh(x[3]) * item["sigma"], np.exp(x[1]), np.exp(x[2])

    def slack(x):
        return np.log((1 - given.get("fill_rate", -1e9)) / shortfall(item, *policy(x)[:3]))

    bounds = np.log(limits)
    found = minimize(
        lambda x: np.log(total(item, *policy(x))),
        [*np.clip(np.log([item["demand"] / 10, 14, 1e9]), *bounds.T), 1],
        method="SLSQP",
        bounds=[*bounds, (0, 20)],
        constraints={"type": "ineq", "fun": slack},
        options={"ftol": 1e-13, "maxiter": 300},
    )
    return np.exp(found.fun)


def test_a_general_optimiser_finds_the_same_least_cost():
    items = priced_items(30, seed=7) | {"pack": np.full(30, np.nan)}
    least = total(items, *decisions(qrla.solve(**items)))
    # SLSQP stalls where investing is very dear, so it also tries without.
    each = [{name: x[i] for name, x in items.items()} for i in range(30)]
    found = [min(optimised(item), optimised(item | {"delta": np.nan})) for item in each]
    assert least.tolist() == pytest.approx(found, rel=1e-6)


def test_one_item_at_a_time_is_the_same():
    alone = [qrla.solve(**item).reorder_point for item in rows(ITEMS)[:200]]
    assert alone == pytest.approx(BEST.reorder_point[:200].tolist(), rel=1e-9)


def test_the_price_that_a_fill_rate_implies_gives_table_1_back():
    price = qrla.implied_shortage_cost(**EXAMPLE | {"fill_rate": FILL_RATES})
    policy = qrla.solve(**EXAMPLE | {"fill_rate": None, "shortage_cost": price})
    assert policy.guaranteed_fill_rate.tolist() == pytest.approx(FILL_RATES)
    for name, printed in PUBLISHED.items():
        assert tuple(map(as_printed, getattr(policy, name), printed)) == printed


def test_the_implied_price_is_the_slope_of_the_cost_in_the_fill_rate():
    items = plausible_items(5000, seed=8)
    items["order_up_to"] = items["review_period"] > 10
    step = 1e-6 * (1 - items["fill_rate"])
    low, high = (
        qrla.solve(**items | {"fill_rate": items["fill_rate"] + sign * step}).annual_cost
        for sign in (-1, 1)
    )
    price = qrla.implied_shortage_cost(**items)
    assert 0.1 < np.mean(price == 0) < 0.5
    slope = (high - low) / (2 * step)
    np.testing.assert_allclose(price * items["demand"] + low, slope + low, rtol=1e-4)


def test_an_item_with_a_shortage_cost_implies_it_unless_its_floor_implies_more():
    price, own = qrla.implied_shortage_cost(**ITEMS), ITEMS["shortage_cost"]
    free = (own > 0) & ~(BEST.guaranteed_fill_rate < ITEMS["fill_rate"] + 1e-9)
    np.testing.assert_allclose(price[free], own[free], rtol=1e-9)
    floor = qrla.implied_shortage_cost(**PLAIN_ITEM | {"fill_rate": 0.99})
    assert (
        qrla.implied_shortage_cost(**PLAIN_ITEM | {"fill_rate": 0.99, "shortage_cost": 0.01})
        == floor
    )


def test_the_implied_price_of_idle_certain_and_refused_items():
    changes = {"demand": [0, 1000, -1], "sigma": [10, 0, 10]}
    prices = qrla.implied_shortage_cost(**PLAIN_ITEM | changes, on_error="status")
    np.testing.assert_array_equal(prices, [0, 0, np.nan])


@pytest.mark.parametrize(
    ("limits", "q", "size"),
    [
        ({}, 0, 70),
        ({"whole_units": True}, 1, 70),
        ({"moq": 50, "pack": 12}, 60, 70),
        ({"moq": 100}, 100, 100),
    ],
)
def test_ordering_at_every_review(limits, q, size):
    # Four weeks are exposed: the mean is 280 and the variance 1,600.
    policy = qrla.solve(**WEEKLY, **limits, fill_rate=0.95, order_up_to=True)
    s = 1600 / (4 * 0.05 * size) - 0.05 * size
    s = np.ceil(s) if "whole_units" in limits else s
    assert (policy.order_quantity, policy.reorder_point) == pytest.approx((q, 280 + s))
    assert policy.annual_cost == pytest.approx(3650 / size * 5 + 2 * (q / 2 + s + 35))
    given = qrla.evaluate(q, 280 + s, **WEEKLY, order_up_to="yes")
    assert given.as_dict() == pytest.approx(policy.as_dict())


def test_any_amount_is_a_policy_only_for_those_who_order_at_every_review():
    status = qrla.evaluate(
        [0, 0, -1], 300, **WEEKLY, order_up_to=[1, 0, 1], on_error="status"
    ).status
    assert status.tolist() == [
        "ok",
        "error: order_quantity is 0: it must be above 0",
        "error: order_quantity is -1: it cannot be negative",
    ]


@pytest.mark.parametrize(
    ("pack", "limits", "q"),
    [
        (0.333333, {"moq": 1}, 1),
        (0.08333, {"moq": 2}, 2),
        (0.166667, {"moq": 1, "max_quantity": 1}, 1),
        (0.333, {"moq": 1}, 1.332),
        (0.3333331234567, {"moq": 1}, 1.3333324938268),
    ],
)
def test_a_pack_that_is_a_rounded_fraction_is_read_as_that_fraction(pack, limits, q):
    item = PLAIN_ITEM | {"sigma": 0, "setup_cost": 1e-6, "pack": pack} | limits
    assert qrla.solve(**item).order_quantity == pytest.approx(q, rel=1e-12)
