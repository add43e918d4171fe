"""The worksheet functions that take one item's inputs, or ranges of them."""

from dataclasses import replace
from functools import partial

from qrla import InputError
from qrla.fields import Field
from qrla.fields.model import GIVEN_POLICY, INPUTS, RESULTS, SHORTAGE_RESULTS
from xl.advice import advice, complaint
from xl.cells import Cell, Grid
from xl.errors import UserError
from xl.functions.answers import Answer, cached_answer
from xl.functions.spec import Argument, ArgumentError, Function, shown_as

# Formulas rely on this order. Every other input goes in `options`.
POSITIONAL = (
    "demand",
    "sigma",
    "holding_cost",
    "setup_cost",
    "fill_rate",
    "lead_time",
    "expedite_cost",
    "expedite_exponent",
    "delta",
    "gamma",
    "moq",
    "pack",
)

FUNCTION_FOR = {
    "order_quantity": "QRLA_Q",
    "reorder_point": "QRLA_R",
    "best_lead_time": "QRLA_L",
    "best_setup_cost": "QRLA_A",
    "safety_factor": "QRLA_K",
    "safety_stock": "QRLA_SS",
    "annual_cost": "QRLA_EAC",
    "lead_time_cost": "QRLA_LTCOST",
    "investment": "QRLA_INVEST",
}


def _argument(field: Field) -> Argument:
    optional = not field.required or field.name == "fill_rate"  # a shortage cost can replace it
    return Argument(field.name, f"{field.heading}. {field.help}", optional)


_OTHERS = ", ".join(name for name in INPUTS if name not in POSITIONAL)
_ITEM = (
    *(_argument(INPUTS[name]) for name in POSITIONAL),
    Argument("options", f"Two columns, label and value, for any other input: {_OTHERS}.", True),
)
_POLICY_AND_ITEM = (*map(_argument, GIVEN_POLICY.values()), *_ITEM)
_PRICED_ITEM = tuple(
    _argument(replace(INPUTS["shortage_cost"], required=True)) if a.name == "fill_rate" else a
    for a in _ITEM
)
_IMPLIED = SHORTAGE_RESULTS["implied_shortage_cost"]


def _solve(grids: tuple[Grid, ...], arguments: tuple[Argument, ...] = _ITEM) -> Answer:
    return cached_answer({a.name: grid for a, grid in zip(arguments, grids, strict=True)})


def _result(name: str, arguments: tuple[Argument, ...], *grids: Grid) -> Grid:
    solved = _solve(grids, arguments)
    return solved.items.shaped(solved.cells(name))


def _policy(*grids: Grid) -> Grid:
    solved = _solve(grids)
    labelled: Grid = [[field.heading, *solved.cells(name)] for name, field in RESULTS.items()]
    if solved.items.shape == (1, 1):
        return [[shown_as(solved.faults[0])]] if solved.faults else labelled
    if solved.items.shape[0] == 1:  # items across, so results go down
        return labelled
    return [list(row) for row in zip(*labelled, strict=True)]


def _why(*grids: Grid) -> Grid:
    try:
        solved = _solve(grids)
    except (ArgumentError, InputError, UserError) as fault:
        return [[complaint(fault)]]
    numbers = {name: v for name, v in solved.policy.as_dict().items() if name != "status"}
    numbers |= solved.shortage
    items = zip(solved.items.each(solved.items.inputs), solved.items.each(numbers), strict=True)
    texts: list[Cell] = [
        complaint(solved.faults[position]) if position in solved.faults else advice(*item)
        for position, item in enumerate(items)
    ]
    return solved.items.shaped(texts)


FUNCTIONS = (
    *(
        Function(
            name, f"{RESULTS[r].heading}. {RESULTS[r].help}", _ITEM, partial(_result, r, _ITEM)
        )
        for r, name in FUNCTION_FOR.items()
    ),
    Function("QRLA_POLICY", "All the results, with their labels.", _ITEM, _policy),
    Function(
        "QRLA_WHY",
        "In plain words: what to do and which limits bind, or why there is an error.",
        _ITEM,
        _why,
    ),
    Function(
        "QRLA_COST",
        "Annual cost of your own policy, at today's lead time and setup cost.",
        _POLICY_AND_ITEM,
        partial(_result, "annual_cost", _POLICY_AND_ITEM),
    ),
    Function(
        "QRLA_FILL",
        "The fill rate that your own policy guarantees, at today's lead time.",
        _POLICY_AND_ITEM,
        partial(_result, "guaranteed_fill_rate", _POLICY_AND_ITEM),
    ),
    Function(
        "QRLA_BEST_FILL",
        "The fill rate of the best policy, with a shortage cost in the fill rate's place.",
        _PRICED_ITEM,
        partial(_result, "guaranteed_fill_rate", _PRICED_ITEM),
    ),
    Function(
        "QRLA_SHORTAGE_COST",
        f"{_IMPLIED.heading}. {_IMPLIED.help}",
        _ITEM,
        partial(_result, _IMPLIED.name, _ITEM),
    ),
)
