"""The forecast's speed and memory, and its error beside that of statsforecast.

    python -m pip install -e ".[bench]"
    QRLA_DATA=folder python -m benchmarks.forecast [speed] [memory] [peers]

Times are of the processor, so that a busy machine disturbs them less.
"""

import contextlib
import csv
import io
import sys
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import qrla
from benchmarks.histories import REAL, Case, data_folder, invented, real
from qrla.demand.forecast.forecast import forecast

# The errors of one date all lean the same way, so many dates tell more than many items.
ORIGINS, SAMPLE = 23, 8  # dates, and items drawn at each


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def command(case: Case, *flags: str) -> float:
    """The whole of `qrla plan --history`, from CSV to CSV."""
    from xl.cli import main

    with tempfile.TemporaryDirectory() as folder:
        sales, plan = Path(folder, "sales.csv"), Path(folder, "plan.csv")
        with sales.open("w", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(["item", *(f"week {n + 1}" for n in range(case.units.shape[1]))])
            writer.writerows([f"A{item}", *row] for item, row in enumerate(case.units.tolist()))
        settings = ("lead_time=21", "holding_cost=2", "setup_cost=20", "fill_rate=0.98")
        words = ["plan", str(sales), "--history", str(sales), "-o", str(plan), *flags]
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            taken = seconds(lambda: main([*words, *(f"--set={text}" for text in settings)]))
        assert plan.exists()
    return taken


def speed() -> None:
    print("| 156 weeks | items | no forecast | forecast | ratio |\n|---|---|---|---|---|")
    command(invented("seasonal", items=10))  # imports
    for items, turns in ((10_000, 3), (100_000, 1)):
        case = invented("seasonal", items=items)
        call = partial(qrla.plan, case.units, "week", fill_rate=0.98, **case.inputs)
        times = [(seconds(call), seconds(partial(call, forecast=True))) for _ in range(turns)]
        rows = {"`qrla.plan`": np.min(times, axis=0)}
        if items == 10_000:
            rows["CSV to CSV"] = np.array([command(case), command(case, "--forecast")])
        for name, (plain, ours) in rows.items():
            print(f"| {name} | {items:,} | {plain:.2f} s | {ours:.2f} s | {ours / plain:.1f} |")


def memory() -> None:
    """The most that a plan with a forecast holds at once, with its own copy of the history."""
    case = invented("lumpy", items=20_000, weeks=1095)  # read as days
    tracemalloc.start()
    qrla.plan(case.units, "day", forecast=True, fill_rate=0.98, **case.inputs)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(f"\n20,000 items, 1,095 days: {peak / 1e9:.2f} GB, {peak / case.units.size:.0f} B a cell")


def peers(folder: Path) -> None:
    """The mean absolute error of the sales over the lead time and one period, in units."""
    from statsforecast.models import AutoETS, AutoTheta

    warnings.simplefilter("ignore")
    print("\n| set | qrla | AutoETS | AutoTheta | against the better | qrla | AutoETS | faster |")
    print("|---|---|---|---|---|---|---|---|")
    for name in REAL:
        case = real(folder, name)
        sales = case.sales
        rng = np.random.default_rng(1)
        spans = np.round(case.inputs["lead_time"] / sales.period_days).astype(int) + 1
        first = sales.periods - min(sales.periods // 3, 2 * sales.periods_a_year)
        origins = np.linspace(first, sales.periods - spans.max(), ORIGINS)
        errors, times = np.zeros(3), np.zeros(3)
        for origin in origins.astype(int):
            items, start = rng.permutation(sales.items)[:SAMPLE], time.process_time()
            ours = forecast(sales.before(origin)).ahead(spans.max())
            times[0] += (time.process_time() - start) / sales.items * len(items)
            for item in items:
                past, sold = np.split(case.units[item, : origin + spans[item]], [origin])
                errors[0] += abs(ours[: len(sold), item].sum() - sold.sum())
                for place, method in enumerate((AutoETS, AutoTheta), 1):
                    start = time.process_time()
                    theirs = method(season_length=sales.periods_a_year).forecast(past, len(sold))
                    times[place] += time.process_time() - start
                    errors[place] += abs(max(np.nan_to_num(theirs["mean"].sum()), 0) - sold.sum())
        errors, ms = errors / SAMPLE / ORIGINS, 1000 * times / SAMPLE / ORIGINS
        shown = " | ".join(f"{error:,.2f}" for error in errors)
        print(
            f"| {name} | {shown} | {errors[0] / errors[1:].min():.2f} | {ms[0]:.2f} ms | "
            f"{ms[1]:.0f} ms | {ms[1] / ms[0]:,.0f} |",
            flush=True,
        )


if __name__ == "__main__":
    parts = sys.argv[1:] or ["speed", "memory", "peers"]
    if "speed" in parts:
        speed()
    if "memory" in parts:
        memory()
    if "peers" in parts and (data := data_folder()):
        peers(data)
