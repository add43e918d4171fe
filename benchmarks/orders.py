"""Time ``qrla orders`` and ``qrla export`` beside ``qrla plan`` of the same list.

    python benchmarks/orders.py [--items 100000]

Times are the processor's, for the whole process, at their best of three. Linux and Mac only.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from workload import make_items

import qrla
from qrla.arrays import Column
from xl.write.csv_file import save_csv

QRLA = str(Path(sys.executable).with_name("qrla"))
ITEMS_A_SUPPLIER = 50


def write_files(folder: Path, count: int) -> None:
    """A sixth of the items are due. One supplier in twenty misses its minimum order value."""
    random, inputs = np.random.default_rng(14), make_items(count)
    policy = qrla.solve(**inputs, whole_units=True)
    position = policy.reorder_point + policy.order_quantity * random.uniform(-0.2, 1.1, count)
    on_order = policy.order_quantity * (random.random(count) < 0.2)
    supplier = random.integers(max(count // ITEMS_A_SUPPLIER, 1), size=count)
    codes = [f"SKU{number:07}" for number in range(count)]
    listed: dict[str, Column] = {
        "item": codes,
        "supplier": [f"Supplier {number}" for number in supplier],
        **inputs,
        "unit_cost": inputs["holding_cost"] * 4,
        "min_order_value": np.where(supplier % 2, 50_000.0, np.nan),
    }
    stock = {
        "on_hand": np.maximum(position - on_order, 0).round(),
        "on_order": on_order,
        "backorders": np.maximum(on_order - position, 0).round(),
    }
    save_csv(listed | stock, folder / "both.csv")
    save_csv(listed, folder / "items.csv")
    save_csv({"item": codes, **stock}, folder / "stock.csv")


def seconds(folder: Path, words: str) -> float:
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start, command = used(), [QRLA, *words.split(), "--whole-units", "--force"]
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
    return used() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=int, default=100_000)
    runs = {
        "plan both.csv -o out.csv": ["orders both.csv -o out.csv"],
        "plan both.csv -o out.xlsx": ["orders both.csv -o out.xlsx"],
        "plan items.csv -o out.csv": [
            "orders items.csv --stock stock.csv -o out.csv",
            "export items.csv --to erpnext --location A -o out.csv",
        ],
    }
    print("| command | time | its plan | ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        write_files(folder := Path(name), parser.parse_args().items)
        for plan, others in runs.items():
            # By turns, so that all meet the same noise.
            turns = [[seconds(folder, words) for words in (plan, *others)] for _ in range(3)]
            base, *times = np.min(turns, axis=0)
            for words, time in zip(others, times, strict=True):
                print(f"| `qrla {words}` | {time:.2f} s | {base:.2f} s | {time / base:.2f} |")


if __name__ == "__main__":
    main()
