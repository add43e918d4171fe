"""Past sales, and the plain estimates of demand and σ."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from qrla.arrays import Floats, Indices, Inputs, Mask, Rows
from qrla.fields import DAYS_A_WEEK, DAYS_A_YEAR
from qrla.fields.model import INPUTS

_BLOCK = 60_000  # cells: few enough to stay in the processor's cache
_Scalar = TypeVar("_Scalar", bound=np.generic)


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

    @cached_property
    def known(self) -> Mask:
        return ~np.isnan(self.recorded)

    @cached_property
    def count(self) -> Indices:
        counts: Indices = self.known.sum(axis=1)
        return counts

    def before(self, period: int) -> "Sales":
        """What was on record at the start of a period. Later returns are not."""
        past = Sales(self.recorded[:, :period], self.period_days)
        past.cumulative = self.cumulative[:, : period + 1]
        if self._has_returns and period < self.periods:
            later = (np.nancumsum(self.recorded[rows, period:], axis=1) for rows in self._slices())
            undone = np.flatnonzero(np.concatenate([net.min(axis=1) < 0 for net in later]))
            past.cumulative = past.cumulative.copy()
            past.cumulative[undone] = past.of(undone).cumulative
        return past

    def of(self, items: Rows) -> "Sales":
        return Sales(self.recorded[items], self.period_days)

    def blocks(self) -> Iterator[tuple[slice, "Sales"]]:
        """A few items at a time: years of days for a long list would fill the memory."""
        for rows in self._slices():
            block = self.of(rows)
            block.cumulative, block.count = self.cumulative[rows], self.count[rows]
            yield rows, block

    def by_block(self, figure: Callable[["Sales"], NDArray[_Scalar]]) -> NDArray[_Scalar]:
        """A figure that each item has by itself."""
        return np.concatenate([figure(block) for _, block in self.blocks()])

    def _slices(self) -> list[slice]:
        size = _BLOCK // (self.periods + 1) + 1
        return [slice(start, start + size) for start in range(0, self.items or 1, size)]

    @cached_property
    def _has_returns(self) -> bool:
        return bool((self.recorded < 0).any())

    @cached_property
    def cumulative(self) -> Floats:
        """Sales up to each period's start. A return cancels the latest sales before it."""
        total = np.zeros((self.items, self.periods + 1))
        for rows in self._slices():
            np.nancumsum(self.recorded[rows], axis=1, out=total[rows, 1:])
            returned = rows.start + np.flatnonzero((self.recorded[rows] < 0).any(axis=1))
            # A return of what was sold before the history began has nothing to cancel.
            net = total[returned] - np.minimum.accumulate(total[returned], axis=1)
            total[returned] = np.minimum.accumulate(net[:, ::-1], axis=1)[:, ::-1]
        return total

    @cached_property
    def units(self) -> Floats:
        """Each period's sales net of returns, and 0 outside the record."""
        return np.diff(self.cumulative, axis=1)

    @cached_property
    def mean(self) -> Floats:
        return self.cumulative[:, -1] / np.maximum(self.count, 1)

    @cached_property
    def variance(self) -> Floats:
        def squares(block: Sales) -> Floats:
            errors = block.units - block.mean[:, None]
            errors *= block.known
            total: Floats = np.einsum("ij,ij->i", errors, errors)
            return total

        variance = self.by_block(squares) / np.maximum(self.count - 1, 1)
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

    def sold_before(self, lag: Floats, first: int = 0) -> Floats:
        """Each item's sales up to its own lag before the end of each period from the first on."""
        lag = np.minimum(lag, self.periods)
        whole, width = np.ceil(lag).astype(np.intp), self.periods - first
        # Zeros stand for the time before the history, and one more for a share of 0 after it.
        ahead = max(int(whole.max(initial=0)) - first - 1, 0)
        start = max(first + 1 - int(whole.max(initial=0)), 0)
        padded = np.zeros((self.items, ahead + self.periods + 2 - start))
        padded[:, ahead:-1] = self.cumulative[:, start:]
        windows = sliding_window_view(padded, width + 1, axis=1)
        sold: Floats = windows[np.arange(self.items), ahead + first + 1 - start - whole]
        if (whole == lag).all():
            return sold[:, :-1]
        return sold[:, :-1] + (whole - lag)[:, None] * np.diff(sold, axis=1)

    @property
    def ends(self) -> Indices:
        """The period after each item's last on record."""
        return self.periods - self.known[:, ::-1].argmax(axis=1)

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

    def start_of(self, period: int) -> date | None:
        """The first day of a period, which may lie after the history."""
        first = self.first_day
        if first is None or self.unit != "month":
            return first and first + timedelta(days=period * self.sales.period_days)
        years, month = divmod(first.month - 1 + period, 12)
        return date(first.year + years, month + 1, 1)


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
