"""The demand that one order has to cover, and the error of its forecast.

An item's window is its lead time and its review period. The error is measured over the same window,
so a season that was foreseen is no longer noise, and runs of busy periods are.
"""

from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats
from qrla.demand.forecast.forecast import Forecast
from qrla.demand.forecast.series import at, between, kept, ratio, running

# σ grows with this power of the forecast: between counts (½) and sales that all move together (1).
GROWTH = 0.75
_MEMORY = 0.75  # half-life of the errors, in years
_WINDOWS = 16.0  # measured, at which their errors count as much as the spread of single periods
_FIRST_SPREAD = 0.5  # variance over squared mean that a first sale is taken to have
# Advice stays as it is until the demand moves by the lesser of two steps, or σ by a third.
_STEP_OF_ERROR, _STEP_OF_DEMAND, _ERROR_STEP = 1 / 3, 0.2, 0.15


class Cover(NamedTuple):
    """For a window that starts with each period. Both are per period: σ adds up by its square."""

    demand: Floats
    sigma: Floats


def past(found: Forecast, window: Floats) -> Cover:
    """At the start of each period of the history, and after the last. ``window`` is in periods."""
    count, whole = len(found.sold), np.maximum(np.round(window), 1).astype(np.intp)
    starts = np.arange(count + 1)[:, None]
    index = running(found.index(int(np.ceil(window.max())) + 1))
    line = np.maximum(found.level + found.slope * found.rise(np.maximum(window - 1, 0) / 2), 0)
    demand = line * (between(index, starts + window) - index[: count + 1]) / window

    # Row t holds the window that ends with period t.
    began, sold = starts[1:] - whole, running(found.sold)
    expected = at(line * (at(index, starts + whole) - index[: count + 1]), began)
    scored = (began >= 0) & (at(running(found.exposure), began) > 0) & (found.exposure > 0)
    keep = kept(_MEMORY, found.periods_a_year)
    squares = running((sold[1:] - at(sold, began) - expected) ** 2 * scored, keep)
    sizes = running(expected ** (2 * GROWTH) * scored, keep)

    size = (demand * whole) ** (2 * GROWTH)
    guess: Floats = _WINDOWS * whole * size
    spread = ratio(squares + guess * _plain_spread(found, whole.astype(float), keep), sizes + guess)
    return Cover(demand, np.sqrt(spread * size / whole))


def _plain_spread(found: Forecast, window: Floats, keep: float) -> Floats:
    """A window's variance over its size, if periods were independent and the level constant.

    Few windows fit in a record, so their errors alone would be a jumpy guide.
    """
    rates, live = ratio(found.usual, found.exposure), found.exposure > 0
    age, silence = running(live), np.vstack([found.silence[:1], found.silence])
    waited = keep**age * silence / (1 + silence * (1 - keep))
    periods = running(found.exposure, keep) + waited
    mean = ratio(running(found.usual, keep), periods)
    squares = np.maximum(running(found.usual * rates, keep) - periods * mean**2, 0)
    varies = running(np.abs(np.diff(rates, axis=0, prepend=rates[:1])) * live) > 1e-9 * mean
    periods = np.maximum(periods, 1)
    variance = (squares + _FIRST_SPREAD * mean**2 * varies) / periods
    # The mean is itself an estimate, whose error adds up over the window.
    return ratio(variance * window * (1 + window / periods), (mean * window) ** (2 * GROWTH))


def coming(units: Floats, window: Floats, count: int) -> Floats:
    """The demand per period of the windows that start with the first so many of these periods."""
    sums = running(units)
    return (between(sums, np.arange(count)[:, None] + window) - sums[:count]) / window


def steadied(cover: Cover, window: Floats) -> Cover:
    """Each figure kept from the period before, unless it has moved by more than noise would."""
    demand, sigma = cover.demand.copy(), cover.sigma.copy()
    step = np.minimum(_STEP_OF_ERROR * sigma / np.sqrt(window), _STEP_OF_DEMAND * demand)
    for t in range(1, len(demand)):
        same = np.abs(demand[t] - demand[t - 1]) <= step[t]
        same &= np.abs(sigma[t] - sigma[t - 1]) <= _ERROR_STEP * sigma[t]
        np.copyto(demand[t], demand[t - 1], where=same)
        np.copyto(sigma[t], sigma[t - 1], where=same)
    return Cover(demand, sigma)
