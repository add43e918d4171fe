"""What a plan is solved with: the list's inputs, completed from its history and its shelf lives."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qrla.arrays import Column, Floats
from qrla.demand import stockouts
from qrla.demand.sales import History, Sales
from qrla.errors import InputError
from qrla.planning.classes import classify
from qrla.planning.estimates import estimate_items
from qrla.planning.items import Items
from qrla.planning.offers import Offers
from qrla.planning.projection import Projection
from qrla.planning.shelf_life import capped
from qrla.planning.targets import aim_of, from_table, listed, spread
from qrla.words import some


class Approach(NamedTuple):
    """How a list is to be planned."""

    calibrate: bool = True
    forecast: bool = False
    offers: Offers | None = None


class Basis(NamedTuple):
    inputs: dict[str, Floats]  # demand is NaN for an item that is refused or discontinued
    errors: dict[int, InputError]
    estimates: dict[str, Column]  # named as in ESTIMATES and FORECASTS
    notes: list[str]
    projection: Projection | None = None

    @property
    def measured(self) -> Floats | None:
        """The σ at which a fill rate is guaranteed, where the plan's own may be narrower."""
        if self.projection:
            return self.projection.sigma
        plain = np.asarray(self.estimates.get("plain_sigma", np.nan), float)
        narrowed = plain > self.inputs.get("sigma", plain)
        return np.where(narrowed, plain, self.inputs["sigma"]) if narrowed.any() else None

    def over_a_year(self, items: Items) -> dict[str, Floats]:
        """The inputs, with a forecast's average over the coming year in place of today's.

        An offer outlasts the season: a tool that December's pace would repay may lose money.
        """
        if self.projection is None:
            return self.inputs
        coming = self.projection.inputs(round(self.projection.forecast.periods_a_year))
        demand = np.where(np.isnan(self.inputs["demand"]), np.nan, coming["demand"].mean(axis=0))
        sigma = coming["sigma"].mean(axis=0) * self.projection.factor
        limit = items.value("max_quantity")  # today's may be a shelf life's, at today's demand
        inputs = self.inputs | {"demand": demand, "sigma": sigma, "max_quantity": limit}
        return capped(inputs, demand, items.value("shelf_life"))


def with_rates(items: Items, history: History | None) -> tuple[Items, list[str]]:
    """The list with its classes, and with the fill rates of its table.

    Classes rest on the whole history and today's prices, so that no season or offer moves them.
    """
    demand, sigma = items.value("demand"), items.value("sigma")
    if history is not None:
        sales, hidden = stockouts.filled(history.sales, history.days_out_of_stock)
        demand = np.where(sales.count >= 2, sales.demand, demand)
        if (own := history.own_forecast) is not None:  # for an item that has not sold yet
            expected = Sales(own, sales.period_days).demand
            demand = np.where(~(demand > 0) & (expected > 0), expected, demand)
        sigma = np.where(sales.count >= 2, sales.sigma * hidden, sigma)
    demand = without(demand, [*items.faults, *np.flatnonzero(items.discontinued).tolist()])
    items = replace(items, classes=classify(listed(items, {"demand": demand, "sigma": sigma})))
    if not items.rates:
        return items, []
    rates, notes = from_table(items, demand)
    return replace(items, values=items.values | rates), notes


def make_basis(items: Items, history: History | None, approach: Approach) -> Basis:
    inputs = items.inputs | {"demand": items.value("demand")}
    basis = Basis(inputs, dict(items.faults), {}, [])
    if history is not None:
        basis = _estimated(basis, items, history, approach)
    inputs, life, notes = basis.inputs, items.value("shelf_life"), basis.notes
    retired = np.flatnonzero(items.discontinued).tolist()
    inputs["demand"] = without(inputs["demand"], [*basis.errors, *retired])
    if (life > 0).any():
        inputs = capped(inputs, inputs["demand"], life)
        notes.append("No order is more than sells within the item's shelf life, where lots allow.")
    if retired:
        names = some([items.keys[item] for item in retired])
        notes.append(f"Discontinued, and so not planned ({len(retired):,}): {names}.")
    if history is None and np.nan_to_num(items.value("expected_change")).any():
        notes.append("expected_change was not used: it adjusts a forecast, which needs a history.")
    if history is None and (items.value("lost_sales") > 0).any():
        notes.append("lost_sales was not used: it changes how a history is replayed.")
    if not items.goal and (items.value("min_fill_rate") > 0).any() and not items.rates:
        notes.append("min_fill_rate was not used: it needs overall_fill_rate or stock_budget.")
    if basis.projection and approach.offers is not None:
        notes.append("Offers are compared at the forecast's average over the coming year.")
    if items.goal:
        own = {name: items.value(name) for name in ("fill_rate", "shortage_cost")}
        inputs, errors, said = spread(items, inputs | own, items.goal)
        if basis.projection and basis.projection.tuning:
            said.insert(1, "That is at the calibrated σ, so the guaranteed fill rate may differ.")
        if basis.projection:
            said.append(
                "The schedule keeps today's fill rates: plan again to meet this goal later."
            )
        return basis._replace(inputs=inputs, errors=errors | basis.errors, notes=notes + said)
    return basis._replace(inputs=inputs)


def _estimated(basis: Basis, items: Items, history: History, approach: Approach) -> Basis:
    given = capped(basis.inputs, history.sales.demand, items.value("shelf_life"))
    # With no holding cost the solver refuses an item, and it plays no part in calibration.
    given["holding_cost"] = np.where(items.discontinued, np.nan, items.value("holding_cost"))
    found = estimate_items(
        history,
        given,
        calibrated=approach.calibrate,
        forecast=approach.forecast,
        categories=items.texts.get("category"),
        expected_change=items.value("expected_change"),
        aim=aim_of(items),
    )
    errors = {item: InputError(cause, out_of_range=False) for item, cause in found.errors.items()}
    inputs = found.inputs | {name: items.value(name) for name in ("max_quantity", "holding_cost")}
    return Basis(inputs, errors | basis.errors, found.columns, found.notes, found.projection)


def without(values: Floats, items: Iterable[int]) -> Floats:
    """A copy with NaN for some items. With no demand given, an item gets no figures."""
    values = values.astype(float)
    values[list(items)] = np.nan
    return values
