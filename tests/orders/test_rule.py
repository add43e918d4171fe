"""Orders, dates, exceptions and top-ups, on items whose figures can be worked out by hand."""

from datetime import date
from itertools import product

import numpy as np
import pytest

import qrla
from qrla.planning.orders import make_orders, order_now
from qrla.planning.outlook import Outlook
from qrla.planning.stock import Deliveries, Stock
from qrla.planning.top_up import Lot, cheapest

TODAY = date(2025, 3, 20)
# Ten a day, with no spread: q = 100, and r = 150 for the 15 days of lead time.
STEADY = dict(
    demand=3650, sigma=0, unit_cost=2, holding_rate=0.25, setup_cost=0, fill_rate=0.95,
    lead_time=15, moq=100, max_quantity=100,
)  # fmt: skip


def plan(count, **changes):
    return qrla.plan(**{"item": [f"I{n}" for n in range(count)], **STEADY, **changes})


def orders(on_hand, *more, changes=(), **named):
    return qrla.orders(plan(len(on_hand), **dict(changes)), on_hand, *more, today=TODAY, **named)


def listed(found):
    table = found.exceptions
    return list(zip(table["exception"], table["item"], table["units"].round(6), strict=True))


def test_enough_lots_are_ordered_to_get_above_the_reorder_point():
    found = orders([151, 150, 51, 50, -51])
    assert found.columns["reorder_point"] == pytest.approx([150] * 5)
    assert found.columns["order_now"].tolist() == [0, 100, 100, 200, 300]
    assert found.columns["order_value"].tolist() == [0, 200, 200, 400, 600]
    assert found.columns["reason"] == [
        "above the reorder point", "at or below the reorder point", "runs out before delivery",
        "runs out before delivery", "out of stock",
    ]  # fmt: skip
    assert "split it" in found.warnings[3][0] and 2 not in found.warnings


def test_the_rule_is_that_of_ordering_a_lot_at_a_time():
    random = np.random.default_rng(14)
    tenths = random.integers([[-300], [1], [0]], [[300], [80], [200]], (3, 2000))
    wanted = []
    for position, q, r in tenths.T.tolist():
        ordered = 0
        while position + ordered <= r:
            ordered += q
        wanted.append(ordered / 10)
    assert order_now(*tenths / 10) == pytest.approx(wanted)
    assert order_now(np.array([7.0, 10, 12]), np.zeros(3), np.full(3, 10.0)).tolist() == [3, 0, 0]


def test_dates_and_cover():
    found = orders([120, 400], [0, 0], [20, 0]).columns
    assert found["arrival_date"] == ["2025-04-04", ""]
    assert found["days_of_cover"].tolist() == [10, 40]
    assert found["next_order_date"] == ["2025-03-25", "2025-04-14"]  # 50 and 250 units above r
    weekly = orders([420], changes=dict(review_period=7)).columns  # r = 220: after 20 days
    assert weekly["next_order_date"] == ["2025-04-10"]


def test_cover_follows_a_forecast():
    outlook = Outlook(np.array([[7.0, 0, 70]] * 4), 7)
    days = outlook.days(np.array([3.5, 7, 42, 154]))
    assert days == pytest.approx([3.5, 7, 17.5, 42])
    assert outlook.demand(days) == pytest.approx([3.5, 7, 42, 154])


def test_items_that_are_not_planned():
    changes = dict(demand=[0, 0, 0, 3650, 3650, -1], discontinued=[0, 0, 0, 1, 1, 0])
    found = orders([5, 0, -4, 0, None, 0], 0, [0, 30, 0, 9, 0, 0], changes=changes)
    assert found.columns["order_now"] == pytest.approx([0, 100, 0, 0, 0, np.nan], nan_ok=True)
    assert found.columns["reason"][:4] == [
        "no demand",
        "owed to customers",
        "no demand",
        "discontinued",
    ]
    assert list(found.errors) == [5]


def test_bad_figures_spoil_only_their_own_rows():
    found = orders([None, "x", np.inf, 5, -5], [9, 0, 0, -1, 0])
    assert list(found.errors) == [0, 1, 2, 3]
    assert np.isnan(found.columns["order_now"][:4]).all() and found.columns["order_now"][4] == 200
    for wrong in (
        dict(on_hand=[1, 2, 3]),
        {},
        dict(on_hand=1, today="spring"),
        dict(on_hand=[[1], [2]]),
    ):
        with pytest.raises(qrla.InputError):
            qrla.orders(plan(2), **wrong)


def test_exceptions_are_ranked_by_money():
    changes = dict(demand=[3650] * 5 + [0], unit_cost=[1, 10, 1, 1, 1, 3])
    found = orders([0, 100, 1000, 200, 200, 40], [0, 0, 0, 130, 50, 7], changes=changes)
    assert listed(found) == [
        ("excess stock", "I2", 750), ("will run out", "I1", 50), ("out of stock", "I0", 150),
        ("stock with no demand", "I5", 40), ("order no longer needed", "I3", 80),
        ("order no longer needed", "I5", 7),
    ]  # fmt: skip
    assert found.exceptions["value"].tolist() == pytest.approx([750, 500, 150, 120, 80, 21])


def test_a_delivery_helps_only_if_it_comes_in_time():
    due = ["2025-03-24", "2025-03-30", "2025-05-01", "2025-03-18", None]
    found = orders([50] * 5, 150, due_date=due)
    assert sorted(listed(found)) == [
        ("late order", "I3", 150), ("will run out", "I1", 50), ("will run out", "I2", 100),
        ("will run out", "I3", 100),
    ]  # fmt: skip
    assert found.columns["days_late"].tolist() == [0, 0, 0, 2, 0]


def test_shortages_agree_with_counting_day_by_day():
    random, count, day = np.random.default_rng(5), 200, TODAY.toordinal()
    item, quantity, days = random.integers([[0], [1], [-5]], [[count], [90], [25]], (3, 500))
    held = random.integers(1, 160, count).astype(float)
    values = {"on_hand": held, "on_order": np.bincount(item, quantity, count).astype(float)}
    stock = Stock(count, values, Deliveries(item, quantity * 1.0, day + days * 1.0))
    found = listed(make_orders(plan(count), stock, TODAY))
    wanted = {}
    for at in range(count):
        come = [quantity[(item == at) & (days >= 0) & (days < n)].sum() for n in range(16)]
        if (short := max(10 * n - held[at] - come[n] for n in range(16))) > 0:
            wanted[f"I{at}"] = short
    assert {name: units for kind, name, units in found if kind == "will run out"} == wanted


def test_suppliers_and_their_lines_come_most_urgent_first():
    found = orders([140, 100, 0, 60, 900], changes=dict(supplier=["A", "b", "B", "A", "C"]))
    assert [(one.name, one.items.tolist(), one.order_value) for one in found.suppliers] == [
        ("b", [2, 1], 600), ("A", [3, 0], 400),
    ]  # fmt: skip


def test_a_top_up_comes_from_the_items_due_soonest_and_is_kept_apart():
    changes = dict(supplier=["A"] * 4 + ["B"])
    found = orders([150, 400, 160, 190, 151], changes=changes, min_order_value=[550] + [None] * 4)
    assert found.columns["order_now"].tolist() == [100, 0, 0, 0, 0]
    assert found.columns["top_up"].tolist() == [0, 0, 100, 100, 0]
    assert found.columns["reason"][2] == "top-up to the supplier's minimum"
    [supplier] = found.suppliers
    assert supplier.top_up_value == 400 and "350.00 short" in supplier.remark


@pytest.mark.parametrize(
    "changes, minimum, top_up",
    [
        ({}, 200, [0, 0]),  # it is met
        ({}, 1e6, [0, 0]),  # it is out of reach
        (dict(max_quantity=None), 600, [100, 100]),
        (dict(max_quantity=None, shelf_life=[11, 99]), 600, [0, 200]),
        (dict(discontinued=[0, 1]), 400, [0, 0]),
    ],
)
def test_a_top_up_keeps_to_the_limits(changes, minimum, top_up):
    found = orders([150, 200], changes=changes, min_order_value=minimum)
    assert found.columns["top_up"].tolist() == top_up


def test_the_top_up_is_the_cheapest_of_all_selections():
    random = np.random.default_rng(3)
    for _ in range(150):
        prices, values = np.sort(random.uniform(0, 1, 10)), random.lognormal(4, 1.2, 10)
        needed = random.uniform(0.02, 0.9) * values.sum()
        every = np.array(list(product((0, 1), repeat=10)))
        least = (every @ (prices * values))[every @ values >= needed].min()
        lots = cheapest(map(Lot, prices, values, range(10), values), needed)
        assert sum(lot.value for lot in lots) >= needed
        assert sum(lot.price * lot.value for lot in lots) == pytest.approx(least)
