"""Excel as the host of an action.

The work on cells is done in xl/vba/QrlaHost.bas, so that all that pywin32 must do is call a macro.
"""

from pathlib import Path
from typing import Any

from xl.cells import Block, Grid
from xl.errors import UserError
from xl.excel.values import for_writing, to_grid
from xl.template import WritesTemplates
from xl.vba import ADDIN_FILE


def in_addin(macro: str) -> str:
    return f"'{ADDIN_FILE}'!{macro}"


class ExcelHost(WritesTemplates):
    """The active workbook of an Excel application that has the add-in open."""

    def __init__(self, application: Any) -> None:
        self._application = application
        # Opened once the action is over: their formulas need this Python, which is busy until then.
        self.files_to_open: list[Path] = []

    def read(self, name: str) -> Block | None:
        reply = self._run("QrlaRead", name)
        return None if reply is None else _block(*reply)

    def write(self, name: str, rows: Grid) -> None:
        width = max(map(len, rows), default=0)
        grid = [[for_writing(cell) for cell in row] + [""] * (width - len(row)) for row in rows]
        self._run("QrlaWrite", name, len(rows) if width else 0, width, grid if width else "")

    def selection(self) -> Block:
        return _block(*self._run("QrlaSelection"))

    def open(self, path: Path) -> None:
        self.files_to_open.append(path)

    def _run(self, macro: str, *arguments: object) -> Any:
        reply = self._application.Run(in_addin(macro), *arguments)
        if isinstance(reply, str):
            raise UserError(reply)
        return reply


def _block(sheet: str, row: int, column: int, values: Any) -> Block:
    return Block(to_grid(values), sheet, row - 1, column - 1)
