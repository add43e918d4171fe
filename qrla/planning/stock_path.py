"""Each item's stock over the coming days, if it sells as forecast and is ordered as planned."""

from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Indices
from qrla.planning.orders import Orders, order_now
from qrla.planning.outlook import Outlook
from qrla.planning.plan import Plan


class StockPath(NamedTuple):
    """A row for each item, and a column for each day from today."""

    reorder_point: Floats
    stock: Floats  # on hand less backorders; NaN where today's is not known


def stock_path(plan: Plan, orders: Orders | None, days: int) -> StockPath:
    """What is on order with no date, or late, is taken to come after half a lead time."""
    count, numbers = len(plan.items), plan.numbers
    q, r = (numbers[name][:, None] for name in ("order_quantity", "reorder_point"))
    period = np.zeros(days + 1, np.intp)
    if plan.history and (schedule := plan.schedule(days + 1)):
        q, r = schedule.order_quantity, schedule.reorder_point
        period = (np.arange(days + 1) / plan.history.sales.period_days).astype(np.intp)
    path = np.full((count, days + 1), np.nan)
    if orders is None:
        return StockPath(r[:, period], path)

    stock, outlook, everyone = orders.stock, Outlook.of(plan), np.arange(count)
    lead_time = np.nan_to_num(np.fmax(numbers["best_lead_time"], 0))
    review = np.round(np.fmax(plan.inputs.get("review_period", np.ones(count)), 1))
    arriving = np.zeros((count, days + 2))  # the last column takes all that comes later

    def expect(items: Indices, units: Floats, day: Floats) -> None:
        np.add.at(arriving, (items, np.minimum(np.ceil(day), days + 1).astype(np.intp)), units)

    item, units, due, _ = stock.deliveries
    dated = due >= (today := orders.today.toordinal())
    expect(item[dated], units[dated], due[dated] - today)
    position = orders.numbers["stock_position"]
    undated = np.nan_to_num(position - stock.free) - arriving.sum(axis=1)
    expect(everyone, np.maximum(undated, 0), np.maximum(lead_time / 2, 1))

    level = np.where(np.isnan(position), np.nan, stock.free)
    sold = np.zeros(count)
    for day in range(days + 1):
        sales = outlook.demand(np.full(count, float(day))) - sold
        sold, position = sold + sales, position - sales
        if day:
            due_now = order_now(position, q[:, period[day]], r[:, period[day]])
            order = np.nan_to_num(np.where(day % review == 0, due_now, 0.0))
        else:
            order = np.nan_to_num(orders.numbers["order_now"])
        expect(everyone, order, day + lead_time)
        position, level = position + order, level - sales + arriving[:, day]
        path[:, day] = level
    return StockPath(r[:, period], path)
