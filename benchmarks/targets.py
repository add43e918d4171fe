"""Make the tables of docs/targets.md: the list search's speed, and the cost with lost sales.

    QRLA_DATA=folder python benchmarks/targets.py

Without QRLA_DATA it leaves out the real data sets.
"""

import csv
import os
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from workload import make_items

import qrla
from qrla.arrays import Floats
from qrla.model.allocation import Goal, allocate, with_fill_rates

LEAD_WEEKS, LOST_SALE, HOLDING_A_WEEK = 2, 1.0, 0.2
WEEKLY = {
    "holding_cost": HOLDING_A_WEEK * 365 / 7,
    "setup_cost": 0,
    "lead_time": LEAD_WEEKS * 7,
    "shortage_cost": LOST_SALE,
    "order_up_to": True,
    "lost_sales": True,
}
MULTIPLES = np.arange(0.5, 6, 0.05)  # of the 13-week average, to choose from in hindsight


def seconds(job: Callable[[], object], repeats: int) -> float:
    """The least processor time."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return min(times)


def planned(items: dict[str, Floats], goal: Goal) -> qrla.Policy[Floats]:
    return qrla.solve(on_error="raise", **with_fill_rates(items, allocate(items, goal).fill_rate))


def speed() -> Iterator[str]:
    yield "| items | goal | time | times one `qrla.solve` |\n|---|---|---|---|"
    for count, repeats in ((100_000, 3), (1_000_000, 1)):
        inputs = make_items(count)
        once = seconds(partial(qrla.solve, on_error="raise", **inputs), 5)
        items = inputs | {"unit_cost": inputs["holding_cost"] * 4}
        budget = float(qrla.solve(on_error="raise", **inputs).average_stock @ items["unit_cost"])
        for name, goal in (("95% overall", Goal(0.95)), ("a budget", Goal(stock_budget=budget))):
            took = seconds(partial(planned, items, goal), repeats)
            yield f"| {count:,} | {name} | {took:.2f} s | {took / once:.0f} |"


def costs(sold: Floats, levels: Floats, scored: int) -> Floats:
    """Of ordering up to a level each week: on the week's closing stock, and on its average.

    It shares no code with qrla's own replay. The last ``scored`` weeks count.
    """
    on_hand, due, total = levels[0], [np.zeros(len(sold))] * LEAD_WEEKS, np.zeros(2)
    for week, (level, asked) in enumerate(zip(levels, sold.T[-len(levels) :], strict=True)):
        due.append(np.maximum(level - on_hand - sum(due), 0))
        opening = on_hand + due.pop(0)
        on_hand = np.maximum(opening - asked, 0)
        if week >= len(levels) - scored:
            held = np.array([on_hand.sum(), (opening + on_hand).sum() / 2])
            total += HOLDING_A_WEEK * held + LOST_SALE * (asked - opening + on_hand).sum()
    return total


def lost_sales(folder: Path) -> Iterator[str]:
    yield "| sales | plan | on closing stock | on average stock |\n|---|---|---|---|"
    for name in ("m5", "jewelry"):
        with (folder / "rolling" / f"{name}.sales.csv").open(newline="") as file:
            sold = np.array([row[1:] for row in csv.reader(file)][1:], float)
        scored = min(sold.shape[1] // 3, 52)
        weeks = range(sold.shape[1] - scored - scored // 2, sold.shape[1])
        average = np.array([sold[:, week - 13 : week].mean(axis=1) for week in weeks])
        best = np.min([costs(sold, average * multiple, scored) for multiple in MULTIPLES], axis=0)
        for way, forecast in (("with a forecast", True), ("on the average", False)):
            plans = (
                qrla.plan(sold[:, :week], "week", forecast=forecast, **WEEKLY) for week in weeks
            )
            ratios = (
                costs(sold, np.array([p.numbers["reorder_point"] for p in plans]), scored) / best
            )
            yield f"| {name} | {way} | {ratios[0]:.2f} | {ratios[1]:.2f} |"


if __name__ == "__main__":
    print(*speed(), sep="\n")
    if data := os.environ.get("QRLA_DATA"):
        print("", *lost_sales(Path(data)), sep="\n")
