"""Calculate a workbook's formulas without a spreadsheet program, by formualizer."""

from collections.abc import Callable, Mapping
from typing import Any

import formualizer

from xl.cells import Cell, CellError, Grid
from xl.functions import FUNCTIONS

BUTTONS_WORK = "QrlaButtonsWork"  # a macro of the workbook, which answers only if macros run
_KINDS = {
    "Null": CellError.NULL,
    "Div": CellError.DIV0,
    "Value": CellError.VALUE,
    "Ref": CellError.REF,
    "Name": CellError.NAME,
    "Num": CellError.NUM,
    "Na": CellError.NA,
}
_KIND_OF = {error: kind for kind, error in _KINDS.items()}


class Engine:
    """A workbook in memory, with the QRLA_ functions. Rows and columns count from 0."""

    def __init__(
        self, file: bytes, functions: Mapping[str, Callable[..., Grid]] = FUNCTIONS
    ) -> None:
        self._book = formualizer.Workbook.from_bytes(file)
        known: dict[str, Callable[..., Grid]] = {BUTTONS_WORK: lambda tick: [[True]], **functions}
        for name, function in known.items():
            self._book.register_function(name, _callback(function))

    def set(self, sheet: str, row: int, column: int, value: Cell) -> None:
        self._book.set_value(sheet, row + 1, column + 1, _outgoing(value))

    def value(self, sheet: str, row: int, column: int) -> Cell:
        cell: Cell = _incoming(self._book.evaluate_cell(sheet, row + 1, column + 1))
        return cell

    def calculate(self, places: list[tuple[str, int, int]]) -> list[Cell]:
        """The values of many cells; much faster than asking for each."""
        self._book.evaluate_all()
        return [
            _incoming(self._book.get_value(s, row + 1, column + 1)) for s, row, column in places
        ]


def _callback(function: Callable[..., Grid]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        rows = _outgoing(function(*map(_incoming, arguments)))
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    return call


def _incoming(value: Any) -> Any:
    if isinstance(value, list):
        return [_incoming(entry) for entry in value]
    return _KINDS.get(value["kind"], CellError.VALUE) if isinstance(value, dict) else value


def _outgoing(value: Any) -> Any:
    if isinstance(value, list):
        return [_outgoing(entry) for entry in value]
    return {"type": "Error", "kind": _KIND_OF[value]} if isinstance(value, CellError) else value
