"""One level from all the methods, each weighted by how well it has forecast lately."""

from collections import deque

import numpy as np

from qrla.arrays import Floats, Mask
from qrla.demand.forecast.life import lives
from qrla.demand.forecast.methods import methods
from qrla.demand.forecast.series import kept, per

_HORIZON = 0.06  # years over which a method's errors are added up: three weeks
_MEMORY = 1.0  # half-life of those errors, in years
_OWN = 0.75  # how sharply an item's own errors choose, for each root of a horizon on record
_PEERS = 15.0  # how sharply those of the items that sell about as often do
_FREQUENCIES = (0.15, 0.5, 0.9)  # shares of periods with sales, that part lumpy from regular
_LUCK, _CLEAR = 0.2, 1.0  # the log ratio of errors that luck gives; how sharply more counts
_FEW = 1.0  # horizons on record, at which the peers count half


def blend(
    sold: Floats, known: Mask, exposure: Floats, periods_a_year: float
) -> tuple[Floats, Floats, Floats, Floats]:
    """The ``silence``, ``alive``, ``level`` and ``slope`` of a ``Forecast``."""
    count, items = sold.shape
    bank, keep = list(methods(periods_a_year, items)), kept(_MEMORY, periods_a_year)
    horizon = max(round(_HORIZON * periods_a_year), 2)
    errors, (tried, all_sold, all_exposure) = np.zeros((len(bank), items)), np.zeros((3, items))
    made: deque[tuple[Floats, Floats, Floats]] = deque(maxlen=horizon)
    silence, level, slope = (np.zeros((rows, items)) for rows in (count, count + 1, count + 1))
    for t, life in enumerate(lives(sold, known, exposure, periods_a_year)):
        # A pause is not learnt from, so an item that comes back starts near where it left off.
        exposed, silence[t] = exposure[t] * (life.alive > 0.5), life.silence
        all_sold, all_exposure = all_sold + sold[t], all_exposure + exposed
        if len(made) == horizon:
            missed, sold_then, exposure_then = made.popleft()
            scored = (exposed > 0) & (exposure_then > 0)
            missed *= (all_exposure - exposure_then) * scored
            missed -= (all_sold - sold_then) * scored
            errors *= keep
            errors += np.square(missed, out=missed)
            tried = tried * keep + scored / horizon
        lines = [method.learn(sold[t], exposed, life.silence) for method in bank]
        levels = np.array([line.level for line in lines])
        weights = _weights(errors, tried, life.frequency)
        level[t + 1] = np.einsum("ki,ki->i", weights, levels) * life.alive
        for k, line in enumerate(lines):
            if line.slope.any():
                # A fast mean keeps up with a trend a while: its weight says little against one.
                slope[t + 1] += np.sqrt(weights[k]) * line.slope * life.alive
                levels[k] = np.maximum(line.level + line.slope * ((horizon - 1) / 2), 0)
        made.append((levels, all_sold, all_exposure))
    return silence, life.alive, level, slope


def _weights(errors: Floats, tried: Floats, frequency: Floats) -> Floats:
    """A slow mover's own record cannot tell the methods apart, but a thousand of them can."""
    # Single precision is plenty for a weight, and twice as fast.
    worse = np.log(per(errors, errors.mean(axis=0)).astype(np.float32) + 1e-6)
    record = tried.astype(np.float32) * errors.any(axis=0)
    reached = [frequency >= least for least in (0, *_FREQUENCIES, np.inf)]
    kinds = np.diff(reached, axis=0).astype(np.float32)  # a row for each, 1 for its items
    peers = kinds * record
    shared = np.maximum(worse, -1.0) @ peers.T / (peers.sum(axis=1) + _FEW)
    score = -_OWN * np.sqrt(record) * worse - _PEERS * shared @ kinds
    # After a step in its sales, an item's own errors differ by far more than luck, and they decide.
    score -= _CLEAR * record * np.maximum(worse - worse.min(axis=0) - _LUCK, 0)
    weights = np.exp(np.maximum(score - score.max(axis=0), -50)).astype(float)
    return np.divide(weights, weights.sum(axis=0), out=weights)
