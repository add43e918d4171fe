"""The worksheet functions that give the plain estimates from a row of sales."""

import math
from functools import partial

import numpy as np

from qrla import InputError
from qrla.demand.sales import Sales
from qrla.fields import PERIOD_DAYS, Field
from xl.cells import Cell, Grid
from xl.errors import UserError
from xl.functions.arguments import number, single
from xl.functions.spec import Argument, ArgumentError, Function, shown_as

_SALES = Field("history", "History", "units", "units", "")
_PERIODS = {
    spelling: PERIOD_DAYS[period]
    for period, often in (("day", "daily"), ("week", "weekly"), ("month", "monthly"))
    for spelling in (period, f"{period}s", often)
}


def _estimate(name: str, fewest: int, history: Grid, period: Grid) -> Grid:
    days = _PERIODS.get(str(single("period", period)).strip().lower())
    if days is None:
        raise UserError('period must be "day", "week" or "month"')
    items = history if len(history[0]) > 1 else [[row[0] for row in history]]
    return [[_of_item(name, fewest, cells, days)] for cells in items]


def _of_item(name: str, fewest: int, cells: list[Cell], days: float) -> Cell:
    try:
        figures = np.array([number(_SALES, cell) for cell in cells])
        filled = np.flatnonzero(~np.isnan(figures))
        if len(filled) < fewest:
            raise InputError("history has too few figures", out_of_range=len(filled) > 0)
        if (figures < 0).any() and not (figures > 0).any():
            raise InputError("history has returns but no sales")
        with np.errstate(all="ignore"):
            sales = Sales(np.nan_to_num(figures[filled[0] : filled[-1] + 1], posinf=np.inf), days)
            estimate = float(getattr(sales, name)[0])
        if not math.isfinite(estimate):
            raise InputError("history has figures too large to compute with")
    except (ArgumentError, InputError, UserError) as fault:
        return shown_as(fault)
    return estimate


_ARGUMENTS = (
    Argument(
        "history",
        "One item's sales in a row or a column, oldest first, or a row for each of several items. "
        "Blanks between figures are 0; blanks at the ends do not count.",
    ),
    Argument("period", 'The time that each figure covers: "day", "week" or "month".'),
)

FUNCTIONS = (
    Function(
        "QRLA_DEMAND",
        "Average demand in a year, from past sales.",
        _ARGUMENTS,
        partial(_estimate, "demand", 1),
    ),
    Function(
        "QRLA_SIGMA",
        "Standard deviation of one week's demand, from past sales. It is not calibrated.",
        _ARGUMENTS,
        partial(_estimate, "sigma", 2),
    ),
)
