"""The forecast of a list, as it stood at the start of each period of its history and after it."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from qrla.arrays import Floats, Indices, Mask, Rows
from qrla.demand.forecast import seasons
from qrla.demand.forecast.blend import blend
from qrla.demand.forecast.life import without_spikes
from qrla.demand.forecast.series import kept
from qrla.demand.sales import Sales
from qrla.fields import DAYS_A_YEAR

FEWEST_PERIODS = 12  # of a history, to forecast from it
_FEWEST_OF_ITEM = 4  # periods on an item's record
_SMALLEST_CATEGORY = 5  # items; fewer show a season no better than the list does
_TREND_LASTS = 1.0  # years in which a trend is taken to lose half of its slope


@dataclass(frozen=True, eq=False)
class Forecast:
    """Each level rests only on the periods before it. The seasons rest on the whole history."""

    period_days: float
    cumulative: Floats  # the sales up to the start of each period, and after the last
    usual: Floats  # each period's sales without one-off spikes
    live: Mask  # from an item's first sale to its last record
    seasonal: Floats  # the index of each period: its season times its weekday
    silence: Floats  # the periods before the first sale that count, as each period ends
    alive: Floats  # the chance that each item still sells
    level: Floats  # at the start of each period, and after the last
    slope: Floats
    seasons: Floats  # of the coming year
    weekdays: Floats | None  # of the coming week

    @property
    def periods_a_year(self) -> float:
        return DAYS_A_YEAR / self.period_days

    @cached_property
    def sold(self) -> Floats:
        return np.diff(self.cumulative, axis=0)

    @cached_property
    def exposure(self) -> Floats:
        return self.seasonal * self.live

    def of(self, items: Rows) -> "Forecast":
        parts = (getattr(self, field.name) for field in fields(self))
        return Forecast(*(x[..., items] if np.ndim(x) else x for x in parts))

    def latest(self) -> "Forecast":
        """Without the earlier levels, which only the measuring of its error reads."""
        silence, level, slope = (x[-1:].copy() for x in (self.silence, self.level, self.slope))
        return replace(self, silence=silence, level=level, slope=slope)

    def index(self, ahead: int) -> Floats:
        """The seasonal index of so many coming periods."""
        t, week = np.arange(ahead), self.weekdays
        return self.seasons[t % len(self.seasons)] * (1 if week is None else week[t % len(week)])

    def rise(self, periods: Floats) -> Floats:
        """How many periods' slope a fading trend has added after so many periods."""
        keep = kept(_TREND_LASTS, self.periods_a_year)
        return (1 - keep**periods) / (1 - keep)

    def ahead(self, count: int) -> Floats:
        """The sales of each of the coming periods."""
        line = self.level[-1] + self.slope[-1] * self.rise(np.arange(count * 1.0))[:, None]
        return np.maximum(line, 0) * self.index(count)


def forecastable(sales: Sales) -> Mask:
    """The items with enough on record."""
    return sales.count >= (_FEWEST_OF_ITEM if sales.periods >= FEWEST_PERIODS else np.inf)


def forecast(sales: Sales, categories: Sequence[str] | None = None) -> Forecast:
    """Items of one category share their seasons; without categories the whole list does."""
    cumulative, known = sales.cumulative.T, np.ascontiguousarray(sales.known.T)
    sold, days = np.subtract(cumulative[1:], cumulative[:-1], order="C"), sales.period_days
    live, a_year = np.logical_or.accumulate(sold > 0, axis=0) & known, DAYS_A_YEAR / days
    groups = _groups(categories or [""] * sales.items)

    seasonal = np.ones_like(sold)
    weekdays = seasons.apply(seasonal, sold, live, seasons.WEEK, groups) if days == 1 else None
    yearly = seasons.apply(seasonal, sold, live, seasons.year(days), groups)
    sold = without_spikes(sold, exposure := seasonal * live, a_year)
    followed = blend(sold, known, exposure, a_year)
    return Forecast(days, cumulative, sold, live, seasonal, *followed, yearly, weekdays)


def _groups(categories: Sequence[str]) -> list[Indices]:
    members: dict[str, list[int]] = {}
    for item, name in enumerate(categories):
        members.setdefault(name.strip().casefold(), []).append(item)
    groups = [items for name, items in members.items() if name and len(items) >= _SMALLEST_CATEGORY]
    rest = set(range(len(categories))).difference(*groups)
    return [np.array(items, np.intp) for items in (*groups, sorted(rest)) if items]
