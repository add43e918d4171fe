"""A history as it was read, and its sales as a row for each item of a list."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from qrla.arrays import Floats, Indices, Mask
from qrla.demand.patterns import launched
from qrla.demand.sales import History, Sales
from qrla.fields import PERIOD_DAYS
from qrla.planning.items import Key
from xl.errors import UserError
from xl.read.sales.figures import Entries
from xl.read.sales.listing import Listing
from xl.read.sales.options import Options
from xl.read.sheet import MAX_CELLS

_BLOCK = 500  # items


@dataclass(frozen=True, kw_only=True)
class Record:
    """Only the figures that there are: most items sell nothing on most days in most places."""

    title: str
    keys: list[Key]
    unit: str  # day, week or month
    periods: list[str]  # their names
    first_day: date | None
    sold: Entries
    stockouts: Entries | None
    forecast: Entries | None  # of the periods after the last
    faults: dict[int, str]
    notes: list[str]
    options: Options  # with the choices made on its sheet
    from_file: bool
    lines: bool  # order lines, which leave out what did not sell
    is_list: bool  # it has a row for each item and no other, as an item list has
    measures: list[str] | None
    aliases: dict[str, str]  # other names of its locations
    listing: Callable[[Collection[str], Collection[str]], Listing] | None  # holds on to every cell

    @cached_property
    def sales(self) -> Sales:
        """With a row for each of its own keys."""
        own = np.arange(len(self.keys))
        return tabulate(self, own, own, np.ones(len(own)), {}).sales


def tabulate(
    record: Record, groups: Indices, rows: Indices, factors: Floats, faults: dict[int, str]
) -> History:
    """``groups`` pools the record's keys, and ``rows`` has each item's group, or -1 for none.

    ``factors`` turn each key's units into its item's.
    """
    shape = len(rows), len(record.periods)
    if shape[0] * shape[1] > MAX_CELLS:
        mend = "split it" + ", or add --period week" * record.from_file
        raise UserError(
            f"{record.title} spans {shape[0]:,} items by {shape[1]:,} {record.unit}s, and the "
            f"limit is {MAX_CELLS:,} cells: {mend}"
        )
    notes: list[str] = []
    first, last = (ends[rows][:, None] for ends in _on_record(record, groups, notes))
    recorded = _added_up(record.sold, groups, rows, factors, shape[1])
    for start in range(0, len(rows), _BLOCK):
        block, periods = slice(start, start + _BLOCK), np.arange(shape[1])
        recorded[block][(periods < first[block]) | (periods > last[block])] = np.nan
    absent = np.flatnonzero(rows < 0).tolist()
    recorded[[*absent, *faults]] = np.nan
    days = forecast = None
    if record.stockouts:
        days = _added_up(record.stockouts, groups, rows, _shares(record, groups, factors), shape[1])
    if ahead := record.forecast:
        width = int(ahead.when.max()) + 1
        given = ahead._replace(amounts=np.ones(len(ahead.when)))
        forecast = _added_up(ahead, groups, rows, factors, width)
        forecast[_added_up(given, groups, rows, factors, width) == 0] = np.nan
    return History(
        Sales(recorded, PERIOD_DAYS[record.unit]),
        record.unit,
        record.periods,
        record.title,
        faults,
        notes,
        frozenset(absent),
        first_day=record.first_day,
        days_out_of_stock=days,
        own_forecast=forecast,
    )


def _added_up(
    entries: Entries, groups: Indices, rows: Indices, weights: Floats, width: int
) -> Floats:
    row_of = np.full(groups.max() + 2, -1)  # the last stands for no group
    row_of[rows] = np.arange(len(rows))
    row = row_of[groups[entries.items]]
    amounts = (entries.amounts * weights[entries.items])[row >= 0]
    sums = np.bincount((row * width + entries.when)[row >= 0], amounts, len(rows) * width)
    table = sums.astype(float, copy=False).reshape(len(rows), width)
    again = np.flatnonzero(row_of[rows] != np.arange(len(rows)))
    table[again] = table[row_of[rows[again]]]
    return table


def _shares(record: Record, groups: Indices, factors: Floats) -> Floats:
    """Of several locations together, each one's days out of stock weigh as much as it sells."""
    sold = np.bincount(record.sold.items, abs(record.sold.amounts), len(groups)) * factors
    if out := record.stockouts:
        days = len(record.periods) * PERIOD_DAYS[record.unit]
        sold /= np.maximum(days - np.bincount(out.items, out.amounts, len(groups)), 1)
    sold = np.where(np.bincount(groups, sold)[groups] > 0, sold, 1)
    shares: Floats = sold / np.bincount(groups, sold)[groups]
    return shares


def _on_record(record: Record, groups: Indices, notes: list[str]) -> tuple[Indices, Indices]:
    """The first and the last period that count for each group. Between them, no figure is 0."""
    count, periods, unit = int(groups.max()) + 1, len(record.periods), record.unit
    first, last = np.zeros(count, dtype=np.intp), np.full(count, periods - 1)
    if record.options.blanks_are_zero:
        notes.append(f"Every {unit} without a figure counts as no sales, as you asked.")
        return first, last
    cells = np.sort(groups[record.sold.items] * periods + record.sold.when)
    group, when = np.divmod(cells[np.diff(cells, prepend=-1) > 0], periods)
    figures = np.bincount(group, minlength=count)
    sound = np.ones(count, dtype=bool)
    sound[groups[list(record.faults)]] = False  # a cell that could not be read is no blank
    some, ends = sound & (figures > 0), figures.cumsum()
    first[some], last[some] = when[(ends - figures)[some]], when[ends[some] - 1]
    gappy = bool((last - first + 1 > figures)[some].any())
    # Order lines leave out what did not sell, unless they list every period of every record.
    zeros = (record.sold.amounts == 0).any()
    lines = record.lines and (gappy or not (zeros or figures[some].min(initial=3) >= 3))
    if lines:
        first *= np.concatenate(list(_launched(group, when, count, periods)))
        last[:] = periods - 1
    elif not record.lines:
        last[sound & ~some] = -1
    if gappy or lines:
        between = "without an order line" if lines else "without a figure between two figures"
        notes.append(f"A {unit} {between} counts as no sales.")
    if shortened := int((last - first + 1 < periods).sum()):
        flag = "add --blanks-are-zero" if record.from_file else 'set "Blanks are zero" to yes'
        what = (
            "began to sell briskly after a long silence, and count as new from their first line"
            if lines
            else "have blanks before their first figure or after their last, which do not count"
        )
        notes.append(f"{shortened:,} of the items {what}. To count zeros there, {flag}.")
    return first, last


def _launched(group: Indices, when: Indices, count: int, periods: int) -> Iterator[Mask]:
    for start in range(0, count, _BLOCK):
        listed = np.zeros((min(_BLOCK, count - start), periods), dtype=bool)
        cells = slice(*np.searchsorted(group, [start, start + _BLOCK]))
        listed[group[cells] - start, when[cells]] = True
        yield launched(listed)
