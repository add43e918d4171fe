"""Reading the template's input cells, with messages that name the cell at fault."""

from collections.abc import Iterator
from contextlib import contextmanager

from qrla import InputError
from qrla.fields import Field
from qrla.fields.model import INPUTS
from xl import names
from xl.cells import Block, CellError, Grid
from xl.errors import UserError
from xl.host import Host
from xl.read.values import read_value

_LATER_INPUTS = ("shortage_cost", "order_up_to")  # the first template has no cells for them


def find(host: Host, name: str) -> Block:
    """A named range that the template has."""
    block = host.read(name)
    if block is not None:
        return block
    if host.read(names.FORMAT_NAME) is None:
        raise UserError(
            "This needs the qrla planner workbook, with all its sheets. Get one from New planner "
            'workbook, or from "qrla template".'
        )
    raise UserError(
        f"This workbook has no cell named {name}. If it was deleted, undo that. Otherwise, or if "
        'this is the portable edition, copy your inputs into a workbook from "qrla template".'
    )


def read_number(host: Host, name: str, field: Field) -> float:
    """The value in a named cell; NaN if it is blank."""
    block = find(host, name)
    cell = block.rows[0][0]
    if isinstance(cell, CellError):
        raise UserError(f"{block.address()} ({field.label}) shows {cell}: mend its formula")
    try:
        return read_value(field, cell)
    except InputError as error:
        raise UserError(f"{block.address()} ({field.label}): {error}") from None


def read_parameters(host: Host) -> dict[str, float]:
    cells = {name: names.input_name(name) for name in INPUTS}
    return {
        name: read_number(host, cell, INPUTS[name])
        for name, cell in cells.items()
        if name not in _LATER_INPUTS or host.read(cell) is not None
    }


@contextmanager
def naming_cells(host: Host, varied: str = "") -> Iterator[None]:
    """Add the cell of the parameter at fault to the model's errors."""
    try:
        yield
    except InputError as error:
        if not error.field:
            raise
        if error.field == varied:
            raise UserError(f"Between from and to, {error}") from None
        place = find(host, names.input_name(error.field)).address()
        raise UserError(f"{place} ({INPUTS[error.field].label}): {error}") from None


def publish(host: Host, run: names.Run, results: Grid) -> None:
    """Write a run's results, and the inputs that they belong to."""
    watched = find(host, run.watched).rows
    for name in (run.results, run.seen):  # so that neither is written without the other
        find(host, name)
    host.write(run.results, results)
    host.write(run.seen, [[None if cell == "" else cell for cell in row] for row in watched])
