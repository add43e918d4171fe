"""Widen σ until the target fill rate would have been delivered on the planner's own past.

docs/forecast-method.md explains the method. The constants here are the same for all data.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Inputs, Mask, scalar, select
from qrla.demand.exposure import Exposure
from qrla.demand.sales import Sales, plain_inputs
from qrla.model.item import as_share
from qrla.model.solver import solve

ORIGINS = (5, 6, 7, 8, 9)  # tenths of the history that each trial may see
FEWEST_PERIODS = 3  # that an item needs before an origin, to take part in its trial
WIDEST = 10.0  # beyond this factor the past holds surprises that stock is no answer to
_HALVINGS = 10  # of the range of factors: to within a quarter of a per cent

# For some items' inputs and the period to score from: whether a factor on σ delivers their target.
Test = Callable[[Sales, Mask, Inputs, int], Callable[[float], bool]]


class Trial(NamedTuple):
    """One replay of the past."""

    scored_from: int
    factor: float  # that it needed


class Calibration(NamedTuple):
    """σ used = plain σ × runs × uncertain_mean × factor; with a shortage cost, × cheapest."""

    runs: Floats
    uncertain_mean: Floats
    trials: list[Trial]  # each planned with only what was known at its origin
    last_year: float  # the factor that today's plan needed over the last year
    priced: Mask = scalar(0) > 0
    cheapest: float = np.nan  # if the past cannot tell

    @property
    def average(self) -> float:
        return float(np.mean([trial.factor for trial in self.trials] or [1.0]))

    @property
    def factor(self) -> float:
        return max(self.average, self.last_year)

    @property
    def widening(self) -> Floats:
        widened = self.runs * self.uncertain_mean * self.factor
        return np.where(self.priced, np.nan_to_num(self.cheapest, nan=1.0), widened)


def origins(sales: Sales) -> list[int]:
    found = {sales.periods * tenths // 10 for tenths in ORIGINS}
    return sorted(origin for origin in found if origin >= FEWEST_PERIODS)


def calibrate(sales: Sales, given: Inputs, test: Test | None = None) -> Calibration:
    """How much to widen each item's σ. Items that the solver refuses play no part."""
    test = test or _exposed
    trials = [
        Trial(origin, factor)
        for origin in origins(sales)
        if (factor := _needed(test, sales, given, origin, origin))
    ]
    year_ago = max(0, sales.periods - sales.periods_a_year)
    last_year = _needed(test, sales, given, sales.periods, year_ago) or 1.0
    inputs = plain_inputs(sales, given)
    lead_time = solve(on_error="status", **inputs).best_lead_time
    return Calibration(
        *_own_widening(sales, lead_time + inputs["review_period"]), trials, last_year
    )


def _own_widening(sales: Sales, exposed_days: Floats) -> tuple[Floats, Floats]:
    """What an item's own record adds to σ, over the time that one order has to cover.

    Busy periods come in runs, so the sales of that time can vary more than the plain σ implies;
    recent runs count most. And the mean is itself an estimate, whose error adds up over that time.
    """
    span = np.clip(np.nan_to_num(exposed_days / sales.period_days), 1, None)
    whole = np.round(span)
    variance = np.concatenate([_of_runs(block, whole[rows]) for rows, block in sales.blocks()])
    ratio = np.divide(variance, sales.variance, out=np.ones(sales.items), where=sales.variance > 0)
    return np.sqrt(np.maximum(ratio, 1)), np.sqrt(1 + span / np.maximum(sales.count, 1))


def _of_runs(sales: Sales, length: Floats) -> Floats:
    """The variance of a period that each item's runs of this many periods imply."""
    place = sales.known.cumsum(axis=1, dtype=np.int32).astype(float)  # 1 for an item's first
    place *= (place >= length[:, None]) & sales.known
    errors = sales.cumulative[:, 1:] - sales.sold_before(length)
    errors -= (length * sales.mean)[:, None]
    squares: Floats = np.einsum("ij,ij,ij->i", errors, errors, place)
    return squares / length / np.maximum(place.sum(axis=1), 1)


def _needed(test: Test, sales: Sales, given: Inputs, seen: int, scored_from: int) -> float | None:
    """The least factor at which a plan from the first periods delivers; None if nothing tells."""
    past = sales.before(seen)
    inputs = plain_inputs(past, given)
    plain = solve(on_error="status", **inputs)
    items = past.usable(FEWEST_PERIODS) & (plain.status == "ok")
    runs, uncertain_mean = _own_widening(past, plain.best_lead_time + inputs["review_period"])
    inputs["sigma"] = inputs["sigma"] * runs * uncertain_mean
    # Deliveries are on time in a replay, so stock held against late ones must not count as spare.
    inputs["lead_time_sd"] = np.zeros(sales.items)
    if not (items & (sales.cumulative[:, -1] > sales.cumulative[:, scored_from])).any():
        return None
    del past
    return _least(test(sales, items, select(inputs, items), scored_from))


def _exposed(
    sales: Sales, items: Mask, inputs: Inputs, scored_from: int
) -> Callable[[float], bool]:
    lead_time, exposure = np.empty(0), None

    def delivers(factor: float) -> bool:
        nonlocal lead_time, exposure
        policy = solve(on_error="status", **{**inputs, "sigma": inputs["sigma"] * factor})
        chosen = np.nan_to_num(policy.best_lead_time)
        if exposure is None or (chosen != lead_time).any():  # it moves where it is a decision
            lead_time = chosen
            exposure = Exposure(sales, lead_time, inputs["review_period"], scored_from, items)
        short = exposure.short(policy.order_quantity, policy.reorder_point)
        return bool(np.nansum(short - (1 - as_share(inputs["fill_rate"])) * exposure.asked) <= 0)

    return delivers


def _least(delivers: Callable[[float], bool]) -> float:
    low, high = 1.0, WIDEST
    if delivers(low):
        return low
    for _ in range(_HALVINGS):
        middle = (low * high) ** 0.5
        low, high = (low, middle) if delivers(middle) else (middle, high)
    return high
