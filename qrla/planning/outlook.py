"""A plan's demand over the coming days: steady, or as it was forecast."""

import numpy as np

from qrla.arrays import Floats, Rows
from qrla.fields import DAYS_A_YEAR
from qrla.planning.plan import Plan

SEASON = 91.0  # days that stock may be bought ahead of a peak


class Outlook:
    """A period's demand is spread evenly over it. After the last, the periods' average goes on."""

    def __init__(self, by_period: Floats, period_days: float) -> None:
        self._by_period, self._period_days = by_period, period_days
        self._periods = by_period.shape[1]
        self._before = np.zeros((len(by_period), self._periods + 1))
        np.cumsum(by_period, axis=1, out=self._before[:, 1:])
        self._rates = np.column_stack([by_period, self._before[:, -1] / self._periods])

    @classmethod
    def of(cls, plan: Plan) -> "Outlook":
        return cls(np.nan_to_num(plan.inputs["demand"])[:, None], DAYS_A_YEAR)

    def demand(self, days: Floats, items: Rows = slice(None)) -> Floats:
        """The units that some items will sell in so many days."""
        rows = np.arange(len(self._rates))[items]
        times = np.nan_to_num(days) / self._period_days
        period = np.minimum(times, self._periods).astype(np.intp)
        sold: Floats = self._before[rows, period] + (times - period) * self._rates[rows, period]
        return sold

    def days(self, units: Floats, items: Rows = slice(None)) -> Floats:
        """How long so many units last. NaN where they never run out."""
        rows, units = np.arange(len(self._rates))[items], np.maximum(units, 0)
        period = (self._before[items, 1:] < units[:, None]).sum(axis=1)
        rate, left = self._rates[rows, period], units - self._before[rows, period]
        part = np.divide(left, rate, out=np.where(left == 0, 0.0, np.nan), where=rate > 0)
        days: Floats = (period + part) * self._period_days
        return days

    def rise(self, lead_time: Floats) -> Floats:
        """The units by which the season after the lead time sells more than today's rate."""
        if self._periods == 1:
            return np.zeros(len(lead_time))
        near = np.maximum(lead_time, self._period_days)
        rate = self.demand(near) / near
        return np.maximum(self.demand(near + SEASON) - rate * (near + SEASON), 0)


def peak(plan: Plan, days: float) -> tuple[Floats, Floats]:
    """The largest order quantity and reorder point that the plan asks for within so many days."""
    numbers = plan.numbers
    return numbers["order_quantity"], numbers["reorder_point"]
