"""A plan beside its alternatives: one target for all, the optimum, and today's policy."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from qrla.arrays import Floats, Indices, Inputs, scalar, select
from qrla.model.allocation import (
    LOWEST_FLOOR,
    USUAL_FLOOR,
    Goal,
    curve_of,
    floors,
    meet,
    with_fill_rates,
    worth,
)
from qrla.model.curve import LEAST_SHORTFALL, Choice, Curve
from qrla.model.search import first_price
from qrla.model.solver import evaluate, solve
from qrla.planning.items import Items
from qrla.planning.targets import listed, on_floor

Way = Literal["plan", "optimum", "uniform", "today"]

_PRICE_STEP = 2.5  # between two points of a curve
_MOST_STEPS = 10  # to each side of the plan
_SPAN = (0.01, 0.15)  # the overall shortfalls that a curve reaches, if the floors let it
_LISTED = 10


class Standing(NamedTuple):
    by_units: float  # the overall fill rate
    by_value: float
    stock: float
    cost: float  # a year, without shortage
    on_floor: int | None  # None where no floor applies


class Move(NamedTuple):
    name: str  # of an item or a class
    stock_before: float
    stock_after: float
    fill_rate_before: float
    fill_rate_after: float

    @property
    def change(self) -> float:
        return self.stock_after - self.stock_before


class Study(NamedTuple):
    weigh_by: str
    valued: bool  # stock is at unit cost; if no item has one, it is its holding cost a year
    standings: dict[Way, Standing]
    curves: dict[Way, list[tuple[float, float]]]  # overall fill rate, and stock
    moved: tuple[Way, Way]  # what the moves are from and to
    less: list[Move]  # the items that give up the most stock
    more: list[Move]
    by_class: list[Move]
    unvalued: int  # items whose stock counts as 0
    narrowed: bool  # the plan's σ is under the measured one, so its fill rates are no guarantee
    not_compared: int  # items with no policy today, which count as planned


@np.errstate(all="ignore")
def study(
    items: Items, inputs: Inputs, columns: Inputs, goal: Goal, today: Inputs | None = None
) -> Study | None:
    """For a plan's inputs and columns. Fewer than two planned items have no stock to move.

    ``today`` has the inputs and unit costs on today's terms, where offers have replaced them.
    """
    # At the σ that the plan was solved with, as are the curves: a forecast's columns have another.
    results = solve(on_error="status", **inputs).as_dict()
    narrowed = bool(
        (results["guaranteed_fill_rate"] > columns["guaranteed_fill_rate"] + 1e-6).any()
    )
    columns = {**columns, "guaranteed_fill_rate": results["guaranteed_fill_rate"]}
    values, achieved = listed(items, inputs), columns["guaranteed_fill_rate"]
    rows, curve = curve_of(values, _floors(values, achieved, goal), goal)
    if rows.size < 2:
        return None
    values, columns, known = select(values, rows), select(columns, rows), curve.unit_cost > 0
    curve = curve._replace(
        unit_cost=np.where(known, curve.unit_cost, 0) if known.any() else values["holding_cost"]
    )

    targets = values["fill_rate"] if goal else achieved[rows]
    ways: dict[Way, Choice] = {"plan": _choice(curve, targets, columns)}
    e = goal.shortfall if goal.overall_fill_rate > 0 else _shortfall(curve, ways["plan"])
    e = min(max(e, 10 * LEAST_SHORTFALL), 1 - LOWEST_FLOOR)
    price = first_price(curve)
    if not goal:
        found, ways["optimum"] = meet(curve, Goal(1 - e, weigh_by=goal.weigh_by))
        price = found or price
    own = values.get("fill_rate", np.full(rows.size, np.nan))
    if goal or not (own == own[0]).all():
        ways["uniform"] = curve.at_shortfall(e)
    compared = ~np.isnan(columns.get("current_fill_rate", np.full(rows.size, np.nan)))
    if compared.any():
        terms = select(today, rows) if today else values
        value = np.nan_to_num(terms["unit_cost"]) if known.any() else terms["holding_cost"]
        now = _today(curve._replace(unit_cost=value), terms, columns)
        ways["today"] = ways["plan"].but(compared, now)

    moved: tuple[Way, Way] = ("uniform", "plan") if goal else ("plan", "optimum")
    moved = ("today", "plan") if compared.any() else moved
    optimum = sorted(_ladder(curve, price, e))
    uniform = [_point(curve, curve.at_shortfall(1 - rate)) for rate, _ in optimum]
    floored = "plan" if goal else "optimum"
    return Study(
        goal.weigh_by,
        bool(known.any()),
        {way: _standing(curve, values, choice, way == floored) for way, choice in ways.items()},
        {"optimum": optimum, "uniform": uniform},
        moved,
        *_moves(items, rows, curve, ways[moved[0]], ways[moved[1]]),
        unvalued=int((~known).sum() * known.any()),
        narrowed=narrowed,
        not_compared=int((~compared).sum() * compared.any()),
    )


def _floors(values: Inputs, achieved: Floats, goal: Goal) -> Floats:
    """A plan with an item under its floor is compared with an optimum that may do the same."""
    floor = floors(values)
    if goal:
        return floor
    floor = np.where((floor > 0.5) & (floor < 1), floor, USUAL_FLOOR)
    return np.fmax(np.fmin(floor, achieved), LOWEST_FLOOR)


def _choice(curve: Curve, targets: Floats, results: Inputs) -> Choice:
    short = curve.weight * (1 - results["guaranteed_fill_rate"])
    stock = curve.unit_cost * results["average_stock"]
    return Choice(targets, results["annual_cost"], short, stock)


def _today(curve: Curve, values: Inputs, columns: Inputs) -> Choice:
    q, r = columns["current_order_quantity"], columns["current_reorder_point"]
    inputs = with_fill_rates(values, scalar(USUAL_FLOOR))
    results = evaluate(q, r, on_error="status", **inputs).as_dict()
    return _choice(curve, results["guaranteed_fill_rate"], results)


def _shortfall(curve: Curve, choice: Choice) -> float:
    return float(choice.short.sum() / curve.weight.sum())


def _point(curve: Curve, choice: Choice) -> tuple[float, float]:
    return 1 - _shortfall(curve, choice), float(choice.stock_value.sum())


def _ladder(curve: Curve, price: float, e: float) -> Iterator[tuple[float, float]]:
    """Points of the optimum's curve, at prices that step away from the first in both directions."""
    lowest = _shortfall(curve, curve.at_shortfall(1.0))
    least, most = min(_SPAN[0], e / 1.5), min(max(_SPAN[1], e * 1.5), lowest * 0.98)
    for steps in (range(_MOST_STEPS * 2), range(-1, -_MOST_STEPS, -1)):
        for step in steps:
            point = _point(curve, curve.at_price(price * _PRICE_STEP**step))
            yield point
            if 1 - point[0] <= least if step >= 0 else 1 - point[0] >= most:
                break


def _standing(curve: Curve, values: Inputs, choice: Choice, floored: bool) -> Standing:
    rates, demand = 1 - choice.short / curve.weight, values["demand"]
    return Standing(
        float(np.average(rates, weights=demand)),
        float(np.average(rates, weights=demand * worth(values))),
        float(choice.stock_value.sum()),
        float(choice.cost.sum()),
        int(on_floor(choice.fill_rate, 1 - curve.items.e).sum()) if floored else None,
    )


def _moves(
    items: Items, rows: Indices, curve: Curve, before: Choice, after: Choice
) -> tuple[list[Move], list[Move], list[Move]]:
    def move(name: str, chosen: Indices) -> Move:
        old, new = (_point(curve.of(chosen), choice.of(chosen)) for choice in (before, after))
        return Move(name, old[1], new[1], old[0], new[0])

    change = after.stock_value - before.stock_value
    order, noise = np.argsort(change, kind="stable"), 1e-6 * before.stock_value
    less, more = (
        [move(str(items.keys[rows[i]]), np.array([i])) for i in ends if sign * change[i] > noise[i]]
        for sign, ends in ((-1, order[:_LISTED]), (1, order[::-1][:_LISTED]))
    )
    abc = np.array(items.classes["abc_class"])[rows]
    return less, more, [move(c, np.flatnonzero(abc == c)) for c in "ABC" if (abc == c).any()]
