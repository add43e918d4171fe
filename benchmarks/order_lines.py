"""Time ``qrla plan`` on a million order lines, beside another installation's.

    python benchmarks/order_lines.py [OTHER_QRLA] [--lines N] [--keep FOLDER]

The lines are seeded: 20,000 items over three years, a few of which sell most. Linux and Mac only.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
from datetime import date, timedelta
from multiprocessing import Process
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import numpy as np

LINES_AN_ITEM, DAYS = 50, 1095
SETTINGS = ("fill_rate=95%", "setup_cost=40", "holding_rate=25%")


class Usage(NamedTuple):
    seconds: float
    processor: float  # seconds
    megabytes: float


def write_files(folder: Path, lines: int) -> None:
    random, items = np.random.default_rng(2012), lines // LINES_AN_ITEM
    codes = [f"SKU{item:06}" for item in range(items)]
    costs = random.lognormal(2, 1, items).round(2) + 0.1
    with (folder / "items.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["Item", "Unit cost", "Lead time (days)"])
        writer.writerows(zip(codes, costs.round(2), random.integers(3, 60, items), strict=True))
    pace = random.lognormal(0, 1, items)
    sold = np.append(np.arange(items), random.choice(items, lines - items, p=pace / pace.sum()))
    random.shuffle(sold)
    names = [str(date(2022, 1, 1) + timedelta(day)) for day in range(DAYS)]
    columns = (
        (f"SO{line // 4:07}" for line in range(lines)),
        (names[day] for day in np.sort(random.integers(DAYS, size=lines))),
        (f"C{customer:05}" for customer in random.integers(5000, size=lines)),
        (codes[item] for item in sold),
        random.geometric(0.2, lines),
        (1.4 * costs[sold]).round(2),
        random.choice(["Shipped", "Invoiced"], lines),
    )
    with (folder / "sales.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["Order", "Date", "Customer", "Item", "Quantity", "Price", "Status"])
        writer.writerows(zip(*columns, strict=True))


def plan(qrla: str, folder: Path, output: str) -> Usage:
    command = [qrla, "plan", "items.csv", "--history", "sales.csv", "-o", output, "--force"]
    command += [f"--set={setting}" for setting in SETTINGS]
    start = perf_counter()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as child:
        _, status, used = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{qrla} failed")
    peak = used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Usage(perf_counter() - start, used.ru_utime + used.ru_stime, peak)


def reorder_points(path: Path) -> list[float]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        return [float(row["reorder_point"]) for row in csv.DictReader(file)]


def measure(folder: Path, lines: int, other: str | None) -> None:
    # In a process of its own, since a child's peak memory starts at its parent's.
    writer = Process(target=write_files, args=(folder, lines))
    writer.start()
    writer.join()
    runs = {"this": plan(str(Path(sys.executable).with_name("qrla")), folder, "this.csv")}
    if other:
        runs["other"] = plan(other, folder, "other.csv")
    print("| installation | time | processor time | peak memory |\n|---|---|---|---|")
    for name, (seconds, processor, megabytes) in runs.items():
        print(f"| {name} | {seconds:.1f} s | {processor:.1f} s | {megabytes:,.0f} MB |")
    if other:
        ratios = (ours / theirs for ours, theirs in zip(*runs.values(), strict=True))
        print("| ratio | {:.2f} | {:.2f} | {:.2f} |".format(*ratios))
        ours, theirs = (np.array(reorder_points(folder / f"{name}.csv")) for name in runs)
        print(f"\nThe reorder points differ by at most {abs(ours - theirs).max():.2g} units.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", nargs="?", help="the qrla command of another installation")
    parser.add_argument("--lines", type=int, default=1_000_000)
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the files")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        measure(args.keep or Path(temporary), args.lines, args.other)
