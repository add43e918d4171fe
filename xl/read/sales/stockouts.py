"""The days on which an item was out of stock, where a history has them."""

from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Mask
from qrla.fields import PERIOD_DAYS
from xl.read.sales import headers
from xl.read.sales.figures import Entries, Figures
from xl.read.sales.labels import Timeline
from xl.read.sales.table import Causes, Table
from xl.read.vocabulary import answer, mentions

_LONGEST = {"day": 1, "week": 7, "month": 31}  # days


class DaysOut(NamedTuple):
    days: Floats  # of each line
    flagged: bool = False  # by a yes or a no


def find_days_out(table: Table, lines: Mask, causes: Causes, notes: list[str]) -> DaysOut | None:
    told, named = table.told("days_out_of_stock"), table.titled(lambda t: mentions(t, "stockout"))
    counted = [j for j in named if headers.unit_named(table.titles[j]) == "day"]
    for column in told or counted or named:
        answers = table.texts(column).mapped(lambda text: answer(text) if text else "no")
        is_flag = set(answers.only(lines).values) <= {"yes", "no"}
        if is_flag and not (column in counted and table.is_numeric(column)):
            table.take(column)
            return DaysOut(answers.where(lambda said: said == "yes").astype(float), not told)
        if told or counted:
            return DaysOut(np.nan_to_num(table.figures(column, lines, causes)))
    for column in named:
        flag = table.flag(column, "days_out_of_stock")
        mend = table.sheet.mend('head it "Days out of stock"', flag)
        notes.append(f"{table.quoted(column)} was not read. If it counts days, {mend}.")
    return None


def days_by_label(figures: Figures, timeline: Timeline) -> Entries | None:
    """Several lines of one item and period each tell of the same days."""
    if (days := figures.stockouts) is None:
        return None
    unit, labels = timeline.unit, figures.labels
    if figures.stockouts_flagged and unit != "day":
        figures.notes.append(
            f"A yes for out of stock was not read, as it may be any part of a {unit}."
        )
        return None
    for at in np.flatnonzero((days.amounts < 0) | (days.amounts > _LONGEST[unit])).tolist():
        mend = labels.sheet.mend("mend it", '--history-column "HEADER=ignore" for that column')
        figures.faults.setdefault(
            int(days.items[at]),
            f"{labels.sheet.title} has it out of stock for {days.amounts[at]:g} days of the {unit} "
            f'"{labels.cells[days.when[at]]}", which cannot be: {mend}',
        )
    days = days.only(days.amounts > 0)
    period = np.asarray(timeline.numbers)[days.when]
    order = np.lexsort((-days.amounts, period, days.items))
    repeated = (np.diff(days.items[order]) == 0) & (np.diff(period[order]) == 0)
    return days.only(np.delete(order, np.flatnonzero(repeated) + 1))


def in_even_months(days: Entries, timeline: Timeline, first: int, last: int) -> Entries:
    """To a plan all months are equally long, and 28 days are the whole of February."""
    if timeline.unit != "month" or timeline.start is None:
        return days
    starts = [timeline.start(number).toordinal() for number in range(first, last + 2)]
    shares = np.minimum(days.amounts / np.diff(starts)[days.when], 1)
    return days._replace(amounts=shares * PERIOD_DAYS["month"])
