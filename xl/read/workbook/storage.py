"""A file's table as the cells of a sheet, from which it comes back as the file gave it.

Text stays text, so 00123, 1,250 and 03/04/2024 are for the readers to judge and not for the
spreadsheet program. Only columns of plain whole numbers become numbers, to be sorted and summed.
"""

import json
import re
import zlib
from collections import Counter
from contextlib import suppress
from datetime import date, time, timedelta
from typing import NamedTuple

from xl.cells import Block, Cell, Grid, is_blank
from xl.read.codes import item_code
from xl.read.sheet import SEARCHED, Sheet, squared
from xl.read.workbook import packing

# Follows a line of a text file that is longer or shorter than the rest: its cells may have shifted.
LINE_END = "(line ends)"
MOST_CELLS = 600_000  # every click reads them all; it is also less than a sheet has rows
_LONGEST = 8000  # characters that Excel takes for a cell in an array
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,14}")
_FIRST_DAY = date(1900, 3, 1).toordinal()  # the programs disagree about those before


class Form(NamedTuple):
    """What the cells do not show of a text file."""

    start: int = 0  # a checksum of its first line: a table pasted later is not that file's
    length: int = 0  # of most lines; 0 for a table that is not from text
    comma_separated: bool = False

    def __str__(self) -> str:
        return json.dumps(self)

    @classmethod
    def read(cls, cell: Cell) -> "Form":
        with suppress(ValueError, TypeError):
            start, length, commas = map(int, json.loads(str(cell)))
            return cls(start, min(max(length, 0), 16_384), bool(commas))
        return cls()


def checksum(rows: Grid) -> int:
    first = next((row for row in rows if not all(map(is_blank, row))), [])
    return zlib.crc32("".join(map(item_code, first)).encode(errors="replace"))


def to_cells(sheet: Sheet) -> tuple[Grid, Form]:
    rows = sheet.rows
    if len(rows) * sheet.width > MOST_CELLS or _has_long_text(rows):
        cells = packing.pack(sheet)
        return cells, Form(checksum(cells))
    if not all(type(cell) is str for row in rows for cell in row):
        cells = [[_storable(cell) for cell in row] for row in rows]
        return cells, Form(checksum(cells))
    cells = list(map(list, zip(*map(_with_numbers, zip(*rows, strict=True)), strict=True)))
    usual = _mark_odd_lines(cells, sheet.lengths) if sheet.lengths else sheet.width
    return cells, Form(checksum(cells), usual, sheet.comma_separated)


def from_cells(block: Block, form: Form) -> Sheet:
    title, rows = f"sheet {block.sheet}", block.rows
    if packing.is_packed(rows):
        return packing.unpack(rows, title)
    end = next((at for at in range(len(rows), 0, -1) if not all(map(is_blank, rows[at - 1]))), 0)
    rows = [_as_text(row, form.length) for row in rows[:end]] if form.length else rows[:end]
    lengths = [form.length] * len(rows)
    for at, row in enumerate(rows):
        if LINE_END in row:
            lengths[at] = row.index(LINE_END)
            rows[at] = ["" if cell == LINE_END else cell for cell in row]
    return Sheet(
        squared(rows, title),
        title,
        block.top,
        block.left,
        comma_separated=form.comma_separated,
        lengths=lengths if form.length and len(set(lengths)) > 1 else None,
    )


def _has_long_text(rows: Grid) -> bool:
    return any(isinstance(cell, str) and len(cell) > _LONGEST for row in rows for cell in row)


def _storable(cell: Cell) -> Cell:
    early = isinstance(cell, date) and cell.toordinal() < _FIRST_DAY
    return item_code(cell) if early or isinstance(cell, time | timedelta) else cell


def _with_numbers(column: tuple[Cell, ...]) -> list[Cell]:
    """Titles may stand above the numbers. A column with any other figure stays text throughout."""
    whole = {text: int(text) for text in map(str, set(column)) if _WHOLE.fullmatch(text)}
    first = next((at for at, cell in enumerate(column[:SEARCHED]) if cell in whole), None)
    if first is None or not set(column[first:]) <= {"", *whole}:
        return list(column)
    if any(str(cell).lstrip("-")[:1].isdigit() for cell in column[1:first]):
        return list(column)
    return [whole.get(str(cell), cell) for cell in column]


def _as_text(row: list[Cell], length: int) -> list[Cell]:
    """A fraction was typed later, and stays a number: as text its decimal mark might mislead."""
    texts: list[Cell] = [
        ""
        if cell is None
        else f"{cell:.0f}"
        if type(cell) is int or (type(cell) is float and cell.is_integer())
        else cell
        for cell in row
    ]
    return texts + [""] * (length - len(row))


def _mark_odd_lines(cells: Grid, lengths: list[int]) -> int:
    """Gives the usual length. Blank lines need no mark, nor does a title above the table."""
    usual = Counter(filter(None, lengths)).most_common(1)[0][0]
    start = lengths.index(usual)
    for at, length in enumerate(lengths):
        if length != usual and length > (at < start):
            cells[at][length : length + 1] = [LINE_END]
    return usual
