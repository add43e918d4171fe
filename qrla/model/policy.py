"""The answer: a policy and what it costs."""

from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from qrla.arrays import Floats
from qrla.errors import InputError
from qrla.fields.model import RESULTS

N = TypeVar("N", float, Floats)


@dataclass(frozen=True, eq=False, kw_only=True)
class Policy(Generic[N]):
    """The results for one item (floats) or many (arrays in the shape of the inputs).

    ``best_lead_time`` is in days. ``status`` is "ok", "no demand", or "error: " and the cause.
    A refused item has NaN for every number, and its error in ``errors``, under its position in
    the flattened arrays.
    """

    order_quantity: N
    reorder_point: N
    safety_stock: N
    safety_factor: N
    best_lead_time: N
    best_setup_cost: N
    lead_time_cost: N
    investment: N
    annual_cost: N
    annual_setup_cost: N
    annual_expedite_cost: N
    annual_cycle_stock_cost: N
    annual_safety_stock_cost: N
    annual_investment_cost: N
    average_stock: N
    guaranteed_fill_rate: N
    status: Any  # text, or an array of it
    errors: dict[int, InputError] = field(default_factory=dict, repr=False)

    def as_dict(self) -> dict[str, Any]:
        """The results by name, as ``pandas.DataFrame`` and ``json.dumps`` take them."""
        return {name: getattr(self, name) for name in RESULTS}
