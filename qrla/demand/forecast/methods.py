"""The methods that follow an item's level. Each is a ``Method``.

A method is shown one period at a time, so it cannot see ahead. It gets the units sold and their
exposure: the period's seasonal index, or 0 where the item was not on sale.
"""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np

from qrla.arrays import Floats
from qrla.demand.forecast.series import kept, per, ratio

_SPEEDS = (0.02, 0.06, 0.2, 0.6, 2.0, np.inf)  # half-lives in years, from a week to never
_TREND_SPEEDS = (1.0,)
_SURE = 2.0  # standard errors within which a slope is taken for luck


class Line(NamedTuple):
    """Sales a period, without the season."""

    level: Floats  # in the next period
    slope: Floats  # its change in each period after that


class Method(Protocol):
    def learn(self, sold: Floats, exposure: Floats, silence: Floats) -> Line:
        """Take in a period. ``silence`` is how many periods before its first sale count as 0."""


class Smoothing:
    """A mean in which the past fades. The slowest suits slow movers, the fastest a launch."""

    def __init__(self, keep: float, items: int) -> None:
        self._keep, self._flat, self._sums = keep, np.zeros(items), np.zeros((3, items))
        self._sums[2] = 1  # the weight left to the time before the first sale

    def learn(self, sold: Floats, exposure: Floats, silence: Floats) -> Line:
        self._sums *= np.where(exposure > 0, self._keep, 1.0)
        all_sold, all_exposure, start = self._sums
        all_sold += sold
        all_exposure += exposure
        waited = silence / (1 + silence * (1 - self._keep))  # those periods fade too
        return Line(per(all_sold, all_exposure + start * waited), self._flat)


class Trend:
    """A straight line through the fading past. Its slope counts as far as it is beyond chance."""

    def __init__(self, keep: float, items: int) -> None:
        self._keep = keep
        self._sums = np.zeros((7, items))

    def learn(self, sold: Floats, exposure: Floats, silence: Floats) -> Line:
        self._sums *= np.where(exposure > 0, self._keep, 1.0)
        # Of the weights w, the sales y and their ages a, which all grow by one.
        w, wa, waa, y, ya, yy, count = self._sums
        w += exposure
        y += sold
        yy += per(sold * sold, exposure)
        count += exposure > 0
        waa += 2 * wa + w
        wa += w
        ya += y
        mean, age = per(y, w), per(wa, w)
        spread, together = waa - wa * age, ya - y * age
        slope = -ratio(together, spread) * (count > 3)
        explained = -slope * together
        noise = np.maximum(yy - y * mean - explained, 0) / np.maximum(count - 2, 1)
        slope *= np.maximum(1 - ratio(_SURE**2 * noise, explained, 1.0), 0.0)
        level = np.maximum(mean + slope * age, 0.0)
        return Line(level * per(w, w + silence * (count <= 3)), slope)


def methods(periods_a_year: float, items: int) -> Iterator[Method]:
    for half_life in _SPEEDS:
        yield Smoothing(kept(half_life, periods_a_year), items)
    for half_life in _TREND_SPEEDS:
        yield Trend(kept(half_life, periods_a_year), items)
