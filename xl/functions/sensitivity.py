"""QRLA_SENSITIVITY."""

from qrla.fields.model import INPUTS, RESULTS, TABLE_1
from xl.cells import Grid, is_blank
from xl.errors import UserError
from xl.functions.answers import answer
from xl.functions.arguments import line, line_up, read_block, single
from xl.functions.spec import Argument, Function
from xl.read.labels import read_label


def _sensitivity(field: Grid, values: Grid, inputs: Grid) -> Grid:
    label = single("field", field)
    if is_blank(label):
        raise UserError("field is missing: name the input to vary")
    varied, factor = read_label(str(label), INPUTS)
    cells = [cell for cell in line("values", values) if not is_blank(cell)]
    if not cells:
        raise UserError("values is empty: give the values to try")
    fixed = read_block("inputs", inputs)
    fixed.pop(varied.name, None)
    solved = answer(line_up({varied.name: [cells]}, fixed, factor))
    return [
        [varied.heading if factor == 1 else label, *cells],
        *([RESULTS[name].heading, *solved.cells(name)] for name in TABLE_1),
    ]


FUNCTIONS = (
    Function(
        "QRLA_SENSITIVITY",
        "The best policy for each of several values of one input, as a labelled table.",
        (
            Argument("field", 'The name or label of the input to vary, such as "fill_rate".'),
            Argument("values", "A row or column of values to try."),
            Argument("inputs", "Two columns, label and value, with the item's other inputs."),
        ),
        _sensitivity,
    ),
)
