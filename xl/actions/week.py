"""Plan items and Today's orders in format 2. Both write every sheet, so no two can disagree."""

from math import isclose, isnan

import numpy as np

from qrla.planning.changes import Figures, changes
from qrla.planning.items import Key
from qrla.planning.upload import WORTH_CHANGING
from qrla.words import counted
from xl import names
from xl.actions.parameters import find
from xl.cells import Grid
from xl.errors import UserError
from xl.host import Host
from xl.jobs.week import layout
from xl.jobs.week.memory import Memory, read_memory
from xl.jobs.week.run import Week, run_week
from xl.jobs.week.typed import read_overrides
from xl.jobs.workbook import Planner
from xl.write.week import summary, tables, view
from xl.write.week.overrides import override_rows

_TABLES = (layout.PLAN, layout.ORDERS, layout.OVERRIDES, layout.CHANGES)
_NO_PLAN = "No plan yet: import your files, type your costs on Settings, and click Plan items."
NO_STOCK = (
    "There is no stock to order for. Click Import stock on the Week sheet, or import an item list "
    'with a column "On hand".'
)


def plan_week(host: Host) -> str:
    """Shows the summary, unless the planner is busy typing overrides."""
    write_week(host)
    busy = {find(host, name).sheet: name for name in (names.PLAN, names.OVERRIDES)}
    host.show(busy.get(host.cursor().sheet, names.ATTENTION))
    return ""


def todays_orders(host: Host) -> str:
    write_week(host, ordering=True)
    host.show(names.ORDERS)
    return ""


def write_week(host: Host, *, ordering: bool = False) -> Week:
    host.progress("reading the workbook", 0.05)
    book, memory = Planner(host), read_memory(host)
    if ordering and not book.has_stock:
        raise UserError(NO_STOCK)
    week = run_week(book, read_overrides(host, memory), host.progress)
    plan, worded = week.plan, book.worded
    if len(plan.errors) == len(plan.items):
        raise UserError(f"No item could be planned. The first: {week.verdicts[0].why.rstrip('.')}.")

    host.progress("writing the plan", 0.6)
    _table(host, layout.PLAN, tables.plan_rows(week, worded), summary.count_sentence(week))
    _table(
        host, layout.ORDERS, tables.order_rows(week, worded), summary.orders_sentence(week.orders)
    )
    _table(host, layout.OVERRIDES, override_rows(week), summary.overrides_sentence(week))
    changed = _changes(host, week, memory)
    host.write(names.MEMORY, tables.memory_rows(week))
    host.write(names.MADE, [[str(week.today)]])

    host.progress("projecting the stock", 0.8)
    rows, period = view.view_rows(week, worded)
    host.write(names.VIEW_TABLE, rows)
    host.write(names.VIEW_PERIOD, [[period]])
    if find(host, names.VIEW_ITEM).rows[0][0] not in (row[0] for row in rows[1:]):
        busiest = int(np.nan_to_num(plan.inputs["demand"]).argmax())
        host.write(names.VIEW_ITEM, [rows[1 + busiest][:1]])

    host.write(names.ATTENTION, summary.attention_rows(week, changed, worded))
    host.write(names.SUMMARY, summary.figure_rows(week))
    host.write(names.NOTES, [[worded(text)] for text in ("Notes", *summary.notes(week))])
    book.write_columns()
    host.write(names.PLANNED.seen, find(host, names.PLANNED.watched).rows)
    return week


def forget(host: Host) -> None:
    """Empty all that was planned, with its overrides: the example has gone."""
    for table in _TABLES:
        _table(host, table, [], _NO_PLAN * (table is not layout.OVERRIDES))
    host.write(names.ATTENTION, [[_NO_PLAN, None, int(summary.Level.NOTE)]])
    host.write(names.NOTES, [["Notes"]])
    for name in (
        *(names.SUMMARY, names.MEMORY, names.MADE),
        *(names.VIEW_TABLE, names.VIEW_ITEM, names.PLANNED.seen),
    ):
        host.write(name, [])


def _table(host: Host, table: layout.Layout, rows: Grid, headline: str) -> None:
    host.write(table.name, [table.find(host).rows[0], *rows])
    if table is not layout.OVERRIDES:  # its empty columns are there to be typed in
        host.fit(table.name)
    host.write(names.headline_name(table.name), [[headline or None]])


def _changes(host: Host, week: Week, memory: Memory) -> str:
    """Planning twice with nothing new leaves the changes standing. Returns them in a sentence."""
    columns = {name: values.tolist() for name, values in tables.figures(week).items()}
    now: dict[Key, Figures] = {}
    for item, key in enumerate(week.plan.items.keys):
        if key.code:
            now.setdefault(key, {name: values[item] for name, values in columns.items()})
    if not memory:
        _table(host, layout.CHANGES, [], "This is the first plan: the next is compared with it.")
        return ""
    before = {key: written[0] for key, written in memory.items()}
    found, small = changes(before, now)
    if not (found or small) and all(_alike(before[key], now[key]) for key in now):
        return ""
    text = f"Since the last plan, of {find(host, names.MADE).rows[0][0]}: "
    text += f"{counted(len(found), 'item')} changed by {WORTH_CHANGING:.0%} or more"
    text += f", and {small:,} by less." if small else "."
    _table(host, layout.CHANGES, tables.change_rows(week, found), text)
    return text


def _alike(before: Figures, now: Figures) -> bool:
    old, new = before["annual_cost"], now["annual_cost"]
    return isclose(old, new) or (isnan(old) and isnan(new))
