"""Run sensitivity: Table 1's layout for any input."""

import math
from dataclasses import replace

from qrla import InputError
from qrla.fields import Field
from qrla.fields.model import INPUTS, RESULTS, TABLE_1
from qrla.model import analysis
from xl.actions.parameters import find, naming_cells, publish, read_number, read_parameters
from xl.cells import Grid
from xl.errors import UserError
from xl.host import Host
from xl.jobs.workbook import is_format_2
from xl.names import SENSITIVITY, input_name
from xl.read.labels import read_label

_FILL_RATES = (0.89, 0.99)
_ENDS = ("from", "to")
_STEPS = Field("steps", "Steps", "", "number", "")


def run_sensitivity(host: Host) -> str:
    field = chosen_field(host)
    if is_format_2(host):
        start, stop = _ends(host, field)
    else:
        start, stop = (chosen_end(host, end, field) for end in _ENDS)
    steps = chosen_steps(host, most=len(find(host, SENSITIVITY.results).rows[0]) - 1)
    publish(host, SENSITIVITY, table(sweep_workbook(host, field, start, stop, steps)))
    return ""


def _ends(host: Host, field: Field) -> tuple[float, float]:
    """A blank end lies round today's value. Ends left from another input are cleared."""
    cells = [SENSITIVITY.setting(end) for end in _ENDS]
    watched, seen = (find(host, name).rows for name in (SENSITIVITY.watched, SENSITIVITY.seen))
    now, before = (rows[-len(SENSITIVITY.settings) :] for rows in (watched, seen))
    left = [[None if cell == "" else cell for [cell] in rows[1:3]] for rows in (now, before)]
    if now[0] != before[0] and left[0] == left[1] != [None, None]:
        for name in cells:
            host.write(name, [])
    start, stop = (
        read_number(host, name, replace(field, label=end.title()))
        for name, end in zip(cells, _ENDS, strict=True)
    )
    if not math.isnan(start + stop):
        return start, stop
    today = read_number(host, input_name(field.name), field)
    if field.measure != "share" and not today > 0:
        raise UserError(
            f"{field.label} has no value on Parameters to vary round: type From and To in "
            f"{find(host, cells[0]).address()} and the cell beside it"
        )
    low, high = _FILL_RATES if field.measure == "share" else (today / 2, today * 1.5)
    return low if math.isnan(start) else start, high if math.isnan(stop) else stop


def sweep_workbook(
    host: Host, field: Field, start: float, stop: float, steps: int
) -> analysis.Sweep:
    with naming_cells(host, varied=field.name):
        return analysis.sweep(read_parameters(host), field, start, stop, steps)


def table(sweep: analysis.Sweep) -> Grid:
    return [
        [sweep.field.heading, *sweep.values],
        *([RESULTS[name].heading, *getattr(sweep.policy, name).tolist()] for name in TABLE_1),
    ]


def variable(label: str) -> Field:
    """The input that a label names, in the model's own unit."""
    field, factor = read_label(label, INPUTS)
    if field.name not in analysis.VARIABLE:
        raise InputError(f"{field.name} is yes or no, so it has no range: choose another input")
    if factor != 1:
        raise InputError(f'"{label}" is not in the unit of the sheet: choose "{field.heading}"')
    return field


def chosen_field(host: Host) -> Field:
    block = find(host, SENSITIVITY.setting("field"))
    if block.rows[0][0] in (None, ""):
        raise UserError(f"{block.address()} is empty: pick the input to vary from its list")
    try:
        return variable(str(block.rows[0][0]))
    except InputError as error:
        raise UserError(f"{block.address()}: {error}") from None


def chosen_end(host: Host, end: str, field: Field) -> float:
    name = SENSITIVITY.setting(end)
    value = read_number(host, name, replace(field, label=end.title()))
    if math.isnan(value):
        raise UserError(f"{find(host, name).address()} ({end.title()}) is empty: type a number")
    return value


def chosen_steps(host: Host, most: int) -> int:
    name = SENSITIVITY.setting("steps")
    steps = read_number(host, name, _STEPS)
    if steps not in range(2, most + 1):
        raise UserError(
            f"{find(host, name).address()} (Steps): type a whole number from 2 to {most}"
        )
    return int(steps)
