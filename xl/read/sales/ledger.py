"""Histories of order lines: an item, a date and a quantity in each row."""

import numpy as np

from qrla.arrays import Floats, Mask
from qrla.words import counted, some
from xl.cells import Cell
from xl.read.codes import item_code, item_codes
from xl.read.labels import words
from xl.read.sales import beside, groups, headers, roles
from xl.read.sales.dates import check_one_year, label_lines, read_dates, year_columns
from xl.read.sales.demand import Sorter
from xl.read.sales.figures import SHIFTED, Entries, Figures, Source
from xl.read.sales.kinds import find_kinds, of_route
from xl.read.sales.layout import Down
from xl.read.sales.measures import find_measures, in_one_unit
from xl.read.sales.options import Options
from xl.read.sales.periods import read_when
from xl.read.sales.places import find_places, find_route, keys_of
from xl.read.sales.signs import demand_of_lines
from xl.read.sales.table import Coded, Table
from xl.read.sheet import SEARCHED, Sheet
from xl.read.vocabulary import answer, kind_of_line, mentions

_FEW_FIGURES = 4  # columns of an order line, such as its quantity, price, discount and value


def table_down(sheet: Sheet, down: Down, options: Options) -> Table:
    """The rows under the header, which may start with the heading of a group."""
    titles = sheet.rows[down.header]
    columns = [j for j, t in enumerate(titles) if j != down.column and not headers.is_calendar(t)]
    first = down.first
    while first > down.header + 1 and sum(map(bool, item_codes(sheet.rows[first - 1]))) == 1:
        first -= 1
    return Table(sheet, range(first, len(sheet.rows)), [[t] for t in titles], columns, options)


def holds_lines(table: Table, down: Down) -> bool:
    """Order lines, rather than a column for each item."""
    if table.told("item") or table.told("quantity"):
        return True
    free = [j for j in table.free if table.sample(j)]
    dates = [item_code(row[down.column]) for row in table.body[:SEARCHED]]
    dates = [text for text in dates if read_when(text)]
    repeats = 2 * len(set(dates)) <= len(dates) and not year_columns(table)
    figures = [j for j in free if table.is_numeric(j)]
    quantity = roles.named_quantities(table)
    if any(not _is_an_items_name(table, j, figures) for j in roles.named_items(table)):
        return True
    texts = [j for j in free if j not in figures and not _qualifies_periods(table, j, figures)]
    figures = [j for j in figures if headers.field_named(table.titles[j]) != "location"]
    bare = any(headers.says_only(table.titles[j], "quantity") for j in quantity)
    codes = [j for j in texts if figures and j < max(figures) and _holds_codes(table, j)]
    return len(free) > 1 and bool(
        (len(quantity) == 1 and (texts or repeats or bare))
        or (texts and (repeats or len(figures) == 1))
        or (codes and len(figures) <= _FEW_FIGURES)
    )


def _is_an_items_name(table: Table, column: int, figures: list[int]) -> bool:
    """ "Product A" has the words of a column of codes, but stands beside "Product B"."""
    *start, last = words(table.titles[column]).split() or [""]
    siblings = (words(table.titles[j]).split()[:1] for j in figures if j != column)
    return (
        column in figures
        and bool(start)
        and len(last) == 1
        and (last == "a" or start[:1] in siblings)
    )


def _qualifies_periods(table: Table, column: int, figures: list[int]) -> bool:
    """Beside a column for each item, a row may still have a warehouse, or be called a forecast."""
    named = (
        mentions(table.titles[j], "quantity", "money", "sold", "loosely_sold") for j in figures
    )
    if len(figures) < 2 or any(named):
        return False
    located = headers.field_named(table.titles[column]) == "location"
    return located or all(map(kind_of_line, set(table.sample(column))))


def _holds_codes(table: Table, column: int) -> bool:
    texts = table.sample(column)
    told = any(answer(text) or read_when(text) for text in set(texts))
    return table.share_filled(column) > 0.9 and 1 < len(set(texts)) < len(texts) and not told


def read_lines(table: Table, down: Down) -> Figures:
    notes: list[str] = []
    route = find_route(table)
    table.take(down.column, *(route or ()))
    item, quantity = roles.choose(table, notes)
    table.take(item, quantity)
    units, only_in = beside.with_receipts(table, quantity, table.numbers(quantity)[0], notes)
    causes: beside.Causes = {}
    dates, lines = _lines(table, down, item, units, table.filled(quantity) | only_in, notes)
    _check_not_money(table, quantity, units[lines])
    sorter = Sorter(table, units, notes)
    lines = sorter.filtered(lines, quantity)

    places = find_places(table, route)
    codes = table.texts(item)
    keys = keys_of(codes, places.names).only(lines)
    items = np.zeros(len(table), dtype=np.intp)
    items[lines] = keys.of
    kinds = [
        *([of_route(table, route)] if route else []),
        *find_kinds(table, codes.of, lines, in_grid=False),
    ]
    found = sorter.sort(kinds, lines, codes.of)
    found.sales &= found.typed | ~only_in  # what came in is a receipt, or else a sale undone
    demand, sold = demand_of_lines(sorter, found, units, items, quantity)
    beside.figures_of(table, quantity, sold, causes, "the quantity")
    demand = beside.less_returned(sorter, quantity, demand, sold, causes)
    out = beside.days_out_of_stock(table, sold, causes, notes)
    if out:
        demand = np.where(np.isnan(demand) & (out[0] > 0), 0, demand)
    expected = beside.forecast_column(table)
    foreseen = (
        found.forecasts if expected is None else (sold | found.forecasts) & ~np.isnan(expected)
    )
    foreseen = foreseen & dates.where(read_when)
    sold &= table.filled(quantity) | ~np.isnan(demand)

    moves = 2 * (units[sold] < 0).sum() > sold.sum()
    measures, per_line = find_measures(table, quantity, notes, moves=bool(moves))
    measured = in_one_unit(measures, items, len(keys.values), sold | foreseen, notes)
    factors = per_line * measured.factors
    causes = measured.causes | causes | _unreadable(table, down, dates, sold)
    faults = {
        int(items[line]): f"{table.sheet.title}, {table.place(line)}{causes[line]}"
        for line in sorted(causes, reverse=True)
    }
    sold[[line for line in causes if line not in measured.causes]] = False
    labels, when = label_lines(table, down.column, dates, sold)
    check_one_year(labels, items[sold], when)

    def source() -> Source:
        label = np.full(len(table), -1)
        label[sold] = when
        each = (label[lines], (units * factors)[lines], factors[lines])
        return Source(table, np.flatnonzero(lines), keys.of, item, places.column, *each)

    entries = Entries(items[sold], when, (demand * factors)[sold])
    notes[:0] = _account(table, (item, down.column, quantity), places.column, down)
    figures = Figures(
        "order lines", labels, keys.values, entries, source, faults, notes, lines=True
    )
    figures.measures, figures.aliases = measured.units, places.aliases
    if out:
        figures.stockouts, figures.stockouts_flagged = (
            entries._replace(amounts=out[0][sold]),
            out[1],
        )
    if foreseen.any():
        later, at = label_lines(table, down.column, dates, foreseen)
        years = [*labels.years, *later.years] if labels.years and later.years else None
        joint = labels._replace(cells=[*labels.cells, *later.cells], years=years, place=str)
        amounts = abs(units if expected is None else expected) * factors
        entries = Entries(items[foreseen], at + len(labels.cells), amounts[foreseen])
        figures.forecast = joint, entries.only(~np.isnan(entries.amounts))
    return figures


def _lines(
    table: Table, down: Down, item: int, units: Floats, counts: Mask, notes: list[str]
) -> tuple[Coded[Cell], Mask]:
    """The dates, and the rows that are order lines and no totals, remarks or the header again."""
    figured = ~np.isnan(units)
    for column in (*table.titled(lambda title: headers.field_named(title) == "location"), item):
        if column <= item and not table.filled(column)[figured].all():
            groups.fill_headings(table, column, figured & table.filled(down.column), notes)
    coded = table.filled(item)
    summed = np.zeros(len(table), dtype=bool)
    for line in np.flatnonzero(counts & coded & ~table.filled(down.column)).tolist():
        summed[line] = any(map(groups.is_sum, item_codes(table.body[line])))
    groups.fill_orders(table, down.column, item, figured & coded & ~summed, notes)
    dates = read_dates(table, down.column)
    dated = dates.where(read_when)
    for line in np.flatnonzero(counts & ~(coded & dated) & table.filled(down.column)).tolist():
        summed[line] = any(map(groups.is_sum, item_codes(table.body[line])))
    again = dates.where(lambda cell: item_code(cell) == table.titles[down.column]) & ~dated
    totals, nameless = summed | (counts & ~dated & ~coded), counts & dated & ~coded & ~summed
    others = table.titled(lambda title: mentions(title, "stockout", "own_forecast", "returned"))
    figures = np.logical_or.reduce([counts, *(dated & table.filled(j) for j in others)])
    lines = coded & figures & ~totals & ~(again & table.filled(down.column))
    totals |= groups.subtotal_lines(table, item, lines, units)
    lines &= ~totals
    empty = coded & dated & ~figures
    if 10 * nameless.sum() > (lines & counts).sum():
        raise table.refusal(
            f"{counted(int(nameless.sum()), 'order line')} without an item, from "
            f"{table.place(int(nameless.argmax()))} on. Fill in the code on every line"
        )
    for why, rows in (("totals", totals), ("no item", nameless), ("no quantity", empty)):
        if places := [table.place(line) for line in np.flatnonzero(rows).tolist()]:
            notes.append(f"Skipped in the history ({why}): {some(places)}.")
    return dates, lines


def _check_not_money(table: Table, column: int, units: Floats) -> None:
    """Neither "Net sales" nor an "Amount" with cents is a count of units."""
    title, units = table.titles[column], units[~np.isnan(units)]
    if (
        table.roles[column]
        or mentions(title, "quantity", "sold", "delivered")
        or roles.is_outward(title)
    ):
        return
    if mentions(title, "sum_of_money") or 2 * (units % 1 > 0).sum() > len(units):
        mend = table.sheet.mend('head it "Quantity"', table.flag(column, "quantity"))
        raise table.refusal(
            f'"{title}" looks like money, and the plan needs the units sold. If it holds units, '
            + mend
        )


def _unreadable(table: Table, down: Down, dates: Coded[Cell], lines: Mask) -> beside.Causes:
    """Why some lines cannot be read. Each spoils only its own item."""
    causes = {}
    for line in np.flatnonzero(lines & ~dates.where(read_when)).tolist():
        shown = f'"{dates[line]}"' if item_code(dates[line]) else "blank"
        causes[line] = f": the date is {shown}. Write it like 2024-03-15"
    shifted = table.sheet.overlong(down.header, table.rows[0])
    return causes | {line: f" {SHIFTED}" for line in shifted if lines[line]}


def _account(
    table: Table, used: tuple[int, int, int], location: int | None, down: Down
) -> list[str]:
    notes = [
        "Item, date and quantity were read from {}, {} and {}.".format(*map(table.quoted, used))
    ]
    if location is not None:
        notes.append(f"The location was read from {table.quoted(location)}.")
    if down.rivals:
        flag = f", as with {table.flag(down.column, 'date')}" * table.sheet.from_file
        notes.append(
            f"{table.quoted(down.column)} was taken as when the customer wanted the goods{flag}, "
            f"and not {some(list(map(table.quoted, down.rivals)))}."
        )
    unread = [j for j, title in enumerate(table.titles) if title and j not in table.read]
    if unread:
        notes.append(f"Not read as sales: {some(list(map(table.quoted, unread)))}.")
    return notes
