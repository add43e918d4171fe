"""What a policy would have delivered on past sales.

At each review, q is ordered as many times as it takes to lift the stock position above r. Orders
arrive one lead time later, and shortages are backordered or lost. Under a fixed policy with
backorders, all that was ordered by a review follows from the sales up to it, without a loop.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Mask, Rows, scalar
from qrla.demand.sales import Sales
from qrla.fields import DAYS_A_YEAR
from qrla.simulation.rolling import Plans, Reviews

# Where between r and r + q the stock starts. Results are averaged over these.
STARTS = (np.arange(8) + 0.5) / 8
_CELLS = 100_000  # worked on at a time, to stay in the processor's cache


class Reordering(NamedTuple):
    """The policy of each item, with its times in days."""

    order_quantity: Floats
    reorder_point: Floats
    lead_time: Floats
    review_period: Floats
    lost: Mask = scalar(0) > 0  # sales that find no stock
    up_to: Mask = scalar(0) > 0  # every review places one order, of any number of lots

    def of(self, items: Rows) -> "Reordering":
        return Reordering._make(values[items] if values.ndim else values for values in self)


class Replay(NamedTuple):
    """For each item, over the scored periods."""

    asked: Floats
    served: Floats  # from stock
    mean_stock: Floats  # on hand
    orders: Floats  # a year; under the model's own rule each q counts as one, as in the model
    short: Floats  # units a year


def replay(sales: Sales, policy: Reordering, scored_from: int, starts: Floats = STARTS) -> Replay:
    """Replay the whole history, and score it from one period on, to each item's last record."""
    stepped = np.broadcast_to(policy.lost | policy.up_to, sales.items)
    if stepped.all():
        found = replay_plans(sales, _one_plan(policy), policy, scored_from, starts)
        # Each q is an order here too, or marking sales as lost would change the cost by itself.
        years = np.maximum(sales.ends - scored_from, 1) * (sales.period_days / DAYS_A_YEAR)
        lots = found.served / years / np.where(policy.up_to, np.nan, policy.order_quantity)
        return found._replace(orders=np.where(policy.up_to, found.orders, lots))
    if stepped.any():
        parts = (
            replay(sales.of(x), policy.of(x), scored_from, starts) for x in (stepped, ~stepped)
        )
        order = np.argsort(np.argsort(~stepped, kind="stable"))
        return Replay._make(np.concatenate(values)[order] for values in zip(*parts, strict=True))

    def part(rows: slice) -> Replay:
        some, own = sales.of(rows), policy.of(rows)
        cut = _Stretches.of(some, own, scored_from)
        sold = some.sold_by(cut.reviewed)
        # Whatever is sold is ordered again; counting whole orders would add the luck of the ends.
        orders = (cut.sold[:, -1] - cut.sold[:, 0]) / own.order_quantity
        return cut.scored((_supply(own, sold, start) for start in starts), orders)

    return _in_blocks(part, sales, policy)


def replay_plans(
    sales: Sales, plans: Plans, times: Reordering, scored_from: int, starts: Floats = STARTS
) -> Replay:
    """The same for a q and r that change, from the first plan on. It counts the orders placed."""

    def part(rows: slice) -> Replay:
        some = sales.of(rows)
        cut, supply, arrived, reviews = _planned(
            some, plans.of(rows), times.of(rows), scored_from, starts
        )
        scored = (reviews >= scored_from - 1e-9) & (reviews < cut.times[:, -1:] - 1e-9)
        placed = (np.diff(supply, axis=2) > 1e-12 * supply[:, :, 1:]) & scored
        return cut.scored(arrived, placed.sum(axis=2).mean(axis=0))

    return _in_blocks(part, sales, times)


def net_stock(sales: Sales, policy: Reordering, scored_from: int) -> tuple[Floats, Floats]:
    """The corners of each item's stock over time, from r + q/2: times, and on hand − backorders."""
    if (policy.lost | policy.up_to).any():
        return net_stock_under(sales, _one_plan(policy), policy, scored_from)
    cut = _Stretches.of(sales, policy, scored_from)
    return cut.corners(_supply(policy, sales.sold_by(cut.reviewed), 0.5))


def net_stock_under(
    sales: Sales, plans: Plans, times: Reordering, scored_from: int
) -> tuple[Floats, Floats]:
    """The same for a q and r that change."""
    cut, _, arrived, _ = _planned(sales, plans, times, scored_from, np.array([0.5]))
    corners, stock = cut.corners(arrived[0])
    return corners, np.where(times.lost[..., None], np.maximum(stock, 0), stock)


def _one_plan(policy: Reordering) -> Plans:
    return Plans(np.zeros(1, np.intp), policy.order_quantity[None], policy.reorder_point[None])


def _in_blocks(part: Callable[[slice], Replay], sales: Sales, policy: Reordering) -> Replay:
    reviews = sales.periods / sales.in_periods(policy.lead_time, policy.review_period)[1].min()
    step = max(1, int(_CELLS / (sales.periods + reviews)))
    parts = [part(slice(first, first + step)) for first in range(0, sales.items, step)]
    return Replay._make(np.concatenate(values) for values in zip(*parts, strict=True))


class _Stretches(NamedTuple):
    """The scored time, cut wherever a period ends or an order could arrive."""

    times: Floats  # of the cuts
    sold: Floats  # up to each
    review: Floats  # for each stretch between two cuts: the last review whose order has arrived
    reviewed: Floats  # its time
    period_days: float

    @classmethod
    def of(cls, sales: Sales, policy: Reordering, first: int, start: int = 0) -> "_Stretches":
        """Scored from the period ``first``, with reviews from the period ``start``."""
        L, T = sales.in_periods(policy.lead_time, policy.review_period)
        count = int((sales.periods - first) / T.min()) + 2
        arrivals = start + (np.floor((first - start - L) / T) + np.arange(count)) * T + L
        ends = np.tile(np.arange(first, sales.periods + 1.0), (sales.items, 1))
        last = np.maximum(sales.ends, first)
        times = np.clip(np.sort(np.hstack([ends, arrivals]), axis=1), first, last[:, None])
        review = np.floor(((times[:, :-1] + times[:, 1:]) / 2 - start - L) / T)
        return cls(times, sales.sold_by(times), review, start + review * T, sales.period_days)

    def scored(self, supplies: Iterable[Floats], orders: Floats) -> Replay:
        """Averaged over several starts, given all that had arrived by each stretch."""
        asked, lengths = np.diff(self.sold, axis=1), np.diff(self.times, axis=1)
        served, held = [], []
        for supply in supplies:
            on_hand = np.maximum(supply - self.sold[:, :-1], 0)
            taken = np.minimum(on_hand, asked)
            in_stock = np.divide(taken, asked, out=np.ones_like(asked), where=asked > 0)
            served.append(taken.sum(axis=1))
            held.append((lengths * in_stock * (on_hand - taken / 2)).sum(axis=1))
        length = np.maximum(lengths.sum(axis=1), 1)
        total, taken = asked.sum(axis=1), np.mean(served, 0)
        yearly = (x * DAYS_A_YEAR / (length * self.period_days) for x in (orders, total - taken))
        return Replay(total, taken, np.mean(held, 0) / length, *yearly)

    def corners(self, supply: Floats) -> tuple[Floats, Floats]:
        corners = np.stack([supply - self.sold[:, :-1], supply - self.sold[:, 1:]], axis=2)
        return self.times.repeat(2, axis=1)[:, 1:-1], corners.reshape(len(supply), -1)


def _planned(
    sales: Sales, plans: Plans, times: Reordering, scored_from: int, starts: Floats
) -> tuple[_Stretches, Floats, Floats, Floats]:
    """The stretches; for each start the supply by review and by stretch; the reviews' times."""
    first = int(plans.made_at[0])
    cut = _Stretches.of(sales, times, scored_from, first)
    reviews = Reviews(sales, times.lead_time, times.review_period, first, times.lost)
    ordered = reviews.supply(plans, starts)
    supply, covered = (x.transpose(1, 2, 0) for x in (ordered, reviews.covered(ordered)))
    last = np.clip(cut.review + 1, 0, supply.shape[2] - 1).astype(np.intp)
    return cut, supply, np.take_along_axis(covered, last[None], axis=2), reviews.times.T


def _supply(policy: Reordering, sold: Floats, start: float) -> Floats:
    """The starting stock and all that was ordered, once so much had been sold."""
    q, r = policy.order_quantity[:, None], policy.reorder_point[:, None]
    orders = np.floor(sold / q - start + 1e-9) + 1  # at r exactly, rounding must not stop an order
    return r + q * (start + orders)
