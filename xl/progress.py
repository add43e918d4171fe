"""Long work in slices, and a progress bar for it on a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Progress = Callable[[str, float], None]  # the stage, and the share of the whole that is done

_SLICE = 10_000  # rows
_WIDTH = 24


def quiet(stage: str, done: float) -> None:
    """For a caller with nowhere to show progress."""


def slices(count: int, progress: Progress = quiet) -> Iterator[slice]:
    """The rows to write, a slice at a time, so that memory does not grow with the output."""
    for start in range(0, count, _SLICE):
        if count > _SLICE:
            progress(f"writing row {start:,} of {count:,}", start / count)
        yield slice(start, min(start + _SLICE, count))


@contextmanager
def terminal_bar() -> Iterator[Progress]:
    """A bar on standard error, wiped afterwards. A pipe or a log file gets none."""
    longest = 0

    def draw(stage: str, done: float) -> None:
        nonlocal longest
        line = f"[{'#' * round(done * _WIDTH):<{_WIDTH}}] {stage}"
        longest = max(longest, len(line))
        print(f"\r{line:<{longest}}", end="", file=sys.stderr, flush=True)

    try:
        yield draw if sys.stderr.isatty() else quiet
    finally:
        if longest:
            print(f"\r{'':<{longest}}\r", end="", file=sys.stderr, flush=True)
