"""What a policy would have delivered on past sales.

At each review, q is ordered as many times as it takes to lift the stock position above r. Orders
arrive one lead time later, and shortages are backordered. All that was ordered by a review then
follows from the sales up to it, so nothing needs a loop over time.
"""

from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Rows
from qrla.demand.sales import Sales
from qrla.fields import DAYS_A_YEAR

# Where between r and r + q the stock starts. Results are averaged over these.
STARTS = (np.arange(8) + 0.5) / 8
_CELLS = 100_000  # worked on at a time, to stay in the processor's cache


class Reordering(NamedTuple):
    """The policy of each item, with its times in days."""

    order_quantity: Floats
    reorder_point: Floats
    lead_time: Floats
    review_period: Floats

    def of(self, items: Rows) -> "Reordering":
        return Reordering._make(values[items] for values in self)


class Replay(NamedTuple):
    """For each item, over the scored periods."""

    asked: Floats
    served: Floats  # from stock
    mean_stock: Floats  # on hand
    orders: Floats  # a year; each q counts as one, as in the model


def replay(sales: Sales, policy: Reordering, scored_from: int, starts: Floats = STARTS) -> Replay:
    """Replay the whole history, and score it from one period on, to each item's last record."""
    reviews = sales.periods / sales.in_periods(policy.lead_time, policy.review_period)[1].min()
    step = max(1, int(_CELLS / (sales.periods + reviews)))
    blocks = [slice(first, first + step) for first in range(0, sales.items, step)]
    parts = [_replay(sales.of(rows), policy.of(rows), scored_from, starts) for rows in blocks]
    return Replay._make(np.concatenate(values) for values in zip(*parts, strict=True))


def net_stock(sales: Sales, policy: Reordering, scored_from: int) -> tuple[Floats, Floats]:
    """The corners of each item's stock over time, from r + q/2: times, and on hand − backorders."""
    times, sold, reviewed = _stretches(sales, policy, scored_from)
    supply = _supply(policy, reviewed, 0.5)
    corners = np.stack([supply - sold[:, :-1], supply - sold[:, 1:]], axis=2)
    return times.repeat(2, axis=1)[:, 1:-1], corners.reshape(sales.items, -1)


def _replay(sales: Sales, policy: Reordering, scored_from: int, starts: Floats) -> Replay:
    times, sold, reviewed = _stretches(sales, policy, scored_from)
    asked, lengths = np.diff(sold, axis=1), np.diff(times, axis=1)
    served = held = np.zeros(sales.items)
    for start in starts:
        on_hand = np.maximum(_supply(policy, reviewed, start) - sold[:, :-1], 0)
        taken = np.minimum(on_hand, asked)
        in_stock = np.divide(taken, asked, out=np.ones_like(asked), where=asked > 0)
        served = served + taken.sum(axis=1)
        held = held + (lengths * in_stock * (on_hand - taken / 2)).sum(axis=1)
    length = np.maximum(lengths.sum(axis=1), 1)
    total = asked.sum(axis=1)
    # Whatever is sold is ordered again; counting whole orders would only add the luck of the ends.
    orders = total / policy.order_quantity * DAYS_A_YEAR / (length * sales.period_days)
    return Replay(total, served / len(starts), held / len(starts) / length, orders)


def _stretches(sales: Sales, policy: Reordering, first: int) -> tuple[Floats, Floats, Floats]:
    """Cut the scored time wherever a period ends or an order could arrive.

    Gives the cuts, the sales up to each, and for each stretch between two cuts the sales up to
    the last review whose order has arrived.
    """
    L, T = sales.in_periods(policy.lead_time, policy.review_period)
    reviews = np.floor((first - L) / T) + np.arange(int((sales.periods - first) / T.min()) + 2)
    ends = np.tile(np.arange(first, sales.periods + 1.0), (sales.items, 1))
    last = np.maximum(sales.periods - sales.known[:, ::-1].argmax(axis=1), first)
    times = np.clip(np.sort(np.hstack([ends, reviews * T + L]), axis=1), first, last[:, None])
    middles = (times[:, :-1] + times[:, 1:]) / 2
    return times, sales.sold_by(times), sales.sold_by(np.floor((middles - L) / T) * T)


def _supply(policy: Reordering, sold: Floats, start: float) -> Floats:
    """The starting stock and all that was ordered, once so much had been sold."""
    q, r = policy.order_quantity[:, None], policy.reorder_point[:, None]
    orders = np.floor(sold / q - start + 1e-9) + 1  # at r exactly, rounding must not stop an order
    return r + q * (start + orders)
