"""The worksheet functions that find a, b and δ."""

from dataclasses import replace

import qrla
from qrla.fields.model import INPUTS
from xl.cells import Cell, Grid, is_blank
from xl.errors import UserError
from xl.functions.arguments import line, line_up, number
from xl.functions.spec import Argument, Function, shown_as

_DAYS = replace(INPUTS["lead_time"], name="lead_times")
_COSTS = replace(INPUTS["expedite_cost"], name="costs")
_PROJECT = {
    name: replace(INPUTS["setup_cost"], name=name, help=text)
    for name, text in (
        ("investment", "What the project costs, once."),
        ("setup_cost", "The setup cost per order before the project."),
        ("new_setup_cost", "The setup cost per order after it."),
    )
}


def _fit_expedite(lead_times: Grid, costs: Grid) -> Grid:
    days, extra = line("lead_times", lead_times), line("costs", costs)
    if len(days) != len(extra):
        raise UserError("lead_times and costs differ in size: give one cost for each lead time")
    quotes = [quote for quote in zip(days, extra, strict=True) if not all(map(is_blank, quote))]
    fit = qrla.fit_expedite(
        [number(_DAYS, cell) for cell, _ in quotes], [number(_COSTS, cell) for _, cell in quotes]
    )
    return [[fit.expedite_cost], [fit.expedite_exponent]]


def _delta(*grids: Grid) -> Grid:
    projects = line_up(dict(zip(_PROJECT, grids, strict=True)), {}, fields=_PROJECT)
    cells: list[Cell] = []
    for position, project in enumerate(projects.each(projects.inputs)):
        fault = projects.faults.get(position)
        try:
            cells.append(shown_as(fault) if fault else float(qrla.fit_delta(**project)))
        except qrla.InputError as error:
            cells.append(shown_as(error))
    return projects.shaped(cells)


FUNCTIONS = (
    Function(
        "QRLA_FIT_EXPEDITE",
        "The expediting cost a and, below it, the exponent b that fit a supplier's quotes.",
        (
            Argument("lead_times", "A row or column of quoted lead times, in days."),
            Argument("costs", "The extra cost per order of each lead time, above 0."),
        ),
        _fit_expedite,
    ),
    Function(
        "QRLA_DELTA",
        "Delta, the fraction of setup cost cut per unit of money, from one known project.",
        tuple(Argument(field.name, field.help) for field in _PROJECT.values()),
        _delta,
    ),
)
