"""An order is no more than sells while it keeps."""

from collections.abc import Iterator

import numpy as np

from qrla.arrays import Floats, Inputs
from qrla.fields import DAYS_A_YEAR
from qrla.model.equations import pack_counts
from qrla.model.item import unrounded
from qrla.model.policy import Policy
from qrla.words import amount


def capped(inputs: Inputs, demand: Floats, shelf_life: Floats) -> dict[str, Floats]:
    """The inputs with that limit on q. The smallest order that the supplier takes stays allowed."""
    blank = np.full(shelf_life.shape, np.nan)
    moq, pack, whole, most = (
        inputs.get(name, blank) for name in ("moq", "pack", "whole_units", "max_quantity")
    )
    step = np.where(pack > 0, unrounded(pack), np.where(whole > 0, 1.0, np.nan))
    smallest = np.fmax(pack_counts(moq, most, step)[0] * step, moq)
    limit = np.fmax(demand * shelf_life / DAYS_A_YEAR, smallest)
    tighter = (shelf_life > 0) & (demand > 0) & (np.isnan(most) | (most == 0) | (most > limit))
    return {**inputs, "max_quantity": np.where(tighter, limit, most)}


def outlasting(
    policy: Policy[Floats], demand: Floats, shelf_life: Floats
) -> Iterator[tuple[int, str]]:
    """The items whose stock will not keep, and what to do about each."""
    for stock, what, mend in (
        (policy.order_quantity, "the smallest order allowed", "ask for a smaller lot"),
        (
            policy.reorder_point,
            "the reorder point alone",
            "shorten the lead time or lower the fill rate",
        ),
    ):
        with np.errstate(all="ignore"):
            days = stock / demand * DAYS_A_YEAR
        for item in np.flatnonzero((shelf_life > 0) & (days > shelf_life * (1 + 1e-9))).tolist():
            life = f"its shelf life of {amount(shelf_life[item])} days"
            yield item, f"{what} lasts {amount(days[item])} days, beyond {life}: {mend}"
