"""The workbook's example: an invented wholesaler of garden and workshop goods.

It is drawn from one seed, by ``random()`` alone, whose sequence no version of Python changes.
"""

import math
from datetime import date
from random import Random
from statistics import NormalDist
from typing import NamedTuple

from xl import names
from xl.cells import Cell, Grid
from xl.read.workbook.marks import PREFIX

TODAY = date(2026, 3, 2)
_MONTHS = [(2023 + (2 + n) // 12, (2 + n) % 12 + 1) for n in range(36)]  # to February 2026
_SEED = 2012
_IN_BOTH = 3  # of a product's five sizes, so many are in South too


class _Range(NamedTuple):
    category: str
    supplier: str
    lead_time: int  # days
    order_cost: int
    peak: int  # the month
    swing: float  # the strength of the season
    products: dict[str, float]  # and what the middle size costs


# fmt: off
_RANGES = (
    _Range("Watering", "Rainwell", 21, 60, 6, 0.7,
           {"Garden hose": 14, "Sprinkler": 9, "Watering can": 4.5, "Hose reel": 28,
            "Rain barrel": 36}),
    _Range("Planting", "Greenrow", 14, 40, 4, 0.6,
           {"Plant pot": 1.8, "Seed tray": 1.2, "Trowel": 3.9, "Potting soil": 3.1,
            "Trellis": 11}),
    _Range("Winter", "Northgate", 42, 120, 12, 0.9,
           {"Snow shovel": 12, "Grit bag": 4.2, "Pipe wrap": 2.6, "Fan heater": 31,
            "Frost fleece": 5.4}),
    _Range("Fixings", "Boltham", 10, 25, 5, 0.0,
           {"Wood screws": 2.9, "Wall plugs": 1.4, "Hinge": 2.2, "Bracket": 1.7,
            "Cable ties": 1.1}),
    _Range("Tools", "Anvil Works", 35, 90, 11, 0.15,
           {"Hand saw": 8.5, "Clamp": 6.3, "Spirit level": 10, "Tool box": 19,
            "Step ladder": 47}),
)
_SIZES = ("XS", "S", "M", "L", "XL")
_ITEMS: list[Cell] = [
    "Item", "Location", "Description", "Category", "Supplier", "Unit cost", "Holding rate",
    "Order cost", "Lead time (days)", "MOQ", "Pack size", "Current order qty",
    "Current reorder point", "Discontinued",
]
# fmt: on

# A few items show what a real list has, by their place in it.
_LUMPY, _NEW, _GROWING = range(7, 200, 23), (31, 118, 164), range(4, 200, 17)
_DISCONTINUED, _UNSOLD, _SOLD_OUT, _OVERSTOCKED = (55, 142), (87, 199), (2, 44, 121), (90, 171)


class _Dice(Random):
    def between(self, low: float, high: float) -> float:
        """Even on a scale of ratios."""
        return low * math.pow(high / low, self.random())

    def normal(self) -> float:
        return NormalDist().inv_cdf(self.random())


def tables() -> dict[str, Grid]:
    """By the names of their sheets' cells, each with its header."""
    dice = _Dice(_SEED)
    items: Grid = [list(_ITEMS)]
    history: Grid = [["Item", "Location", *(f"{year}-{month:02}" for year, month in _MONTHS)]]
    stock: Grid = [["Item", "Location", "On hand", "On order", "Backorders"]]
    quotes: Grid = [["Item", "Offer", "Unit cost", "MOQ", "Lead time (days)"]]
    goods = [(one, name) for one in _RANGES for name in one.products]
    for number, (its, name) in enumerate(goods):
        for size, label in enumerate(_SIZES):
            code = f"{PREFIX}{100 + 10 * number + size}"
            cost = round(its.products[name] * 1.25 ** (size - 2), 2)
            usual = dice.between(120, 900) / math.sqrt(cost)  # a month
            pack = 24 if cost < 2 else 6 if cost < 10 else None
            moq = 20 if its.lead_time > 30 and not pack else None
            for location, share in (("North", 1.0), ("South", 0.45))[: 1 + (size < _IN_BOTH)]:
                at, level = len(items) - 1, usual * share
                # Today's rule of thumb knows no season: months of supply, weeks of cover.
                lot = math.ceil(level * dice.between(1.5, 6) / (pack or 1)) * (pack or 1)
                point = math.ceil(level * (its.lead_time / 30 + dice.between(0.3, 1.6)))
                key: list[Cell] = [code, location]
                about: list[Cell] = [f"{name} {label}", its.category, its.supplier]
                terms: list[Cell] = [cost, "22%", its.order_cost, its.lead_time, moq, pack]
                retired = "yes" if at in _DISCONTINUED else None
                items.append([*key, *about, *terms, max(lot, moq or 0), point, retired])
                history.append([*key, *_sales(dice, at, level, its)])
                stock.append([*key, *_stock(dice, at, lot, point)])
            if size == 2 and number % 3 == 0:
                bulk = 50 * math.ceil(usual * dice.between(2, 14) / 50)
                quotes.append([code, "Bulk price", round(0.95 * cost, 2), bulk, None])
                quotes.append([code, "Express", round(1.01 * cost, 2), None, its.lead_time // 3])
    return {names.ITEMS: items, names.HISTORY: history, names.STOCK: stock, names.QUOTES: quotes}


def _sales(dice: _Dice, at: int, level: float, its: _Range) -> list[Cell]:
    sales: list[Cell] = []
    for age, (_, month) in enumerate(_MONTHS, 1 - len(_MONTHS)):
        season = math.exp(its.swing * (math.cos((month - its.peak) * math.pi / 6) - its.swing / 4))
        mean = level * season * (1.015**age if at in _GROWING else 1)
        sold = mean + dice.normal() * math.sqrt(mean + (0.1 * mean) ** 2)
        if at in _LUMPY:
            sold = 4 * sold if dice.random() < 0.25 else 0
        if at in _UNSOLD or (at in _DISCONTINUED and age > -5):
            sold = 0
        sales.append(None if at in _NEW and age < -7 else max(round(sold), 0))
    return sales


def _stock(dice: _Dice, at: int, lot: int, point: int) -> list[Cell]:
    """Somewhere in the cycle of today's rule."""
    if at in _SOLD_OUT:
        return [0, 0, math.ceil(point / 8)]
    position = round(0.8 * point + dice.random() * lot) * (9 if at in _OVERSTOCKED else 1)
    coming = lot if position > lot + point / 3 and at not in _OVERSTOCKED else 0
    return [position - coming, coming, 0]
