"""QRLA_PLAN: a whole item list in one call."""

from qrla import InputError
from qrla.fields.lists import SETTINGS
from qrla.fields.model import RESULTS, SHORTAGE_RESULTS
from qrla.fields.targets import CLASSES
from xl.cells import Block, CellError, Grid
from xl.errors import UserError
from xl.functions.arguments import read_block
from xl.functions.spec import Argument, ArgumentError, Function, shown_as

_NOTHING = "–"  # a blank in a formula's result would show as 0


def _plan(table: Grid, inputs: Grid) -> Grid:
    try:
        return _planned(table, inputs)
    except (ArgumentError, InputError, UserError) as fault:
        return [[shown_as(fault), " ".join(str(fault).split())]]


def _planned(table: Grid, inputs: Grid) -> Grid:
    # Imported here, so that the one-item functions start without the table reader.
    from xl.jobs.plan import run_plan
    from xl.jobs.sources import from_block
    from xl.write.grid import rows_of

    if len(table) == 1 and isinstance(table[0][0], CellError):
        raise ArgumentError("table", table[0][0])
    items, plan = planned = run_plan(
        from_block(Block(table), read_block("inputs", inputs, SETTINGS))
    )
    names = list(plan.columns)
    if not items.goal and "annual_shortage_cost" not in names:  # a saved formula keeps its width
        names = [name for name in names if name not in CLASSES | SHORTAGE_RESULTS]
    rows = rows_of(plan, names, _NOTHING)
    figures = [names.index(name) for name in RESULTS if name != "status"]
    for item, error in plan.errors.items():
        for index in figures:
            rows[item][index] = items.error_cells.get((item, error.field), shown_as(error))

    account = [*map(str, items.readings), *planned.notes]
    account[len(rows) - 1 :] = ["; ".join(account[len(rows) - 1 :]) or _NOTHING]
    for index, row in enumerate(rows):
        row.append(account[index] if index < len(account) else _NOTHING)
    return [[*(plan.fields[name].heading for name in names), "How the table was read"], *rows]


FUNCTIONS = (
    Function(
        "QRLA_PLAN",
        "A plan for a whole table of items, in one call.",
        (
            Argument("table", "The items, with their header: Item, Annual demand, Lead time, ..."),
            Argument(
                "inputs",
                "Two columns of label and value, which fill absent columns and blank cells.",
                optional=True,
            ),
        ),
        _plan,
    ),
)
