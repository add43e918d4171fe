"""Locations, discontinued items, shelf life, and one-for-one policies."""

import numpy as np
import pytest

import qrla
from tests.reference import PLAIN_ITEM

CREAM = PLAIN_ITEM | {"demand": 365, "sigma": 2, "lead_time": 2}  # one a day; its EOQ is 121


def test_text_follows_the_released_columns():
    plan = qrla.plan(
        **PLAIN_ITEM, item="A", location=["N", "S"], supplier="Acme", description="Bolt"
    )
    assert list(plan.columns)[17:21] == ["status", "description", "location", "supplier"]
    assert (plan.columns["location"], plan.columns["supplier"]) == (["N", "S"], ["Acme"] * 2)


def test_a_discontinued_item_gets_no_policy_and_no_error():
    plan = qrla.plan(**PLAIN_ITEM | {"sigma": [10, None, 10]}, discontinued=[0, 1, 1])
    assert plan.columns["status"] == ["ok", "discontinued", "discontinued"]
    assert np.isnan(plan.columns["order_quantity"][1:]).all() and not plan.errors
    assert {name: plan.totals[name] for name in ("planned", "discontinued", "cost")} == {
        "planned": 1, "discontinued": 2, "cost": 400
    }  # fmt: skip


def test_a_discontinued_items_sales_do_not_widen_the_others_sigma():
    sales = np.random.default_rng(0).poisson([[20] * 60, np.geomspace(50, 9000, 60)])
    costs = {name: x for name, x in PLAIN_ITEM.items() if name not in ("demand", "sigma")}
    alone = qrla.plan(sales[:1], "week", **costs).columns["sigma"][0]
    assert qrla.plan(sales, "week", **costs, discontinued=[0, 1]).columns["sigma"][0] == alone
    assert qrla.plan(sales, "week", **costs).columns["sigma"][0] > 1.5 * alone


@pytest.mark.parametrize(
    ("more", "quantity", "warning"),
    [
        ({"shelf_life": 10}, 10, ""),
        ({"shelf_life": 10, "pack": 4}, 8, ""),
        ({"shelf_life": 10, "max_quantity": 7}, 7, ""),
        ({"shelf_life": 10, "max_quantity": 70}, 10, ""),
        ({"shelf_life": 10, "moq": 25, "pack": 6}, 30, "smallest order allowed lasts 30 days"),
        ({"shelf_life": 10, "lead_time": 14}, 10, "reorder point alone lasts 17.5 days"),
        ({"shelf_life": 0}, 14600**0.5, ""),
        ({"shelf_life": 400}, 14600**0.5, ""),
    ],
)
def test_shelf_life_caps_the_order(more, quantity, warning):
    # At 14 days, s = V/(4·e·q) − e·q = 8/2 − 0.5, so r = 14 + 3.5.
    plan = qrla.plan(**CREAM | more)
    assert plan.columns["order_quantity"] == pytest.approx([quantity])
    assert plan.columns["guaranteed_fill_rate"][0] >= 0.95 - 1e-12
    assert warning in plan.warnings[0][0] if warning else not plan.warnings


def test_shelf_life_rests_on_the_historys_demand():
    plan = qrla.plan([[70] * 20], "week", **CREAM, shelf_life=5)
    assert plan.columns["order_quantity"] == pytest.approx([50])


def test_a_negative_shelf_life_is_refused():
    assert "shelf_life is -1" in qrla.plan(**CREAM, shelf_life=-1).columns["status"][0]


def test_min_equal_to_max_is_one_for_one():
    plan = qrla.plan(**CREAM, current_min=[2, 1, 0, 3], current_max=[2, 3, 0, 2])
    assert plan.columns["current_order_quantity"][:2].tolist() == [1, 2]
    assert plan.columns["current_reorder_point"][:2].tolist() == [1, 1]
    assert np.isnan(plan.columns["current_annual_cost"]).tolist() == [False, False, True, True]
    assert plan.warnings == {3: ["today's policy was not compared: its max is below its min"]}
