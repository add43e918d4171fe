"""Calibration by replay, for shortage costs, lost sales and list-wide goals.

A shortage cost has no fill rate to deliver. Its σ gets the factor at which holding, ordering and
shortage together would have cost the least.
"""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from qrla.arrays import Floats, Inputs, Mask, scalar, select
from qrla.demand.calibration import FEWEST_PERIODS, Calibration, calibrate, origins
from qrla.demand.sales import Sales, plain_inputs
from qrla.fields import DAYS_A_YEAR
from qrla.model.item import as_share
from qrla.model.solver import solve
from qrla.simulation.aim import Aim
from qrla.simulation.tuning import FACTORS, FIRST_TRIED, STARTS, Past, Tuning


def cheapest(past: Past) -> Tuning:
    """The factor of least replayed cost, at which the items that have a floor also get it."""
    asked, start = past.by_period(past.reviews.asked)[-1], int(past.made_at[0])
    if asked.sum() <= 0:
        return Tuning(1.0, np.nan, np.nan, start, 0.0)
    x = past.inputs
    today = solve(on_error="status", **past.latest)
    an_order = today.best_setup_cost + today.lead_time_cost
    an_order = np.where(today.status == "ok", an_order, x["setup_cost"])
    holding = x["holding_cost"] * (past.period_days / DAYS_A_YEAR)
    # No factor helps an item that had never sold, so that does not count against its floor.
    allowed = past.reviews.asked * (1 - as_share(x.get("fill_rate", scalar(np.nan))))
    floored = ~np.isnan(allowed) & ~past.unsold

    @cache
    def replayed(step: int) -> tuple[float, float, float]:
        """The cost, the shortage beyond the floors, and the fill rate."""
        short, held, placed = past.reviews.outcome(past.plans(FACTORS[step]), STARTS)
        cost = holding * held + an_order * placed + x["shortage_cost"] * short
        total, excess, missed = (
            float(past.by_period(values)[-1].sum())
            for values in (cost, np.where(floored, short - allowed, 0), short)
        )
        return total, excess, 1 - missed / asked.sum()

    steps = range(len(FACTORS))
    best = FIRST_TRIED
    for way in (-1, 1):
        while best + way in steps and replayed(best + way)[0] < replayed(best)[0]:
            best += way
    place = float(best)
    if best - 1 in steps and best + 1 in steps:  # between steps, so that it moves smoothly
        down, up = (replayed(best + way)[0] - replayed(best)[0] for way in (-1, 1))
        place += (down - up) / (down + up) / 2 if down + up > 0 else 0.0
    while (low := int(place)) + 1 in steps and replayed(low)[1] > 0:
        before, after = replayed(low)[1], replayed(low + 1)[1]
        place = max(place, low + (before / (before - after) if after <= 0 else 1))
        if after <= 0:
            break
    factor = float(np.exp(np.interp(place, steps, np.log(FACTORS))))
    ends = [int(np.floor(place)), int(np.ceil(place))]
    delivered = float(np.interp(place, ends, [replayed(step)[2] for step in ends]))
    return Tuning(round(factor, 2), delivered, np.nan, start, 0.0)


def calibrate_to(aim: Aim, sales: Sales, given: Inputs) -> Calibration:
    """As ``calibrate``, for items that are planned on their average."""
    inputs = aim.alike(plain_inputs(sales, given))
    priced = inputs["shortage_cost"] > 0
    # With no holding cost the solver refuses an item, and it plays no part.
    by_rate = inputs | {"holding_cost": np.where(priced, np.nan, inputs["holding_cost"])}
    replays = bool(aim.goal) or aim.lost.any()
    found = calibrate(sales, by_rate, partial(_replayed_test, aim) if replays else None)
    if not priced.any():
        return found
    past = _averages_past(aim, sales, inputs, priced)
    return found._replace(priced=priced, cheapest=cheapest(past).factor if past else np.nan)


def _averages_past(aim: Aim, sales: Sales, inputs: Inputs, items: Mask) -> Past | None:
    """The plans that each item's average so far would have given, at calibration's origins."""
    today, made_at = solve(on_error="status", **inputs), origins(sales)
    items = items & (today.status == "ok") & (sales.count >= FEWEST_PERIODS)
    if not items.any() or not made_at:
        return None
    sales = sales.of(items)
    known = [(past.demand, past.sigma) for past in map(sales.before, made_at)]
    then = dict(zip(("demand", "sigma"), np.transpose(known, (1, 0, 2)), strict=True))
    lead_time, no_spikes = today.best_lead_time[items], np.zeros(sales.periods)
    inputs = select(inputs, items) | then
    return Past(sales, no_spikes, inputs, np.array(made_at), lead_time, aim.of(items))


def _replayed_test(
    aim: Aim, sales: Sales, items: Mask, inputs: Inputs, scored_from: int
) -> Callable[[float], bool]:
    """Whether one plan, with a factor on its σ, delivers from a period on."""
    aim, plan = aim.of(items), {name: inputs[name][None] for name in ("demand", "sigma")}
    lead_time, no_spikes = (
        solve(on_error="status", **inputs).best_lead_time,
        np.zeros(sales.periods),
    )
    past = Past(
        sales.of(items), no_spikes, {**inputs, **plan}, np.array([scored_from]), lead_time, aim
    )
    weights: Floats = aim.weights(inputs)
    allowed = (past.reviews.asked.sum(axis=0) * (1 - as_share(inputs["fill_rate"]))) @ weights
    return lambda factor: bool(past.short(factor).sum(axis=0) @ weights <= allowed)
