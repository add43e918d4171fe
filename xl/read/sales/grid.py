"""Histories with a line for each item: periods across the columns, or items across them."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Indices
from qrla.words import some
from xl.cells import Cell, is_blank
from xl.errors import UserError
from xl.read.codes import has_total, is_total, item_code, item_codes
from xl.read.labels import words
from xl.read.numbers import read_numbers
from xl.read.sales import headers
from xl.read.sales.layout import Across, Down
from xl.read.sales.options import Options
from xl.read.sales.periods import names_its_year, read_when
from xl.read.sales.record import Figures
from xl.read.sales.timeline import Labels
from xl.read.sheet import Sheet
from xl.read.values import digits_of

_NEAR = 2  # rows above the periods that may belong to their header
_DASHES = ("-", "–", "—")  # how an accounting format shows 0
SHIFTED = "has more cells than the header: a separator in some text has shifted them. Quote it"


class _Table(NamedTuple):
    """The items are rows here, of a sheet that may be turned."""

    sheet: Sheet
    labels: int  # the row that names the periods
    columns: list[int]  # of the periods
    calendar: list[int]  # other rows that may say more about them
    codes: int  # the column
    rows: list[int]  # that may be items
    years: int | None = None  # the column, where each item has a row for each year


def periods_across(sheet: Sheet, across: Across, options: Options) -> Figures:
    top = max(across.row - _NEAR, 0)
    end = across.row + 1
    while end < min(len(sheet.rows), across.row + 9) and _in_header(sheet.rows[end], across):
        end += 1
    sheet, across = _over_quantities(sheet, across, end)
    lines = [[row[j] for row in sheet.rows[top:end]] for j in range(sheet.width)]
    calendar = [i for i in range(top, end) if i != across.row]
    columns = _of_sales(sheet, across.columns, calendar)
    columns = [j for j in columns if headers.role(lines[j], options) != "ignore"]
    codes = _code_column(sheet, lines, across.columns, end, options)
    rows = list(range(end, len(sheet.rows)))
    years = next((j for j, line in enumerate(lines) if any(map(headers.names_year, line))), None)
    if years == codes or not any(headers.as_year(sheet.rows[i][years or 0]) for i in rows[:9]):
        years = None
    table = _Table(sheet, across.row, columns, calendar, codes, rows, years)
    shifted = {end + i for i in sheet.overlong(across.row, end)}
    return _figures(table, "periods across the columns", shifted, options)


def items_across(sheet: Sheet, down: Down, options: Options) -> Figures:
    for index in sheet.overlong(down.header, down.first):
        raise UserError(f"{sheet.title}, {sheet.row_name(down.first + index)} {SHIFTED}")
    turned = sheet.transposed()
    dates, titles = turned.rows[down.column], sheet.rows[down.header]
    columns = [j for j in range(down.first, turned.width) if read_when(dates[j])]
    others = [i for i in range(sheet.width) if i != down.column]
    calendar = [i for i in others if headers.is_calendar(titles[i])]
    years = [i for i in calendar if headers.names_year(titles[i])]
    table = _Table(turned, down.column, columns, years, down.header, others)
    return _figures(table, "items across the columns", set(), options)


def _in_header(row: list[Cell], across: Across) -> bool:
    """Whether a row under the periods says more about them, as years and units do."""
    cells = [row[j] for j in across.columns if not is_blank(row[j])]
    corner = next((cell for cell in row[: across.columns[0]] if not is_blank(cell)), None)
    titled = corner is None or bool(headers.field_named(corner)) or headers.is_calendar(corner)
    if any(digits_of(item_code(cell)) for cell in cells):
        return titled and all(map(headers.as_year, cells))
    return titled or is_blank(row[0])


def _over_quantities(sheet: Sheet, across: Across, end: int) -> tuple[Sheet, Across]:
    """A period that is merged over "Value" and "Qty" is moved to the second."""
    labels, columns = list(sheet.rows[across.row]), []
    for column in across.columns:
        stop = next((j for j in range(column + 1, sheet.width) if not is_blank(labels[j])), None)
        under = (
            j
            for j in range(column, stop or sheet.width)
            for row in sheet.rows[across.row + 1 : end]
            if _is_quantity(row[j])
        )
        if (chosen := next(under, column)) != column:
            labels[chosen], labels[column] = labels[column], None
        columns.append(chosen)
    rows = [*sheet.rows[: across.row], labels, *sheet.rows[across.row + 1 :]]
    return replace(sheet, rows=rows), Across(across.row, columns)


def _is_quantity(heading: Cell) -> bool:
    return headers.QUANTITY.fullmatch(words(heading).removeprefix("sum of ")) is not None


def _of_sales(sheet: Sheet, columns: list[int], calendar: list[int]) -> list[int]:
    """Without the periods under a heading such as "Forecast", which may be merged over several."""
    other: set[int] = set()
    for row in calendar:
        corner = words(sheet.rows[row][0])  # a pivot table says there what it adds up
        summed = corner if corner.startswith("sum of ") else ""
        heading = ""
        for column in columns:
            heading = words(sheet.rows[row][column]) or heading
            if _is_not_sales(heading) or _is_not_sales(summed):
                other.add(column)
    return [column for column in columns if column not in other]


def _is_not_sales(heading: str) -> bool:
    others = headers.NOT_SOLD if headers.QUANTITY.search(heading) else headers.NOT_SALES
    return others.search(heading) is not None


def _code_column(
    sheet: Sheet, lines: list[list[Cell]], periods: list[int], end: int, options: Options
) -> int:
    filled = [
        j
        for j in range(sheet.width)
        if j not in periods and not all(is_blank(row[j]) for row in sheet.rows[end : end + 100])
    ]
    told = [j for j in filled if headers.role(lines[j], options) == "item"]
    named = [j for j in filled if "item" in map(headers.field_named, lines[j])]
    first = [j for j in filled if j < periods[0] and not headers.as_year(sheet.rows[end][j])]
    if not (found := told or named or first or [j for j in filled if j < periods[0]]):
        raise UserError(f'{sheet.title} has no item codes: put them in a column headed "Item"')
    return found[0]


def _figures(table: _Table, layout: str, shifted: set[int], options: Options) -> Figures:
    sheet, notes = table.sheet, list[str]()
    if not table.columns:
        raise UserError(
            f"{sheet.title}: the periods in {sheet.row_name(table.labels)} are headed as "
            "forecasts, money or stock. Give the units sold"
        )
    _account_for_columns(table, notes)
    rows = _item_rows(table, options, notes)
    units, faults = _quantities(table, rows, notes)
    faults |= {row: f"{sheet.title}, {sheet.row_name(row)} {SHIFTED}" for row in shifted}
    codes = [item_code(sheet.rows[row][table.codes]) for row in rows]
    kept = _without_totals(table, codes, units, notes)
    codes, rows, units = [codes[i] for i in kept], [rows[i] for i in kept], units[kept]

    labels, years = _labels(table), None
    if table.years is not None and not any(map(names_its_year, labels.cells)):
        years = headers.filled_years([sheet.rows[row][table.years] for row in rows])
    faults |= _duplicates(sheet, rows, list(zip(codes, years or codes, strict=True)))
    lines, when = np.nonzero(~np.isnan(units))
    units = units[lines, when]
    if years:
        labels, when = _year_after_year(labels, np.array(years)[lines], when)
    places = {code: place for place, code in enumerate(dict.fromkeys(codes))}
    items = np.array([places[code] for code in codes], dtype=np.intp)[lines]
    causes = {places[c]: faults[row] for c, row in zip(codes, rows, strict=True) if row in faults}
    return Figures(layout, labels, list(places), items, when, units, causes, notes)


def _quantities(table: _Table, rows: list[int], notes: list[str]) -> tuple[Floats, dict[int, str]]:
    """The figures, and the first fault of each row of the sheet."""
    sheet, dashes = table.sheet, 0
    body = [sheet.rows[i] for i in rows]
    numbers = read_numbers(sheet, [[row[j] for row in body] for j in table.columns])
    faults: dict[int, str] = {}
    for j, column in zip(table.columns, numbers, strict=True):
        for i, fault in column.faults.items():
            if item_code(body[i][j]) in _DASHES:
                column.values[i], dashes = 0, dashes + 1
            elif rows[i] not in faults:
                place = f"{sheet.title}, {sheet.row_name(rows[i])}, {sheet.column_name(j)}"
                faults[rows[i]] = f"{place}: the quantity is {fault}"
    if dashes:
        notes.append("A dash was read as 0.")
    return np.column_stack([column.values for column in numbers]), faults


def _year_after_year(labels: Labels, years: Indices, when: Indices) -> tuple[Labels, Indices]:
    """Rows of Jan to Dec, each for one year, as one run of periods."""
    width = len(labels.cells)
    used, when = np.unique(years * width + when, return_inverse=True)
    columns = (used % width).tolist()
    cells, place = [labels.cells[j] for j in columns], lambda i: labels.place(columns[i])
    return labels._replace(cells=cells, place=place, years=(used // width).tolist()), when


def _account_for_columns(table: _Table, notes: list[str]) -> None:
    """A period that is misspelt must not pass for one without sales."""
    sheet, periods, skipped = table.sheet, set(table.columns), []
    merged = any(_is_quantity(sheet.rows[i][table.columns[0]]) for i in table.calendar)
    for j in range(table.columns[0], sheet.width):
        if j in periods or j == table.codes:
            continue
        if not any(digits_of(item_code(sheet.rows[i][j])) for i in table.rows):
            continue
        label = sheet.rows[table.labels][j]
        lines = [label, *(sheet.rows[i][j] for i in table.calendar if not sheet.turned)]
        explained = read_when(label) or any(
            headers.is_sum(line) or headers.NOT_SALES.search(words(line)) for line in lines
        )
        if label == sheet.rows[table.labels][table.codes]:  # the header again, after a page break
            continue
        beside = merged and is_blank(label) and not any(map(_is_quantity, lines))
        if j < table.columns[-1] and not (explained or beside):
            what = f'"{item_code(label)}"' if item_code(label) else "a blank heading"
            raise UserError(
                f"{sheet.title}, {sheet.column_name(j)}: {what} stands among the "
                "periods, but is no day, week or month. Write it like the others, or delete it"
            )
        skipped.append(f'"{item_code(label)}"' if item_code(label) else sheet.column_name(j))
    if skipped:
        notes.append(f"Not read as periods of sales: {some(skipped)}.")


def _item_rows(table: _Table, options: Options, notes: list[str]) -> list[int]:
    sheet, rows, skipped, nameless = table.sheet, [], [], []
    labels = [sheet.rows[table.labels][j] for j in table.columns]
    for i in table.rows:
        row = sheet.rows[i]
        code = item_code(row[table.codes])
        if row[table.columns[0]] == labels[0] and [row[j] for j in table.columns] == labels:
            continue
        told = headers.role([code], options) if options.columns else ""
        calendar = sheet.turned and headers.is_calendar(code)
        if told == "item" or (code and not (told or calendar or is_total(code))):
            rows.append(i)
        elif not all(is_blank(row[j]) for j in table.columns):
            skipped.append(f'"{code}"' if code else f"{sheet.row_name(i)}, which has no code")
            texts = [text for text in item_codes(row[: table.columns[0]]) if text]
            if not code and texts and not any(map(headers.is_sum, texts)):
                nameless.append(i)
    # A pivot table names an item only in the first of its rows.
    if 10 * len(nameless) > len(rows) and len(nameless) > 1 and not sheet.turned:
        raise UserError(
            f"{sheet.title} has figures without an item code in "
            f"{some(list(map(sheet.row_name, nameless)), 3)}: give each item one row, with all its "
            "sales"
        )
    if skipped:
        notes.append(f"Not items: {some(skipped)}.")
    return rows


def _without_totals(table: _Table, codes: list[str], units: Floats, notes: list[str]) -> list[int]:
    """The places of the lines that are items, and neither a sum of others nor a remark."""
    filled = np.nan_to_num(units)
    sizes = filled.sum(axis=1)
    totals = {i for i, code in enumerate(codes) if has_total(code) and _adds_up(filled, i)}
    if (sizes > 0).sum() > 3:
        largest = int(sizes.argmax())
        others = np.delete(filled, [largest, *totals], axis=0).sum(axis=0)
        if np.isclose(filled[largest], others, rtol=1e-3).mean() > 0.9 and np.ptp(others):
            totals.add(largest)
    if totals:
        names = some([f'"{codes[i]}"' for i in sorted(totals)])
        notes.append(f"Not items, but totals of others: {names}.")
    empty = np.isnan(units).all(axis=1)
    remarks = {
        i
        for i in np.flatnonzero(empty).tolist()
        if table.sheet.turned or " " in codes[i] or not any(map(str.isalnum, codes[i]))
    }
    return [i for i in range(len(codes)) if i not in totals and i not in remarks]


def _adds_up(units: Floats, row: int) -> bool:
    """Whether a line is the sum of some lines just before it, or just after it."""
    sizes = units.sum(axis=1)
    runs = np.concatenate([sizes[:row][::-1].cumsum(), sizes[row + 1 :].cumsum()])
    return bool(np.isclose(runs, sizes[row]).any())


def _duplicates(sheet: Sheet, rows: list[int], keys: Sequence[Hashable]) -> dict[int, str]:
    """Two lines may be two warehouses, or sales and a forecast: only the planner knows."""
    alike: dict[Hashable, list[int]] = {}
    for row, key in zip(rows, keys, strict=True):
        alike.setdefault(key, []).append(row)
    return {
        same[0]: f"{sheet.title} has this item in {some(list(map(sheet.row_name, same)))}: keep "
        "one, or add them up"
        for same in alike.values()
        if len(same) > 1
    }


def _labels(table: _Table) -> Labels:
    sheet, columns = table.sheet, table.columns
    row = sheet.rows[table.labels]
    lines = ([sheet.rows[i][j] for j in columns] for i in table.calendar)
    years = next(filter(None, map(headers.filled_years, lines)), None)
    # Bare numbers take their unit from the word over a column of them, or over a row.
    titles = [row[table.codes], *(sheet.rows[i][columns[0]] for i in table.calendar)]
    unit = next(filter(None, map(headers.unit_named, titles)), "")
    return Labels(
        sheet, [row[j] for j in columns], lambda i: sheet.column_name(columns[i]), years, unit
    )
