"""From the cells that a formula passes to the model's named inputs."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from qrla import InputError
from qrla.fields import Field
from qrla.fields.model import GIVEN_POLICY, INPUTS
from xl.cells import Cell, CellError, Grid, is_blank
from xl.errors import UserError
from xl.functions.spec import ArgumentError, Fault
from xl.read.labels import read_label
from xl.read.settings import read_settings
from xl.read.values import read_value

_FIELDS = INPUTS | GIVEN_POLICY


class Lineup(NamedTuple):
    """Named inputs: floats for one item, or arrays of one shape. NaN is "not given"."""

    inputs: dict[str, Any]
    shape: tuple[int, int]
    faults: dict[int, Fault]  # by position in the flattened shape

    def each(self, values: Mapping[str, Any]) -> list[dict[str, float]]:
        """Named scalars and arrays of these items, as the plain numbers of one item at a time."""
        columns = (np.broadcast_to(v, self.shape).ravel().tolist() for v in values.values())
        return [dict(zip(values, row, strict=True)) for row in zip(*columns, strict=True)]

    def shaped(self, cells: list[Cell]) -> Grid:
        """A cell for each item, laid out as the arguments were."""
        return rows_of(cells, self.shape[1])


def rows_of(cells: Sequence[Cell], width: int) -> Grid:
    return [list(cells[start : start + width]) for start in range(0, len(cells), width)]


def number(field: Field, cell: Cell, factor: float = 1.0) -> float:
    """One cell's value for a field. An error in the cell is passed on."""
    if isinstance(cell, CellError):
        raise ArgumentError(field.name, cell)
    return read_value(field, cell, factor)


def single(name: str, grid: Grid) -> Cell:
    """The content of an argument that must be one cell."""
    if len(grid) > 1 or len(grid[0]) > 1:
        raise UserError(f"{name} is a range: give one cell")
    if isinstance(cell := grid[0][0], CellError):
        raise ArgumentError(name, cell)
    return cell


def line(name: str, grid: Grid) -> list[Cell]:
    """The cells of an argument that must be one row or one column."""
    if len(grid) > 1 and len(grid[0]) > 1:
        raise UserError(f"{name} has several rows and columns: give one row or one column")
    return [cell for row in grid for cell in row]


def read_block(name: str, grid: Grid, fields: Mapping[str, Field] = INPUTS) -> dict[str, float]:
    """The inputs in a range of labels and values: two columns, or two rows."""
    if all(is_blank(cell) for row in grid for cell in row):
        return {}
    if len(grid) == 1 and len(grid[0]) == 1:
        single(name, grid)  # passes on an error
    if len(grid[0]) != 2 and len(grid) != 2:
        raise UserError(f"{name} must be two columns: labels, and their values beside them")
    across = len(grid[0]) != 2 or (len(grid) == 2 and _labels_on_top(grid, fields))
    pairs = [(label, cell) for label, cell in (zip(*grid, strict=True) if across else grid)]
    for label, cell in pairs:
        if isinstance(label, CellError):
            raise ArgumentError(f"a label in {name}", label)
        if isinstance(cell, CellError):
            raise ArgumentError(f"in {name}, {label}", cell)
    return read_settings(pairs, name, fields)


def _labels_on_top(square: Grid, fields: Mapping[str, Field]) -> bool:
    """Two rows of two cells could be laid out either way."""
    try:
        read_label(str(square[0][1]), fields)
    except InputError:
        return is_blank(square[0][1]) and isinstance(square[1][0], int | float)
    return True


def line_up(
    arguments: Mapping[str, Grid],
    options: Mapping[str, float],
    factor: float = 1.0,
    fields: Mapping[str, Field] = _FIELDS,
) -> Lineup:
    """Line the arguments up as Excel does: a single cell, row or column serves every item."""
    shapes = {name: (len(grid), len(grid[0])) for name, grid in arguments.items()}
    shape = max(rows for rows, _ in shapes.values()), max(width for _, width in shapes.values())
    inputs: dict[str, Any] = dict(options)
    faults: dict[int, Fault] = {}
    for name, grid in arguments.items():
        rows, width = shapes[name]
        if rows not in (1, shape[0]) or width not in (1, shape[1]):
            raise UserError(
                f"{name} is {rows} by {width} cells, but the other ranges need {shape[0]} by "
                f"{shape[1]}: give ranges of one size"
            )
        values, bad = _read_range(fields[name], grid, options.get(name, math.nan), factor)
        inputs[name] = values[0] if len(values) == 1 else np.reshape(values, (rows, width))
        if bad:
            source = np.broadcast_to(np.arange(len(values)).reshape(rows, width), shape)
            for position, index in enumerate(source.ravel().tolist()):
                if index in bad and _outranks(bad[index], faults.get(position)):
                    faults[position] = bad[index]
    return Lineup(inputs, shape, faults)


def _read_range(
    field: Field, grid: Grid, option: float, factor: float
) -> tuple[list[float], dict[int, Fault]]:
    values: list[float] = []
    bad: dict[int, Fault] = {}
    for row in grid:
        for cell in row:
            try:
                value = option if is_blank(cell) else number(field, cell, factor)
                if value != option and not math.isnan(value + option):
                    raise UserError(f"{field.name} has another value in options: remove one")
            except (ArgumentError, InputError, UserError) as fault:
                value, bad[len(values)] = math.nan, fault.with_traceback(None)
            values.append(value)
    return values, bad


def _outranks(fault: Fault, earlier: Fault | None) -> bool:
    """The first fault counts, except that an error value always passes through."""
    if earlier is None:
        return True
    return isinstance(fault, ArgumentError) and not isinstance(earlier, ArgumentError)
