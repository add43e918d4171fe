"""From the decisions to the named results."""

import operator
from functools import reduce

import numpy as np

from qrla.arrays import Floats, any_of, where
from qrla.fields import DAYS_A_WEEK, DAYS_A_YEAR
from qrla.model.equations import (
    ROUNDING_SLACK,
    best_for,
    best_quantity,
    capital_cost,
    lead_time_cost,
    mean_demand,
    order_size,
    variance,
    worst_shortage,
)
from qrla.model.item import Item
from qrla.model.shortage import priced


def decide(m: Item, shortage_cost: Floats) -> tuple[Item, Floats]:
    """The items, with the fill rate that any shortage cost is worth, and their best q."""
    has_price = shortage_cost > 0
    if not any_of(has_price):
        return m, best_quantity(m)
    q, e = priced(m, shortage_cost * m.d)
    if any_of(~has_price):
        q, e = where(has_price, q, best_quantity(m)), where(has_price, e, m.e)
    return m.allowing(e), q


def optimum(m: Item, q: Floats) -> dict[str, Floats]:
    """The named results of the cheapest policy that guarantees the fill rate with this q."""
    A, L, s = best_for(m, order_size(m, q))
    mean = mean_demand(m, L)
    r = mean + s
    if any_of(m.whole_units):
        r = where(m.whole_units, np.ceil(r * (1 - ROUNDING_SLACK)), r)
        s = where(m.whole_units, np.fmax(r - mean, s), s)
    return _results(m, q, r, s, L, A)


def outcome(m: Item, q: Floats, r: Floats) -> dict[str, Floats]:
    """The named results of a given q and r, at today's lead time and setup cost."""
    return _results(m, q, r, r - mean_demand(m, m.L_max), m.L_max, m.A0)


def _results(m: Item, q: Floats, r: Floats, s: Floats, L: Floats, A: Floats) -> dict[str, Floats]:
    V, R, capital = variance(m, L), lead_time_cost(m, L), capital_cost(m, A)
    Q = order_size(m, q)
    cycle_stock = q / 2 + m.d * m.T * (DAYS_A_WEEK / DAYS_A_YEAR / 2)
    held = np.fmax(s, -cycle_stock)  # a reorder point far too low cannot make stock negative
    parts = {
        "annual_setup_cost": m.d / Q * A,
        "annual_expedite_cost": m.d / Q * R,
        "annual_cycle_stock_cost": m.h * cycle_stock,
        "annual_safety_stock_cost": m.h * held,
        "annual_investment_cost": capital,
    }
    return {
        "order_quantity": q,
        "reorder_point": r,
        "safety_stock": s,
        "safety_factor": where(V > 0, s / np.sqrt(V), 0.0),
        "best_lead_time": L * DAYS_A_WEEK,
        "best_setup_cost": A,
        "lead_time_cost": R,
        "investment": np.fmax(capital / m.gamma, 0.0),
        "annual_cost": reduce(operator.add, parts.values()),  # (3.1)
        **parts,
        "average_stock": cycle_stock + held,
        "guaranteed_fill_rate": np.fmax(1 - worst_shortage(V, s) / Q, 0.0),  # (2.1)
    }
