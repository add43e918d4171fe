"""The figures of a history that has a line for each item."""

import numpy as np

from qrla.arrays import Floats, Indices, Mask
from qrla.planning.items import Key
from xl.errors import UserError
from xl.read.codes import item_code
from xl.read.numbers import read_numbers
from xl.read.sales import beside, grid_rows, headers
from xl.read.sales.demand import Sorter
from xl.read.sales.figures import SHIFTED, Entries, Figures, Source
from xl.read.sales.grid_periods import Grid, Period, account_for_columns, label_periods
from xl.read.sales.kinds import find_kinds
from xl.read.sales.measures import find_measures, in_one_unit
from xl.read.sales.periods import names_its_year
from xl.read.sales.places import find_places, keys_of, named_in
from xl.read.sales.signs import demand_of_periods
from xl.read.sales.table import Coded, coded
from xl.read.sales.timeline import Labels

_DASHES = ("-", "–", "—")  # how an accounting format shows 0


def read_grid(grid: Grid, layout: str, shifted: set[int], notes: list[str]) -> Figures:
    sheet, table = grid.sheet, grid.table
    if not grid.columns:
        raise UserError(
            f"{sheet.title}: the periods in {sheet.row_name(grid.labels)} are headed as "
            "forecasts, money or stock. Give the units sold"
        )
    periods = [period for period in grid.periods if period.use != "other"]
    uses = np.array([period.use for period in periods])
    units, causes, dashes = _quantities(grid, periods)
    causes |= dict.fromkeys(shifted, f" {SHIFTED}")
    sales = units[:, uses == "sale"]
    empty = (~np.isnan(sales)).sum(axis=1) == 0
    places = find_places(table)
    grid_rows.fill_codes(grid, places.column, ~empty, notes)
    if places.column is not None:  # it may have been filled in since
        places = places._replace(names=named_in(table, places.column))
    rows = grid_rows.item_rows(grid, notes)
    if not rows.any():
        raise UserError(f"{sheet.title} has periods but no figures")
    if dashes[rows].any():
        notes.append("A dash was read as 0.")
    sorter = Sorter(table, np.nansum(sales, axis=1), notes, "column" if sheet.turned else "row")
    codes, foreseen = grid_rows.forecasts_by_name(table.texts(grid.codes), rows)
    live = sorter.filtered(rows)
    sorter.leave_out("as not demand", grid.codes, table.texts(grid.codes), live & foreseen)
    keys = keys_of(codes, places.names)
    kinds = list(find_kinds(table, keys.of, live & ~foreseen, in_grid=True))
    found = sorter.sort(kinds, live & ~foreseen, keys.of)
    found.forecasts |= live & foreseen

    shares = grid_rows.splitting(table)
    parts = [table.texts(j) for j in (places.column, *shares) if j is not None]
    found.sales = grid_rows.without_totals(grid, codes, parts, sales, found.sales, notes)
    found.sales = grid_rows.without_remarks(grid, codes, parts, empty, found.sales)
    live = found.sales | found.returns | found.stockouts | found.forecasts
    live &= np.isin(keys.of, keys.of[found.sales])
    listed = keys.only(live)
    items = np.zeros(len(table), dtype=np.intp)
    items[live] = listed.of
    measures = find_measures(table, None, notes, moves=False)[0]
    measured = in_one_unit(measures, items, len(listed.values), live & ~found.stockouts, notes)
    out = beside.days_out_of_stock(table, found.sales, causes, notes)
    account_for_columns(grid, notes)

    labels, of_sales, label_of = label_periods(grid, periods)
    years = None
    if grid.years is not None and not any(map(names_its_year, labels.cells)):
        years = headers.filled_years(table.raw(grid.years))
    lines = np.flatnonzero(found.sales).tolist()
    told_apart = [(keys[i], years and years[i], *(part[i] for part in parts)) for i in lines]
    faults = {
        i: f"{sheet.title}, {table.place(i)}{cause}"
        for i, cause in (measured.causes | causes).items()
    }
    faults |= grid_rows.duplicates(table, lines, told_apart)
    if shares and len({key[:2] for key in told_apart}) < len(set(told_apart)):
        notes.append(
            f"An item's rows for each {' and '.join(map(table.quoted, shares))} were added up."
        )

    line, column = np.nonzero(~np.isnan(units) & live[:, None] & (np.array(label_of) >= 0))
    when = np.array(label_of)[column]
    if years:
        labels, when = _year_after_year(labels, np.array(years)[line], when)
        of_sales = len(labels.cells)
    all_keys, owner, by_item = _at_locations(listed.values, periods, items[line], column)
    figures = Entries(owner, when, units[line, column])

    def of(use: str, rows: Mask) -> Mask:
        """A figure is of a kind by its row or by its period."""
        chosen: Mask = (rows[line] & (uses == "sale")[column]) | (
            found.sales[line] & (uses == use)[column]
        )
        return chosen

    def entries(chosen: Mask, amounts: Floats) -> Entries:
        return Entries(figures.items[chosen], figures.when[chosen], amounts[chosen])

    sold, back = of("sale", found.sales), of("return", found.returns)
    demand = np.where(back, -abs(figures.amounts), figures.amounts)
    demand[sold] = demand_of_periods(sheet, demand[sold], owner[sold], notes)
    demand *= measured.factors[line]
    own = labels._replace(
        cells=labels.cells[:of_sales], years=labels.years and labels.years[:of_sales]
    )
    source = Source(
        table, np.flatnonzero(found.sales), items[found.sales], grid.codes, places.column
    )
    result = Figures(
        layout, own, all_keys, entries(sold | back, demand), lambda: source, notes=notes
    )
    causes_of = {int(items[i]): faults[i] for i in sorted(faults, reverse=True) if live[i]}
    result.faults = {key: causes_of[item] for key, item in enumerate(by_item) if item in causes_of}
    result.measures = measured.units and [measured.units[item] for item in by_item]
    result.aliases = places.aliases
    result.is_list = not sheet.turned and len(lines) == len(all_keys) == int(rows.sum())
    if (days := of("stockout", found.stockouts)).any():
        result.stockouts = entries(days, figures.amounts)
    elif out:
        notes.append("An item's days out of stock were spread evenly over its periods.")
        each = out[0] / np.maximum(np.bincount(line[sold], minlength=len(table)), 1)
        result.stockouts = entries(sold, each[line])
    if (
        ahead := of("forecast", found.forecasts)
        | (found.forecasts[line] & (uses == "forecast")[column])
    ).any():
        result.forecast = labels, entries(ahead, abs(demand))
    return result


def _quantities(grid: Grid, periods: list[Period]) -> tuple[Floats, dict[int, str], Mask]:
    """The figures, the first fault of each row, and the rows with a dash."""
    sheet, body = grid.sheet, grid.table.body
    numbers = read_numbers(sheet, [grid.table.raw(period.column) for period in periods])
    causes: dict[int, str] = {}
    dashes = np.zeros(len(body), dtype=bool)
    for period, column in zip(periods, numbers, strict=True):
        for line, fault in column.faults.items():
            if item_code(body[line][period.column]) in _DASHES:
                column.values[line], dashes[line] = 0, True
            elif period.use != "forecast":
                place = sheet.column_name(period.column)
                causes.setdefault(line, f", {place}: the quantity is {fault}")
    return np.column_stack([column.values for column in numbers]), causes, dashes


def _year_after_year(labels: Labels, years: Indices, when: Indices) -> tuple[Labels, Indices]:
    """Rows of Jan to Dec, each for one year, as one run of periods."""
    width = len(labels.cells)
    used, when = np.unique(years * width + when, return_inverse=True)
    columns = (used % width).tolist()
    cells, place = [labels.cells[j] for j in columns], lambda i: labels.place(columns[i])
    return labels._replace(cells=cells, place=place, years=(used // width).tolist()), when


def _at_locations(
    keys: list[Key], periods: list[Period], items: Indices, columns: Indices
) -> tuple[list[Key], Indices, list[int]]:
    """Where each period has a location: the keys, each figure's, and the item of each key."""
    places = coded([period.location for period in periods])
    if places.values == [""]:
        return keys, items, list(range(len(keys)))
    pairs = Coded(list(range(len(keys))), items).beside(Coded(places.values, places.of[columns]))
    located = [Key(keys[item].code, place) for item, place in pairs.values]
    return located, pairs.of, [item for item, _ in pairs.values]
