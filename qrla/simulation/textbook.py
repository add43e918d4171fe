"""The textbook rule: the EOQ, and the reorder point for the fill rate under normal demand."""

import math
from functools import cache

import numpy as np

from qrla.arrays import Floats, Inputs, scalar
from qrla.fields import DAYS_A_YEAR
from qrla.model.equations import ROUNDING_SLACK, as_item, as_share, mean_demand, variance
from qrla.model.solver import solve


def textbook(inputs: Inputs) -> tuple[Floats, Floats]:
    """q and r at today's lead time and setup cost, within the item's limits on q.

    It has no negative safety stock, as the model has none.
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
    r = mean + spread * safety_factor(
        (1 - as_share(inputs["fill_rate"])) * q / np.maximum(spread, 1e-100)
    )
    return q, np.where(m.whole_units, np.ceil(r * (1 - ROUNDING_SLACK)), r)


def safety_factor(loss: Floats) -> Floats:
    """The k ≥ 0 at which a standard normal variable's expected excess over k is ``loss``."""
    k, log_loss = _loss_table()
    return np.interp(np.log(loss), log_loss, k)


@cache
def _loss_table() -> tuple[Floats, Floats]:
    k = np.linspace(10, 0, 4001)
    tail = np.array([math.erfc(x / math.sqrt(2)) / 2 for x in k])
    return k, np.log(np.exp(-k * k / 2) / math.sqrt(2 * math.pi) - k * tail)
