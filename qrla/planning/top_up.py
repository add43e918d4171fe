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
_BEAM = 40  # selections kept at a time; with fewer than that alive, the search is exact
_CENT = 1e-6


class Lot(NamedTuple):
    price: float  # its cost for each unit of its value
    value: float
    item: int
    units: float


class _Selection(NamedTuple):
    value: float
    cost: float
    lots: tuple[Lot, ...]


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
        # The first lot of each of the soonest items, and their later ones, are all that can matter.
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


def cheapest(lots: Iterable[Lot], needed: float) -> tuple[Lot, ...]:
    """The lots worth at least so much that cost the least; none if all together fall short.

    They must come in order of price, so that what is still missing costs at least the latest one's.
    """
    best, short = _Selection(np.inf, np.inf, ()), [_Selection(0.0, 0.0, ())]
    for lot in lots:
        short = [one for one in short if one.cost + (needed - one.value) * lot.price < best.cost]
        if not short:
            break
        grown = []
        for value, cost, taken in short:
            one = _Selection(value + lot.value, cost + lot.price * lot.value, (*taken, lot))
            if one.value < needed - _CENT:
                grown.append(one)
            elif (one.cost, one.value) < (best.cost, best.value):
                best = one
        short = _promising(short + grown, lot.price)
    return best.lots


def _promising(selections: list[_Selection], price: float) -> list[_Selection]:
    """Those that no other beats in both value and cost; of many, the ones that save the most."""
    kept: list[_Selection] = []
    for one in sorted(selections, key=lambda one: (-one.value, one.cost)):
        if not kept or one.cost < kept[-1].cost:
            kept.append(one)
    kept[1:] = heapq.nsmallest(_BEAM, kept[1:], key=lambda one: one.cost - price * one.value)
    return kept
