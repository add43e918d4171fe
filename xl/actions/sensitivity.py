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
from xl.names import SENSITIVITY
from xl.read.labels import read_label

_STEPS = Field("steps", "Steps", "", "number", "")


def run_sensitivity(host: Host) -> str:
    field = chosen_field(host)
    start, stop = (chosen_end(host, end, field) for end in ("from", "to"))
    steps = chosen_steps(host, most=len(find(host, SENSITIVITY.results).rows[0]) - 1)
    publish(host, SENSITIVITY, table(sweep_workbook(host, field, start, stop, steps)))
    return ""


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
