"""How far each item's plan can be trusted. Every item has one standing, so the counts add up."""

from enum import Enum
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Mask, select
from qrla.model.solver import evaluate
from qrla.planning.overrides import Overridden

# A forecast's plan is tuned for the list as a whole, which may leave an erratic item far under its
# target. It is pointed out where its worst case is this many times as far from it as is usual.
_WEAK = 2


class Standing(Enum):
    """The worst comes first."""

    REFUSED = "no plan"
    UNDER = "under target"
    UNSURE = "no guarantee"
    CHECK = "check"
    WEAK = "low guarantee"
    OK = "ok"
    IDLE = "no demand"
    RETIRED = "discontinued"


class Verdict(NamedTuple):
    standing: Standing
    why: str


def verdicts(plan: Overridden) -> list[Verdict]:
    doubts = plan.columns.get("history_warning", [""] * len(plan.items))
    retired, selling = plan.items.discontinued.tolist(), (plan.inputs["demand"] > 0).tolist()
    weak, found = _weak(plan).tolist(), []
    for item, doubt in enumerate(map(str, doubts)):
        said = [doubt, *plan.warnings.get(item, ())]
        if retired[item]:
            standing, said = Standing.RETIRED, []
        elif error := plan.errors.get(item):
            standing, said = Standing.REFUSED, [f"{plan.items.place(item, error.field)}: {error}"]
        elif not selling[item]:
            standing = Standing.IDLE
        elif plan.under_target[item]:
            standing, said = Standing.UNDER, ["your reorder point is too low for the target", *said]
        elif any(said):
            standing = Standing.UNSURE if doubt else Standing.CHECK
        elif weak[item]:
            standing, said = Standing.WEAK, ["hard to forecast: it may fall well short of target"]
        else:
            standing = Standing.OK
        found.append(Verdict(standing, "; ".join(filter(None, said))))
    return found


def _weak(plan: Overridden) -> Mask:
    short = (1 - plan.numbers["guaranteed_fill_rate"]) / (1 - plan.inputs["fill_rate"])
    known = short[(plan.inputs["demand"] > 0) & ~np.isnan(short)]
    return short > _WEAK * max(1.0, float(np.median(known)) if known.size else 1.0)


def fill_rates_against_today(plan: Overridden) -> tuple[float, float] | None:
    """The plan's fill rate and today's, for the items that have both, at the σ that was measured.

    A calibrated σ follows the target, and today's policy does not change when the target does.
    """
    numbers, current = plan.numbers, plan.items.current
    if current is None or "current_fill_rate" not in numbers:
        return None
    sigma = numbers.get("forecast_sigma", numbers.get("plain_sigma", plan.inputs.get("sigma")))
    both: Mask = ~np.isnan(numbers["current_fill_rate"])
    if sigma is None or not both.any():
        return None
    inputs = select({**plan.inputs, "sigma": sigma}, both)

    def worst(q: Floats, r: Floats, lead_time: Floats) -> float:
        given = inputs | {"lead_time": lead_time[both]}
        rates = evaluate(q[both], r[both], on_error="status", **given).guaranteed_fill_rate
        return float(np.average(rates, weights=inputs["demand"]))

    planned = (numbers[name] for name in ("order_quantity", "reorder_point", "best_lead_time"))
    if plan.projection or not plan.history:  # the column is at that σ already
        today = np.average(numbers["current_fill_rate"][both], weights=inputs["demand"])
        return worst(*planned), float(today)
    return worst(*planned), worst(*current, plan.inputs["lead_time"])
