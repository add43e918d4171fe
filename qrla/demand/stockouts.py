"""The demand that went unrecorded while an item was out of stock."""

import numpy as np

from qrla.arrays import Floats
from qrla.demand.sales import Sales

_MEMORY = 60.0  # days: the half-life of the pace at which an item sold while it was in stock
_SHORTEST_MONTH = 28.0
_GUESS = 0.25  # of a period in stock, that the earlier pace counts for beside the period's own


def filled(sales: Sales, days_out: Floats | None) -> tuple[Sales, Floats | float]:
    """The restored sales, and the factor that their σ needs."""
    if days_out is None:
        return sales, 1.0
    whole = restored(sales, days_out)
    return whole, hidden_spread(sales, whole, days_out)


def restored(sales: Sales, days_out: Floats) -> Sales:
    """The sales, with the days out of stock filled at the pace of the days in stock.

    Only earlier periods and the period itself give that pace, so a backtest sees nothing ahead.
    """
    out = _shares(sales, days_out)
    rows = np.flatnonzero(out.any(axis=1))
    if not rows.size:
        return sales
    figures, keep = sales.recorded[rows].T, 0.5 ** (sales.period_days / _MEMORY)
    sold, time = np.zeros((2, rows.size))
    for figure, lost in zip(figures, out[rows].T, strict=True):
        units, stocked = np.fmax(figure, 0), (1 - lost) * ~np.isnan(figure)
        guess = _GUESS * (time > 0)
        known = stocked + guess
        pace = (units + guess * sold / np.maximum(time, 1e-300)) / np.where(
            known > 0, known, np.nan
        )
        # Until it has been in stock there is no pace, and its record has not begun.
        figure += np.where(lost > 0, lost * pace, 0)
        fade = keep**stocked
        sold, time = sold * fade + units * (stocked > 0), time * fade + stocked
    recorded = sales.recorded.copy()
    recorded[rows] = figures.T
    return Sales(recorded, sales.period_days)


def hidden_spread(sales: Sales, filled: Sales, days_out: Floats) -> Floats:
    """The factor that gives σ back what it loses to filled periods, which are too smooth."""
    guessed = ((_shares(sales, days_out) >= 1) & filled.known).sum(axis=1)
    return np.sqrt(np.maximum(filled.count - 1, 1) / np.maximum(filled.count - guessed - 1, 1))


def _shares(sales: Sales, days_out: Floats) -> Floats:
    """Of each period. A period that sold was in stock for some of it, whatever the record says."""
    days = np.nan_to_num(days_out[:, : sales.periods])
    out = np.clip(days / sales.period_days, 0, 1)
    throughout = days >= min(sales.period_days, _SHORTEST_MONTH)
    return np.where(
        sales.recorded > 0, np.minimum(out, 1 - _GUESS / 2), np.maximum(out, throughout)
    )
