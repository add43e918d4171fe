"""The textbook rule: the EOQ, and the reorder point for the fill rate under normal demand."""

import math
from functools import cache

import numpy as np

from qrla.arrays import Floats, Inputs, scalar
from qrla.fields import DAYS_A_YEAR
from qrla.model.equations import ROUNDING_SLACK, mean_demand, order_size, variance
from qrla.model.item import as_item, as_share
from qrla.model.solver import solve


def textbook(inputs: Inputs) -> tuple[Floats, Floats]:
    """q and r at today's lead time and setup cost, within the item's limits on q.

    It has no negative safety stock, as the model has none. With a shortage cost p, the chance of a
    shortage in a cycle is h·Q/(p·d), and any fill rate is a floor.
    """
    today = {**inputs, "expedite_cost": scalar(np.nan), "delta": scalar(np.nan)}
    q = solve(on_error="status", **today | {"sigma": 0.0, "lead_time_sd": 0.0}).order_quantity
    with np.errstate(all="ignore"):  # as in the solver: levers that are off divide by 0
        m = as_item(today)
    mean = mean_demand(m, m.L_max)
    # With no setup cost there is no EOQ: order what a review period, or a day, uses.
    lot = inputs["demand"] * np.maximum(inputs["review_period"], 1) / DAYS_A_YEAR
    lot = np.fmin(np.where(m.whole_units, np.ceil(lot), lot), m.q_max)
    q = np.where(np.isnan(q), lot, q)
    spread = np.sqrt(variance(m, m.L_max))
    size = order_size(m, q)
    k = safety_factor((1 - as_share(inputs["fill_rate"])) * size / np.maximum(spread, 1e-100))
    if (inputs["shortage_cost"] > 0).any():
        with np.errstate(all="ignore"):
            k = np.fmax(k, _factor_for(m.h * size / (inputs["shortage_cost"] * m.d)))
    r = mean + spread * k
    return q, np.where(m.whole_units, np.ceil(r * (1 - ROUNDING_SLACK)), r)


def safety_factor(loss: Floats) -> Floats:
    """The k ≥ 0 at which a standard normal variable's expected excess over k is ``loss``."""
    k, log_loss, _ = _loss_table()
    return np.interp(np.log(loss), log_loss, k)


def _factor_for(chance: Floats) -> Floats:
    """The k ≥ 0 that a standard normal variable exceeds with this chance; 0 with no price."""
    k, _, tail = _loss_table()
    return np.interp(np.log(chance), np.log(tail), k)


@cache
def _loss_table() -> tuple[Floats, Floats, Floats]:
    k = np.linspace(10, 0, 4001)
    tail = np.array([math.erfc(x / math.sqrt(2)) / 2 for x in k])
    return k, np.log(np.exp(-k * k / 2) / math.sqrt(2 * math.pi) - k * tail), tail
