"""Time a plan with five offers for each item, beside the same plan without them.

    python benchmarks/offers.py [ITEMS]

It takes about three minutes for the default of 100,000 items. Linux and Mac only.
"""

import csv
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from time import process_time
from typing import Any

import numpy as np
from workload import Items, make_items

import qrla

QRLA = str(Path(sys.executable).with_name("qrla"))
NAMES = ("Air", "Second supplier", "First break", "Second break", "Ordering link")


def make_market(count: int) -> tuple[Items, Items]:
    """The speed benchmark's items with a price that their holding cost follows, and offers."""
    items, random = make_items(count), np.random.default_rng(15)
    price, days, setup = 4 * items.pop("holding_cost"), items["lead_time"], items["setup_cost"]
    codes = [f"SKU{number:07}" for number in range(count)]
    items = {"item": codes, **items, "unit_cost": price, "holding_rate": np.full(count, 0.25)}

    def times(values: Any, low: float, high: float, decimals: int = 2) -> Any:
        return (values * random.uniform(low, high, count)).round(decimals)

    lot = np.sqrt(8 * items["demand"] * setup / price)
    terms = (
        {"lead_time": times(days, 0.1, 0.4, 0), "lead_time_cost": times(setup, 0.1, 1)},
        {"unit_cost": times(price, 0.98, 1.04), "lead_time": times(days, 0.5, 2, 0)},
        {"unit_cost": times(price, 0.99, 1), "moq": times(lot, 1, 3, 0)},
        {"unit_cost": times(price, 0.97, 0.99), "moq": times(lot, 3, 12, 0)},
        {"setup_cost": times(setup, 0.2, 0.8), "investment": times(setup, 5, 60, 0)},
    )
    blank = np.full(count, np.nan)
    offers: Items = {"item": [code for code in codes for _ in NAMES], "offer": [*NAMES] * count}
    for name in dict.fromkeys(name for offer in terms for name in offer):
        offers[name] = np.column_stack([offer.get(name, blank) for offer in terms]).ravel()
    return items, offers


def write(path: Path, table: Items) -> Path:
    columns = [c if isinstance(c, list) else c.tolist() for c in table.values()]
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(table)
        writer.writerows([x if x == x else None for x in row] for row in zip(*columns, strict=True))
    return path


def call(**arguments: Any) -> float:
    start = process_time()
    plan = qrla.plan(**arguments)
    seconds = process_time() - start
    assert not plan.errors
    return seconds


def command(*arguments: Any) -> float:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run([QRLA, "plan", "--force", *arguments], check=True, capture_output=True)
    return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)


def compare(work: str, plain: Callable[[], float], offered: Callable[[], float]) -> None:
    """By turns, so that both meet the same noise."""
    without, with_offers = np.min([(plain(), offered()) for _ in range(3)], axis=0)
    ratio = with_offers / without
    print(f"| {work} | {without:.2f} s | {with_offers:.2f} s | {ratio:.1f} |", flush=True)


def main(count: int) -> None:
    items, offers = make_market(count)
    print(f"CPU time for {count:,} items\n\n| work | without offers | with | ratio |")
    print("|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        listed, offered = write(Path(folder, "items.csv"), items), Path(folder, "offers.csv")
        write(offered, offers)
        for suffix in (".csv", ".xlsx"):
            plain = partial(command, listed, "-o", Path(folder, f"plan{suffix}"))
            compare(f"`qrla plan`, .csv to {suffix}", plain, partial(plain, "--offers", offered))
    compare("`qrla.plan`", partial(call, **items), partial(call, **items, offers=offers))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
