"""Today's orders with the quantities that the planner has typed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats
from qrla.planning.items import Key
from qrla.planning.orders import Orders, make_orders
from qrla.planning.overrides import Override, locate

KEPT = 7  # days; next week's order must not repeat this week's


class OwnOrders(NamedTuple):
    orders: Orders
    own: Floats  # the quantities that are in force; NaN for the other items
    proposed: Floats  # qrla's
    unused: dict[Key, str]  # why a quantity cannot be used for now
    lapsed: dict[Key, str]  # why it never will be again


def with_own_orders(orders: Orders, overrides: Sequence[Override]) -> OwnOrders:
    """A quantity lapses after a week, or once the stock position has risen: it was then ordered."""
    plan, position = orders.plan, orders.numbers["stock_position"]
    wanted = [one for one in overrides if "order_now" in one.values]
    found, unused = locate(plan.items.keys, [one.key for one in wanted])
    own, lapsed = np.full(len(plan.items), np.nan), {}
    for one in wanted:
        if (item := found.get(one.key)) is None:
            continue
        if item in orders.errors:
            unused[one.key] = str(orders.errors[item])
        elif one.typed_on and abs((orders.today - one.typed_on).days) >= KEPT:
            lapsed[one.key] = f"it was for the week from {one.typed_on}"
        elif position[item] > one.position and one.values["order_now"] > 0:
            lapsed[one.key] = "the stock position has risen since, so it counts as ordered"
        else:
            own[item] = one.values["order_now"]
    proposed = orders.numbers["order_now"]
    if not np.isnan(own).all():
        orders = make_orders(plan, orders.stock, orders.today, own)
    return OwnOrders(orders, own, proposed, unused, lapsed)
