"""The cheapest plans of a list: each item has the shortage cost λ·w, for one price λ."""

from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Mask, Rows
from qrla.model.equations import best_quantity
from qrla.model.item import Item
from qrla.model.results import optimum
from qrla.model.shortage import priced

LEAST_SHORTFALL = 1e-9  # nearer to 100%, a fill rate has too few digits left to plan with
_BLOCK = 16_384  # items at a time, to stay in the processor's cache


class Choice(NamedTuple):
    """A fill rate for each item, and what the item's best policy then comes to."""

    fill_rate: Floats
    cost: Floats
    short: Floats  # w·d·(1 − guaranteed fill rate)
    stock_value: Floats

    def of(self, rows: Rows) -> "Choice":
        return Choice._make(values[rows] for values in self)

    def but(self, mask: Mask, other: "Choice") -> "Choice":
        """This choice, with the other's for the masked items."""
        return Choice._make(np.where(mask, *pair) for pair in zip(other, self, strict=True))


class Curve(NamedTuple):
    """Items with demand that the solver accepts. Their own fill rates are their floors."""

    items: Item
    weight: Floats  # w·d
    unit_cost: Floats

    def of(self, rows: Rows) -> "Curve":
        return Curve(self.items.of(rows), self.weight[rows], self.unit_cost[rows])

    def at_price(self, price: Floats | float) -> Choice:
        P = price * self.weight
        return self.at_shortfall(
            np.concatenate([priced(self.items.of(rows), P[rows])[1] for rows in self._blocks()])
        )

    def at_shortfall(self, e: Floats | float) -> Choice:
        """What ``solve`` gives for the fill rates 1 − e, or for any higher floors."""
        e = np.broadcast_to(np.fmin(np.fmax(e, LEAST_SHORTFALL), self.items.e), self.weight.shape)
        parts = [self.of(rows)._solved(1 - e[rows]) for rows in self._blocks()]
        return Choice._make(map(np.concatenate, zip(*parts, strict=True)))

    def _solved(self, fill_rate: Floats) -> Choice:
        m = self.items.allowing(1 - fill_rate)
        policy = optimum(m, best_quantity(m))
        short = self.weight * (1 - policy["guaranteed_fill_rate"])
        value = self.unit_cost * policy["average_stock"]
        return Choice(fill_rate, policy["annual_cost"], short, value)

    def _blocks(self) -> list[slice]:
        return [slice(first, first + _BLOCK) for first in range(0, self.weight.size, _BLOCK)]
