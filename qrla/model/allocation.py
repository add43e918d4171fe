"""One target or one budget for a whole list, turned into a fill rate for each item."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Indices, Inputs, scalar, select
from qrla.errors import InputError
from qrla.fields.model import INPUTS
from qrla.fields.targets import WEIGHTS
from qrla.model.curve import Choice, Curve
from qrla.model.inputs import gather
from qrla.model.item import as_item, as_share
from qrla.model.rules import check_share, share_rules
from qrla.model.search import Limit, search
from qrla.model.solver import solve

USUAL_FLOOR = 0.8
LOWEST_FLOOR = 0.5 + 1e-9  # the model plans no item at 50% or less
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Goal:
    """What is asked of the whole list. NaN is "not given", and a goal with neither is false."""

    overall_fill_rate: float = math.nan
    stock_budget: float = math.nan
    weigh_by: str = WEIGHTS[0]

    def __post_init__(self) -> None:
        check_share("overall_fill_rate", self.overall_fill_rate)
        budget = self.stock_budget
        if budget <= 0 or budget == math.inf:
            cause = f"stock_budget is {budget:.10g}: give a sum above 0, or leave it out"
            raise InputError(cause, "stock_budget")
        if budget > 0 and self.overall_fill_rate > 0:
            cause = "overall_fill_rate and stock_budget are both given: keep one, and the plan "
            raise InputError(f"{cause}shows the other", "stock_budget", out_of_range=False)
        if self.weigh_by not in WEIGHTS:
            cause = f'weigh_by is "{self.weigh_by}": give {" or ".join(WEIGHTS)}'
            raise InputError(cause, "weigh_by", out_of_range=False)

    def __bool__(self) -> bool:
        return self.overall_fill_rate > 0 or self.stock_budget > 0

    @property
    def shortfall(self) -> float:
        return 1 - float(as_share(scalar(self.overall_fill_rate)))

    def weights(self, values: Inputs) -> Floats:
        """w: what a unit short counts for."""
        return worth(values) if self.weigh_by == "value" else np.ones(values["demand"].shape)


class Allocation(NamedTuple):
    fill_rate: Floats  # an item that takes no part has its floor
    price: float  # λ: the shortage cost, per unit of weight, that the plan implies
    errors: dict[int, InputError]  # of items that ``solve`` would accept, but the goal cannot


def worth(values: Inputs) -> Floats:
    """What a unit counts for by value: its cost, or its holding cost where it has none."""
    cost = values.get("unit_cost", scalar(np.nan))
    return np.where(cost > 0, cost, values["holding_cost"]) + np.zeros(values["demand"].shape)


def floors(values: Inputs) -> Floats:
    """Each item's lowest fill rate. 0 and 50% both ask for the lowest that the model plans."""
    given = values.get("min_fill_rate", scalar(np.nan)) + np.zeros(values["demand"].shape)
    lowest = (given == 0) | (given == 0.5) | (given == 50)
    return np.where(np.isnan(given), USUAL_FLOOR, np.where(lowest, LOWEST_FLOOR, as_share(given)))


def with_fill_rates(values: Inputs, fill_rate: Floats) -> dict[str, Floats]:
    """The inputs of ``solve``, with these fill rates in place of any target of the items' own."""
    own = {name: x for name, x in values.items() if name in INPUTS and name != "shortage_cost"}
    return own | {"fill_rate": fill_rate}


def curve_of(values: Inputs, floor: Floats, goal: Goal) -> tuple[Indices, Curve]:
    """The items that have demand and can be solved, and their curve."""
    inputs = with_fill_rates(values, floor)
    solved = ~np.isnan(solve(on_error="status", **inputs).annual_cost)
    rows = np.flatnonzero(solved & (values["demand"] > 0))
    unit_cost = values.get("unit_cost", scalar(np.nan)) + np.zeros(floor.shape)
    items = as_item(gather(select(inputs, rows))[0])
    return rows, Curve(items, goal.weights(values)[rows] * items.d, unit_cost[rows])


def allocate(values: Inputs, goal: Goal) -> Allocation:
    """The cheapest fill rates that reach the goal. ``solve`` turns them into policies.

    ``values`` has the inputs of ``solve``, with demand as a flat array, and may have ``unit_cost``
    and ``min_fill_rate``. A goal that cannot be met raises, and names the nearest that can.
    """
    floor = floors(values)
    errors = refused(values, goal)
    floor[list(errors)] = np.nan
    with np.errstate(all="ignore"):
        rows, curve = curve_of(values, floor, goal)
        if not rows.size:
            return Allocation(floor, 0.0, errors)
        price, choice = meet(curve, goal)
    floor[rows] = choice.fill_rate
    return Allocation(floor, price, errors)


def meet(curve: Curve, goal: Goal, *, close_steps: bool = True) -> tuple[float, Choice]:
    """λ, and the plan on the curve that reaches the goal."""
    lowest, total = curve.at_shortfall(1.0), float(curve.weight.sum())
    if goal.stock_budget > 0:
        limit, least = Limit(goal.stock_budget, on_stock=True), float(lowest.stock_value.sum())
        if least > goal.stock_budget:
            raise InputError(
                f"stock_budget is {goal.stock_budget:,.12g}, and the least that can be met is "
                f"{math.ceil(least * 100) / 100:,.2f}, with every item on its min_fill_rate: raise "
                "the budget, or lower min_fill_rate",
                "stock_budget",
            )
        price, choice = search(curve, limit, close_steps=close_steps)
        return (price, choice) if limit.left(choice) >= 0 else (0.0, lowest)
    limit = Limit(goal.shortfall * total, on_stock=False)
    if limit.left(lowest) >= -_ROUNDING * limit.most:
        return 0.0, lowest
    price, choice = search(curve, limit, close_steps=close_steps)
    if not limit.left(choice) >= 0:
        highest = math.floor((1 - choice.short.sum() / total) * 1e8) / 1e8
        raise InputError(
            f"overall_fill_rate is {goal.overall_fill_rate:.15g}, and the highest that can be "
            f"met is {highest:.8f}: give that or less",
            "overall_fill_rate",
        )
    return price, choice


def refused(values: Inputs, goal: Goal) -> dict[int, InputError]:
    """The items that lack what the goal needs of them."""
    errors: dict[int, InputError] = {}
    floor = floors(values)
    for item in np.flatnonzero((floor < 0) | (floor == np.inf)).tolist():
        cause = f"min_fill_rate is {floor[item]:.10g}: give a share of demand, such as 0.8"
        errors[item] = InputError(cause, "min_fill_rate")
    given = np.where(floor == LOWEST_FLOOR, floor, values.get("min_fill_rate", floor))
    for rule in share_rules("min_fill_rate", given):
        for item in np.flatnonzero(rule.broken).tolist():
            errors.setdefault(item, rule.error({"min_fill_rate": given[item]}))
    if goal.stock_budget > 0:
        sold, cost = values["demand"] > 0, values.get("unit_cost", scalar(np.nan))
        unvalued = sold & ~(np.isfinite(cost) & (cost >= 0))
        if sold.any() and not (sold & (cost > 0)).any():
            cause = "stock_budget needs each item's unit_cost, to value its stock: add that column"
            raise InputError(cause, "stock_budget", out_of_range=False)
        for item in np.flatnonzero(unvalued).tolist():
            cause = "unit_cost is missing: a stock budget needs it, to value the item's stock"
            errors.setdefault(item, InputError(cause, "unit_cost", out_of_range=False))
    return errors
