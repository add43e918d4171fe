"""What fills absent columns and blank cells: ``--set``, or a block of labels and values."""

import math
from collections.abc import Iterable, Mapping

from qrla import InputError
from qrla.fields import Field
from qrla.fields.lists import SETTINGS
from xl.cells import Cell, Grid, is_blank
from xl.errors import UserError
from xl.read.labels import read_label
from xl.read.values import read_value


def read_settings(
    pairs: Iterable[tuple[Cell, Cell]], source: str, fields: Mapping[str, Field] = SETTINGS
) -> dict[str, float]:
    settings: dict[str, float] = {}
    for label, cell in pairs:
        if is_blank(cell):
            continue
        if is_blank(label):
            raise UserError(f"in {source}, the value {cell} has no label: say which input it is")
        try:
            field, factor = read_label(str(label), fields)
            value = read_value(field, cell, factor)
        except InputError as error:
            raise UserError(f"in {source}, {error}") from None
        if settings.setdefault(field.name, value) != value and not math.isnan(value):
            raise UserError(f"in {source}, {field.name} has two values: remove one")
    return settings


def block_settings(rows: Grid, source: str) -> dict[str, float]:
    if rows and len(rows[0]) < 2:
        rows = [[*row, None] for row in rows]  # a host may cut off an unused column
    return read_settings(((row[0], row[1]) for row in rows), source)
