"""An item list made from a history: a row for each key, with what its lines say of it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from qrla.arrays import Indices
from qrla.fields.lists import COLUMNS
from qrla.planning.items import Key
from xl.read.items.header import find_header
from xl.read.items.hints import Hints
from xl.read.labels import Meaning
from xl.read.sales import headers
from xl.read.sales.figures import Figures, Source
from xl.read.sales.labels import Timeline
from xl.read.sales.lines.particulars import Lines, Particular, cells_of, of_lines
from xl.read.sales.table import first_lines
from xl.read.sheet import Sheet


@dataclass(frozen=True)
class _Excerpt(Sheet):
    """Some rows and columns of a sheet, under the names that they have there."""

    row_names: list[str] = field(default_factory=list)
    column_names: list[str] = field(default_factory=list)

    def row_name(self, row: int) -> str:
        return self.row_names[row]

    def column_name(self, column: int) -> str:
        return self.column_names[column]


class Listing(NamedTuple):
    sheet: Sheet
    hints: Hints
    notes: list[str]


def make_listing(
    figures: Figures, timeline: Timeline, settings: Collection[str], asked: Collection[str]
) -> Listing:
    """``asked`` has the titles or letters of the columns that the planner has named."""
    source, keys = figures.source(), figures.keys
    table, sheet = source.table, source.table.sheet

    def titled(at: int | None, name: str, cells: list[str]) -> Particular:
        title = table.titles[at] if at is not None and not sheet.turned else ""
        return Particular(
            at, title if any(map(str.isalpha, title)) else COLUMNS[name].label, [*cells], name
        )

    columns = [titled(source.code, "item", [key.code for key in keys])]
    if any(key.location for key in keys):
        columns.append(titled(source.location, "location", [key.location for key in keys]))
    if figures.measures and any(figures.measures):
        at = next(
            (j for j in sorted(table.read) if set(table.sample(j)) & set(figures.measures)), None
        )
        columns.append(titled(at, "unit_of_measure", figures.measures))
    if figures.lines:
        columns += of_lines(Lines(source, len(keys), timeline), settings, asked)
    elif not sheet.turned:
        columns += _of_rows(source, len(keys), {column.at for column in columns})

    first = first_lines(source.items, len(keys)) % len(source.items)
    if figures.lines:
        columns[0].cells[:], kept = _in_one_case(keys, source.items)
        columns = [c._replace(cells=[c.cells[row] for row in kept]) for c in columns]
        first = first[kept]
    excerpt = _Excerpt(
        [
            [column.title for column in columns],
            *map(list, zip(*(c.cells for c in columns), strict=True)),
        ],
        sheet.title,
        from_file=sheet.from_file,
        decimal=sheet.decimal,
        comma_separated=sheet.comma_separated,
        row_names=[
            sheet.row_name(max(table.rows[0] - 1, 0)),
            *map(table.place, source.lines[first].tolist()),
        ],
        column_names=["the history" if c.at is None else sheet.column_name(c.at) for c in columns],
    )
    hints = {column.title: Meaning(COLUMNS[column.name]) for column in columns if column.name}
    return Listing(excerpt, hints, [column.how for column in columns if column.how])


def _in_one_case(keys: list[Key], items: Indices) -> tuple[list[str], list[int]]:
    """Each key's code in the case that its busiest key has, and the keys that are then unlike."""
    spelt: dict[str, str] = {}
    rows: dict[Key, int] = {}
    for row in np.argsort(-np.bincount(items, minlength=len(keys)), kind="stable").tolist():
        code, location = keys[row]
        rows.setdefault(Key(spelt.setdefault(code.casefold(), code), location), row)
    return [spelt[key.code.casefold()] for key in keys], sorted(rows.values())


def _of_rows(source: Source, count: int, taken: set[int | None]) -> Iterator[Particular]:
    """The columns beside the periods, from the first of an item's rows that has them."""
    table = source.table
    header = find_header(table.sheet, {})
    fits = header and not header.sheet.turned and header.end <= table.rows[0]
    for at in (j for j in table.free if j not in taken and j not in table.read):
        title = header.headings[at].title if header and fits else table.titles[at]
        if title and not headers.is_sum(title) and headers.field_named(title) != "item":
            filled = table.filled(at)[source.lines]
            lines = first_lines(np.where(filled, source.items, count), count + 1)[:count]
            yield Particular(
                at, title, cells_of(source, at, np.where(lines < len(filled), lines, -1))
            )
