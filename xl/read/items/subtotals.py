"""The subtotals of a compact pivot table, which bear nothing but their group's name."""

import numpy as np

from qrla.arrays import Floats

_DEEPEST = 3  # levels of groups
_BY_CHANCE = 2  # groups of several rows, in a list that does not say that it is a pivot table


def subtotals(figures: Floats, *, pivot: bool) -> list[int]:
    """The rows that are the sum of their group, where all rows fall into such groups."""
    figures = np.nan_to_num(figures)
    if not figures.size or (figures < 0).any():
        return []
    last = len(figures) - 1
    for depth in range(_DEEPEST, 0, -1):
        for below in (False, True):
            found = _groups(figures[::-1] if below else figures, depth)
            several = [size for _, size in found or () if size > 1]
            telling = len(several) > _BY_CHANCE and len(set(figures.tolist())) > 2 * _BY_CHANCE
            if found and several and (pivot or telling):
                return sorted(last - at if below else at for at, _ in found)
    return []


def _groups(figures: Floats, depth: int) -> list[tuple[int, int]] | None:
    """Each subtotal's place and its number of rows. Each level of a group adds up to it once."""
    sums, start = np.cumsum(figures), 0
    found: list[tuple[int, int]] = []
    while depth and start < len(figures):
        target, slack = sums[start] + depth * figures[start], 1e-6 * figures[start]
        last = int(np.searchsorted(sums, target + slack, side="right")) - 1
        if last <= start or sums[last] < target - slack:
            return None
        inner = _groups(figures[start + 1 : last + 1], depth - 1)
        if inner is None:
            return None
        found += [(start, last - start), *((start + 1 + at, size) for at, size in inner)]
        start = last + 1
    return found
