"""The orders of a policy that changes over time.

Stock bought under an earlier plan is still there under the next, which matters most to slow movers.
So this goes through the reviews in turn, for all items at once.
"""

from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Indices, Rows
from qrla.demand.sales import Sales


class Plans(NamedTuple):
    """A row for each plan and a column for each item. A plan holds until the next is made."""

    made_at: Indices  # periods, in order
    order_quantity: Floats  # 0 is "any amount"
    reorder_point: Floats

    def of(self, items: Rows) -> "Plans":
        return Plans(self.made_at, self.order_quantity[:, items], self.reorder_point[:, items])


class Reviews:
    """Every look at the stock from the first plan on: a row for each, and a column for each item.

    Items that are looked at less often have rows to spare, at the history's end.
    """

    def __init__(self, sales: Sales, lead_time: Floats, review_period: Floats, start: int) -> None:
        L, T = sales.in_periods(lead_time, review_period)
        times = start + T * np.arange(int(np.ceil((sales.periods - start) / T.min() - 1e-9)) + 1)
        self.times, self.arrivals = times.T[:-1], (times + L).T[:-1]
        self.sold = sales.sold_by(times).T[:-1].copy()
        sold = sales.sold_by(times + L).T.copy()
        # What the stock has to meet from each review's delivery until the next one's.
        self.sold_at_arrival, self.asked = sold[:-1], np.diff(sold, axis=0)

    def in_force(self, made_at: Indices) -> Indices:
        """The plan at each review."""
        return np.searchsorted(made_at, self.times + 1e-9, side="right") - 1

    def supply(self, plans: Plans, starts: Floats) -> Floats:
        """The starting stock, then that and all orders so far after each review, for each start.

        A start is a place between the first plan's r and r + q.
        """
        plan = self.in_force(plans.made_at)
        q, r = (np.take_along_axis(values, plan, axis=0) for values in plans[1:])
        needed, lot = r + self.sold, np.where(q > 0, q, 1.0)
        supply = np.empty((len(q) + 1, len(starts), q.shape[1]))
        supply[0] = needed[0] + starts[:, None] * q[0]
        for k in range(len(q)):
            lack = needed[k] - supply[k]
            # At r exactly, rounding must not stop an order.
            order = np.where(q[k] > 0, (np.floor(lack / lot[k] + 1e-9) + 1) * q[k], lack)
            supply[k + 1] = supply[k] + np.maximum(order, 0)
        return supply

    def short(self, plans: Plans, starts: Floats) -> Floats:
        """What was not served from stock after each review's delivery, averaged over the starts."""
        on_hand = self.supply(plans, starts)[1:] - self.sold_at_arrival[:, None]
        return self.asked - np.clip(on_hand, 0, self.asked[:, None]).mean(axis=1)
