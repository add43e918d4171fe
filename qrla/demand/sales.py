"""Past sales, and the plain estimates of demand and σ."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from qrla.arrays import Floats, Inputs, Mask, Rows
from qrla.fields import DAYS_A_WEEK, DAYS_A_YEAR
from qrla.fields.model import INPUTS


class Sales:
    """A row for each item and a column for each period, oldest first.

    NaN marks the periods before an item's record starts and after it ends. Times are counted in
    periods, and a period's sales are taken to be spread evenly over it.
    """

    def __init__(self, recorded: ArrayLike, period_days: float) -> None:
        self.recorded = np.atleast_2d(np.asarray(recorded, dtype=float))
        self.period_days = period_days
        self.items, self.periods = self.recorded.shape
        self.periods_a_year = round(DAYS_A_YEAR / period_days)
        self.known = ~np.isnan(self.recorded)
        self.count = self.known.sum(axis=1)

    def before(self, period: int) -> "Sales":
        """What was on record at the start of a period. Later returns are not."""
        return Sales(self.recorded[:, :period], self.period_days)

    def of(self, items: Rows) -> "Sales":
        return Sales(self.recorded[items], self.period_days)

    @cached_property
    def cumulative(self) -> Floats:
        """Sales up to each period's start. A return cancels the latest sales before it."""
        total = np.zeros((self.items, self.periods + 1))
        np.nancumsum(self.recorded, axis=1, out=total[:, 1:])
        # A return of what was sold before the history began has nothing to cancel.
        total -= np.minimum.accumulate(total, axis=1)
        return np.minimum.accumulate(total[:, ::-1], axis=1)[:, ::-1]

    @cached_property
    def units(self) -> Floats:
        """Each period's sales net of returns, and 0 outside the record."""
        return np.diff(self.cumulative, axis=1)

    @cached_property
    def mean(self) -> Floats:
        return self.cumulative[:, -1] / np.maximum(self.count, 1)

    @cached_property
    def variance(self) -> Floats:
        squares = (self.units - self.mean[:, None]) ** 2 * self.known
        variance = squares.sum(axis=1) / np.maximum(self.count - 1, 1)
        return variance * (variance > (1e-9 * self.mean) ** 2)  # below that it is only rounding

    @property
    def demand(self) -> Floats:
        return self.mean * (DAYS_A_YEAR / self.period_days)

    @property
    def sigma(self) -> Floats:
        return self.weekly(self.variance)

    def weekly(self, variance: Floats) -> Floats:
        """The σ of a week, from the variance of a period."""
        return np.sqrt(variance * (DAYS_A_WEEK / self.period_days))

    def sold_by(self, times: Floats) -> Floats:
        """Each item's sales up to each of its row of times."""
        times = np.clip(times, 0, self.periods)
        period = np.minimum(times.astype(np.intp), self.periods - 1)
        rows = np.arange(self.items)[:, None]
        return self.cumulative[rows, period] + (times - period) * self.units[rows, period]

    def in_periods(self, lead_time: Floats, review_period: Floats) -> tuple[Floats, Floats]:
        """L and T, each as a column. No history shows what happens within a day."""
        L, T = lead_time / self.period_days, np.maximum(review_period, 1.0) / self.period_days
        return L[:, None], T[:, None]

    def usable(self, fewest: int) -> Mask:
        """The items that have sold, and have at least so many periods on record."""
        return (self.count >= fewest) & (self.mean > 0)


@dataclass(frozen=True)
class History:
    """Sales with a row for each item of a list, and what to call things in messages."""

    sales: Sales
    unit: str  # day, week or month
    periods: list[str]  # their names
    title: str = "the history"
    faults: dict[int, str] = field(default_factory=dict)  # items whose sales cannot be used
    notes: list[str] = field(default_factory=list)
    absent: frozenset[int] = frozenset()  # items that it does not know
    first_day: date | None = None  # of the first period, where the periods are dated
    days_out_of_stock: Floats | None = None  # shaped as the sales; 0 where there were none
    own_forecast: Floats | None = None  # the planner's, for the periods after the last; NaN: none


def on_record(listed: Mask) -> Mask:
    """From each item's first figure to its last."""
    started = np.logical_or.accumulate(listed, axis=1)
    return started & np.logical_or.accumulate(listed[:, ::-1], axis=1)[:, ::-1]


def plain_inputs(sales: Sales, given: Inputs) -> dict[str, Floats]:
    """All inputs, with the plain estimates, and a look at the stock each period unless given."""
    inputs = {
        name: np.broadcast_to(np.asarray(given.get(name, np.nan), dtype=float), sales.items)
        for name in INPUTS
    }
    review = np.where(np.isnan(inputs["review_period"]), sales.period_days, inputs["review_period"])
    return inputs | {"demand": sales.demand, "sigma": sales.sigma, "review_period": review}
