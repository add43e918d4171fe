"""The portable Items sheet: ready rows, each with its inputs, its policy and its working."""

import numpy as np

from qrla.fields.model import INPUTS, RESULTS
from xl.cells import Block, Cell, column_letters
from xl.functions.item import POSITIONAL
from xl.jobs.sources import from_block
from xl.template import example, validation
from xl.template.portable.columns import Columns
from xl.template.portable.routine import Step
from xl.template.sheets.working import copy_of
from xl.write import style
from xl.write.sheet import Formula, Page

ROWS = 500
_HEADER = 5
_FIRST, _LAST = _HEADER + 1, _HEADER + ROWS
TOO_LONG = "items_too_long"
_WHOLE_UNITS = "items_whole_units"

_COMMON = (*POSITIONAL[:6], "moq", "pack")
_SHOWN = (
    "order_quantity",
    "reorder_point",
    "safety_stock",
    "best_lead_time",
    "best_setup_cost",
    "annual_cost",
    "guaranteed_fill_rate",
    "status",
)
_RARE = tuple(name for name in INPUTS if name not in (*_COMMON, "whole_units"))
_LETTERS = {
    name: column_letters(index) for index, name in enumerate((*_COMMON, *_SHOWN, *_RARE), 1)
}
_INPUTS = (*_COMMON, *_RARE)
_BEYOND = f"$A${_LAST + 1}:${_LETTERS[_COMMON[-1]]}${_LAST + 2000}"


def fill(page: Page) -> None:
    page.begin(
        "Items",
        f"Replace the examples with up to {ROWS} items of your own. More inputs, and the working, "
        "are to the right of the policy.",
        (16, *(44 if name == "status" else 11.5 for name in _LETTERS)),
        column="A",
    )
    # A list that is too long must be let in, or its only answer would be "Protected cells".
    unlocked = page.book.format({"locked": False})
    page.sheet.set_column(0, 0, 16, unlocked)
    for name in _INPUTS:
        page.sheet.set_column(f"{_LETTERS[name]}:{_LETTERS[name]}", 11.5, unlocked)
    columns = _working()
    _top(page)
    columns.write_header(page, _HEADER)
    examples = _examples()
    for index, row in enumerate(range(_FIRST, _LAST + 1)):
        given = examples[index] if index < len(examples) else {}
        page.put(f"A{row}", given.get("item"), style.INPUT, {"num_format": "@", "align": "left"})
        for name in _INPUTS:
            page.put(
                f"{_LETTERS[name]}{row}",
                given.get(name),
                style.INPUT,
                validation.input_format(INPUTS[name]),
            )
        for name in _SHOWN:
            look = style.VALUE | style.TEXT if name == "status" else style.result(name)
            page.put(f"{_LETTERS[name]}{row}", columns.result(name, row), look)
        columns.write_row(page, row)

    for name in _INPUTS:
        page.sheet.data_validation(_column(name), validation.rule(INPUTS[name], with_help=False))
    page.highlight(_column("status"), f'LEFT({_LETTERS["status"]}{_FIRST},5)="error"', style.BAD)
    page.highlight(_BEYOND, f'A{_LAST + 1}<>""', style.BAD)
    page.sheet.freeze_panes(_HEADER, 1)
    page.sheet.repeat_rows(_HEADER - 1)
    page.sheet.print_area(f"A1:{_LETTERS['status']}{_LAST}")
    page.protect(insert=False)  # an inserted row would have no formulas


def _working() -> Columns:
    # A plain reference would follow cells that are cut and pasted to close a gap, and each policy
    # would then stand beside another item's code. These ranges end outside the list, and stay.
    def in_this_row(left: str, right: str) -> str:
        return f"INDEX(${left}${_HEADER}:${right}${_LAST + 1}, line, 0)"

    common = in_this_row("A", _LETTERS[_COMMON[-1]])
    rare = in_this_row(_LETTERS[_RARE[0]], _LETTERS[_RARE[-1]])
    reading = [
        Step("line", "Row, from the header", f"ROW() - ROW($A${_HEADER}) + 1"),
        Step("filled", "Cells filled in", f"COUNTA({common}, {rare})"),
        *(
            Step(name, INPUTS[name].label, copy_of(in_this_row(_LETTERS[name], _LETTERS[name])))
            for name in _INPUTS
        ),
    ]
    return Columns({"whole_units": _WHOLE_UNITS}, len(_LETTERS) + 1, reading, used="filled > 0")


def _top(page: Page) -> None:
    page.heights({3: 22, 4: 6, _HEADER: 54})
    page.put("A3", INPUTS["whole_units"].label, {"bold": True})
    page.put("B3", "yes", style.INPUT, name=_WHOLE_UNITS)
    page.sheet.data_validation("B3", validation.rule(INPUTS["whole_units"]))
    page.put("J3:K3", "Total annual cost", {"bold": True, "align": "right"})
    total = Formula(f"SUM({_column('annual_cost')})")
    page.put("L3:M3", total, {"bold": True, "num_format": "#,##0.0"}, name="items_total_cost")
    refused = f'SUMPRODUCT(--(LEFT({_column("status")},5)="error"))'
    warning = f'IF({refused}>0,"Items left out for errors: "&{refused},"")'
    long = f"Rows below the first {ROWS} are not planned. Split the list, or use the add-in."
    page.put("C3:I3", Formula(f'IF(COUNTA({_BEYOND})>0,"{long}","")'), style.ALERT, name=TOO_LONG)
    page.put(f"N3:{_LETTERS['status']}3", Formula(warning), style.ALERT)
    page.put(f"A{_HEADER}", "Item", style.GROUP)
    for name, letters in _LETTERS.items():
        look = style.INVERSE if name in _SHOWN else {}
        side = style.TEXT if name == "status" else {}
        page.put(
            f"{letters}{_HEADER}", (INPUTS | RESULTS)[name].heading, style.STEP_HEADER, look, side
        )


def _column(name: str) -> str:
    return f"${_LETTERS[name]}${_FIRST}:${_LETTERS[name]}${_LAST}"


def _examples() -> list[dict[str, Cell]]:
    """The example items without levers: those stand far right, and would outlive the example."""
    items = from_block(Block(example.standalone()), {}).items
    table = np.broadcast_arrays(
        *(items.inputs[name] for name in (*_COMMON, "expedite_cost", "delta"))
    )
    return [
        {"item": code} | {name: round(x, 10) for name, x in zip(_COMMON, row, strict=True) if x > 0}
        for code, (*row, expedite_cost, delta) in zip(
            items.codes, np.transpose(table).tolist(), strict=True
        )
        if not (expedite_cost > 0 or delta > 0)
    ]
