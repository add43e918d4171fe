"""Between LibreOffice's values and JSON, where a blank is null and an error is {"error": text}."""

from __future__ import annotations

import struct
from typing import Any

_CODES = {
    "#NULL!": 521,
    "#DIV/0!": 532,
    "#VALUE!": 519,
    "#REF!": 524,
    "#NAME?": 525,
    "#NUM!": 503,
    "#N/A": 32767,
}
_TEXTS = {code: text for text, code in _CODES.items()}

# In an array, LibreOffice holds an error as a NaN with the code in its low bits.
_NAN = 0x7FF8_0000_0000_0000


class Refusal(Exception):
    """Something that the planner can put right."""


def error(code: int) -> dict[str, str]:
    """LibreOffice's own errors, such as Err:502, count as #VALUE!."""
    return {"error": _TEXTS.get(code, "#VALUE!")}


def from_argument(value: Any) -> Any:
    if isinstance(value, tuple):
        return [[None if cell == "" else cell for cell in row] for row in value]
    return None if value == "" else value


def to_result(rows: list[list[Any]]) -> tuple[tuple[Any, ...], ...]:
    return tuple(tuple(map(_to_result, row)) for row in rows)


def _to_result(cell: Any) -> Any:
    if isinstance(cell, dict):
        return struct.unpack("<d", struct.pack("<Q", _NAN | _CODES[cell["error"]]))[0]
    return "" if cell is None else cell
