"""From a list of items to its plan."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qrla.arrays import Column, Floats
from qrla.demand.sales import History
from qrla.errors import InputError
from qrla.fields import Field
from qrla.fields.history import ESTIMATES
from qrla.fields.lists import COLUMNS, COMPARISONS
from qrla.fields.model import RESULTS
from qrla.model.equations import as_share
from qrla.model.solver import solve
from qrla.planning.compare import against_today, lever_savings
from qrla.planning.estimates import estimate_items
from qrla.planning.items import Items
from qrla.planning.totals import Figure, figures


class Problem(NamedTuple):
    item: int
    refused: bool  # otherwise a warning
    place: str
    cause: str


@dataclass(frozen=True, eq=False)
class Plan:
    """``columns`` has a row for each item, named and ordered as in the command's CSV."""

    items: Items
    inputs: dict[str, Floats]  # as solved; demand is NaN for a refused item
    columns: dict[str, Column]
    fields: dict[str, Field]
    errors: dict[int, InputError]
    warnings: dict[int, list[str]]
    notes: list[str]

    @property
    def numbers(self) -> dict[str, Floats]:
        return {name: c for name, c in self.columns.items() if not isinstance(c, list)}

    @property
    def figures(self) -> dict[str, Figure]:
        return figures(self.inputs["demand"], self.numbers)

    @property
    def totals(self) -> dict[str, float]:
        return {name: figure.value for name, figure in self.figures.items()}

    def problems(self) -> Iterator[Problem]:
        """The refused items, then the warnings."""
        for item, error in self.errors.items():
            yield Problem(item, True, self.items.place(item, error.field), str(error))
        for item in sorted(self.warnings):
            for text in self.warnings[item]:
                yield Problem(item, False, self.items.place(item), text)


def make_plan(items: Items, history: History | None = None, *, calibrate: bool = True) -> Plan:
    inputs, errors = items.inputs, dict(items.faults)
    warnings = {item: list(texts) for item, texts in items.warnings.items()}
    fields, estimates, notes = COLUMNS | RESULTS | COMPARISONS, dict[str, Column](), list[str]()
    if history is not None:
        inputs, causes, estimates, notes = estimate_items(history, inputs, calibrated=calibrate)
        fields |= ESTIMATES
        for item, cause in causes.items():
            errors.setdefault(item, InputError(cause, out_of_range=False))

    inputs["demand"] = _without(inputs.get("demand", np.full(len(items), np.nan)), errors)
    policy = solve(on_error="status", **inputs)
    errors = dict(sorted((policy.errors | errors).items()))
    inputs["demand"] = _without(inputs["demand"], errors)
    inputs["fill_rate"] = as_share(inputs.get("fill_rate", np.full(len(items), np.nan)))

    status = policy.status.tolist()
    for item, error in errors.items():
        status[item] = f"error: {items.place(item, error.field)}: {error}"
    columns = {"item": items.codes, **policy.as_dict(), "status": status, **items.texts}
    unit_cost = items.values.get("unit_cost")
    if unit_cost is not None:
        with np.errstate(all="ignore"):
            value = policy.average_stock * unit_cost
        columns["stock_value"] = np.where(np.isfinite(value), value, np.nan)
    if (current := items.current) is not None:
        compared, failures = against_today(policy, inputs, current, unit_cost)
        columns |= compared
        for item, cause in failures.items():
            if current[0][item] <= 0 and "current_order_quantity" not in items.values:
                cause = "its max must be above its min"
            warnings.setdefault(item, []).append(f"today's policy was not compared: {cause}")
    columns |= lever_savings(policy, inputs) | estimates
    if warnings:
        columns["warning"] = ["; ".join(warnings.get(item, ())) for item in range(len(items))]
    return Plan(items, inputs, columns, fields, errors, warnings, notes)


def _without(demand: Floats, errors: dict[int, InputError]) -> Floats:
    """With no demand given, the solver refuses an item too, and it gets no figures."""
    demand = demand.astype(float)
    demand[list(errors)] = np.nan
    return demand
