"""The inputs of a plan, estimated from a history, with the reasons and the doubts."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qrla.arrays import Column, Floats, Inputs
from qrla.demand.calibration import WIDEST, Calibration, calibrate
from qrla.demand.patterns import busiest_quarter, lumpy
from qrla.demand.sales import History, Sales, plain_inputs
from qrla.fields.history import ESTIMATES
from qrla.words import counted

SHORT = 12  # periods

_DOUBTS = {
    "short": "a very short history",
    "ended": "a record that ends early",
    "lumpy": "lumpy sales",
    "seasonal": "a season or a trend",
}


class Estimates(NamedTuple):
    inputs: dict[str, Floats]
    errors: dict[int, str]  # the items that cannot be planned
    columns: dict[str, Column]  # named as in ESTIMATES
    notes: list[str]


def estimate_items(history: History, given: Inputs, *, calibrated: bool) -> Estimates:
    """The history decides demand and σ. An item without one keeps the list's, if it has both."""
    sales, errors = history.sales, dict(history.faults)
    inputs = plain_inputs(sales, given)
    notes = [*history.notes, *review_note(history, given)]
    plain, reasons = inputs["sigma"], ["not calibrated"] * sales.items
    if calibrated:
        calibration = calibrate(sales, inputs)
        inputs["sigma"], reasons = plain * calibration.widening, _reasons(calibration, plain)
        notes += calibration_notes(calibration, history, sales.periods)
    else:
        notes.append("σ was not calibrated: on real sales, expect less than the target fill rate.")
    warnings = _warnings(history, sales, notes)

    estimated = sales.count >= 2
    own = {
        name: np.broadcast_to(given.get(name, np.nan), sales.items) for name in ("demand", "sigma")
    }
    for item in np.flatnonzero(~estimated).tolist():
        lack = (
            "not in the history" if item in history.absent else "fewer than two periods of history"
        )
        reasons[item] = ""
        if item in errors:
            continue
        if np.isnan(own["demand"][item] + own["sigma"][item]):
            errors[item] = f"{lack}: add its sales to {history.title}, or give demand and sigma"
        else:
            warnings[item] = f"{lack}: planned with the list's demand and sigma, not calibrated"
    if (estimated & ~np.isnan(own["demand"])).any():
        notes.append("Where an item has a history, it replaces the list's own demand and σ.")
    inputs |= {name: np.where(estimated, inputs[name], values) for name, values in own.items()}
    for values in (inputs["demand"], inputs["sigma"]):
        values[list(errors)] = np.nan
    plain = np.where(estimated, plain, inputs["sigma"])
    numbers = (inputs["demand"], plain, inputs["sigma"], sales.count)
    columns: list[Column] = [*(np.array(values, float) for values in numbers), reasons, warnings]
    return Estimates(inputs, errors, dict(zip(ESTIMATES, columns, strict=True)), notes)


def review_note(history: History, given: Inputs) -> Iterator[str]:
    unset = np.isnan(given.get("review_period", np.nan))
    if unset.any():
        whose = "The review period" if unset.all() else "Where it is blank, the review period"
        yield (
            f"{whose} is the history's period: the stock is looked at once a {history.unit}. If "
            "you look more or less often, give review_period in days."
        )


def calibration_notes(found: Calibration, history: History, periods: int) -> Iterator[str]:
    if not found.trials:
        yield (
            "The history is too short or too empty to replay from earlier points, so σ may be too "
            "narrow."
        )
    else:
        origins = ", ".join(history.periods[trial.scored_from] for trial in found.trials)
        factors = ", ".join(f"{trial.factor:.2f}" for trial in found.trials)
        larger = " Over the last year, today's plan needed more." * (
            found.last_year > found.average
        )
        yield (
            f"Calibration: to deliver the target, plans made at {origins} needed σ × {factors}."
            f"{larger} Each item's σ was widened for its own runs of busy periods and uncertain "
            f"mean, and then × {found.factor:.2f}."
        )
    if WIDEST in (found.last_year, *(trial.factor for trial in found.trials)):
        yield (
            f"In part of the past even σ × {WIDEST:g} missed the target: sales jumped beyond "
            "anything before. Such jumps need a forecast, not safety stock."
        )
    if periods < history.sales.periods_a_year:
        yield "This rests on less than a year of sales, so a season still to come is not covered."


def _reasons(found: Calibration, plain: Floats) -> list[str]:
    """In ASCII, as the warnings are: a CSV then needs no byte-order mark."""
    causes = ("for runs of busy periods", "for the uncertain mean", "from replaying the past")
    factor = found.factor

    def reason(*factors: float) -> str:
        steps = [f"{x - 1:.0%} {why}" for x, why in zip(factors, causes, strict=True) if x > 1.005]
        return f"widened {', then '.join(steps)}" if steps else ""

    rows = zip(found.runs.tolist(), found.uncertain_mean.tolist(), plain.tolist(), strict=True)
    return [reason(runs, mean, factor) if sigma else "" for runs, mean, sigma in rows]


def _warnings(history: History, sales: Sales, notes: list[str]) -> list[str]:
    busiest, unit = sales.by_block(busiest_quarter), history.unit
    last = sales.periods - 1 - sales.known[:, ::-1].argmax(axis=1)
    is_lumpy = sales.by_block(lumpy)
    masks = {
        "short": (sales.count >= 2) & (sales.count < SHORT),
        "ended": (sales.count >= 2) & ~sales.known[:, -1],
        "lumpy": is_lumpy,
        "seasonal": (busiest > 0) & ~is_lumpy,
    }

    def words(kind: str, item: int) -> str:
        if kind == "short":
            return f"short history: only {counted(sales.count[item], unit)}"
        if kind == "ended":
            return f"no record after {history.periods[last[item]]}: check that it is still sold"
        if kind == "lumpy":
            return f"lumpy: a handful of {unit}s hold nearly all its sales"
        return f"seasonal or trending: its busiest spell sold {busiest[item]:.1f} times its average"

    warnings = [""] * sales.items
    for kind, mask in masks.items():
        for item in np.flatnonzero(mask).tolist():
            warnings[item] = "; ".join(filter(None, (warnings[item], words(kind, item))))
    if counts := [f"{m.sum():,} with {_DOUBTS[kind]}" for kind, m in masks.items() if m.any()]:
        notes.append(
            f"Do not rely on the guarantee for items with a history warning: {', '.join(counts)}."
        )
    return warnings
