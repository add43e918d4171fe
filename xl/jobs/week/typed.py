"""The planner's overrides: those on their own sheet, and what was typed over Plan and Orders."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from functools import partial
from math import isclose, isnan, nan

from qrla import InputError
from qrla.fields.overrides import OVERRIDES
from qrla.planning.items import Key
from qrla.planning.overrides import Override, check, overridden
from qrla.planning.own_orders import with_own_orders
from qrla.planning.plan import Plan
from xl.cells import Cell, CellError, is_blank
from xl.errors import UserError
from xl.host import Host
from xl.jobs.orders import Ordered
from xl.jobs.week import layout
from xl.jobs.week.memory import Memory, key_of, read_memory
from xl.read.codes import item_code
from xl.read.values import read_value


def read_overrides(host: Host, memory: Memory | None = None) -> list[Override]:
    """A figure typed over a table wins, and one that was cleared there is no override any more."""
    memory = read_memory(host) if memory is None else memory
    kept = _kept(host)
    for key, name, value in _typed(host, memory):
        one = kept.get(key, Override(key, {}))
        values = {**one.values, name: value}
        one = one._replace(values={name: x for name, x in values.items() if not isnan(x)})
        if name == "order_now":
            one = one._replace(typed_on=None, position=memory[key][0].get("stock_position", nan))
        kept[key] = one
    return [one for one in kept.values() if one.values or one.note]


def finisher(host: Host) -> Callable[[Plan], Plan]:
    """A Request's ``finish``, which puts a workbook's overrides in its plan."""
    return partial(overridden, overrides=read_overrides(host))


def with_typed_orders(host: Host, ordered: Ordered) -> Ordered:
    return ordered._replace(orders=with_own_orders(ordered.orders, read_overrides(host)).orders)


def _kept(host: Host) -> dict[Key, Override]:
    table, kept = layout.OVERRIDES, {}
    block = table.find(host)
    for index, record in enumerate(table.records(block)):
        place, key = partial(table.place, block, index), key_of(record["item"], record["location"])
        given = [name for name in OVERRIDES if not is_blank(record[name])]
        values = {name: _figure(name, record[name], place(name)) for name in given}
        if not (values or item_code(record["note"])):
            continue
        if not key.code:
            raise UserError(f"{place('item')} is empty: type the code of the item to override.")
        if key in kept:
            raise UserError(f"{place('item')}: {key} has a row above. Put its figures in one row.")
        note, then = item_code(record["note"]), record["position"]
        position = float(then) if isinstance(then, int | float) else nan
        kept[key] = Override(key, values, note, _day(record["typed_on"]), position)
    return kept


def _typed(host: Host, memory: Memory) -> Iterator[tuple[Key, str, float]]:
    """Rows are told by their keys, so the tables may have been sorted or filtered."""
    for table in (layout.PLAN, layout.ORDERS):
        block = table.find(host)
        typed = [name for name, column in table.columns.items() if column.typed]
        for index, record in enumerate(table.records(block)):
            key = key_of(record["item"], record["location"])
            for name in typed if key in memory else ():
                cell = record[name]
                if not any(_same(cell, written.get(name, nan)) for written in memory[key]):
                    place = table.place(block, index, name)
                    yield key, name, nan if is_blank(cell) else _figure(name, cell, place)


def _same(cell: Cell, written: float) -> bool:
    if isinstance(cell, int | float):
        return isclose(cell, written, rel_tol=1e-12)  # a saved file keeps 15 digits
    return is_blank(cell) and isnan(written)


def _figure(name: str, cell: Cell, place: str) -> float:
    try:
        if isinstance(cell, CellError):
            raise InputError(f"it shows {cell}")
        check(name, value := read_value(OVERRIDES[name], cell))
    except InputError as error:
        raise UserError(f"{place}: {error}. Type another figure, or clear the cell.") from None
    return value


def _day(cell: Cell) -> date | None:
    with suppress(ValueError):
        return date.fromisoformat(str(cell)[:10])
    return None
