"""What a quantity's sign means: a sale, a return, or a receipt into stock."""

import numpy as np

from qrla.arrays import Floats, Indices, Mask
from xl.errors import UserError
from xl.read.sales.demand import SIGNS, Sorted, Sorter
from xl.read.sheet import Sheet

_FEW_RETURNS = 0.25  # of the sales; more than a business takes back
_RESTOCKING = 0.5  # of the issues: receipts have to make up for most of them
_ISSUES = "Negative quantities were read as issues from stock"


def demand_of_lines(
    sorter: Sorter, found: Sorted, units: Floats, items: Indices, quantity: int
) -> tuple[Floats, Mask]:
    """Each line's demand, negative for a return, and the lines that count."""
    sales, kept = found.sales, sorter.kept.get(quantity, set()) & set(SIGNS)
    if len(kept) == 1:
        unwanted = sales & (units > 0 if "negative" in kept else units < 0)
        sales = _without(sorter, sales, unwanted, quantity, "as you asked")
    demand = units * (way := _usual_sign(units[sales]))
    if way < 0:
        sorter.notes.append(f"{_ISSUES}.")
    against = sales & (demand < 0) & ~found.typed
    if against.any() and not kept:
        along = sales & (demand > 0)
        share = -demand[against].sum() / demand[along].sum()
        if way > 0:
            if share >= _RESTOCKING and against.sum() >= max(3, along.sum() / 3):
                raise _question(sorter, quantity, against, along)
        elif share >= _RESTOCKING:
            sales = _without(sorter, sales, against, quantity, "as receipts")
        elif not _look_like_returns(demand[sales], items[sales]):
            raise _question(sorter, quantity, along, against)
    returns = found.returns
    if way < 0 and (units > 0).any() and _usual_sign(units[returns]) < 0:  # these goods went out
        returns = _without(sorter, returns, returns, quantity, "as returns to a supplier")
    # A return against the usual sign of returns undoes one.
    demand[returns] = -_usual_sign(units[returns]) * units[returns]
    return demand, sales | returns


def demand_of_periods(sheet: Sheet, units: Floats, items: Indices, notes: list[str]) -> Floats:
    """A period's figure is net already, so receipts could not be taken out of it."""
    if _usual_sign(units) > 0:
        return units
    if not _look_like_returns(-units, items):
        raise UserError(
            f"{sheet.title}: most quantities are negative, which would make them returns. If they "
            "are issues from stock, remove the receipts and change the sign of the rest"
        )
    notes.append(f"{_ISSUES}.")
    return 0 - units


def _usual_sign(units: Floats) -> int:
    return -1 if (units < 0).sum() > (units > 0).sum() else 1


def _look_like_returns(demand: Floats, items: Indices) -> bool:
    """Few, and mostly no larger than a sale of their item: a receipt is a whole lot."""
    largest = np.zeros(items.max() + 1)
    np.maximum.at(largest, items, demand)
    back = np.maximum(-demand, 0)
    few = back.sum() <= _FEW_RETURNS * np.maximum(demand, 0).sum()
    return bool(few and 2 * back[back > largest[items]].sum() <= back.sum())


def _without(sorter: Sorter, sales: Mask, lines: Mask, quantity: int, why: str) -> Mask:
    if lines.any():
        sign = SIGNS[int(sorter.units[lines][0] > 0)]
        title = sorter.table.quoted(quantity)
        sorter.notes.append(f"Left out, {why}: {title} is {sign} ({sorter.total(lines)}).")
    return sales & ~lines


def _question(sorter: Sorter, quantity: int, negative: Mask, positive: Mask) -> UserError:
    table = sorter.table
    below, above = (f'--keep "{table.titles[quantity]}={sign}"' for sign in SIGNS)
    mend = table.sheet.mend(
        'Add a column "Type" that says Sale, Return or Receipt',
        f"{below} if the positive lines are receipts. If one sign marks returns, add {above} too",
    )
    return table.refusal(
        f"{table.quoted(quantity)} is negative ({sorter.total(negative)}) and positive "
        f"({sorter.total(positive)}), and nothing tells returns from receipts. {mend}"
    )
