"""The factor on a forecast's error at which its own past would have delivered the target.

The model guards against the worst distribution, and real sales are seldom that bad, so the factor
is often below 1. docs/forecast-method.md explains the method.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Indices, Inputs, select
from qrla.demand.forecast.series import kept, ratio, running
from qrla.demand.sales import Sales
from qrla.model.item import as_share
from qrla.model.solver import solve
from qrla.simulation.aim import OWN_TARGETS, Aim
from qrla.simulation.rolling import Plans, Reviews

FACTORS = 0.15 * 1.4 ** np.arange(12)  # replayed as needed; those between are interpolated
FIRST_TRIED = 4
STARTS = np.array([0.25, 0.75])
_MEMORY = 1.0  # half-life of the replay's periods, in years
_MARGIN = 0.05  # of the shortage allowed, kept back for what the past has not shown
# A freak is shortage beyond this share of all that is allowed, and so many times the item's own.
_FREAK_SHARE, _FREAK_TIMES = 0.05, 5.0
_MOST_UNFORESEEN = 1 / 3  # of the shortage allowed, that is kept for spikes and first sales
_CELLS = 30_000  # solved at a time, to stay in the processor's cache
_FREE = 0.002  # of the cycle stock: so little more counts as none
_STEP = 0.05  # between the factors that are used; it changes when it is off by one and a half


class Tuning(NamedTuple):
    factor: float
    delivered: float  # by the replay at that factor; NaN if there was nothing to replay
    asked: float  # the target of all items together
    start: int  # the replay's first period
    aside: float  # the share of sales that it left out: one-off spikes, and first sales


def first_replayed(sales: Sales) -> int:
    """The later half of the history, but with a whole year if there is one, and at most two.

    It moves a quarter at a time, so that the same past gives the same replay next week.
    """
    count, year = sales.periods, sales.periods_a_year
    start = max(min(count // 2, count - year - year // 10), count - 2 * year, count // 5, 2)
    return start - start % (year // 4) if start >= year else start


class Past:
    """The plans that a forecast would have given, ready to be replayed.

    ``inputs`` are those of ``solve``, with a row of demand and σ for each of ``made_at``. The lead
    time is the one that today's plan chooses. ``sales`` are without their one-off spikes, which
    ``spikes`` adds up for each period.
    """

    def __init__(
        self,
        sales: Sales,
        spikes: Floats,
        inputs: Inputs,
        made_at: Indices,
        lead_time: Floats,
        aim: Aim = OWN_TARGETS,
    ) -> None:
        self.made_at, self.end, self.spikes = made_at, sales.periods, spikes
        self.aim, self.period_days = aim, sales.period_days
        # The replay has one lead time, so no plan may choose another.
        pinned = np.where(inputs["expedite_cost"] > 0, lead_time, inputs["lead_time"])
        inputs = {**inputs, "lead_time": pinned, "min_lead_time": pinned}
        # Deliveries are on time in a replay, so stock against late ones must not count as spare.
        self.inputs = {name: v for name, v in inputs.items() if not np.isnan(v).all()}
        self.inputs.pop("lead_time_sd", None)
        self._changes, self._in_force = _distinct(self.inputs, alone=not aim.goal)
        self.reviews = reviews = Reviews(
            sales, lead_time, inputs["review_period"], made_at[0], aim.lost
        )
        self.keep = kept(_MEMORY, sales.periods_a_year)
        self.periods = np.minimum(reviews.arrivals + 1e-9, self.end - 1).astype(np.intp)
        # No factor helps an item that had never sold, so those are counted apart.
        self.unsold = sales.sold_by(reviews.times.T).T <= 0
        self.unsold_now = int((sales.cumulative[:, -1] <= 0).sum())

    @property
    def latest(self) -> dict[str, Floats]:
        return {name: x[-1] if x.ndim == 2 else x for name, x in self.inputs.items()}

    def plans(self, factor: float) -> Plans:
        inputs = self._changes | {"sigma": self._changes["sigma"] * factor}
        if self.aim.goal:
            inputs |= self.aim.prices(self.inputs | {"sigma": self.inputs["sigma"] * factor})
        q, r = np.empty((2, len(inputs["sigma"])))
        for some in (slice(first, first + _CELLS) for first in range(0, len(q), _CELLS)):
            policy = solve(on_error="status", **select(inputs, some))
            q[some], r[some] = np.fmax(policy.order_quantity, 0), np.fmax(policy.reorder_point, 0)
        return Plans(self.made_at, q[self._in_force], r[self._in_force])

    def short(self, factor: float) -> Floats:
        return self.reviews.short(self.plans(factor), STARTS)

    def by_period(self, values: Floats) -> Floats:
        """From a row for each review to fading sums up to the end of each replayed period."""
        items, start = values.shape[1], self.made_at[0]
        cells = (self.periods - start) * items + np.arange(items)
        flat = np.bincount(cells.ravel(), values.ravel(), (self.end - start) * items)
        sums = np.asarray(flat, float).reshape(-1, items)
        for t in range(1, len(sums)):
            sums[t] += sums[t - 1] * self.keep
        return sums


def _distinct(inputs: Inputs, *, alone: bool) -> tuple[dict[str, Floats], Indices]:
    """The inputs that differ from the period before's, and which of them holds in each period.

    Advice is steady, so this spares most of the solving, where each item is planned ``alone``.
    """
    changed = np.ones(inputs["demand"].shape, bool)
    if alone:
        changed[1:] = np.diff([inputs["demand"], inputs["sigma"]], axis=1).any(axis=0)
    changes = {name: np.broadcast_to(v, changed.shape)[changed] for name, v in inputs.items()}
    return changes, np.maximum.accumulate(changed.cumsum().reshape(changed.shape) * changed) - 1


def tune(past: Past) -> Tuning:
    """The factor at which all items together get their target."""
    weights = past.aim.weights(past.inputs)
    sold, start = ~past.unsold * weights, int(past.made_at[0])
    asked = past.by_period(past.reviews.asked * sold)
    own = asked * (1 - as_share(past.inputs["fill_rate"]))
    total, allowed = asked.sum(axis=1), own.sum(axis=1)
    if total[-1] <= 0:
        return Tuning(1.0, np.nan, np.nan, start, 0.0)
    planned = np.fmax(own, asked * (1 - as_share(past.aim.in_replay.fill_rates(past.latest))))
    most = np.maximum(_FREAK_SHARE * allowed[:, None], _FREAK_TIMES * planned)
    goal = (1 - _MARGIN) * (
        allowed - np.minimum(_unforeseen(past, weights), _MOST_UNFORESEEN * allowed)
    )

    @cache
    def shortage(step: int) -> tuple[Floats, float]:
        """Up to each period, without freaks; and in the end, with them."""
        short = past.by_period(past.short(FACTORS[step]) * sold)
        return np.minimum(short, most).sum(axis=1), short[-1].sum()

    steps = _bracket(lambda step: bool(shortage(step)[0][-1] <= goal[-1]))
    logs, floor = np.log(FACTORS[steps]), 1e-6 * total[-1]
    curves = -np.log(np.array([shortage(step)[0] for step in steps]).T + floor)
    held = np.inf
    for curve, aim in zip(curves, -np.log(goal + floor), strict=True):
        needed = float(np.interp(aim, np.maximum.accumulate(curve), logs))
        held = held if abs(needed - held) <= 1.5 * _STEP else round(needed / _STEP) * _STEP
    if steps[0] == 0 and shortage(0)[0][-1] <= goal[-1]:
        held = max(held, np.log(_largest_free(past)))
    short = np.exp(np.interp(held, logs, [np.log(shortage(step)[1] + floor) for step in steps]))
    replayed, spikes = past.reviews.asked, past.spikes[start:].sum()
    aside = 1 - (replayed * sold).sum() / ((replayed * weights).sum() + spikes)
    delivered, target = (float(1 - units / total[-1]) for units in (short, allowed[-1]))
    return Tuning(float(np.exp(held)), delivered, target, start, float(aside))


def _largest_free(past: Past) -> float:
    """The factor nearest 1 that holds no more stock than the least.

    Where large lots need no safety stock, the replay cannot tell small factors apart. The least of
    them would be far too small once a peak or a smaller lot brings safety stock back.
    """
    least, h = past.plans(FACTORS[0]), past.inputs["holding_cost"]
    allowed, free = _FREE * (h * least.order_quantity / 2).sum(), FACTORS[0]
    for factor in (*FACTORS[1:][FACTORS[1:] < 1], 1.0):
        _, q, r = past.plans(factor)
        if (h * (r - least.reorder_point + (q - least.order_quantity) / 2)).sum() > allowed:
            break
        free = factor
    return float(free)


def _unforeseen(past: Past, weights: Floats) -> Floats:
    """The spikes, and the first sales to expect of the items that have still not sold."""
    still = ratio(np.full(1, past.unsold_now * 1.0), past.unsold.sum(axis=1, keepdims=True) * 1.0)
    first_sales = past.by_period(past.reviews.asked * past.unsold * still * weights).sum(axis=1)
    return first_sales + running(past.spikes[past.made_at[0] :], past.keep)[1:]


def _bracket(delivers: Callable[[int], bool]) -> list[int]:
    """The steps of FACTORS from the first tried to the first with the other outcome."""
    steps, enough = [FIRST_TRIED], delivers(FIRST_TRIED)
    while delivers(steps[-1]) == enough and 0 < steps[-1] < len(FACTORS) - 1:
        steps.append(steps[-1] + (-1 if enough else 1))
    return sorted(steps)
