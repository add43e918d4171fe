"""How the example is told from a planner's data, even after one is pasted over the other.

Each of its rows starts with a code of its own and ends in a mark. A narrower paste leaves marks
beside other codes, and a shorter one leaves marked rows under unmarked ones.
"""

from enum import Enum, auto

from xl.cells import Cell, Grid, is_blank

PREFIX = "EX-"
TITLE, MARK = "Example data", "invented"


class Content(Enum):
    EMPTY = auto()
    OWN = auto()
    EXAMPLE = auto()
    MIXED = auto()


def marked(table: Grid) -> Grid:
    return [[*table[0], TITLE], *([*row, MARK] for row in table[1:])]


def unmarked(table: Grid) -> Grid:
    return [[None if cell in (TITLE, MARK) else cell for cell in row] for row in table]


def content(table: Grid) -> Content:
    rows = [row for row in table if not all(map(is_blank, row))]
    if not rows:
        return Content.EMPTY
    invented = sum(map(_is_invented, rows))
    if TITLE in rows[0]:
        return Content.EXAMPLE if invented == len(rows) - 1 else Content.MIXED
    # With the header gone too, a narrower paste leaves the marks in a column of their own.
    left_over = invented or any(TITLE in row or _last(row) == MARK for row in rows)
    return Content.MIXED if left_over else Content.OWN


def _last(row: list[Cell]) -> Cell:
    return next(cell for cell in reversed(row) if not is_blank(cell))


def _is_invented(row: list[Cell]) -> bool:
    return MARK in row and any(isinstance(cell, str) and cell.startswith(PREFIX) for cell in row)
