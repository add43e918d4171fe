"""Find the parts of a history with a line for each item: periods across, or items across."""

from dataclasses import replace

import numpy as np

from xl.cells import Cell, is_blank
from xl.errors import UserError
from xl.read.codes import item_code, item_codes
from xl.read.sales import headers
from xl.read.sales.demand import Sorter
from xl.read.sales.figures import SHIFTED, Figures
from xl.read.sales.grid.figures import GridReader
from xl.read.sales.grid.periods import Grid, Period, Use, find_periods
from xl.read.sales.kinds import find_kinds
from xl.read.sales.layout import Across, Down
from xl.read.sales.options import Options
from xl.read.sales.periods import read_when
from xl.read.sales.places import find_places
from xl.read.sales.table import Table
from xl.read.sheet import Sheet
from xl.read.values import digits_of
from xl.read.vocabulary import mentions

_NEAR = 2  # rows above the periods that may belong to their header


def periods_across(sheet: Sheet, across: Across, options: Options) -> Figures:
    top = max(across.row - _NEAR, 0)
    end = across.row + 1
    while end < min(len(sheet.rows), across.row + 9) and _in_header(sheet.rows[end], across):
        end += 1
    lines = [[row[j] for row in sheet.rows[top:end]] for j in range(sheet.width)]
    calendar = [i for i in range(top, end) if i != across.row]
    periods = [
        period._replace(use="other")
        if headers.role(lines[period.column], options) == "ignore"
        else period
        for period in find_periods(sheet, across, calendar)
    ]
    dated = {*across.columns, *(period.column for period in periods)}
    others = [j for j in range(sheet.width) if j not in dated]
    table = Table(sheet, range(end, len(sheet.rows)), lines, others, options)
    table.titles = [_title(line, across.row - top) for line in lines]
    codes = _code_column(table, others, across.columns[0])
    years = next((j for j, line in enumerate(lines) if any(map(headers.names_year, line))), None)
    if years == codes or not any(headers.as_year(row[years or 0]) for row in table.body[:9]):
        years = None
    table.free = [j for j in table.free if j not in (codes, years)]
    grid = Grid(sheet, across.row, periods, calendar, codes, table, years)
    shifted = set(sheet.overlong(across.row, end))
    return GridReader(grid, shifted, []).figures("periods across the columns")


def items_across(dated: Table, down: Down) -> Figures:
    """``dated`` has a line for each period, and perhaps for each location."""
    sheet, options, notes = dated.sheet, dated.options, list[str]()
    for index in sheet.overlong(down.header, down.first):
        raise UserError(f"{sheet.title}, {sheet.row_name(down.first + index)} {SHIFTED}")
    periods, explained = _periods_down(dated, down, notes)
    turned, titles = sheet.transposed(), sheet.rows[down.header]
    others = [i for i in range(sheet.width) if i != down.column and i not in dated.read]
    years = [i for i in others if headers.names_year(titles[i])]
    # The corner of each row of the header says what that row holds.
    above = range(max(down.header - _NEAR, 0), down.first)
    corners = [[cell if j in above else None] for j, cell in enumerate(turned.rows[down.column])]
    table = Table(turned, others, corners[: down.first], above, replace(options, keep=()))
    codes = next((j for j in above if headers.field_named(table.titles[j]) == "item"), down.header)
    table.free = [j for j in table.free if j != codes]
    grid = Grid(turned, down.column, periods, years, codes, table, explained=explained)
    return GridReader(grid, set(), notes).figures("items across the columns")


def _periods_down(
    table: Table, down: Down, notes: list[str]
) -> tuple[list[Period], frozenset[int]]:
    dates = table.cells(down.column)
    lines = dated = dates.where(read_when)
    worded = [
        j
        for j in table.free
        if table.holds_words(j) or headers.field_named(table.titles[j]) == "location"
    ]
    if not (worded or table.options.keep or table.told("location")):
        return [
            Period(table.rows[i], dates[i]) for i in np.flatnonzero(lines).tolist()
        ], frozenset()
    figures = [table.numbers(j)[0] for j in table.free if j not in worded]
    table.free = worded
    sorter = Sorter(table, np.nansum(figures or [np.zeros(len(table))], axis=0), notes, "row")
    lines, one_item = sorter.filtered(lines), np.zeros(len(table), dtype=np.intp)
    places = find_places(table).names
    found = sorter.sort(list(find_kinds(table, one_item, lines, in_grid=True)), lines, one_item)
    masks: dict[Use, list[bool]] = {
        "sale": found.sales.tolist(),
        "return": found.returns.tolist(),
        "forecast": found.forecasts.tolist(),
        "stockout": found.stockouts.tolist(),
    }
    periods = [
        Period(table.rows[line], dates[line], use, places[line])
        for line in range(len(table))
        for use, mask in masks.items()
        if mask[line] and not headers.is_sum(places[line])
    ]
    return periods, frozenset(table.rows[line] for line in np.flatnonzero(dated).tolist())


def _in_header(row: list[Cell], across: Across) -> bool:
    """Whether a row under the periods says more about them, as years and units do."""
    cells = [row[j] for j in across.columns if not is_blank(row[j])]
    corner = next((cell for cell in row[: across.columns[0]] if not is_blank(cell)), None)
    titled = corner is None or bool(headers.field_named(corner)) or headers.is_calendar(corner)
    if any(digits_of(item_code(cell)) for cell in cells):
        return titled and all(map(headers.as_year, cells))
    return titled or is_blank(row[0])


def _title(lines: list[Cell], main: int) -> str:
    """Of a header in several rows, the line that says most."""
    texts = item_codes([lines[main], *lines[main + 1 :], *lines[:main][::-1]])
    return next(filter(headers.field_named, texts), next(filter(None, texts), ""))


def _code_column(table: Table, others: list[int], periods: int) -> int:
    filled = [j for j in others if table.sample(j)]
    told = [j for j in filled if table.roles[j] == "item"]
    free = [j for j in filled if j in table.free]
    named = [j for j in free if "item" in map(headers.field_named, table.headings[j])]
    left = [j for j in free if j < periods]
    first = [j for j in left if not headers.as_year(table.body[0][j])]
    likely = [j for j in first if _may_hold_codes(table.titles[j])]
    if not (found := told or named or likely or first or left):
        raise UserError(
            f'{table.sheet.title} has no item codes: put them in a column headed "Item"'
        )
    return found[0]


def _may_hold_codes(title: str) -> bool:
    named = headers.field_named(title) not in ("", "description")
    return not named and not mentions(title, "kind", "share")
