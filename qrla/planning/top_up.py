"""Reaching a supplier's minimum order value by ordering some lots before they are due.

Such a lot would have been bought anyway, so all that it costs is holding it for the time between.
"""

import heapq
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Indices
from qrla.fields import DAYS_A_WEEK, DAYS_A_YEAR
from qrla.planning.outlook import Outlook
from qrla.planning.plan import Plan

HORIZON = DAYS_A_YEAR  # a lot that is due later is not brought forward
_MOST = 500  # selections kept at a time; with no more than that worth keeping, the search is exact
_CENT = 1e-6


class Lot(NamedTuple):
    price: float  # its cost for each unit of its value
    value: float
    item: int
    units: float


class EarlyLots:
    """The lots that each item would order next. ``after`` is its position with today's order."""

    def __init__(self, plan: Plan, outlook: Outlook, after: Floats, ordered: Floats) -> None:
        numbers, inputs, self._outlook = plan.numbers, plan.inputs, outlook
        q, count = numbers["order_quantity"], len(after)
        self._unit_cost, self._holding = plan.items.value("unit_cost"), inputs["holding_cost"]
        self._spare = after - numbers["reorder_point"]
        with np.errstate(all="ignore"):
            # "Any amount" has no lot, and tiny ones would make thousands: they go by the week.
            week = inputs["demand"] * DAYS_A_WEEK / DAYS_A_YEAR
            self._lot = np.where(q > 0, q * np.maximum(np.floor(week / q), 1), week)
            keeps = plan.items.value("shelf_life") + numbers["best_lead_time"]
            sells = np.where(np.isnan(keeps), np.inf, outlook.demand(keeps) - after)
            room = np.fmin(sells, plan.items.value("max_quantity") - ordered)
            due = outlook.demand(np.full(count, HORIZON)) - self._spare
            self._most = np.minimum(np.floor(room / self._lot + 1e-9), np.ceil(due / self._lot))
            self._most[~((self._unit_cost > 0) & (self._lot > 0))] = 0

    def of(self, items: Indices, needed: float) -> Iterator[Lot]:
        """From the cheapest for its value. With one holding rate, that is the one due soonest."""
        items = items[self._most[items] >= 1]
        values = self._lot[items] * self._unit_cost[items]
        counts = np.minimum(self._most[items], np.ceil(needed / values)).astype(np.intp)
        first = self._prices(items, np.zeros(len(items)))
        order = np.argsort(first, kind="stable")
        waiting: list[tuple[float, int, int]] = []
        for at in [*order.tolist(), -1]:
            while waiting and (at < 0 or waiting[0][0] <= first[at]):
                price, row, number = heapq.heappop(waiting)
                yield Lot(price, float(values[row]), int(items[row]), float(self._lot[items[row]]))
                if number + 1 < counts[row]:
                    later = self._prices(items[row : row + 1], np.array([number + 1.0]))
                    heapq.heappush(waiting, (float(later[0]), row, number + 1))
            if at >= 0:
                heapq.heappush(waiting, (float(first[at]), at, 0))

    def _prices(self, items: Indices, lots_before: Floats) -> Floats:
        days = self._outlook.days(self._spare[items] + lots_before * self._lot[items], items)
        return self._holding[items] / self._unit_cost[items] * days / DAYS_A_YEAR


def cheapest(lots: Iterable[Lot], needed: float) -> list[Lot]:
    """The lots worth at least so much that cost the least; none if all together fall short.

    They must come in order of price, so that what is still missing costs at least the latest one's.
    """
    value = cost = np.zeros(1)  # of the selections that still fall short, the largest first
    steps: list[tuple[Lot, Indices, int]] = []  # where each came from; past the count, with the lot
    least, best = np.inf, (0, 0)
    for lot in lots:
        count = len(value)
        value = np.concatenate([value, value + lot.value])
        cost = np.concatenate([cost, cost + lot.price * lot.value])
        enough = value >= needed - _CENT
        if enough.any() and (costs := np.where(enough, cost, np.inf)).min() < least:
            least, best = costs.min(), (len(steps), int(costs.argmin()))
        bound = cost + (needed - value) * lot.price
        kept = _unbeaten(np.flatnonzero(~enough & (bound < least)), value, cost, needed)
        steps.append((lot, kept, count))
        if not kept.size:
            break
        value, cost = value[kept], cost[kept]
    if least == np.inf:
        return []
    last, at = best
    chosen = []
    for step in range(last, -1, -1):
        lot, _, count = steps[step]
        chosen += [lot] * (at >= count)
        at = int(steps[step - 1][1][at % count]) if step else 0
    return chosen[::-1]


def _unbeaten(rows: Indices, value: Floats, cost: Floats, needed: float) -> Indices:
    """Those that no other beats in both value and cost; of many, one for each step of value."""
    rows = rows[np.lexsort((cost[rows], -value[rows]))]
    cheaper = np.minimum.accumulate(np.append(np.inf, cost[rows]))
    rows = rows[cost[rows] < cheaper[:-1]]
    if rows.size > _MOST:
        rows = rows[np.diff(np.ceil(value[rows] / needed * _MOST), prepend=np.inf) < 0]
    return rows
