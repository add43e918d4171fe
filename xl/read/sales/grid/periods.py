"""The periods of a history that has a line for each item, and what their figures are."""

import re
from typing import Literal, NamedTuple

import numpy as np

from qrla.arrays import Indices
from qrla.words import some
from xl.cells import Cell, is_blank
from xl.errors import UserError
from xl.read.codes import item_code
from xl.read.labels import words
from xl.read.sales import headers
from xl.read.sales.labels import Labels
from xl.read.sales.layout import Across
from xl.read.sales.periods import is_period, names_its_year, read_when
from xl.read.sales.table import Table
from xl.read.sheet import Sheet
from xl.read.values import digits_of
from xl.read.vocabulary import mentions

Use = Literal["sale", "return", "forecast", "stockout", "other"]
_SIDE_BY_SIDE = 4  # columns, of a period with several figures
_WORD = re.compile(r"[^\W\d_]+")


class Period(NamedTuple):
    column: int
    label: Cell
    use: Use = "sale"
    location: str = ""


class Grid(NamedTuple):
    """The items are rows here, of a sheet that may be turned."""

    sheet: Sheet
    labels: int  # the row that names the periods
    periods: list[Period]
    calendar: list[int]  # other rows that may say more about them
    codes: int  # the column
    table: Table  # the rows that may be items, and their other columns
    years: int | None = None  # the column, where each item has a row for each year
    explained: frozenset[int] = frozenset()  # columns that were left out, with a note

    @property
    def columns(self) -> list[int]:
        return [period.column for period in self.periods if period.use == "sale"]


def find_periods(sheet: Sheet, across: Across, calendar: list[int]) -> list[Period]:
    """A "Forecast" may be merged over several periods, and a period over "Qty" and "Value"."""
    labels, below = sheet.rows[across.row], [row for row in calendar if row > across.row]
    found = {j: Period(j, labels[j]) for j in across.columns}
    for j in range(sheet.width):
        if j not in found and (marked := _marked(j, labels[j])):
            found[j] = marked
    for column in across.columns:
        stop = next(
            (j for j in range(column + 1, sheet.width) if not is_blank(labels[j])), sheet.width
        )
        under = {
            j: " ".join(item_code(sheet.rows[row][j]) for row in below) for j in range(column, stop)
        }
        chosen = next((j for j, text in under.items() if _is_quantity(sheet, below, j)), column)
        del found[column]
        for j, text in under.items():
            if j == chosen or _use(text) not in ("sale", "other"):
                found[j] = Period(j, labels[column], "sale" if j == chosen else _use(text))
    periods = [found[j] for j in sorted(found)]
    for row in calendar:
        corner = item_code(sheet.rows[row][0])  # a pivot table says there what it adds up
        summed, heading = _use(corner) if words(corner).startswith("sum of ") else "sale", ""
        for index, period in enumerate(periods):
            heading = item_code(sheet.rows[row][period.column]) or heading
            if period.use == "sale":
                periods[index] = period._replace(use=summed if summed != "sale" else _use(heading))
    return periods


def _marked(column: int, label: Cell) -> Period | None:
    """A period such as "Forecast Jan 2026"."""
    if not isinstance(label, str) or not mentions(label, "own_forecast", "returned"):
        return None
    rest = _WORD.sub(lambda word: "" if _use(word[0]) != "sale" else word[0], label).strip(" -()")
    return Period(column, rest, _use(label)) if is_period(rest) else None


def _is_quantity(sheet: Sheet, rows: list[int], column: int) -> bool:
    texts = (item_code(sheet.rows[row][column]) for row in rows)
    return any(_names_units(text) and _use(text) == "sale" for text in texts)


def _names_units(text: str) -> bool:
    return any(
        headers.says_only(text, name, "quantity", "of_quantity")
        for name in ("quantity", "sold", "actual")
    )


def _use(heading: str) -> Use:
    money = mentions(heading, "money") and not mentions(heading, "quantity")
    if not money and mentions(heading, "stockout"):
        return "stockout"
    if not money and mentions(heading, "own_forecast") and not mentions(heading, "not_sold"):
        return "forecast"
    if headers.says_only(heading.strip(), "returned", "quantity", "of_quantity"):
        return "return"
    return "other" if money or headers.is_not_sold(heading) else "sale"


def account_for_columns(grid: Grid, notes: list[str]) -> None:
    """A period that is misspelt must not pass for one without sales."""
    sheet, columns, skipped = grid.sheet, grid.columns, []
    read = {*grid.explained, grid.codes, *grid.table.read}
    read |= {
        period.column for period in grid.periods if period.use in ("sale", "return", "stockout")
    }
    others = {period.column: period.label for period in grid.periods}
    merged = _is_quantity(sheet, grid.calendar, columns[0])
    for j in range(columns[0], sheet.width):
        if j in read or not any(digits_of(item_code(row[j])) for row in grid.table.body):
            continue
        label = sheet.rows[grid.labels][j]
        lines = [label, *(sheet.rows[i][j] for i in grid.calendar if not sheet.turned)]
        explained = j in others or read_when(label) is not None
        explained = explained or any(headers.is_sum(x) or headers.is_not_sales(x) for x in lines)
        if label == sheet.rows[grid.labels][grid.codes]:  # the header again, after a page break
            continue
        beside = merged and is_blank(label) and not _is_quantity(sheet, grid.calendar, j)
        if j < columns[-1] and not (explained or beside):
            what = f'"{item_code(label)}"' if item_code(label) else "a blank heading"
            raise UserError(
                f"{sheet.title}, {sheet.column_name(j)}: {what} stands among the "
                "periods, but is no day, week or month. Write it like the others, or delete it"
            )
        skipped.append(f'"{item_code(label)}"' if item_code(label) else sheet.column_name(j))
    if skipped:
        notes.append(f"Not read as periods of sales: {some(skipped)}.")


def label_periods(grid: Grid, periods: list[Period]) -> tuple[Labels, int, Indices]:
    """The labels, how many of them are of sales, and each period's; -1 if it has none.

    Those that only a forecast has come last.
    """
    sheet = grid.sheet
    lines = ([sheet.rows[i][period.column] for period in periods] for i in grid.calendar)
    years = next(filter(None, map(headers.filled_years, lines)), None)
    names = [(period.label, years and years[i]) for i, period in enumerate(periods)]
    order = sorted(range(len(periods)), key=lambda i: periods[i].use != "sale")
    own: list[int] = []  # the periods that brought a label
    alike: dict[object, list[int]] = {}
    places, taken = [-1] * len(periods), set()
    for i in order:
        period, twins = periods[i], alike.setdefault(names[i], [])
        near = [t for t in twins if abs(periods[own[t]].column - period.column) <= _SIDE_BY_SIDE]
        twin = near or (twins if years or names_its_year(period.label) or period.location else [])
        if twin and (period.use, period.location, twin[0]) not in taken:
            places[i] = twin[0]
        elif period.use in ("sale", "forecast"):
            places[i] = len(own)
            twins.append(len(own))
            own.append(i)
        taken.add((period.use, period.location, places[i]))
    # Bare numbers take their unit from the word over a column of them, or over a row.
    titles = [
        sheet.rows[grid.labels][grid.codes],
        *(sheet.rows[i][grid.columns[0]] for i in grid.calendar),
    ]
    labels = Labels(
        sheet,
        [periods[i].label for i in own],
        lambda index: sheet.column_name(periods[own[index]].column),
        [years[i] for i in own] if years else None,
        next(filter(None, map(headers.unit_named, titles)), ""),
    )
    return labels, sum(periods[i].use == "sale" for i in own), np.array(places)
