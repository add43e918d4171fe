"""What-if analyses of one item."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from qrla.arrays import Floats, scalar
from qrla.errors import InputError
from qrla.fields import Field
from qrla.fields.model import INPUTS
from qrla.model import solver
from qrla.model.item import as_share
from qrla.model.policy import Policy

VARIABLE = {name: field for name, field in INPUTS.items() if field.measure != "yes_no"}


class Sweep(NamedTuple):
    field: Field
    values: list[float]
    policy: Policy[Floats]


class Swing(NamedTuple):
    """One input moved down and up, and the change in annual cost; NaN where it cannot move."""

    field: Field
    down: float
    up: float
    change_down: float
    change_up: float


def sweep(
    inputs: Mapping[str, float], field: Field, start: float, stop: float, steps: int
) -> Sweep:
    """Solve for evenly spaced values of one input. Any value without an answer refuses all."""
    start, stop = _as_share(field, start), _as_share(field, stop)
    if start == stop:
        raise InputError(f"from and to are both {start:g}: give two different values")
    values = [float(f"{value:.12g}") for value in np.linspace(start, stop, steps)]
    policy = solver.sweep(field.name, values, on_error="status", **inputs)
    for position, error in policy.errors.items():
        plain = error.field == field.name or len(policy.errors) == steps
        where = "" if plain else f"with {field.name} at {values[position]:g}, "
        raise InputError(f"{where}{error}", error.field)
    return Sweep(field, values, policy)


def swings(inputs: Mapping[str, float], change: float) -> list[Swing]:
    """Move each given input by a share of itself, widest swing in annual cost first."""
    inputs = {**inputs, "whole_units": 0.0}  # rounding would drown the small effects
    base = _total_cost(inputs, "raise")
    found = []
    for name, field in VARIABLE.items():
        value = _as_share(field, inputs.get(name, 0.0))
        if value > 0:
            # A fill rate has little room above it, so its shortfall is what moves.
            step = change * (1 - value if field.measure == "share" else value)
            moved = [float(f"{value + sign * step:.12g}") for sign in (-1, 1)]
            costs = _total_cost({**inputs, name: moved}, "status")
            found.append(Swing(field, *moved, *(costs - base).tolist()))
    return sorted(found, key=_width, reverse=True)


def _total_cost(inputs: Mapping[str, ArrayLike], on_error: solver.OnError) -> Floats:
    """The annual cost, with that of shortage: a shortage cost trades one against the other."""
    policy = solver.solve(on_error=on_error, **inputs)
    return policy.annual_cost + solver.shortage_results(inputs, policy)["annual_shortage_cost"]


def _width(swing: Swing) -> float:
    # Rounded, so that inputs with the same effect keep their order on every computer.
    changes = [0.0, swing.change_down, swing.change_up]
    return float(f"{np.nanmax(changes) - np.nanmin(changes):.9g}")


def _as_share(field: Field, value: float) -> float:
    return float(as_share(scalar(value))) if field.measure == "share" and value <= 100 else value
