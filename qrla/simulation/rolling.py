"""The orders of a policy that changes over time.

Stock bought under an earlier plan is still there under the next, which matters most to slow movers.
So this goes through the reviews in turn, for all items at once.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Indices, Mask, Rows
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

    Items that are looked at less often have rows to spare, at the history's end. Demand that finds
    no stock is backordered, unless the item is marked as ``lost``.
    """

    def __init__(
        self,
        sales: Sales,
        lead_time: Floats,
        review_period: Floats,
        start: int,
        lost: Mask | None = None,
    ) -> None:
        L, T = sales.in_periods(lead_time, review_period)
        times = start + T * np.arange(int(np.ceil((sales.periods - start) / T.min() - 1e-9)) + 1)
        self.times, self._L, self._T, self._ends = times.T[:-1], L.T, T.T, sales.ends
        self.sold = sales.sold_by(times).T[:-1].copy()
        sold = sales.sold_by(times + L).T.copy()
        # What the stock has to meet from each review's delivery until the next one's.
        self.sold_at_arrival, self.asked = sold[:-1], np.diff(sold, axis=0)
        self.lost = lost if lost is not None and lost.any() else None
        # How many reviews back the last order is that has arrived by a review.
        self._lag = np.maximum(np.ceil(L / T - 1e-9), 1).astype(np.intp)[:, 0]

    @property
    def arrivals(self) -> Floats:
        return self.times + self._L

    @cached_property
    def spans(self) -> Floats:
        """The time from each review's delivery until the next one's, within the record."""
        return np.clip(self._ends - self.arrivals, 0, self._T)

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
        gone = np.zeros(supply.shape[1:])
        for k in range(len(q)):
            lack = needed[k] - supply[k]
            if self.lost is not None:  # what was lost need not be ordered
                gone = np.maximum(gone, self._uncovered(supply, k) * self.lost)
                lack -= gone
            # At r exactly, rounding must not stop an order.
            order = np.where(q[k] > 0, (np.floor(lack / lot[k] + 1e-9) + 1) * q[k], lack)
            supply[k + 1] = supply[k] + np.maximum(order, 0)
        return supply

    def covered(self, supply: Floats) -> Floats:
        """The supply, and the sales that were lost before each delivery: they take none of it."""
        if self.lost is None:
            return supply
        uncovered = np.maximum(self.sold_at_arrival[:, None] - supply[:-1], 0) * self.lost
        return np.concatenate([supply[:1], supply[1:] + np.maximum.accumulate(uncovered)])

    def short(self, plans: Plans, starts: Floats) -> Floats:
        """What was not served from stock after each review's delivery, averaged over the starts."""
        on_hand = self.covered(self.supply(plans, starts))[1:] - self.sold_at_arrival[:, None]
        return self.asked - np.clip(on_hand, 0, self.asked[:, None]).mean(axis=1)

    def outcome(self, plans: Plans, starts: Floats) -> tuple[Floats, Floats, Floats]:
        """That, the stock held until the next delivery times its periods, and the orders placed."""
        supply, asked = self.supply(plans, starts), self.asked[:, None]
        on_hand = np.maximum(self.covered(supply)[1:] - self.sold_at_arrival[:, None], 0)
        taken = np.minimum(on_hand, asked)
        in_stock = np.divide(taken, asked, out=np.ones_like(taken), where=asked > 0)
        held = (in_stock * (on_hand - taken / 2)).mean(axis=1) * self.spans
        placed = (np.diff(supply, axis=0) > 1e-12 * supply[1:]).mean(axis=1) * (self.spans > 0)
        return self.asked - taken.mean(axis=1), held, placed

    def _uncovered(self, supply: Floats, k: int) -> Floats:
        """Sales beyond the deliveries so far: now, or just before the last delivery."""
        items, last = np.arange(len(self._lag)), k - self._lag
        before, after = np.maximum(last, 0), np.maximum(last + 1, 0)
        then = (self.sold_at_arrival[before, items] - supply[before, :, items].T) * (last >= 0)
        return np.maximum(then, self.sold[k] - supply[after, :, items].T)
