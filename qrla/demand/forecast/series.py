"""Arithmetic down the periods of an array."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from qrla.arrays import Floats, Indices, Mask

_NOTHING = 1e-100
_CELLS, _FEWEST = 160_000, 512  # of a block; with fewer items, the loops through time cost more


def ratio(above: Floats, below: Floats, otherwise: float = 0.0) -> Floats:
    return np.where(below > _NOTHING, above / np.maximum(below, _NOTHING), otherwise)


def per(above: Floats, below: Floats) -> Floats:
    """The same in half the time, where nothing above comes with nothing below."""
    return above / (below + _NOTHING)


def blocks(periods: int, items: int) -> list[slice]:
    """A few items at a time stay in the processor's cache, and their workings take no memory."""
    size = max(_CELLS // (periods + 1), _FEWEST)
    return [slice(first, first + size) for first in range(0, items, size)]


def in_blocks(work: Callable[[slice], Sequence[Floats]], periods: int, items: int) -> list[Floats]:
    """The joined results of work that each item needs by itself."""
    results: list[Floats] = []
    for some in blocks(periods, items):
        parts = work(some)
        results = results or [np.empty((*part.shape[:-1], items)) for part in parts]
        for result, part in zip(results, parts, strict=True):
            result[..., some] = part
    return results


def running(values: Floats | Mask, keep: float = 1.0) -> Floats:
    """Row t is the sum of the periods before t, each faded by ``keep`` for every later one."""
    sums = np.zeros((len(values) + 1, *values.shape[1:]))
    sums[1:] = values
    for before, row in pairwise(sums.reshape(len(sums), -1)):
        row += before if keep == 1 else before * keep
    return sums


def kept(half_life: float, periods_a_year: float) -> float:
    """The share of its weight that the past keeps in a period, for a half-life in years."""
    return float(0.5 ** (1 / (half_life * periods_a_year)))


def at(values: Floats, rows: Indices) -> Floats:
    """Each item's values at its own rows. Those beyond an end take the end's."""
    items = values.shape[1]
    return values.take(np.clip(rows, 0, len(values) - 1) * items + np.arange(items))


def between(sums: Floats, times: Floats) -> Floats:
    """Running sums at times that may fall inside a period."""
    whole = np.floor(times).astype(np.intp)
    before = at(sums, whole)
    if (whole == times).all():
        return before
    return before + (times - whole) * (at(sums, whole + 1) - before)


def around(values: Floats, reach: int) -> Floats:
    """The sum of each period and its neighbours on both sides."""
    if not reach:
        return values
    sums, t = running(values), np.arange(len(values))
    return sums[np.minimum(t + reach + 1, len(values))] - sums[np.maximum(t - reach, 0)]
