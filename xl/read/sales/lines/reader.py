"""From order lines to the demand of each key."""

from functools import partial

import numpy as np

from qrla.arrays import Floats, Indices, Mask
from qrla.words import some
from xl.read.sales.demand import Sorter
from xl.read.sales.figures import Entries, Figures, Source
from xl.read.sales.kinds import doubtful, find_kinds, of_route
from xl.read.sales.labels import Labels
from xl.read.sales.layout import Down
from xl.read.sales.lines import beside, roles
from xl.read.sales.lines.dates import check_one_year, label_lines
from xl.read.sales.lines.rows import find_lines, unreadable
from xl.read.sales.measures import find_measures, in_one_unit
from xl.read.sales.periods import read_when
from xl.read.sales.places import find_places, find_route, keys_of
from xl.read.sales.signs import demand_of_lines
from xl.read.sales.stockouts import find_days_out
from xl.read.sales.table import Causes, Table
from xl.read.vocabulary import mentions


class Ledger:
    """Each array has an entry for every row under the header, whether it is a line or not."""

    def __init__(self, table: Table, down: Down) -> None:
        self.table, self.down = table, down
        self.notes: list[str] = []
        self.causes: Causes = {}
        self.route = find_route(table)
        table.take(down.column, *(self.route or ()))
        self.item, self.quantity = item, quantity = roles.choose(table, self.notes)
        table.take(item, quantity)
        self.units, self.only_in = beside.with_receipts(table, quantity, self.notes)
        counts = table.filled(quantity) | self.only_in
        self.dates, lines = find_lines(table, down, item, self.units, counts, self.notes)
        _check_not_money(table, quantity, self.units[lines])
        self.sorter = Sorter(table, self.units, self.notes)
        self.lines = self.sorter.filtered(lines, quantity)
        self.places = find_places(table, self.route)
        keys = keys_of(table.texts(item), self.places.names)
        self.keys, self.items = keys.only(self.lines).values, keys.numbered(self.lines)

    def figures(self) -> Figures:
        table, items, notes = self.table, self.items, self.notes
        demand, sold, foreseen = self._demand()
        if out := find_days_out(table, sold, self.causes, notes):
            demand = np.where(np.isnan(demand) & (out.days > 0), 0, demand)
        expected = self.units
        if (column := beside.forecast_column(table)) is not None:
            expected, foreseen = column, foreseen | sold
        foreseen &= ~np.isnan(expected) & self.dates.where(read_when)
        sold &= table.filled(self.quantity) | ~np.isnan(demand)

        moves = 2 * int((self.units[sold] < 0).sum()) > int(sold.sum())
        measures, factors = find_measures(table, self.quantity, notes, moves=moves)
        measured = in_one_unit(measures, items, len(self.keys), sold | foreseen, notes)
        factors *= measured.factors
        for unknown in doubtful(table, items, sold):
            self.sorter.point_out(unknown, table.texts(unknown), sold)
        self.causes |= unreadable(table, self.down, self.dates, sold)
        sold[list(self.causes)] = False
        labels, when = label_lines(table, self.down.column, self.dates, sold)
        check_one_year(labels, items[sold], when)
        entries = Entries(items[sold], when, (demand * factors)[sold])
        return Figures(
            "order lines",
            labels,
            self.keys,
            entries,
            partial(self._source, sold, when, factors),
            table.faults(measured.causes | self.causes, items),
            [*self._account(), *notes],
            lines=True,
            stockouts=entries._replace(amounts=out.days[sold]) if out else None,
            stockouts_flagged=bool(out and out.flagged),
            forecast=self._forecast(labels, foreseen, abs(expected) * factors),
            measures=measured.units,
            aliases=self.places.aliases,
        )

    def _demand(self) -> tuple[Floats, Mask, Mask]:
        """Each line's, the lines that count, and those that are a forecast."""
        table, sorter, codes = self.table, self.sorter, self.table.texts(self.item).of
        kinds = [of_route(table, self.route)] if self.route else []
        kinds += find_kinds(table, codes, self.lines, in_grid=False)
        found = sorter.sort(kinds, self.lines, codes)
        found.sales &= found.typed | ~self.only_in  # what came in is a receipt, or a sale undone
        demand, sold = demand_of_lines(sorter, found, self.units, self.items, self.quantity)
        table.figures(self.quantity, sold, self.causes, "the quantity")
        demand = beside.less_returned(sorter, self.quantity, demand, sold, self.causes)
        return demand, sold, found.forecasts

    def _forecast(
        self, labels: Labels, lines: Mask, units: Floats
    ) -> tuple[Labels, Entries] | None:
        if not lines.any():
            return None
        later, when = label_lines(self.table, self.down.column, self.dates, lines)
        years = [*labels.years, *later.years] if labels.years and later.years else None
        joint = labels._replace(cells=[*labels.cells, *later.cells], years=years, place=str)
        return joint, Entries(self.items[lines], when + len(labels.cells), units[lines])

    def _source(self, sold: Mask, when: Indices, factors: Floats) -> Source:
        lines, label = np.flatnonzero(self.lines), np.full(len(self.table), -1)
        label[sold] = when
        each = label[lines], (self.units * factors)[lines], factors[lines], self.quantity
        return Source(self.table, lines, self.items[lines], self.item, self.places.column, *each)

    def _account(self) -> list[str]:
        table, date = self.table, self.down.column
        used = map(table.quoted, (self.item, date, self.quantity))
        notes = ["Item, date and quantity were read from {}, {} and {}.".format(*used)]
        if self.places.column is not None:
            notes.append(f"The location was read from {table.quoted(self.places.column)}.")
        if self.down.rivals:
            flag = f", as with {table.flag(date, 'date')}" * table.sheet.from_file
            notes.append(
                f"{table.quoted(date)} was taken as when the customer wanted the goods{flag}, "
                f"and not {some(list(map(table.quoted, self.down.rivals)))}."
            )
        if unread := [j for j, title in enumerate(table.titles) if title and j not in table.read]:
            notes.append(f"Not read as sales: {some(list(map(table.quoted, unread)))}.")
        return notes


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
