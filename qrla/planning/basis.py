"""What a plan is solved with: the list's inputs, completed from its history and its shelf lives."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from qrla.arrays import Column, Floats
from qrla.demand.sales import History
from qrla.errors import InputError
from qrla.planning.estimates import estimate_items
from qrla.planning.items import Items
from qrla.planning.shelf_life import capped
from qrla.words import some


class Basis(NamedTuple):
    inputs: dict[str, Floats]  # demand is NaN for an item that is refused or discontinued
    errors: dict[int, InputError]
    estimates: dict[str, Column]  # named as in ESTIMATES
    notes: list[str]


def make_basis(items: Items, history: History | None, *, calibrate: bool) -> Basis:
    inputs, errors = items.inputs | {"demand": items.value("demand")}, dict(items.faults)
    estimates, notes = dict[str, Column](), list[str]()
    life, retired = items.value("shelf_life"), np.flatnonzero(items.discontinued).tolist()
    if history is not None:
        given = capped(inputs, history.sales.demand, life)
        # With no holding cost the solver refuses an item, and it plays no part in calibration.
        given["holding_cost"] = without(items.value("holding_cost"), retired)
        inputs, causes, estimates, notes = estimate_items(history, given, calibrated=calibrate)
        inputs["max_quantity"] = items.value("max_quantity")
        for item, cause in causes.items():
            errors.setdefault(item, InputError(cause, out_of_range=False))
    inputs["demand"] = without(inputs["demand"], [*errors, *retired])
    if (life > 0).any():
        inputs = capped(inputs, inputs["demand"], life)
        notes.append("No order is more than sells within the item's shelf life, where lots allow.")
    if retired:
        names = some([items.keys[item] for item in retired])
        notes.append(f"Discontinued, and so not planned ({len(retired):,}): {names}.")
    return Basis(inputs, errors, estimates, notes)


def without(values: Floats, items: Iterable[int]) -> Floats:
    """A copy with NaN for some items. With no demand given, an item gets no figures."""
    values = values.astype(float)
    values[list(items)] = np.nan
    return values
