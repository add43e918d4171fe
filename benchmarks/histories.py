"""The sales histories that the benchmarks plan: real ones from QRLA_DATA, and invented ones."""

import csv
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from qrla.demand.sales import Sales
from qrla.fields import PERIOD_DAYS

REAL = ("jewelry", "pharma", "man", "m5", "pbs", "stallion", "carparts")
INVENTED = ("steady", "trending", "seasonal", "lumpy", "launches", "short", "few items")


class Case(NamedTuple):
    units: Any  # a row for each item
    period: str
    inputs: dict[str, Any]

    @property
    def sales(self) -> Sales:
        return Sales(self.units, PERIOD_DAYS[self.period])


def costs(lead_time: Any, holding_cost: Any, setup_cost: Any) -> dict[str, Any]:
    return {"lead_time": lead_time, "holding_cost": holding_cost, "setup_cost": setup_cost}


def data_folder() -> Path | None:
    return Path(os.environ["QRLA_DATA"]) if os.environ.get("QRLA_DATA") else None


def real(folder: Path, name: str) -> Case:
    """From rolling/NAME.items.csv and rolling/NAME.sales.csv."""

    def read(kind: str) -> tuple[list[str], Any]:
        with (folder / "rolling" / f"{name}.{kind}.csv").open(newline="") as file:
            header, *rows = (row[1:] for row in csv.reader(file))
        return header, np.array(rows, float)

    (names, inputs), (days, units) = read("items"), read("sales")
    weekly = np.diff(np.array(days[:2], "datetime64[D]")).astype(int)[0] == 7
    return Case(units, "week" if weekly else "month", dict(zip(names, inputs.T, strict=True)))


def retail(folder: Path) -> Case:
    """One year of order lines that ends in the run-up to Christmas."""
    from xl.read.sales.options import Options
    from xl.read.sales.reader import read_file

    sales = read_file(folder / "online_retail_lines.csv", Options(period="week")).sales
    return Case(np.where(sales.known, sales.units, np.nan), "week", costs(14, 1, 20))


def invented(kind: str, seed: int = 0, items: int = 300, weeks: int = 156) -> Case:
    """Weekly sales around levels that differ a hundredfold between items."""
    rng = np.random.default_rng(seed)
    items, weeks = (5 if kind == "few items" else items), (26 if kind == "short" else weeks)
    week = np.arange(weeks)
    mean = rng.lognormal(3, 1, (items, 1)) * np.ones(weeks)
    if kind == "trending":  # from halving to tripling over the history
        mean *= np.exp(rng.uniform(np.log(0.5), np.log(3), (items, 1)) * week / weeks)
    if kind == "seasonal":  # one season for all, give or take a month
        peak = rng.uniform(0, 52) + rng.normal(0, 4, (items, 1))
        mean *= 1 + 0.6 * np.cos(2 * np.pi * (week - peak) / 52)
    if kind == "lumpy":
        mean *= (rng.random(mean.shape) < 0.1) * rng.lognormal(1, 1, mean.shape)
    if kind == "launches":  # each sells for one to four years
        age = week - rng.uniform(-weeks, weeks, (items, 1))
        mean *= np.clip(age / 8, 0, 1) * (age < rng.uniform(52, 208, (items, 1)))
    units = rng.poisson(mean * rng.gamma(6, 1 / 6, mean.shape))
    return Case(units, "week", costs(rng.integers(7, 43, items), 2, 20))


def cases() -> Iterator[tuple[str, Case]]:
    if folder := data_folder():
        yield from ((name, real(folder, name)) for name in REAL)
        yield "retail", retail(folder)
    yield from ((kind, invented(kind)) for kind in INVENTED)
