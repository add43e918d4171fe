"""Find the model's a, b and δ from figures that a planner can get."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from qrla.arrays import Floats
from qrla.errors import InputError
from qrla.fields import DAYS_A_WEEK
from qrla.model.inputs import as_numbers


class ExpediteFit(NamedTuple):
    """The a and b of R(L) = a·L^−b, under the names that ``solve`` takes."""

    expedite_cost: float
    expedite_exponent: float


def fit_expedite(lead_times: ArrayLike, costs: ArrayLike) -> ExpediteFit:
    """Fit R(L) = a·L^−b (2.2) to a supplier's quotes, by least squares on the logarithms.

    ``lead_times`` are in days, and ``costs`` are the extra cost per order of each.

    >>> fit = fit_expedite([7, 14, 28], [800, 200, 50])
    >>> round(fit.expedite_cost, 6), round(fit.expedite_exponent, 6)
    (800.0, 2.0)
    """
    days = _positive("lead_times", lead_times).ravel()
    extra = _positive("costs", costs, ", so leave out a quote that costs nothing extra").ravel()
    if days.size != extra.size:
        raise InputError(
            f"there are {days.size} lead_times and {extra.size} costs: give one cost for each",
            "costs",
            out_of_range=False,
        )
    if np.unique(days).size < 2:
        raise InputError(
            "lead_times needs quotes for two different lead times",
            "lead_times",
            out_of_range=days.size > 0,
        )
    x, y = np.log(days / DAYS_A_WEEK), np.log(extra)
    with np.errstate(all="ignore"):
        b = -((x - x.mean()) @ (y - y[0])) / ((x - x.mean()) ** 2).sum()
        a = np.exp(y.mean() + b * x.mean())
    if not b > 0:
        raise InputError(
            "costs do not fall as lead time grows: give the extra cost per order of each lead time",
            "costs",
        )
    if not 0 < a < np.inf:
        raise InputError("lead_times are too close together to fit: add a quote", "lead_times")
    return ExpediteFit(float(a), float(b))


def fit_delta(
    investment: ArrayLike, setup_cost: ArrayLike, new_setup_cost: ArrayLike
) -> Floats | float:
    """δ from one known project: this investment cuts the setup cost to the new one (2.3).

    >>> round(fit_delta(5000, 300, 150), 8)
    0.00013863
    """
    spent = _positive("investment", investment)
    before, after = _positive("setup_cost", setup_cost), _positive("new_setup_cost", new_setup_cost)
    try:
        spent, before, after = np.broadcast_arrays(spent, before, after)
    except ValueError:
        raise InputError(
            "investment, setup_cost and new_setup_cost differ in size: give each one value, or "
            "one for every project",
            "investment",
            out_of_range=False,
        ) from None
    if (no_cut := after >= before).any():
        raise InputError(
            f"new_setup_cost is {after[no_cut][0]:.10g}: it must be below setup_cost "
            f"{before[no_cut][0]:.10g}",
            "new_setup_cost",
        )
    delta = (np.log(before) - np.log(after)) / spent
    return delta if delta.ndim else float(delta)


def _positive(name: str, given: ArrayLike, mend: str = "") -> Floats:
    values = np.asarray(as_numbers(name, given))
    if np.isnan(values).any():
        raise InputError(f"{name} has a missing value: fill it in", name, out_of_range=False)
    if (bad := (values <= 0) | np.isinf(values)).any():
        raise InputError(f"{name} has {values[bad][0]:.10g}: it must be above 0{mend}", name)
    return values
