"""From a forecast to the model's demand and σ, today and for each coming period."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Inputs, Mask, scalar, select
from qrla.demand.forecast import cover
from qrla.demand.forecast.cover import GROWTH, Cover
from qrla.demand.forecast.forecast import Forecast, forecast, forecastable
from qrla.demand.forecast.series import ratio
from qrla.demand.sales import Sales, plain_inputs
from qrla.fields import DAYS_A_WEEK, DAYS_A_YEAR
from qrla.model.policy import Policy
from qrla.model.solver import evaluate, solve
from qrla.simulation.aim import OWN_TARGETS, Aim
from qrla.simulation.pricing import cheapest
from qrla.simulation.tuning import Past, Tuning, first_replayed, tune

_LONGEST = 3 * DAYS_A_YEAR  # of a window; beyond it the forecast only repeats itself


class Knowledge(NamedTuple):
    """What the planner knows beside the sales."""

    categories: Sequence[str] | None = None
    expected_change: Floats | None = None  # a share; NaN for none
    own_forecast: Floats | None = None  # a row for each item, from the next period on; NaN for none


@dataclass(frozen=True, eq=False)
class Projection:
    """Each array has an entry, or a column, for each item."""

    forecast: Forecast
    knowledge: Knowledge
    window: Floats  # lead time and review period, in periods
    past: Cover  # qrla's own, steadied, up to today's
    forecasts: Mask  # the items that qrla forecasts; the others keep their ``past`` as it is
    tuning: Tuning | None = None  # of the items that aim at a fill rate
    priced: Mask = field(default_factory=lambda: scalar(0) > 0)  # and those with a shortage cost
    pricing: Tuning | None = None

    @property
    def delivered(self) -> float:
        """By the replay, where one replay held all items."""
        replays = [found for found in (self.tuning, self.pricing) if found]
        return replays[0].delivered if len(replays) == 1 else np.nan

    @property
    def factor(self) -> Floats:
        """σ used over the measured error."""
        by_cost, by_rate = (found.factor if found else 1.0 for found in (self.pricing, self.tuning))
        return np.where(self.forecasts, np.where(self.priced, by_cost, by_rate), 1.0)

    @cached_property
    def today(self) -> dict[str, Floats]:
        return select(self.inputs(1), 0)

    @property
    def sigma(self) -> Floats:
        """The measured error of today's forecast, as the σ of a week."""
        return self.today["sigma"]

    def units(self, count: int, *, adjusted: bool = True) -> Floats:
        """The sales of each coming period, by default with what the planner knows."""
        units = np.where(self.forecasts, self.forecast.ahead(count), self.past.demand[-1])
        _, change, own = self.knowledge
        if adjusted and change is not None:
            units = units * (1 + np.nan_to_num(change))
        if adjusted and own is not None:
            # An item with nothing else to go on keeps to the average of the planner's figures.
            mean = ratio(np.nansum(own, axis=1), np.isfinite(own).sum(axis=1) * 1.0, np.nan)
            units, given = np.where(np.isnan(units), mean, units), own.T[:count]
            units[: len(given)] = np.where(np.isnan(given), units[: len(given)], given)
        return units

    def inputs(self, count: int) -> dict[str, Floats]:
        """Demand and measured σ for ``solve``, with a row for each coming period."""
        span, today = count + int(np.ceil(self.window.max())), Cover(*(x[-1] for x in self.past))
        ours = cover.coming(self.units(span, adjusted=False), self.window, count)
        ours[0] = today.demand
        demand, sigma = cover.steadied(Cover(ours, _error_at(ours, today)), self.window)
        _, change, own = self.knowledge
        if change is not None:
            demand = demand * (1 + np.nan_to_num(change))
        if own is not None:
            given = np.zeros((span, len(own)))
            given[: own.shape[1]] = ~np.isnan(own.T[:span])
            theirs = cover.coming(self.units(span), self.window, count)
            demand = np.where(cover.coming(given, self.window, count) > 0, theirs, demand)
        if change is not None or own is not None:
            sigma = _error_at(demand, today)
        return as_inputs(Cover(demand, sigma), self.forecast.period_days)

    def replay(self, sales: Sales, given: Inputs, aim: Aim, chosen: Mask) -> Past | None:
        """The plans that the forecast would have given, for the items that the solver accepts."""
        inputs, days = plain_inputs(sales, given), sales.period_days
        today = solve(on_error="status", **inputs | as_inputs(Cover(*np.ones((2, 1))), days))
        items = (today.status == "ok") & self.forecasts & chosen
        if not items.any():
            return None
        made_at = np.arange(first_replayed(sales), sales.periods)
        then = as_inputs(Cover(*(values[made_at][:, items] for values in self.past)), days)
        lead_time = np.maximum(self.window * days - np.maximum(inputs["review_period"], 1), 0)
        usual = Sales(self.forecast.usual.T[items], days)
        spikes = (self.forecast.sold - self.forecast.usual) @ (items * aim.weights(inputs))
        return Past(
            usual, spikes, select(inputs, items) | then, made_at, lead_time[items], aim.of(items)
        )


def project(
    sales: Sales,
    given: Inputs,
    knowledge: Knowledge,
    *,
    calibrated: bool,
    hidden: Floats | float,
    aim: Aim = OWN_TARGETS,
) -> Projection:
    """``given`` holds the demand and σ of the items whose record is too short to forecast.

    ``hidden`` is the factor on σ for the periods that were out of stock.
    """
    found, days = forecast(sales, knowledge.categories), sales.period_days
    inputs = plain_inputs(sales, given)
    lead_time = solve(on_error="status", **inputs).best_lead_time
    lead_time = np.where(inputs["demand"] > 0, lead_time, inputs["lead_time"])
    exposed = np.nan_to_num(lead_time) + np.maximum(inputs["review_period"], 1)
    window = np.round(np.clip(exposed, 1, _LONGEST) / days, 6)  # 60.83333 days are two months

    past, forecasts = cover.steadied(cover.past(found, window), window), forecastable(sales)
    past = past._replace(sigma=past.sigma * hidden)
    past.demand[-1], past.sigma[-1] = cover.rounded(Cover(past.demand[-1], past.sigma[-1]))
    one = as_inputs(Cover(*np.ones((2, 1))), days)
    for values, name in zip(past, Cover._fields, strict=True):
        values[-1] = np.where(forecasts, values[-1], given.get(name, np.nan) / one[name])
    projection = Projection(found, knowledge, window, past, forecasts)
    priced = inputs["shortage_cost"] > 0
    if calibrated and (replay := projection.replay(sales, given, aim, ~priced)):
        projection = replace(projection, tuning=tune(replay))
    if calibrated and priced.any() and (replay := projection.replay(sales, given, aim, priced)):
        projection = replace(projection, priced=priced, pricing=cheapest(replay))
    return projection


def as_inputs(per_period: Cover, period_days: float) -> dict[str, Floats]:
    return {
        "demand": per_period.demand * (DAYS_A_YEAR / period_days),
        "sigma": per_period.sigma * np.sqrt(DAYS_A_WEEK / period_days),
    }


def _error_at(demand: Floats, today: Cover) -> Floats:
    """σ at other demands. An item with no error on record takes the list's, or that of counts."""
    spread = ratio(today.sigma, today.demand**GROWTH, np.nan)
    known = spread[np.isfinite(spread)]
    usual = np.median(known) * demand**GROWTH if known.size else np.sqrt(demand)
    return np.where(np.isfinite(spread), spread * demand**GROWTH, usual)


def guarantee(policy: Policy[Floats], inputs: Inputs, sigma: Floats) -> Floats:
    """The worst fill rate that a plan can have, where demand has this σ."""
    chosen = {"sigma": sigma, "lead_time": policy.best_lead_time}
    fixed = {name: values for name, values in inputs.items() if not name.startswith("expedite")}
    q, r = policy.order_quantity, policy.reorder_point
    worst = evaluate(q, r, on_error="status", **fixed | chosen).guaranteed_fill_rate
    return np.where(policy.status == "ok", worst, policy.guaranteed_fill_rate)
