"""What happens to an item that no average describes: a launch, an end, a one-off spike."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Mask
from qrla.demand.forecast.series import kept, per, ratio

_GAPS = 4.0  # of its usual gaps between sales, that an old item may have waited for its first
_ENDS_A_YEAR = 0.3  # the share of items that stop or pause, before looking at any
_ENDED = 1e-4  # a chance of still selling that counts as none
_SPIKE = 5.0  # standard deviations
_KNOWN_SALES = 6  # periods with sales that show what is usual
_REGULAR = 0.75  # the share of periods with sales above which a lump is a spike
_LEAST_SPREAD = 0.1  # variance over squared mean, so that a small step is never a spike


class Life(NamedTuple):
    """As a period ends."""

    silence: Floats  # the periods before the first sale that count as sales of 0
    frequency: Floats  # the share of periods with sales
    alive: Floats  # the chance that the item still sells


def lives(sold: Floats, known: Mask, exposure: Floats, periods_a_year: float) -> Iterator[Life]:
    """A slow mover's wait for its first sale counts; the years before a launch do not."""
    sales, age, waited, quiet = np.zeros((4, sold.shape[1]))
    for t, selling in enumerate(sold > 0):
        sales += selling
        age += exposure[t] > 0
        waited += known[t] & (sales == 0)
        silence = np.minimum(waited, _GAPS * ratio(age - sales, sales - 1, np.inf))

        # Silence is counted in the periods of a usual season, so an off-season ends no item.
        quiet = (quiet + np.minimum(exposure[t], 1)) * ~selling
        # The chance of so long a silence, where the frequency itself is known only from the record.
        gaps = np.maximum(age + silence - sales - quiet, 0) + 1
        chance = _beta_tail(sales, gaps, quiet)
        # Only a regular seller's silence tells: a slow mover written off too soon is bought anew.
        regular = (sales >= _KNOWN_SALES) & (sales >= gaps)
        alive = per(chance, chance + quiet * regular * (_ENDS_A_YEAR / periods_a_year))
        yield Life(silence, per(sales, age + silence), alive * (alive >= _ENDED))


def _beta_tail(sales: Floats, gaps: Floats, quiet: Floats) -> Floats:
    """B(sales, gaps + quiet) / B(sales, gaps), by Stirling's formula."""

    def rise(x: Floats) -> Floats:
        return (x + quiet - 0.5) * np.log(x + quiet) - (x - 0.5) * np.log(x)

    return np.exp(rise(gaps) - rise(sales + gaps))


def without_spikes(sold: Floats, exposure: Floats, periods_a_year: float) -> Floats:
    """Sales with each one-off cut down to the most that is usual.

    One huge order of a regular seller says little about next week. A second in a row is believed.
    An item that often sells nothing is left alone: lumps are what it lives on.
    """
    usual, keep = sold.copy(), kept(1.0, periods_a_year)
    weight, total, squares, sales, age = np.zeros((5, sold.shape[1]))
    high = np.zeros(sold.shape[1], bool)
    for t in range(len(sold)):
        rate, mean = per(sold[t], exposure[t]), per(total, weight)
        variance = np.maximum(per(squares, weight) - mean**2, 0) + _LEAST_SPREAD * mean**2
        most = mean + _SPIKE * np.sqrt(variance)
        again, high = high, (rate > most) & (sales >= _KNOWN_SALES) & (sales > _REGULAR * age)
        spike, selling = high & ~again, rate > 0
        rate = np.where(spike, most, rate)
        np.multiply(most, exposure[t], out=usual[t], where=spike)
        fade = np.where(selling, keep, 1.0)
        weight, total, squares = (
            weight * fade + selling,
            total * fade + rate,
            squares * fade + rate**2,
        )
        sales += selling
        age += exposure[t] > 0
    return usual
