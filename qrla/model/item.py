"""An item's inputs as the paper's symbols. Time is in weeks here."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Inputs, Mask, Rows, any_of, clip, where
from qrla.fields import DAYS_A_WEEK, DAYS_A_YEAR

TINY = 1e-300  # stands in for 0, whose powers take numpy three times as long
FINEST_PACK = 24  # parts of a unit; beyond, five decimals may as well be meant as they stand


class Item(NamedTuple):
    """The inputs as symbols. A decision that is switched off has equal limits and no cost."""

    d: Floats
    sigma2: Floats  # σ²
    h: Floats
    e: Floats  # 1 − β
    A0: Floats
    A_min: Floats
    gamma: Floats
    G: Floats  # γ/δ
    a: Floats
    b: Floats
    L1: Floats  # the best lead time while there is safety stock, within its limits
    L_min: Floats
    L_max: Floats
    T: Floats
    V0: Floats  # the variance that lead time does not control
    q_min: Floats
    q_max: Floats
    pack: Floats
    whole_units: Mask
    up_to: Mask  # every review places an order

    def of(self, rows: Rows) -> "Item":
        return Item._make(values[rows] if values.ndim else values for values in self)

    def allowing(self, e: Floats) -> "Item":
        """The same item with another fill rate."""
        L1 = _paper_lead_time(4 * self.a * self.b * self.d, e, self.h, self.sigma2, self.b)
        return self._replace(e=e, L1=clip(L1, self.L_min, self.L_max))


def as_share(fill_rate: Floats) -> Floats:
    """β, where it may have been given as a percentage."""
    percent = np.greater(fill_rate, 50)
    return where(percent, fill_rate / 100, fill_rate) if any_of(percent) else fill_rate


def as_item(x: Inputs) -> Item:
    """Turn named inputs, with NaN for "not given", into symbols."""

    def or_zero(name: str) -> Floats:
        return np.fmax(x[name], 0.0)

    d, sigma2, h, A0 = x["demand"], x["sigma"] ** 2, x["holding_cost"], x["setup_cost"]
    e = 1 - as_share(x["fill_rate"])
    invests, expedites, whole_units = x["delta"] > 0, x["expedite_cost"] > 0, x["whole_units"] > 0
    a, b = or_zero("expedite_cost"), or_zero("expedite_exponent") * expedites
    L_max = np.fmin(x["lead_time"] / DAYS_A_WEEK, np.inf)
    L_min = where(expedites, or_zero("min_lead_time") / DAYS_A_WEEK, L_max)
    L1 = _paper_lead_time(4 * a * b * d, e, h, sigma2, b)
    T = or_zero("review_period") / DAYS_A_WEEK
    return Item(
        d=d,
        sigma2=sigma2,
        h=h,
        e=e,
        A0=A0,
        A_min=where(invests, or_zero("min_setup_cost"), A0),
        gamma=x["gamma"],
        G=np.fmax(x["gamma"] * invests / x["delta"], 0.0),
        a=a,
        b=b,
        L1=clip(L1, L_min, L_max),
        L_min=L_min,
        L_max=L_max,
        T=T,
        V0=sigma2 * T + (d / DAYS_A_YEAR * or_zero("lead_time_sd")) ** 2,
        q_min=or_zero("moq"),
        q_max=where(x["max_quantity"] > 0, x["max_quantity"], np.inf),
        pack=where(x["pack"] > 0, unrounded(x["pack"]), where(whole_units, 1.0, 0.0)),
        whole_units=whole_units,
        up_to=x["order_up_to"] > 0,
    )


def unrounded(pack: Floats) -> Floats:
    """A third, where an ERP has written 0.333333: otherwise three packs would fall short of 1."""
    if not any_of(pack < 1):
        return pack
    with np.errstate(all="ignore"):  # other packs may be 0, or large
        parts, digits = np.rint(1 / pack), pack * 1e8
        rounded = (abs(parts * pack - 1) < 1e-5 * parts) & (abs(digits - np.rint(digits)) < 1e-6)
        return where(rounded & (parts <= FINEST_PACK), 1 / parts, pack)


def _paper_lead_time(abd4: Floats, e: Floats, h: Floats, sigma2: Floats, b: Floats) -> Floats:
    return np.fmax(abd4 * e / (h * sigma2), TINY) ** (1 / (b + 1))  # (4.8)


def revise(
    mask: Mask, step: Callable[..., Floats], m: Item, values: Floats, *more: Floats
) -> Floats:
    """Replace values by step(m, values, *more) for the masked items, computed for them alone."""
    if not mask.ndim:
        return step(m, values, *more) if mask else values
    rows = np.flatnonzero(mask)
    if rows.size:
        values[rows] = step(m.of(rows), values[rows], *(others[rows] for others in more))
    return values
