"""The forecast of a list, as it stood at the start of each period of its history and after it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qrla.arrays import Floats, Indices, Mask
from qrla.demand.forecast import seasons
from qrla.demand.forecast.blend import blend
from qrla.demand.forecast.life import Life, life, without_spikes
from qrla.demand.forecast.series import in_blocks, kept
from qrla.demand.sales import Sales
from qrla.fields import DAYS_A_YEAR

FEWEST_PERIODS = 12  # of a history, to forecast from it
_FEWEST_OF_ITEM = 4  # periods on an item's record
_SMALLEST_CATEGORY = 5  # items; fewer show a season no better than the list does
_TREND_LASTS = 1.0  # years in which a trend is taken to lose half of its slope
_ENDED = 1e-4  # a chance of still selling that counts as none


@dataclass(frozen=True, eq=False)
class Forecast:
    """Each level rests only on the periods before it. The seasons rest on the whole history."""

    period_days: float
    sold: Floats
    usual: Floats  # the same without one-off spikes
    exposure: Floats  # the seasonal index from an item's first sale to its last record, else 0
    silence: Floats  # the periods before the first sale that count, as each period ends
    alive: Floats  # the chance that each item still sells
    level: Floats  # at the start of each period, and after the last
    slope: Floats
    seasons: Floats  # the history's, and one year more
    weekdays: Floats | None  # the history's, and one week more

    @property
    def periods_a_year(self) -> float:
        return DAYS_A_YEAR / self.period_days

    def of(self, items: slice) -> "Forecast":
        parts = vars(self).values()
        return Forecast(*(x[..., items] if np.ndim(x) else x for x in parts))

    def index(self, ahead: int) -> Floats:
        """The seasonal index of each period of the history, and of so many after it."""
        count = len(self.sold)
        index = _repeated(self.seasons, count, ahead)
        return index if self.weekdays is None else index * _repeated(self.weekdays, count, ahead)

    def rise(self, periods: Floats) -> Floats:
        """How many periods' slope a fading trend has added after so many periods."""
        keep = kept(_TREND_LASTS, self.periods_a_year)
        return (1 - keep**periods) / (1 - keep)

    def ahead(self, count: int) -> Floats:
        """The sales of each of the coming periods."""
        line = self.level[-1] + self.slope[-1] * self.rise(np.arange(count * 1.0))[:, None]
        return np.maximum(line, 0) * self.index(count)[len(self.sold) :]


def forecastable(sales: Sales) -> Mask:
    """The items with enough on record."""
    return sales.count >= (_FEWEST_OF_ITEM if sales.periods >= FEWEST_PERIODS else np.inf)


def forecast(sales: Sales, categories: Sequence[str] | None = None) -> Forecast:
    """Items of one category share their seasons; without categories the whole list does."""
    sold, known = np.ascontiguousarray(sales.units.T), np.ascontiguousarray(sales.known.T)
    count, a_year = sales.periods, DAYS_A_YEAR / sales.period_days
    live = np.logical_or.accumulate(sold > 0, axis=0) & known
    groups = _groups(categories or [""] * sales.items)

    exposure, weekdays, cycle = live.astype(float), None, seasons.year(sales.period_days)
    if sales.period_days == 1:
        weekdays = seasons.indices(sold, live, seasons.WEEK, groups)
        exposure *= weekdays[:count]
    yearly = seasons.indices(sold, live, cycle, groups)
    exposure *= yearly[:count]

    usual = without_spikes(sold, exposure, a_year)
    lives = Life(
        *in_blocks(lambda i: life(sold[:, i], known[:, i], exposure[:, i], a_year), sales.items)
    )
    lives.alive[lives.alive < _ENDED] = 0
    # A pause is not learnt from, so an item that comes back starts near where it left off.
    level, slope = blend(usual, exposure * (lives.alive > 0.5), lives, a_year)
    return Forecast(
        sales.period_days, sold, usual, exposure, lives.silence, lives.alive[-1].copy(),
        level, slope, yearly, weekdays,
    )  # fmt: skip


def _groups(categories: Sequence[str]) -> list[Indices]:
    members: dict[str, list[int]] = {}
    for item, name in enumerate(categories):
        members.setdefault(name.strip().casefold(), []).append(item)
    groups = [items for name, items in members.items() if name and len(items) >= _SMALLEST_CATEGORY]
    rest = set(range(len(categories))).difference(*groups)
    return [np.array(items, np.intp) for items in (*groups, sorted(rest)) if items]


def _repeated(index: Floats, count: int, ahead: int) -> Floats:
    """The history's part of an index, and its last cycle over and over."""
    return index[np.r_[:count, count + np.arange(ahead) % (len(index) - count)]]
