"""An item list: the model's inputs for every row, and an account of how they were read."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from operator import itemgetter
from typing import Any

import numpy as np

from qrla.planning.items import Items, Key, Origin
from xl.cells import Cell, CellError
from xl.errors import UserError
from xl.read.codes import item_codes
from xl.read.items import account
from xl.read.items.columns import Found, Hints, choose_columns, near_misses
from xl.read.items.header import Header, find_header
from xl.read.items.rows import other_rows, short
from xl.read.numbers import Numbers, read_numbers
from xl.read.sheet import SEARCHED, Sheet
from xl.read.values import UNSAVED

_DATE = re.compile(r"-\d\d-\d\d")
_ERROR_TEXTS = {UNSAVED, *map(str, CellError)}


@dataclass
class ItemList(Items):
    """Items, with an account of how they were read."""

    readings: list[account.Reading] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    error_cells: dict[tuple[int, str], CellError] = field(default_factory=dict)  # by item and field


def read_items(
    sheets: Iterable[Sheet],
    settings: Mapping[str, float],
    hints: Hints | None = None,
    *,
    with_history: bool = False,
) -> ItemList:
    """The item list on the best of the sheets. With a history it needs no demand or sigma."""
    hints = hints or {}
    header = _best_header(sheets, hints)
    columns = choose_columns(header, hints)
    misses = near_misses(header, columns, hints)
    account.check_complete(header, columns, settings, misses, with_history)

    items, skipped = _read_rows(header, columns, with_history)
    items.fill(settings)
    _check_codes(items)
    items.faults = dict(sorted(items.faults.items()))
    items.readings = account.readings(header, columns, settings)
    if with_history:
        misses = {name: title for name, title in misses.items() if name not in ("demand", "sigma")}
    items.notes = [*header.sheet.notes, *account.notes(header, columns, misses, skipped)]
    items.notes += account.doubts(header, columns, items.values)
    return items


def _best_header(sheets: Iterable[Sheet], hints: Hints) -> Header:
    def rank(header: Header) -> tuple[bool, bool, int]:
        count = len(header.names)
        return count > 2 and not header.sheet.turned, count > 2 and "item" in header.names, count

    best: list[Header] = []
    searched = []
    for sheet in sheets:
        searched.append(sheet.title)
        if header := find_header(sheet, hints):
            if not best or rank(header) > rank(best[0]):
                best = [header]
            elif rank(header) == rank(best[0]):
                best.append(header)
    if len(best) > 1:
        raise UserError(
            f"{' and '.join(header.sheet.title for header in best)} could each be the item list: "
            "choose one with --sheet"
        )
    if not best:
        where = " or ".join(searched) or "a workbook whose sheets are all hidden"
        flag = '--column "TITLE=demand" for each column'
        edit = 'Give the columns titles such as "Item", "Annual demand" and "Lead time (days)"'
        raise UserError(
            f"no header was found in the first {SEARCHED} rows of {where}. "
            + (sheet.mend(edit, flag) if searched else "Name one with --sheet")
        )
    return best[0]


def _read_rows(
    header: Header, columns: dict[str, Found], with_history: bool
) -> tuple[ItemList, dict[int, str]]:
    sheet, body = header.sheet, header.sheet.rows[header.end :]

    def cells(index: int) -> list[Cell]:
        return list(map(itemgetter(index), body))

    numeric = {n: c for n, c in columns.items() if c.meaning.field.measure != "text"}
    texts = {n: item_codes(cells(c.at)) for n, c in columns.items() if n not in numeric}
    read = {column.at for column in columns.values()}
    spare = (cells(index) for index in range(sheet.width) if index not in read)
    meanings = [column.meaning for column in numeric.values()]
    parsed = read_numbers(sheet, [cells(c.at) for c in numeric.values()], meanings, spare)
    numbers: dict[str, Numbers] = dict(zip(numeric, parsed, strict=True))

    codes = texts.get("item", texts.get("description"))
    skipped = other_rows(header, columns, codes, numbers, with_history)
    kept = np.delete(np.arange(len(body)), list(skipped))
    if not kept.size:
        raise UserError(
            f"{sheet.title} has a header ({sheet.row_name(header.main)}) but no items: add some"
        )

    def keep(column: list[Any]) -> list[Any]:
        return [column[index] for index in kept.tolist()] if skipped else column

    rows, bare = (kept + header.end).tolist(), replace(sheet, rows=[], lengths=None)
    places = {name: sheet.column_name(column.at) for name, column in columns.items()}
    items = ItemList(
        list(map(Key, keep(codes) if codes else map(sheet.row_name, rows))),
        {name: column.values[kept] for name, column in numbers.items()},
        {"description": keep(texts["description"])} if len(texts) == 2 else {},
        Origin(sheet.title, lambda item: bare.row_name(rows[item]), places),
    )
    at = columns.get("item", columns.get("description"))
    if at and _DATE.search("\n".join(codes or ())):
        for item, row in enumerate(rows):
            if isinstance(sheet.rows[row][at.at], date):
                items.warn(item, "its code has become a date: format the column as text")
    item_of = np.full(len(body), -1)
    item_of[kept] = np.arange(kept.size)
    shifted = "it has more cells than the header: put quotes around a cell that holds a separator"
    faults = [(index, "", shifted) for index in sheet.overlong(header.main, header.end)]
    faults += [(i, n, f"{n} is {why}") for n, c in numbers.items() for i, why in c.faults.items()]
    for index, name, cause in faults:
        if index not in skipped:
            items.refuse(int(item_of[index]), name, cause)
            if name and isinstance(cell := body[index][columns[name].at], CellError):
                items.error_cells[int(item_of[index]), name] = cell
    for index in short(header, max(read, default=0)):
        if index not in skipped:
            items.warn(int(item_of[index]), "it has fewer cells than the header: check for a gap")
    return items, {header.end + index: kind for index, kind in skipped.items()}


def _check_codes(items: ItemList) -> None:
    codes, distinct = items.codes, set(items.codes)
    name = "item" if "item" in items.origin.columns else "description"
    if len(distinct) == len(codes) and distinct.isdisjoint({"", *_ERROR_TEXTS}):
        return
    counts = Counter(codes)
    first: dict[str, int] = {}
    for item, code in enumerate(codes):
        if not code:
            items.refuse(item, name, "the item code is blank: fill it in, or delete the row")
        elif code in _ERROR_TEXTS:
            if code != UNSAVED:
                items.error_cells[item, name] = CellError(code)
            what = "a formula with no saved value" if code == UNSAVED else code
            items.refuse(item, name, f"the item code is {what}: mend the formula that gives it")
        elif first.setdefault(code, item) != item:
            items.warn(item, f"duplicate code, first in {items.place(first[code])}")
        elif counts[code] > 1:
            items.warn(item, f"duplicate code, in the list {counts[code]} times")
