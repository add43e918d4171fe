"""What the forecast found in each item, in a few words. They are ASCII, to suit any CSV."""

from collections.abc import Iterator

import numpy as np

from qrla.arrays import Floats, Mask
from qrla.demand.forecast.forecast import Forecast
from qrla.demand.forecast.series import blocks, ratio
from qrla.demand.sales import History
from qrla.planning.projection import Projection
from qrla.words import counted

_MONTHS = (
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December",
)  # fmt: skip
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_PEAK, _DIP = 1.15, 0.8  # of the average
_GROWTH = 0.1  # a year, that is worth a word
_CHANCE = 3.0  # standard errors
_LUMPY = 0.5  # the variance of a slow mover's sales over their squared mean

Finding = tuple[Mask, str | list[str]]  # the items, and the words for all or for each


def patterns(projection: Projection, history: History) -> list[str]:
    """Such as "peaks in December; growing"."""
    _, change, own = projection.knowledge
    words: list[list[str]] = [[] for _ in range(history.sales.items)]

    def add(items: Mask, text: str | list[str], first: int = 0) -> None:
        for item in np.flatnonzero(items).tolist():
            words[first + item].append(text if isinstance(text, str) else text[item])

    add(~projection.forecasts, "too little history to forecast")
    for block in blocks(history.sales.periods, len(words)):
        found, forecasts = projection.forecast.of(block), projection.forecasts[block]
        sold, stopped = found.sold.any(axis=0), found.alive < 0.5
        add(forecasts & ~sold, "no sales", block.start)
        add(forecasts & sold & stopped, "has stopped selling", block.start)
        for items, text in (*_seasons(found, history), *_course(found, history)):
            add(items & forecasts & sold & ~stopped, text, block.start)
    add(np.array([not some for some in words]), "steady")
    if history.days_out_of_stock is not None:
        days = np.nansum(history.days_out_of_stock, axis=1).round().astype(int)
        add(days > 0, [f"out of stock for {counted(n, 'day')}" for n in days.tolist()])
    if change is not None:
        add(np.abs(change) > 0, [f"you expect {share:+.0%}" for share in change.tolist()])
    if own is not None:
        counts = (~np.isnan(own)).sum(axis=1)
        add(counts > 0, [f"your forecast for {counted(n, history.unit)}" for n in counts.tolist()])
    return ["; ".join(some) for some in words]


def _seasons(found: Forecast, history: History) -> Iterator[Finding]:
    count, year = len(found.sold), found.seasons
    middle = round(found.period_days // 2) if history.unit == "week" else 0
    if starts := [day for t in range(len(year)) if (day := history.start_of(count + t))]:
        months = np.array([day.fromordinal(day.toordinal() + middle).month - 1 for day in starts])
        names = [f"in {name}" for name in _MONTHS]
    else:
        months = np.arange(len(year)) * 12 // len(year)
        names = [f"in month {n + 1} of the coming year" for n in range(12)]
    by_month = np.array([year[months == month].mean(axis=0) for month in range(12)])
    by_month /= year.mean(axis=0)
    peaks = by_month.max(axis=0) > _PEAK
    yield peaks, [f"peaks {names[month]}" for month in by_month.argmax(axis=0).tolist()]
    dips = ~peaks & (by_month.min(axis=0) < _DIP)
    yield dips, [f"dips {names[month]}" for month in by_month.argmin(axis=0).tolist()]
    if found.weekdays is not None:
        week, today = found.weekdays, history.start_of(count)
        best = (week.argmax(axis=0) + (today.weekday() if today else 0)) % 7
        days = [f"busiest on {_WEEKDAYS[day]}s" for day in best.tolist()]
        yield week.max(axis=0) > _PEAK * week.mean(axis=0), days if today else "varies by weekday"


def _course(found: Forecast, history: History) -> Iterator[Finding]:
    count, year = len(found.sold), round(found.periods_a_year)
    age, sales = np.minimum(found.exposure, 1).sum(axis=0), (found.sold > 0).sum(axis=0)
    waited = (found.sold > 0).argmax(axis=0)
    new = (waited > found.silence[-1] + 2) & (count - waited <= year // 2)
    yield new, "new"

    slow = 2 * sales < age + found.silence[-1]
    sizes = ratio((found.sold**2).sum(axis=0) * sales, found.sold.sum(axis=0) ** 2) - 1
    yield slow & (sizes > _LUMPY), "lumpy"
    yield slow & (sizes <= _LUMPY), "slow mover"

    growth = _growth(found.usual[-2 * year :], found.exposure[-2 * year :]) * year
    yield ~new & (growth > _GROWTH), "growing"
    yield ~new & (growth < -_GROWTH), "falling"

    cut = (found.sold - found.usual)[-year:]
    when = (count - len(cut) + cut.argmax(axis=0)).tolist()
    yield cut.max(axis=0) > 0, [f"one-off spike in {history.periods[t]}" for t in when]


def _growth(sold: Floats, exposure: Floats) -> Floats:
    """The slope of a line through the sales, over their mean; 0 where chance explains it."""
    total, times = exposure.sum(axis=0), np.arange(len(sold) * 1.0)[:, None]
    mean = ratio(sold.sum(axis=0), total)
    times = times - ratio((times * exposure).sum(axis=0), total)
    spread = (exposure * times**2).sum(axis=0)
    slope = ratio((sold * times).sum(axis=0), spread)
    left = ratio((sold - exposure * (mean + slope * times)) ** 2, exposure).sum(axis=0)
    noise = left / np.maximum((exposure > 0).sum(axis=0) - 2, 1)
    return np.where(slope**2 * spread > _CHANCE**2 * noise, ratio(slope, mean), 0.0)
