"""The dates of order lines."""

from collections.abc import Callable

import numpy as np

from qrla.arrays import Indices, Mask
from xl.cells import Cell
from xl.read.codes import item_code
from xl.read.sales import headers
from xl.read.sales.labels import Labels
from xl.read.sales.periods import read_when, without_time
from xl.read.sales.table import Coded, Table, first_lines, latest


def read_dates(table: Table, column: int) -> Coded[Cell]:
    """A day of the month is joined to its month and year, where they have columns."""
    dates = table.cells(column).mapped(_day_alone())
    titled = (pair for pair in enumerate(table.titles) if headers.is_calendar(pair[1]))
    calendar = {headers.unit_named(title): j for j, title in titled}
    own = headers.unit_named(table.titles[column])
    if "month" not in calendar or calendar.get(own) != column or not own:
        return dates
    texts = {unit: table.texts(j) for unit, j in calendar.items()}

    def highest(unit: str) -> int:
        values = texts[unit].values if unit in texts else []
        return max((int(text) for text in values if text.isdecimal()), default=0)

    # A "Day" that ends at 7 is the day of the week.
    if (years := year_columns(table)) and 7 < highest("day") <= 31:
        parts = table.texts(years[0]).beside(texts["month"].beside(texts["day"]))
        return parts.mapped(lambda day: " ".join((day[0], *day[1])).strip())
    most, months = {"day": (31, 1), "week": (6, 2)}.get(own, (0, 0))
    if 0 < highest(own) <= most and len(texts["month"].values) > months:
        raise table.refusal(
            f'{table.quoted(column)} starts again each month. Add a column "Date", with dates '
            "like 2024-03-15"
        )
    return dates


def _day_alone() -> Callable[[Cell], Cell]:
    """Time stamps all differ, but few do before their first colon."""
    days: dict[str, Cell] = {}

    def day(cell: Cell) -> Cell:
        if not isinstance(cell, str):
            return without_time(cell)
        if (start := cell.partition(":")[0]) not in days:
            days[start] = without_time(cell)
        return days[start]

    return day


def year_columns(table: Table) -> list[int]:
    return [j for j, title in enumerate(table.titles) if headers.names_year(title)]


def label_lines(
    table: Table, column: int, dates: Coded[Cell], lines: Mask
) -> tuple[Labels, Indices]:
    """Each different date once, and which of them each of these lines has."""
    rows, used = np.flatnonzero(lines), dates.only(lines)
    cells, when, years = used.values, used.of, None
    # The April of a fiscal year may be in the calendar year before.
    named = bool(cells) and item_code(cells[0]).isalpha()
    columns = [j for j in year_columns(table) if not (named and table.titles[j][0] in "Ff")]
    if columns and rows.size:
        own = table.cells(columns[0]).mapped(headers.as_year)
        if (given := own.where(bool)).any():  # a year may be merged over several lines
            sources = np.maximum(latest(given), given.argmax())
            pairs = dates.beside(Coded(own.values, own.of[sources])).only(lines)
            cells, when = [cell for cell, _ in pairs.values], pairs.of
            years = [year or 0 for _, year in pairs.values]
    first, sheet, numbers = rows[first_lines(when, len(cells))], table.sheet, table.rows
    labels = Labels(
        sheet,
        cells,
        lambda index: sheet.row_name(numbers[first[index]]),
        years,
        headers.unit_named(table.titles[column]),
        ledger=True,
        order=_order_shown(dates.values),
    )
    return labels, when


def _order_shown(cells: list[Cell]) -> str:
    """A line that is no sale may still show whether the day comes first."""
    read = [label for label in map(read_when, cells) if label]
    days = [(label.first, label.second) for label in read if label.first != label.second]
    days = [pair for pair in days if all(day is None or day.unit == "day" for day in pair)]
    orders = {
        "day-first" if first else "month-first" for first, other in days if not (first and other)
    }
    return orders.pop() if len(orders) == 1 else ""


def check_one_year(labels: Labels, items: Indices, when: Indices) -> None:
    """Without years, the week 3 of one year would be added to that of the next."""
    periods = [label.first or label.second for cell in labels.cells if (label := read_when(cell))]
    if labels.years or any(p and (p.year or p.unit == "day" or p.number > 53) for p in periods):
        return
    last: dict[int, int] = {}
    seen = set()
    for item, label in zip(items.tolist(), when.tolist(), strict=True):
        if (item, label) in seen and last[item] != label:
            cause = "comes round again for the same item: add a column with the calendar year"
            raise labels.refusal(label, cause)
        seen.add((item, label))
        last[item] = label
