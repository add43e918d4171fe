"""Solve the items in a formula's arguments, once for all the functions that ask."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

import qrla
from qrla.arrays import Floats
from qrla.fields.model import RESULTS
from qrla.model.solver import shortage_results
from xl.cells import Cell, Grid
from xl.functions.arguments import Lineup, line_up, read_block, rows_of
from xl.functions.spec import Fault, shown_as

# An argument's name, width, cells and their types: to Python, True equals 1.0.
_Frozen: TypeAlias = tuple[str, int, tuple[Cell, ...], tuple[type, ...]]


@dataclass
class Answer:
    items: Lineup
    policy: qrla.Policy[Any]
    faults: dict[int, Fault]

    @cached_property
    def shortage(self) -> dict[str, Floats]:
        return shortage_results(self.items.inputs, self.policy)

    def cells(self, result: str) -> list[Cell]:
        """One result of every item, with error values for the bad ones."""
        values: Any = getattr(self.policy, result) if result in RESULTS else self.shortage[result]
        cells: list[Cell] = values.ravel().tolist() if isinstance(values, np.ndarray) else [values]
        for position, fault in self.faults.items():
            cells[position] = f"error: {fault}" if result == "status" else shown_as(fault)
        return cells


def answer(items: Lineup) -> Answer:
    """The best policy of the items, or the outcome of the policy that is among their inputs."""
    compute: Callable[..., Any] = qrla.evaluate if "order_quantity" in items.inputs else qrla.solve
    policy = compute(**items.inputs, on_error="status")
    return Answer(items, policy, {**policy.errors, **items.faults})


def cached_answer(arguments: Mapping[str, Grid]) -> Answer:
    frozen = []
    for name, grid in arguments.items():
        cells = tuple(chain.from_iterable(grid))
        frozen.append((name, len(grid[0]), cells, tuple(map(type, cells))))
    one_item = all(len(cells) == 1 for name, _, cells, _ in frozen if name != "options")
    return (_recent_items if one_item else _recent_ranges)(tuple(frozen))


def _thawed_answer(frozen: tuple[_Frozen, ...]) -> Answer:
    grids = {name: rows_of(cells, width) for name, width, cells, _ in frozen}
    options = read_block("options", grids.pop("options"))
    return answer(line_up(grids, options))


# A sheet may calculate a whole column of one function before the next, so keep many single items.
_recent_items = lru_cache(maxsize=8192)(_thawed_answer)
_recent_ranges = lru_cache(maxsize=8)(_thawed_answer)
