"""Measure qrla beside its peers, and print the table of docs/figures.md.

    python -m pip install -e ".[bench]"
    python benchmarks/speed.py [--quick]

It takes about eight minutes. --quick leaves out the runs at ten times the size. Linux and Mac only.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np
import peers
from workload import make_items, rows, with_both_levers, write_items

import qrla
from xl.functions.item import POSITIONAL
from xl.udfs import QRLA_Q

MILLION, PLAN_SIZE = 1_000_000, 100_000
QRLA = str(Path(sys.executable).with_name("qrla"))


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def line(work: str, ours: str, theirs: str, ratio: float) -> str:
    shown = f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.2f}"
    return f"| {work} | {ours} | {theirs} | {shown} |"


def duration(seconds: float) -> str:
    scale, unit = next(
        pair for pair in ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")) if seconds >= pair[0]
    )
    return f"{seconds / scale:.3g} {unit}"


def slower(work: str, ours: float, peer: str, theirs: float) -> str:
    return line(work, duration(ours), f"{peer}: {duration(theirs)}", ours / theirs)


def fastest(job: Callable[[], Any], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = perf_counter()
        job()
        times.append(perf_counter() - start)
    return min(times)


def each(job: Callable[[Any], Any], items: Sequence[Any], repeats: int = 3) -> float:
    return fastest(lambda: [job(item) for item in items], repeats) / len(items)


def python(*arguments: Any, repeats: int = 1) -> Usage:
    """The wall time and peak memory of a whole Python process, at its best."""
    # A child's peak starts at its parent's, so a small go-between starts it.
    script = """import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""
    # As after an install, Python may keep its compiled modules.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    # -S, because stockpyl's dependencies hook into every start and would add 0.3 s to each side.
    environment["PYTHONPATH"] = os.pathsep.join(sys.path[1:])
    command = [sys.executable, "-S", "-c", script, sys.executable, "-S", *map(str, arguments)]
    runs = [subprocess.check_output(command, env=environment).split() for _ in range(repeats)]
    unit = 1e6 if sys.platform == "darwin" else 1e3
    return min(Usage(float(seconds), int(peak) / unit) for seconds, peak in runs)


def solving(count: int, repeats: int) -> Usage:
    """qrla.solve's time, and its peak memory with the inputs."""
    items = make_items(count)
    tracemalloc.start()
    qrla.solve(**items)
    peak = tracemalloc.get_traced_memory()[1] + sum(x.nbytes for x in items.values())
    tracemalloc.stop()
    return Usage(fastest(lambda: qrla.solve(**items), repeats), peak / 1e6)


def solving_in_turns(small: Usage, large: Usage) -> tuple[Usage, Usage]:
    """Time ten small runs and one large by turns, so that both meet the same noise."""
    few, many = make_items(MILLION), make_items(10 * MILLION)
    turns = [
        (
            each(lambda items: qrla.solve(**items).status[0], [few] * 10, repeats=1),
            fastest(lambda: qrla.solve(**many), 1),
        )
        for _ in range(5)
    ]
    short, long = np.min(turns, axis=0)
    return small._replace(seconds=short), large._replace(seconds=long)


def growth(work: str, small: Usage, large: Usage) -> Iterator[str]:
    yield slower(f"{work}, ten times the size", large.seconds, "itself", small.seconds)
    memory = f"{large.megabytes:,.0f} MB", f"itself: {small.megabytes:,.0f} MB"
    yield line("the same, memory", *memory, large.megabytes / small.megabytes)


def solver_lines(quick: bool) -> Iterator[str]:
    ours, paper = solving(MILLION, 15), with_both_levers(make_items(MILLION))
    bare = fastest(lambda: peers.closed_form(paper), 15)
    yield slower("`qrla.solve`, 1,000,000 items", ours.seconds, "bare closed form", bare)
    yield f"| the same, memory | {ours.megabytes:.0f} MB | | |"

    sample = rows(with_both_levers(make_items(200)))
    # A peer that gave up early would look fast.
    gaps = [peers.slsqp_cost(item) / qrla.solve(**item).annual_cost - 1 for item in sample]
    assert np.median(np.abs(gaps)) < 1e-6, "SLSQP does not solve the same problem"
    stockpyl, per_item = each(peers.stockpyl_policy, sample), ours.seconds / MILLION
    for peer, theirs in (("stockpyl", stockpyl), ("SLSQP", each(peers.slsqp_cost, sample))):
        yield line(
            "the same, per item",
            duration(per_item),
            f"{peer}: {duration(theirs)}",
            theirs / per_item,
        )

    calls = [[item.get(name) for name in POSITIONAL] for item in rows(make_items(6000))]
    call = min(each(lambda cells: QRLA_Q(*cells), calls[n::3], repeats=1) for n in range(3))
    yield slower("one uncached `QRLA_Q` call", call, "stockpyl", stockpyl)
    if not quick:
        yield from growth("`qrla.solve`", *solving_in_turns(ours, solving(10 * MILLION, 1)))


def plan_lines(suffix: str, peer: str, quick: bool) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        items, plan, copy = (Path(folder, name + suffix) for name in ("items", "plan", "copy"))
        command = QRLA, "plan", items, "-o", plan, "--force"
        write_items(items, PLAN_SIZE)
        ours = python(*command, repeats=3)
        copying = [sys.executable, peers.__file__, items, plan, copy]
        theirs = min(
            float(subprocess.check_output(copying)) for _ in range(3 if suffix == ".csv" else 1)
        )
        work = f"`qrla plan`, {suffix} to {suffix}"
        yield slower(f"{work}, 100,000 items", ours.seconds, peer, theirs)
        if not quick:
            write_items(items, 10 * PLAN_SIZE)
            yield from growth(work, ours, python(*command, repeats=3))


def start_up_line() -> str:
    flags = "--demand 700 --sigma 6 --holding-cost 5 --setup-cost 30 --fill-rate 98 --lead-time 7"
    ours = python(QRLA, "solve", *flags.split(), repeats=15)
    numpy = python("-c", "import numpy", repeats=15)
    return slower("`qrla solve`, whole process", ours.seconds, "importing numpy", numpy.seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    quick = parser.parse_args().quick
    items = make_items(PLAN_SIZE)
    at_zero = np.mean(qrla.solve(**items).safety_factor == 0)
    limited = np.mean((items["moq"] > 0) | (items["pack"] > 0))
    print(f"{at_zero:.0%} of the items have k = 0, and {limited:.0%} a minimum order or a pack.\n")
    print("| work | qrla | against | ratio |\n|---|---|---|---|")
    for lines in (
        solver_lines(quick),
        plan_lines(".csv", "csv module", quick),
        plan_lines(".xlsx", "openpyxl", quick),
    ):
        for text in lines:
            print(text, flush=True)
    print(start_up_line())


if __name__ == "__main__":
    main()
