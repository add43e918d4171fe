"""The shortages that a policy would have had on past sales, without replaying them."""

from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Indices, Mask
from qrla.demand.sales import Sales

_ANY_AMOUNT = 1e-9  # of r: a lot so small stands in for a q of 0


class _Reviews(NamedTuple):
    """Those of some items that were followed by a sale: no other can be short."""

    items: Indices
    counts: Indices  # of each item's reviews
    until_delivery: Floats  # sold from the review on
    until_next: Floats


class Exposure:
    """Averaged over every starting stock, which is fast enough to search with.

    The stock position after a review is then spread evenly over (r, r + q], and has to last for
    the lead time and the review period. What is short is the growth in backorders over the latter.
    """

    def __init__(
        self,
        sales: Sales,
        lead_time: Floats,
        review_period: Floats,
        scored_from: int,
        items: Mask | None = None,
    ) -> None:
        """The times and the results are those of the chosen items, or else of all."""
        chosen = np.ones(sales.items, dtype=bool) if items is None else items
        L, T = np.zeros((2, sales.items))
        L[chosen], T[chosen] = (x[:, 0] for x in sales.in_periods(lead_time, review_period))
        place = np.cumsum(chosen) - 1
        self._reviews = 1 / T[chosen]  # that each period's end stands for
        self._blocks: list[_Reviews] = []
        asked = np.zeros(sales.items)
        for rows, block in sales.blocks():
            reviewed = block.sold_before(T[rows] + L[rows], scored_from)
            delivered = block.sold_before(T[rows], scored_from)
            ended = block.cumulative[:, scored_from + 1 :]
            asked[rows] = (ended - delivered).sum(axis=1)
            sold = (ended != delivered) & chosen[rows, None]
            counts, reviewed = sold.sum(axis=1), reviewed[sold]
            sums = delivered[sold] - reviewed, ended[sold] - reviewed
            self._blocks.append(_Reviews(place[rows][counts > 0], counts[counts > 0], *sums))
        self.asked = asked[chosen] * self._reviews

    def short(self, q: Floats, r: Floats) -> Floats:
        def backorders(sold: Floats, q: Floats, r: Floats) -> Floats:
            excess = np.maximum(sold - r, 0)
            within = np.minimum(excess, q)
            return within * (excess - within / 2)

        q = np.where(q == 0, _ANY_AMOUNT * np.maximum(r, 1), q)
        growth = np.zeros(len(q))
        for items, counts, until_delivery, until_next in self._blocks:
            policy = q[items].repeat(counts), r[items].repeat(counts)
            each = backorders(until_next, *policy) - backorders(until_delivery, *policy)
            growth[items] = np.add.reduceat(each, counts.cumsum() - counts)
        return growth / q * self._reviews
