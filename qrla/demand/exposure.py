"""The shortages that a policy would have had on past sales, without replaying them."""

import numpy as np

from qrla.arrays import Floats
from qrla.demand.sales import Sales


class Exposure:
    """Averaged over every starting stock, which is fast enough to search with.

    The stock position after a review is then spread evenly over (r, r + q], and has to last for
    the lead time and the review period. What is short is the growth in backorders over the latter.
    """

    def __init__(
        self, sales: Sales, lead_time: Floats, review_period: Floats, scored_from: int
    ) -> None:
        L, T = sales.in_periods(lead_time, review_period)
        ends = np.arange(scored_from + 1.0, sales.periods + 1)
        reviewed = sales.sold_by(ends - T - L)
        self._until_delivery = sales.sold_by(ends - T) - reviewed
        self._until_next = sales.cumulative[:, scored_from + 1 :] - reviewed
        self._reviews = 1 / T[:, 0]  # that each period's end stands for
        self.asked = (self._until_next - self._until_delivery).sum(axis=1) * self._reviews

    def short(self, q: Floats, r: Floats) -> Floats:
        def backorders(sold: Floats) -> Floats:
            excess = np.maximum(sold - r[:, None], 0)
            within = np.minimum(excess, q[:, None])
            return np.einsum("ij,ij->i", within, excess - within / 2) / q

        return (backorders(self._until_next) - backorders(self._until_delivery)) * self._reviews
