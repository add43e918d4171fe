"""Make the tables of docs/history.md: the fill rate delivered, its cost, and the time it takes.

    QRLA_DATA=folder python benchmarks/fill_rate.py

Without QRLA_DATA it leaves out the real data sets.
"""

import csv
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from qrla.arrays import select
from qrla.demand.sales import Sales, plain_inputs
from qrla.simulation.backtest import Holdout, replayable
from xl.read.sales.options import Options
from xl.read.sales.reader import read_file

TARGETS = (0.95, 0.98)
SEEDS = range(5)


class Case(NamedTuple):
    sales: Sales
    inputs: dict[str, Any]


class Figures(NamedTuple):
    """Delivered fill rates in per cent, and the calibrated plan's cost over the tuned rule's."""

    textbook: float
    plain: float
    calibrated: float
    on_target: float
    cost_ratio: float


def costs(lead_time: Any, holding_cost: Any, setup_cost: Any) -> dict[str, Any]:
    return {"lead_time": lead_time, "holding_cost": holding_cost, "setup_cost": setup_cost}


def chosen_on(folder: Path) -> Iterator[tuple[str, Case]]:
    """The four sets that were in view when the method was chosen, without items with blanks."""
    with (folder / "items_manufacturer.csv").open(newline="") as file:
        items = list(csv.DictReader(file))
    own = {name: np.array([float(item[name]) for item in items]) for name in costs(0, 0, 0)}
    for name, file_name, inputs in (
        ("jewelry", "jewelry_weekly.csv", costs(21, 10, 40)),
        ("pharma", "pharma_salesdaily.csv", costs(7, 2, 10)),
        ("carparts", "carparts_monthly.csv", costs(365 / 6, 10, 20)),
        ("manufacturer", "man_item_master_weekly.csv", own),
    ):
        sales = read_file(folder / file_name, Options()).sales
        yield name, Case(sales.of(sales.known.all(axis=1)), inputs)


def retail(folder: Path, period: str) -> Case:
    options = Options(period=period)
    return Case(read_file(folder / "online_retail_lines.csv", options).sales, costs(14, 1, 20))


def invented(kind: str, seed: int, items: int = 300, weeks: int = 156) -> Case:
    """Weekly sales around levels that differ a hundredfold between items."""
    rng = np.random.default_rng(seed)
    items, weeks = (5 if kind == "few items" else items), (18 if kind == "short" else weeks)
    week = np.arange(weeks)
    mean = rng.lognormal(3, 1, (items, 1)) * np.ones(weeks)
    if kind == "trending":  # from halving to tripling over the history
        mean *= np.exp(rng.uniform(np.log(0.5), np.log(3), (items, 1)) * week / weeks)
    if kind == "seasonal":  # one season for all, give or take a month
        peak = rng.uniform(0, 52) + rng.normal(0, 4, (items, 1))
        mean *= 1 + 0.6 * np.cos(2 * np.pi * (week - peak) / 52)
    if kind == "lumpy":
        mean *= (rng.random(mean.shape) < 0.1) * rng.lognormal(1, 1, mean.shape)
    units = rng.poisson(mean * rng.gamma(6, 1 / 6, mean.shape))
    return Case(Sales(units, 7), costs(rng.integers(7, 43, items), 2, 20))


def measure(case: Case, target: float) -> Figures:
    items = replayable(case.sales)
    inputs = plain_inputs(case.sales, case.inputs | {"fill_rate": target})
    test = Holdout(case.sales.of(items), select(inputs, items))
    ours = test.calibrated()
    low, high = 0.01, 1000.0  # hindsight: the multiple of σ at which the textbook rule does as well
    for _ in range(16):
        middle = (low * high) ** 0.5
        enough = test.textbook(middle).fill_rate >= ours.fill_rate
        low, high = (low, middle) if enough else (middle, high)
    shares = (test.textbook().fill_rate, test.model().fill_rate, ours.fill_rate, ours.on_target)
    ratio = ours.annual_cost.sum() / test.textbook(high).annual_cost.sum()
    return Figures(*(100 * share for share in shares), ratio)


def table(title: str, sets: Iterable[tuple[str, list[Case]]]) -> None:
    print(f"\n{title}\n")
    print("| set | target | textbook | plain σ | calibrated | items on target | cost ratio |")
    print("|---|---|---|---|---|---|---|")
    gaps, ratios = [], []
    for name, cases in sets:
        for target in TARGETS:
            runs = [measure(case, target) for case in cases]
            mean, delivered = Figures(*np.mean(runs, axis=0)), [run.calibrated for run in runs]
            spread = f" ({min(delivered):.1f} to {max(delivered):.1f})" if len(runs) > 1 else ""
            print(
                f"| {name} | {target:.0%} | {mean.textbook:.1f} | {mean.plain:.1f} | "
                f"{mean.calibrated:.1f}{spread} | {mean.on_target:.0f}% | {mean.cost_ratio:.2f} |"
            )
            gaps += [rate - 100 * target for rate in delivered]
            ratios.append(mean.cost_ratio)
    print(
        f"\nMean distance from the target {np.abs(gaps).mean():.1f} points, lowest "
        f"{min(gaps):+.1f}, mean cost ratio {np.mean(ratios):.2f}."
    )


def seconds_to_plan(items: int, weeks: int = 84) -> float:
    """The whole of `qrla plan --history`, from CSV to CSV."""
    units = invented("trending", 0, items, weeks).sales.recorded.astype(int)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sales.csv"
        with path.open("w", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(["item", *(f"week {week + 1}" for week in range(weeks))])
            writer.writerows([f"A{item}", *row] for item, row in enumerate(units.tolist()))
        settings = costs(21, 2, 20) | {"fill_rate": 0.98}
        command = [sys.executable, "-c", "import sys, xl.cli; sys.exit(xl.cli.main())", "plan"]
        command += [str(path), "--history", str(path), "-o", "-"]
        command += [f"--set={name}={value}" for name, value in settings.items()]
        start = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        return time.perf_counter() - start


def main() -> None:
    if os.environ.get("QRLA_DATA"):
        folder = Path(os.environ["QRLA_DATA"])
        four = list(chosen_on(folder))
        table("Real data, in view", ((name, [case]) for name, case in four))
        table("The same, with the last fifth cut off", ((n, [shortened(c)]) for n, c in four))
        periods = ("day", "week")
        table("Real data, not in view", ((f"retail by {p}", [retail(folder, p)]) for p in periods))
    kinds = ("steady", "trending", "seasonal", "lumpy", "short", "few items")
    table("Invented data, not in view", ((k, [invented(k, s) for s in SEEDS]) for k in kinds))
    for items in (5_000, 50_000):
        print(f"\n{items:,} items × 84 weeks planned in {seconds_to_plan(items):.1f} s")


def shortened(case: Case) -> Case:
    return Case(case.sales.before(int(0.8 * case.sales.periods)), case.inputs)


if __name__ == "__main__":
    main()
