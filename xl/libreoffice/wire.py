"""Between cells and the JSON that the extension speaks (see ``extension.values``)."""

import math
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any

from xl.cells import Block, Cell, CellError, Grid


def decode(value: Any) -> Cell | Grid:
    """A function's argument."""
    if isinstance(value, list):
        return _decode_rows(value)
    return CellError(value["error"]) if isinstance(value, dict) else value


def _decode_rows(rows: list[list[Any]]) -> Grid:
    return [[CellError(c["error"]) if isinstance(c, dict) else c for c in row] for row in rows]


def decode_block(block: dict[str, Any]) -> Block:
    """A range, with its numbers turned into the dates, times and booleans that they show as."""
    rows, top, left = _decode_rows(block["rows"]), block["top"], block["left"]
    day_zero = datetime(*block["day_zero"])

    def moment(days: float) -> datetime:
        return day_zero + timedelta(seconds=round(days * 86400))

    convert: dict[str, Callable[[float], Cell]] = {
        "date": lambda days: moment(days) if days % 1 else moment(days).date(),
        "time": lambda days: moment(days).time() if 0 <= days < 1 else timedelta(days),
        "duration": timedelta,
        "boolean": bool,
    }
    for meaning, first_row, last_row, first_column, last_column in block["meanings"]:
        for row in rows[first_row - top : last_row - top + 1]:
            for column in range(first_column - left, last_column - left + 1):
                if isinstance(number := row[column], float):
                    with suppress(OverflowError):  # no such date, so it stays a number
                        row[column] = convert[meaning](number)
    return Block(rows, block["sheet"], top, left)


def encode(rows: Grid, *, dates: bool = False) -> list[list[Any]]:
    """A function's result cannot set its cell's format, so its dates go as text."""
    return [[_dated(c) if dates and isinstance(c, date) else _encode(c) for c in r] for r in rows]


def _dated(day: date) -> dict[str, float]:
    clock = day - datetime.combine(day, time(), day.tzinfo) if isinstance(day, datetime) else None
    return {"ordinal": day.toordinal(), "clock": clock / timedelta(1) if clock else 0.0}


def _encode(cell: Cell) -> Any:
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else _encode(CellError.NUM)
    if isinstance(cell, CellError):
        return {"error": cell.value}
    if isinstance(cell, date | time | timedelta):
        return str(cell)
    return cell if cell is None or isinstance(cell, str | bool) else float(cell)
