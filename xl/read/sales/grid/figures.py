"""The figures of a history that has a line for each item."""

from functools import partial

import numpy as np

from qrla.arrays import Floats, Indices, Mask
from qrla.planning.items import Key
from xl.errors import UserError
from xl.read.codes import item_code
from xl.read.numbers import read_numbers
from xl.read.sales import headers
from xl.read.sales.demand import Sorted, Sorter
from xl.read.sales.figures import SHIFTED, Entries, Figures, Source
from xl.read.sales.grid import rows
from xl.read.sales.grid.periods import Grid, Period, Use, account_for_columns, label_periods
from xl.read.sales.kinds import find_kinds
from xl.read.sales.labels import Labels
from xl.read.sales.measures import find_measures, in_one_unit
from xl.read.sales.periods import names_its_year
from xl.read.sales.places import find_places, keys_of, named_in
from xl.read.sales.signs import demand_of_periods
from xl.read.sales.stockouts import find_days_out
from xl.read.sales.table import Coded, coded

_DASHES = ("-", "–", "—")  # how an accounting format shows 0


class GridReader:
    """``units`` has a row for each line of the table, and a column for each of ``periods``."""

    def __init__(self, grid: Grid, shifted: set[int], notes: list[str]) -> None:
        self.grid, self.table, self.notes = grid, grid.table, notes
        if not grid.columns:
            raise self.table.refusal(
                f"the periods in {grid.sheet.row_name(grid.labels)} are headed as forecasts, money "
                "or stock. Give the units sold"
            )
        self.periods = [period for period in grid.periods if period.use != "other"]
        self.uses = np.array([period.use for period in self.periods])
        self.units, self.causes, dashes = _quantities(grid, self.periods)
        self.causes |= dict.fromkeys(shifted, f" {SHIFTED}")
        sales = self.units[:, self.uses == "sale"]
        empty = (~np.isnan(sales)).sum(axis=1) == 0
        self.places = find_places(self.table)
        rows.fill_codes(grid, self.places.column, ~empty, notes)
        self.rows = rows.item_rows(grid, notes)
        if not self.rows.any():
            raise UserError(f"{grid.sheet.title} has periods but no figures")
        if dashes[self.rows].any():
            notes.append("A dash was read as 0.")
        self.shares = rows.splitting(self.table)
        self.parts = [
            self.table.texts(j) for j in (self.places.column, *self.shares) if j is not None
        ]
        self.keys, self.found = self._sorted(sales, empty)

    def _sorted(self, sales: Floats, empty: Mask) -> tuple[Coded[Key], Sorted]:
        grid, table, column = self.grid, self.table, self.places.column
        noun = "column" if grid.sheet.turned else "row"
        sorter = Sorter(table, np.nansum(sales, axis=1), self.notes, noun)
        codes, foreseen = rows.forecasts_by_name(table.texts(grid.codes), self.rows)
        live = sorter.filtered(self.rows)
        foreseen, live = live & foreseen, live & ~foreseen
        sorter.leave_out("as not demand", grid.codes, table.texts(grid.codes), foreseen)
        keys = keys_of(codes, self.places.names if column is None else named_in(table, column))
        found = sorter.sort(list(find_kinds(table, keys.of, live, in_grid=True)), live, keys.of)
        found.forecasts |= foreseen
        found.sales = rows.without_totals(grid, codes, self.parts, sales, found.sales, self.notes)
        found.sales = rows.without_remarks(grid, codes, self.parts, empty, found.sales)
        return keys, found

    def figures(self, layout: str) -> Figures:
        grid, table, found, notes = self.grid, self.table, self.found, self.notes
        live = found.sales | found.returns | found.stockouts | found.forecasts
        live &= np.isin(self.keys.of, self.keys.of[found.sales])
        own_keys, items = self.keys.only(live).values, self.keys.numbered(live)
        measures = find_measures(table, None, notes, moves=False)[0]
        measured = in_one_unit(measures, items, len(own_keys), live & ~found.stockouts, notes)
        out = find_days_out(table, found.sales, self.causes, notes)
        account_for_columns(grid, notes)

        labels, of_sales, label_of = label_periods(grid, self.periods)
        line, column = np.nonzero(~np.isnan(self.units) & live[:, None] & (label_of >= 0))
        when, years = label_of[column], None
        if grid.years is not None and not any(map(names_its_year, labels.cells)):
            years = headers.filled_years(table.raw(grid.years))
        if years:
            labels, when = _year_after_year(labels, np.array(years)[line], when)
            of_sales = len(labels.cells)
        keys, owner, item_of = _at_locations(own_keys, self.periods, items[line], column)
        cells = Entries(owner, when, self.units[line, column])

        def of(use: Use, lines: Mask) -> Mask:
            """A figure is of a kind by its row or by its period."""
            by_row: Mask = lines[line] & np.isin(self.uses, ("sale", use))[column]
            by_period: Mask = found.sales[line] & (self.uses == use)[column]
            return by_row | by_period

        sold, back = of("sale", found.sales), of("return", found.returns)
        demand = np.where(back, -abs(cells.amounts), cells.amounts)
        demand[sold] = demand_of_periods(grid.sheet, demand[sold], owner[sold], notes)
        demanded = cells._replace(amounts=demand * measured.factors[line])
        stockouts, ahead = (
            cells.only(of("stockout", found.stockouts)),
            of("forecast", found.forecasts),
        )
        if out and not stockouts.when.size:
            notes.append("An item's days out of stock were spread evenly over its periods.")
            each = out.days / np.maximum(np.bincount(line[sold], minlength=len(table)), 1)
            stockouts = cells._replace(amounts=each[line]).only(sold)
        causes = {i: why for i, why in (measured.causes | self.causes).items() if live[i]}
        faults = table.faults(causes, items) | self._duplicates(items, years)
        lines = np.flatnonzero(found.sales)
        return Figures(
            layout,
            labels._replace(
                cells=labels.cells[:of_sales], years=labels.years and labels.years[:of_sales]
            ),
            keys,
            demanded.only(sold | back),
            partial(Source, table, lines, items[lines], grid.codes, self.places.column),
            {key: faults[item] for key, item in enumerate(item_of) if item in faults},
            notes,
            is_list=not grid.sheet.turned and len(lines) == len(keys) == int(self.rows.sum()),
            stockouts=stockouts if stockouts.when.size else None,
            forecast=(labels, demanded.only(ahead)) if ahead.any() else None,
            measures=measured.units and [measured.units[item] for item in item_of],
            aliases=self.places.aliases,
        )

    def _duplicates(self, items: Indices, years: list[int] | None) -> dict[int, str]:
        """By item. Its rows may differ in their year, or in whom it was sold to."""
        lines = np.flatnonzero(self.found.sales).tolist()
        told = [
            (self.keys[i], years and years[i], *(part[i] for part in self.parts)) for i in lines
        ]
        if self.shares and len({one[:2] for one in told}) < len(set(told)):
            shares = " and ".join(map(self.table.quoted, self.shares))
            self.notes.append(f"An item's rows for each {shares} were added up.")
        return {int(items[i]): why for i, why in rows.duplicates(self.table, lines, told).items()}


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
