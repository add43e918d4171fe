"""What matters most: the inputs ranked by their effect on annual cost."""

import math

from qrla.fields import Field
from qrla.model import analysis
from xl.actions.parameters import find, naming_cells, publish, read_number, read_parameters
from xl.cells import Grid
from xl.errors import UserError
from xl.host import Host
from xl.names import TORNADO

HEADER = ("Input", "Down to", "Up to", "Cost change, down", "Cost change, up")

_CHANGE = Field("change", "Move each input by", "", "share", "")


def run_tornado(host: Host) -> str:
    name = TORNADO.setting("change")
    change = read_number(host, name, _CHANGE)
    if not 0 < change < 1:
        raise UserError(
            f"{find(host, name).address()} ({_CHANGE.label}): type a percentage from 1% to 99%"
        )
    with naming_cells(host):
        swings = analysis.swings(read_parameters(host), change)
    rows: Grid = [
        [field.label, *("n/a" if math.isnan(number) else number for number in numbers)]
        for field, *numbers in swings
    ]
    publish(host, TORNADO, rows)
    return ""
