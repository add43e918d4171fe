"""From a list of items to its plan."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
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
from qrla.planning.basis import make_basis, without
from qrla.planning.compare import comparisons
from qrla.planning.items import Items
from qrla.planning.shelf_life import outlasting
from qrla.planning.totals import Figure, figures

DISCONTINUED = "discontinued"  # a status


class Problem(NamedTuple):
    item: int
    refused: bool  # otherwise a warning
    place: str
    cause: str


@dataclass(frozen=True, eq=False)
class Plan:
    """``columns`` has a row for each item, named and ordered as in the command's CSV."""

    items: Items
    inputs: dict[str, Floats]  # as solved; demand is NaN for one refused or discontinued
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
        return figures(self.inputs["demand"], self.numbers, self.items.discontinued)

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
    basis = make_basis(items, history, calibrate=calibrate)
    inputs, retired = basis.inputs, items.discontinued
    policy = solve(on_error="status", **inputs)
    errors = {i: e for i, e in sorted((policy.errors | basis.errors).items()) if not retired[i]}
    inputs["demand"] = without(inputs["demand"], errors)
    inputs["fill_rate"] = as_share(inputs.get("fill_rate", items.value("fill_rate")))

    status = np.where(retired, DISCONTINUED, policy.status).tolist()
    for item, error in errors.items():
        status[item] = f"error: {items.place(item, error.field)}: {error}"
    columns = {"item": items.codes, **policy.as_dict(), "status": status}
    if "description" in items.texts:
        columns["description"] = items.texts["description"]
    compared, doubts = comparisons(items, policy, inputs)
    columns |= compared | basis.estimates

    warnings = {item: list(texts) for item, texts in items.warnings.items() if not retired[item]}
    for item, text in chain(
        doubts, outlasting(policy, inputs["demand"], items.value("shelf_life"))
    ):
        warnings.setdefault(item, []).append(text)
    if warnings:
        columns["warning"] = ["; ".join(warnings.get(item, ())) for item in range(len(items))]
    columns |= items.labels  # last, because a CSV's released columns keep their places
    fields = COLUMNS | RESULTS | COMPARISONS | (ESTIMATES if history else {})
    return Plan(items, inputs, columns, fields, errors, warnings, basis.notes)
