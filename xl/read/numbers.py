"""Whole columns of cells as numbers, with the decimal mark that the file itself shows."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from qrla.arrays import Floats
from qrla.fields import Field
from xl.cells import Cell
from xl.read.labels import Meaning
from xl.read.sheet import Sheet
from xl.read.values import Ambiguous, Unreadable, convert, digits_of, marks_shown

Cells = Sequence[Cell]

_QUANTITY = Meaning(Field("quantity", "Quantity", "units", "units", ""))
# Where a blank only means "no such limit", so do these.
_PLACEHOLDERS = {"-", "--", "–", "—", "n/a", "n.a.", "na", "none", "null"}

# A column's shapes are its cells with every digit made a 1: a handful stand for a million.
_TO_ONES = str.maketrans("0123456789", "1" * 10)
_LEADING_ZERO = re.compile(r"0(?<![\d.,]0)(?=[.,])")
_PLAIN = {mark: re.compile(rf"(?:-?1+(?:[{mark}]1+)?(?:[eE][-+]?1+)?)?") for mark in ".,"}
_PADDED, _SMALL = (re.compile(rf"^{n}$", re.MULTILINE) for n in (r"\d+\.\d\d0", r"[1-9]\d{0,2}"))
_DATE_LIKE = re.compile(r"1{1,2}\.1111|1111\.11|11\.11\.")


class Numbers(NamedTuple):
    values: Floats  # NaN for a blank and for a fault
    faults: dict[int, str]  # each continues "<field> is "


def read_numbers(
    sheet: Sheet,
    columns: Sequence[Cells],
    meanings: Sequence[Meaning] | None = None,
    spare: Iterable[Cells] = (),
) -> list[Numbers]:
    """Each column in its field's unit; plain quantities where no meanings are given.

    1,250 is settled by its own column, else by the others, else by the ``spare`` ones.
    """

    @cache
    def own(index: int) -> set[str]:
        return _marks(_shapes(columns[index]))

    @cache
    def shared() -> set[str]:
        marks = set().union(*map(own, range(len(columns))))
        return marks or _marks(
            shape
            for column in spare
            for shape in _shapes(column)
            if not _DATE_LIKE.fullmatch(shape) and not any(map(str.isalpha, shape))
        )

    @cache
    def unproven(index: int) -> str | None:
        return None if _grouped_by_points(columns[index]) else "."

    def decimal(index: int, seen: str, proven: set[str] | None = None) -> str | None:
        if sheet.decimal:
            return sheet.decimal
        marks = proven or own(index) or shared()
        if not marks and seen == "." and sheet.comma_separated:
            return unproven(index)
        return next(iter(marks)) if len(marks) == 1 else None

    return [
        _read(sheet, column, meanings[index] if meanings else _QUANTITY, partial(decimal, index))
        for index, column in enumerate(columns)
    ]


def _shapes(column: Cells) -> set[str]:
    text = "\n".join([cell for cell in column if isinstance(cell, str)])
    # 0,975 is no thousands, and neither is 1111,111.
    return set(_LEADING_ZERO.sub("1111", text).translate(_TO_ONES).split("\n"))


def _grouped_by_points(column: Cells) -> bool:
    """A program that writes 800 as it is would not write 1.25 as 1.250."""
    text = "\n".join([cell for cell in column if isinstance(cell, str)])
    return bool(_PADDED.search(text) and _SMALL.search(text))


def _marks(shapes: Iterable[str]) -> set[str]:
    return {marks_shown(digits) for shape in shapes if (digits := digits_of(shape))} - {""}


def _read(
    sheet: Sheet, column: Cells, meaning: Meaning, decimal: Callable[..., str | None]
) -> Numbers:
    field, factor = meaning.field, meaning.factor
    if field.measure != "yes_no" and (plain := _plain(column, decimal)) is not None:
        with np.errstate(over="ignore"):
            values = plain * factor
        if not (np.isinf(values) | (field.measure == "rate" and values >= 1)).any():
            return Numbers(values, {})

    optional = not field.required and field.name != "lead_time" and meaning is not _QUANTITY
    numbers: list[float] = []
    faults: dict[int, str] = {}

    @cache
    def read(cell: Cell, _: type) -> float | str:  # the type keeps TRUE apart from 1
        if optional and isinstance(cell, str) and cell.strip().lower() in _PLACEHOLDERS:
            return math.nan
        try:
            try:
                return convert(field, cell, factor, None)
            except Ambiguous:
                seen = "," if "," in (digits_of(str(cell)) or "") else "."
                return convert(field, cell, factor, decimal(seen))
        except Ambiguous as fault:
            return sheet.mend(str(fault), "--decimal point or --decimal comma")
        except Unreadable as fault:
            return str(fault)

    for index, result in enumerate(map(read, column, map(type, column))):
        if isinstance(result, str):
            faults[index] = result
        numbers.append(math.nan if isinstance(result, str) else result)
    return Numbers(np.array(numbers, dtype=float), faults)


def _plain(column: Sequence[Any], decimal: Callable[..., str | None]) -> Floats | None:
    """The fast path, for a column of nothing but plain numbers and blanks."""
    try:
        text = "\n".join(column)
    except TypeError:
        return _plain_cells(column)
    mark = "," if "," in text else "."
    shapes = set(text.translate(_TO_ONES).split("\n"))
    if text.count("\n") >= len(column) or not all(map(_PLAIN[mark].fullmatch, shapes)):
        return None
    if mark in text and (decimal(mark, _marks(shapes)) != mark):
        return None
    if "" in shapes:  # twice, because neighbouring blanks share a line end
        text = f"\n{text}\n".replace("\n\n", "\nnan\n").replace("\n\n", "\nnan\n").strip()
    return np.fromstring(text.replace(",", "."), sep="\n")


def _plain_cells(column: Sequence[Any]) -> Floats | None:
    kinds = set(map(type, column))
    if kinds <= {float, int, type(None)}:
        return np.array(column, dtype=float)
    if kinds <= {float, int, str, type(None)} and not any(c for c in column if type(c) is str):
        return np.array([None if cell == "" else cell for cell in column], dtype=float)
    return None
