"""A saved workbook as the host of an action. The file is only read: writes stay in memory."""

import io
import warnings
from functools import cached_property
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.read_only import EMPTY_CELL
from openpyxl.utils import range_boundaries

from xl.cells import Block, Cell, Grid, error_cell
from xl.errors import UserError
from xl.template import WritesTemplates
from xl.template.engine import Engine


class _Unsaved:
    """A formula that was saved by a program that does not calculate."""


class SavedWorkbook(WritesTemplates):
    """``written`` holds the cells that actions wrote, by sheet, row and column (from 0)."""

    def __init__(self, source: Path | bytes) -> None:
        self.written: dict[tuple[str, int, int], Cell] = {}
        self.opened: list[Path] = []
        self.shown = ""
        self._replaced: dict[str, Block] = {}
        self._parsed: dict[str, list[list[Cell | _Unsaved]]] = {}
        self._grown: dict[str, tuple[int, int]] = {}
        try:
            self._file = source if isinstance(source, bytes) else source.read_bytes()
        except OSError as error:
            raise UserError(f"cannot read {source!s}: {error.strerror}. Check the name") from None
        try:
            self._values, self._formulas = self._load(data_only=True), self._load(data_only=False)
        except Exception as error:  # openpyxl has no error of its own for a damaged file
            raise UserError(
                f"{source!s} is not an .xlsx or .xlsm workbook, or is damaged or locked with a "
                "password: open it in your spreadsheet program and save it as one"
            ) from error

    def read(self, name: str) -> Block | None:
        if block := self._replaced.get(name):
            return block._replace(rows=[list(row) for row in block.rows])
        area = self._area(name)
        if area is None:
            return None
        sheet, top, left, height, width = area
        rows: Grid = [[None] * width for _ in range(height)]
        for i, line in enumerate(self._cells(sheet)[top : top + height]):
            for j, cell in enumerate(line[left : left + width]):
                if isinstance(cell, _Unsaved):
                    rows[i][j] = self._engine.value(sheet, top + i, left + j)
                else:
                    rows[i][j] = cell
        for (on, row, column), value in self.written.items():
            if on == sheet and 0 <= row - top < height and 0 <= column - left < width:
                rows[row - top][column - left] = value
        return Block(rows, sheet, top, left)

    def write(self, name: str, rows: Grid) -> None:
        if name in self._replaced:
            return self.replace(name, rows)
        sheet, top, left, height, width = self._existing(name)
        height, width = max(height, len(rows)), max([width, *map(len, rows)])
        self._grown[name] = height, width
        for i in range(height):
            row = rows[i] if i < len(rows) else []
            for j in range(width):
                self.written[sheet, top + i, left + j] = row[j] if j < len(row) else None

    def replace(self, name: str, rows: Grid) -> None:
        sheet, top, left, *_ = self._existing(name)
        self._replaced.pop(name, None)
        self.write(name, rows)
        width = max([1, *map(len, rows)])
        cells = [[None if cell == "" else cell for cell in row] for row in rows or [[]]]
        padded = [row + [None] * (width - len(row)) for row in cells]
        self._replaced[name] = Block(padded, sheet, top, left)

    def fit(self, name: str) -> None:
        self._existing(name)

    def show(self, name: str) -> None:
        self.shown = name

    def progress(self, stage: str, done: float) -> None:
        """A file has no status bar."""

    def choose_file(self, title: str) -> Path | None:
        return None

    def confirm(self, question: str) -> bool:
        return False

    def cursor(self) -> Block:
        return Block([[None]])

    def selection(self) -> Block:
        raise UserError("a saved workbook has no selection: use `qrla plan` on the file")

    def open(self, path: Path) -> None:
        self.opened.append(path)

    def _load(self, *, data_only: bool) -> Any:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about what openpyxl would lose if it saved
            return openpyxl.load_workbook(
                io.BytesIO(self._file), read_only=True, data_only=data_only
            )

    def _existing(self, name: str) -> tuple[str, int, int, int, int]:
        if (area := self._area(name)) is None:
            raise UserError(f"the workbook has no range named {name}")
        return area

    def _area(self, name: str) -> tuple[str, int, int, int, int] | None:
        """A name's sheet, top, left, height and width."""
        names = {key.lower(): defined for key, defined in self._values.defined_names.items()}
        if name not in names or "#REF!" in names[name].attr_text:
            return None
        for title, cells in names[name].destinations:
            sheet = title.replace("''", "'")
            if sheet not in self._values.sheetnames:
                return None
            left, top, right, bottom = range_boundaries(cells)
            left, top = left or 1, top or 1
            if right is None or bottom is None or bottom == 1_048_576:
                used = self._cells(sheet)
                widest = max(map(len, used), default=0)
                right = max(left, min(right or widest, widest))
                bottom = max(top, min(bottom or len(used), len(used)))
            height, width = self._grown.get(name, (bottom - top + 1, right - left + 1))
            return sheet, top - 1, left - 1, height, width
        return None

    def _cells(self, sheet: str) -> list[list[Cell | _Unsaved]]:
        """A sheet's rows, as long as each is. It is parsed once, however many names it has."""
        if sheet in self._parsed:
            return self._parsed[sheet]
        rows: list[list[Cell | _Unsaved]] = []
        blank = set()
        for i, line in enumerate(_lines(self._values[sheet])):
            rows.append([error_cell(c.value) if c.data_type == "e" else c.value for c in line])
            for j, cell in enumerate(line):
                if cell.value is None and cell is not EMPTY_CELL and cell.data_type != "str":
                    blank.add((i, j))
        for i, line in enumerate(_lines(self._formulas[sheet]) if blank else ()):
            for j, cell in enumerate(line):
                if cell.data_type == "f" and (i, j) in blank:
                    rows[i][j] = _Unsaved()
        return self._parsed.setdefault(sheet, rows)

    @cached_property
    def _engine(self) -> Engine:
        return Engine(self._file)


def _lines(sheet: Any) -> Any:
    sheet.reset_dimensions()  # those that the file states may be wrong
    return sheet.iter_rows()
