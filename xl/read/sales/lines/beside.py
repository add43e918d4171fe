"""The figures beside a line's quantity that change its demand."""

from collections.abc import Callable
from functools import partial

import numpy as np

from qrla.arrays import Floats, Mask
from qrla.words import amount
from xl.read.sales import headers
from xl.read.sales.demand import Sorter
from xl.read.sales.lines.roles import inward, is_outward
from xl.read.sales.table import Causes, Table
from xl.read.vocabulary import mentions, terms


def _counting(table: Table, test: Callable[[str], bool]) -> list[int]:
    """The columns of units. One may be blank in all but a few lines."""
    titled = (j for j in table.titled(test) if not mentions(table.titles[j], "money", "date"))
    return [j for j in titled if _mostly_figures(table, j)]


def _mostly_figures(table: Table, column: int) -> bool:
    units, faults = table.numbers(column)
    return bool((~np.isnan(units)).sum() > faults.where(bool).sum())


def with_receipts(table: Table, quantity: int, notes: list[str]) -> tuple[Floats, Mask]:
    """A ledger with a column for each direction, as one with signs, and its lines that came in."""
    title, columns = table.titles[quantity], inward(table)
    units = table.numbers(quantity)[0]
    if not columns or not is_outward(title):
        return units, np.zeros(len(units), dtype=bool)
    table.take(columns[0])
    came = abs(np.nan_to_num(table.numbers(columns[0])[0]))
    went = units if (units < 0).sum() > (units > 0).sum() else -units
    only_in = (came > 0) & (np.nan_to_num(units) == 0)
    notes.append(
        f"{table.quoted(columns[0])} ({amount(came.sum())} units) counts only where a line is a "
        "customer's return."
    )
    return np.where(only_in, came, went), only_in


def less_returned(
    sorter: Sorter, quantity: int, demand: Floats, lines: Mask, causes: Causes
) -> Floats:
    """Units that came back or were cancelled, where they have a column of their own."""
    table, title = sorter.table, sorter.table.titles[quantity]
    if "net" in terms(title):
        return demand
    classes = ("returned",) if mentions(title, "delivered", "sold") else ("returned", "cancelled")
    for name in classes:
        columns = _counting(table, partial(_counts_only, name))
        for column in sorted(columns, key=lambda j: not mentions(table.titles[j], "quantity"))[:1]:
            back = abs(np.nan_to_num(table.numbers(column)[0])) * lines
            cents = (back % 1 > 0).any() and not (np.nan_to_num(demand) % 1 > 0).any()
            if cents and not mentions(table.titles[column], "quantity"):
                continue  # beside whole units, such "Returns" are money
            table.figures(column, lines, causes)
            # A credit note may show its units in both columns.
            back = np.where(back == -demand, 0, back)
            demand = np.where(back > 0, np.nan_to_num(demand) - back, demand)
            sorter.notes.append(
                f"{table.quoted(column)} ({amount(back.sum())} units) was taken off the sales."
            )
    return demand


def _counts_only(name: str, title: str) -> bool:
    return headers.says_only(title, name, "quantity", "of_quantity", "customer")


def forecast_column(table: Table) -> Floats | None:
    columns = _counting(table, lambda title: mentions(title, "own_forecast"))
    columns = [j for j in columns if not mentions(table.titles[j], "not_sold", "other")]
    if len(columns) != 1:
        return None
    table.take(columns[0])
    return table.numbers(columns[0])[0]
