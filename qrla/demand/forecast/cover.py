"""The demand that one order has to cover, and the error of its forecast.

An item's window is its lead time and its review period. The error is measured over the same window,
so a season that was foreseen is no longer noise, and runs of busy periods are.
"""

from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats
from qrla.demand.forecast.forecast import Forecast
from qrla.demand.forecast.series import at, between, kept, per, ratio, running

# σ grows with this power of the forecast: between counts (½) and sales that all move together (1).
GROWTH = 0.75
_MEMORY = 0.75  # half-life of the errors, in years
_WINDOWS = 16.0  # measured, at which their errors count as much as the spread of single periods
_FIRST_SPREAD = 0.5  # variance over squared mean that a first sale is taken to have
# Advice stays as it is until the demand moves by the lesser of two steps, or σ by its own.
_STEP_OF_ERROR, _STEP_OF_DEMAND, _ERROR_STEP = 1 / 3, 0.2, 0.15
_DIGITS = 0.1  # of the error: the coarsest that a figure is rounded to


class Cover(NamedTuple):
    """For a window that starts with each period. Both are per period: σ adds up by its square."""

    demand: Floats
    sigma: Floats


def past(found: Forecast, window: Floats) -> Cover:
    """At the start of each period of the history, and after the last. ``window`` is in periods."""
    count, whole = len(found.usual), np.maximum(np.round(window), 1).astype(np.intp)
    starts = np.arange(count + 1)[:, None]
    index = running(np.vstack([found.seasonal, found.index(int(np.ceil(window.max())) + 1)]))
    line = np.maximum(found.level + found.slope * found.rise(np.maximum(window - 1, 0) / 2), 0)
    demand = line * (between(index, starts + window) - index[: count + 1]) / window

    # Row t holds the window that ends with period t.
    began, sold = starts[1:] - whole, running(found.usual)
    expected = at(line * (at(index, starts + whole) - index[: count + 1]), began)
    scored = (began > found.live.argmax(axis=0)) & found.live
    keep = kept(_MEMORY, found.periods_a_year)
    squares = running((sold[1:] - at(sold, began) - expected) ** 2 * scored, keep)
    sizes = running(_size(expected) * scored, keep)

    size = _size(demand * whole)
    guess: Floats = _WINDOWS * whole * size
    spread = ratio(squares + guess * _plain_spread(found, whole.astype(float), keep), sizes + guess)
    return Cover(demand, np.sqrt(spread * size / whole))


def _size(units: Floats) -> Floats:
    """To the power of twice GROWTH, which a variance is in proportion to."""
    return units * np.sqrt(units)


def _plain_spread(found: Forecast, window: Floats, keep: float) -> Floats:
    """A window's variance over its size, if periods were independent.

    Few windows fit in a record, so their errors alone would be a jumpy guide.
    """
    live, silence = found.live, np.vstack([found.silence[:1], found.silence])
    age = running(live)
    periods = running(found.exposure, keep) + np.exp(age * np.log(keep)) * silence / (
        1 + silence * (1 - keep)
    )
    mean = per(running(found.usual, keep), periods)
    # A first sale was a surprise only as far as the silence before it counts.
    missed = per((found.usual - found.level[:-1] * found.exposure) ** 2, found.exposure)
    first = live & (age[:-1] == 0)
    opening = running(missed * first, keep) * (silence / (1 + silence))
    squares = running(missed * ~first, keep) + opening
    periods = np.maximum(periods, 1)
    unsure = _FIRST_SPREAD * mean**2 / periods * ((age < 2) | (squares > 1e-18 * mean**2))
    variance = (squares + unsure) / periods
    # The mean is itself an estimate, whose error adds up over the window.
    return ratio(variance * window * (1 + window / periods), _size(mean * window))


def coming(units: Floats, window: Floats, count: int) -> Floats:
    """The demand per period of the windows that start with the first so many of these periods."""
    sums = running(units)
    return (between(sums, np.arange(count)[:, None] + window) - sums[:count]) / window


def rounded(cover: Cover) -> Cover:
    """Without the digits that are noise, and that every sale of another item would stir."""

    def to(values: Floats, noise: Floats) -> Floats:
        unit = 10 ** np.floor(np.log10(np.fmax(noise * _DIGITS, 1e-100)))
        return np.where(noise > 0, np.round(values / unit) * unit, values)

    demand, sigma = cover
    sigma = np.where(sigma < 1e-9 * demand, 0.0, sigma)  # below that it is only rounding
    return Cover(to(demand, np.minimum(sigma, demand)), to(sigma, sigma))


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
