"""One level from all the methods, each weighted by how well it has forecast lately."""

from collections import deque

import numpy as np

from qrla.arrays import Floats, Indices
from qrla.demand.forecast.life import Life
from qrla.demand.forecast.methods import Line, methods
from qrla.demand.forecast.series import kept, per, running

_HORIZON = 0.06  # years over which a method's errors are added up: three weeks
_MEMORY = 1.0  # half-life of those errors, in years
_OWN = 0.75  # how sharply an item's own errors choose, for each root of a horizon on record
_PEERS = 15.0  # how sharply those of the items that sell about as often do
_FREQUENCIES = (0.15, 0.5, 0.9)  # shares of periods with sales, that part lumpy from regular
_LUCK, _CLEAR = 0.2, 1.0  # the log ratio of errors that luck gives; how sharply more counts
_FEW = 1.0  # horizons on record, at which the peers count half


def blend(sold: Floats, exposure: Floats, life: Life, periods_a_year: float) -> Line:
    """The level and slope at the start of each period, and after the last."""
    count, items = sold.shape
    bank, keep = list(methods(periods_a_year, items)), kept(_MEMORY, periods_a_year)
    horizon = max(round(_HORIZON * periods_a_year), 2)
    all_sold, all_exposure = running(sold), running(exposure)
    errors, tried = np.zeros((len(bank), items)), np.zeros(items)
    made: deque[Floats] = deque(maxlen=horizon)
    blended = Line(*np.zeros((2, count + 1, items)))
    for t in range(count):
        if len(made) == horizon:
            then = t + 1 - horizon
            scored = (exposure[t] > 0) & (all_exposure[then] > 0)
            missed = made[0] * (all_exposure[t + 1] - all_exposure[then])
            missed -= all_sold[t + 1] - all_sold[then]
            errors = errors * keep + missed**2 * scored
            tried = tried * keep + scored / horizon
        lines = [method.learn(sold[t], exposure[t], life.silence[t]) for method in bank]
        levels, slopes = (np.array(parts) for parts in zip(*lines, strict=True))
        made.append(np.maximum(levels + slopes * ((horizon - 1) / 2), 0))
        weights = _weights(errors, tried, np.digitize(life.frequency[t], _FREQUENCIES))
        blended.level[t + 1] = np.einsum("ki,ki->i", weights, levels) * life.alive[t]
        # A fast mean keeps up with a trend for a few weeks, so its weight says little against one.
        blended.slope[t + 1] = np.einsum("ki,ki->i", np.sqrt(weights), slopes) * life.alive[t]
    return blended


def _weights(errors: Floats, tried: Floats, kinds: Indices) -> Floats:
    """A slow mover's own record cannot tell the methods apart, but a thousand of them can."""
    # Single precision is plenty for a weight, and twice as fast.
    worse = np.log(per(errors, errors.mean(axis=0)).astype(np.float32) + 1e-6)
    record = tried.astype(np.float32) * errors.any(axis=0)
    peers = (kinds == np.arange(len(_FREQUENCIES) + 1)[:, None]) * record
    shared = np.maximum(worse, -1.0) @ peers.T / (peers.sum(axis=1) + _FEW)
    score = -_OWN * np.sqrt(record) * worse - _PEERS * shared.take(kinds, axis=1)
    # After a step in its sales, an item's own errors differ by far more than luck, and they decide.
    score -= _CLEAR * record * np.maximum(worse - worse.min(axis=0) - _LUCK, 0)
    weights = np.exp(np.maximum(score - score.max(axis=0), -50)).astype(float)
    return weights / weights.sum(axis=0)
