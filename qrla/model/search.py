"""Find the plan on a list's curve that just keeps a limit on shortage, or on stock value."""

import math
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Indices
from qrla.model.curve import LEAST_SHORTFALL, Choice, Curve

_CLOSE = 1e-8  # a plan may leave this share of the limit unused
_MARGIN = 1e-10  # and leaves this share, so that no order of adding up finds it over the limit
_NARROW = 1e-5  # width × height of a step, in logarithms, below which its two ends are as good
_STEPS = 80  # a cap: about six are needed without packs
_FARTHEST = 80.0  # from the first price, in its logarithm
_LONGEST_STEP = 8.0
_SAMPLE = 16  # a long list's first price comes from every 16th item
_LONG = 8_000
_FEW = 100  # items that take part in closing a step
_OTHER_PRICES = np.exp([sign * 0.025 * 2**n for n in range(8) for sign in (-1, 1)])
_HALVINGS = 32
_ROUNDS = 4


class Limit(NamedTuple):
    """The most shortage allowed, for the least cost; or stock value, for the least shortage."""

    most: float
    on_stock: bool

    def used(self, choice: Choice) -> Floats:
        return choice.stock_value if self.on_stock else choice.short

    def loss(self, choice: Choice) -> Floats:
        return choice.short if self.on_stock else choice.cost

    def left(self, choice: Choice) -> float:
        return self.most - float(self.used(choice).sum())


class _Trial(NamedTuple):
    log_price: float
    excess: float  # ln(used / most)
    choice: Choice


def search(curve: Curve, limit: Limit, *, close_steps: bool) -> tuple[float, Choice]:
    """λ and the plan. Where no price keeps the limit, the plan is the nearest, and breaks it."""
    limit = limit._replace(most=limit.most * (1 - _MARGIN))
    nearest, within, beyond = _bracket(curve, limit)
    if within is None or beyond is None or within.excess > -_CLOSE or not close_steps:
        found = within or nearest
        return math.exp(found.log_price), found.choice
    price = math.exp(within.log_price)
    choice = _mixed(curve, limit, within.choice, beyond.choice)
    jump = abs(limit.used(beyond.choice) - limit.used(within.choice))
    rows = np.union1d(_largest(jump), _largest(limit.used(choice)))
    theirs = limit._replace(most=limit.left(choice) + float(limit.used(choice)[rows].sum()))
    closed = _closed(curve.of(rows), theirs, choice.of(rows), price)
    for values, better in zip(choice, closed, strict=True):
        values[rows] = better
    return price, choice


def _bracket(curve: Curve, limit: Limit) -> tuple[_Trial, _Trial | None, _Trial | None]:
    """The last trial, and the nearest on each side of the limit.

    Shortage and stock are close to powers of λ, so the secant method is used on logarithms.
    Packs put steps into the curve. Where the secant stalls on one, the bracket is halved.
    """
    first = log_price = _first_log_price(curve, limit)
    rising = 1.0 if limit.on_stock else -1.0
    slope, reach = rising / 2, 2.0
    last = within = beyond = None
    for _ in range(_STEPS):
        choice = curve.at_price(math.exp(log_price))
        trial = _Trial(log_price, float(np.log(limit.used(choice).sum() / limit.most)), choice)
        within, beyond = (trial, beyond) if trial.excess <= 0 else (within, trial)
        if -_CLOSE < trial.excess <= 0 or abs(log_price - first) > _FARTHEST:
            break
        stalled = last is not None and not abs(trial.excess) < abs(last.excess) / 2
        if last is not None:
            slope = (trial.excess - last.excess) / (log_price - last.log_price)
        step = -(trial.excess + _CLOSE / 2) / (slope if slope * rising > 0 else rising * 1e-9)
        log_price += min(max(step, -reach), reach)
        # After many short steps, a flat stretch must not fling the price out of all range.
        last, reach = trial, min(reach * 2, _LONGEST_STEP)
        if within and beyond:
            low, high = sorted((within.log_price, beyond.log_price))
            area = (high - low) * (beyond.excess - within.excess)
            if high - low < 1e-12 or (stalled and area < _NARROW and curve.items.pack.any()):
                break
            if stalled or not low < log_price < high:
                log_price = (low + high) / 2
    return trial, within, beyond


def first_price(curve: Curve) -> float:
    """A λ of the right size: safety stock starts to pay where P is twice h·q."""
    m = curve.items
    return float(4 * np.sum(np.sqrt(2 * m.d * m.A0 * m.h) + m.h) / curve.weight.sum())


def _first_log_price(curve: Curve, limit: Limit) -> float:
    if curve.weight.size < _LONG:
        return math.log(first_price(curve))
    sample = curve.of(slice(None, None, _SAMPLE))
    whole, part = (limit.used(some.at_shortfall(0.05)).sum() for some in (curve, sample))
    if not part > 0:
        return math.log(first_price(curve))
    found, within, beyond = _bracket(sample, limit._replace(most=limit.most * part / whole))
    return found.log_price if within and beyond else _first_log_price(sample, limit)


def _mixed(curve: Curve, limit: Limit, within: Choice, beyond: Choice) -> Choice:
    """Of the items that step at one price, such as equal ones, as many step as have room."""
    more = limit.used(beyond) - limit.used(within)
    rows = np.flatnonzero((more > 0) & (curve.items.pack > 0))
    rows = rows[np.argsort(more[rows], kind="stable")]
    stepped = np.zeros(more.size, bool)
    stepped[rows] = more[rows].cumsum() <= limit.left(within)
    return within.but(stepped, beyond)


def _closed(curve: Curve, limit: Limit, choice: Choice, price: float) -> Choice:
    """Use what a step leaves of the limit.

    The best plan between two steps has all its items on the curve at some price, except for one,
    which makes up the difference. A budget keeps its own price, so as to stay on the curve.
    """
    count = curve.weight.size
    starts = [choice]
    if not limit.on_stock:
        starts += [curve.at_price(price * factor) for factor in _OTHER_PRICES]
        starts.append(curve.at_shortfall(limit.most / curve.weight.sum()))
    for _ in range(_ROUNDS):
        plans = Choice._make(map(np.concatenate, zip(*starts, strict=True)))
        room = limit.used(plans) + np.repeat([limit.left(start) for start in starts], count)
        moved = _filling(curve.of(np.tile(np.arange(count), len(starts))), limit, room)
        total = np.repeat([limit.loss(start).sum() for start in starts], count)
        total += np.where(limit.used(moved) <= room, limit.loss(moved) - limit.loss(plans), np.inf)
        best = int(total.argmin())
        if not total[best] < limit.loss(choice).sum() * (1 - _CLOSE):
            break
        plan = slice(best - best % count, best - best % count + count)
        choice = plans.but(np.arange(total.size) == best, moved).of(plan)
        starts = [choice]
    return choice


def _filling(curve: Curve, limit: Limit, room: Floats) -> Choice:
    """For each item, the fill rate that uses the most of its room."""
    ends = np.full(room.size, LEAST_SHORTFALL), np.broadcast_to(curve.items.e, room.shape)
    fits, too_much = ends[::-1] if limit.on_stock else ends
    trial = too_much
    for _ in range(_HALVINGS):
        ok = limit.used(curve.at_shortfall(trial)) <= room
        fits, too_much = np.where(ok, trial, fits), np.where(ok, too_much, trial)
        trial = np.sqrt(fits * too_much)
    return curve.at_shortfall(fits)


def _largest(values: Floats) -> Indices:
    return np.argpartition(values, -min(_FEW, values.size))[-_FEW:]
