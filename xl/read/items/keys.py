"""Each item's key: its code and its location."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import date

import numpy as np

from qrla.planning.items import Items, Key
from qrla.words import some
from xl.cells import CellError
from xl.errors import UserError
from xl.read.items.table import Table
from xl.read.values import UNSAVED
from xl.read.vocabulary.phrases import is_only, mentions

_DATE = re.compile(r"-\d\d-\d\d")
ERROR_TEXTS = {UNSAVED, *map(str, CellError)}
# What a supplier or the item master says, and so holds for each of an item's locations.
_OF_THE_CODE = (
    "description", "supplier", "category", "unit_of_measure", "unit_cost", "lead_time", "moq",
    "pack", "shelf_life", "discontinued",
)  # fmt: skip


class RepeatedItems(UserError):
    """The table has several rows for an item, as a history has."""


def read_keys(table: Table) -> tuple[list[Key], dict[int, int]]:
    """The keys, and for each further location of an item the row that has its code.

    ERPNext and pivot tables write a code once, above the rest of its locations.
    """
    codes, column = list(table.codes), table.choice.columns.get("location")
    if column is None:
        return list(map(Key, codes)), {}
    places = table.texts(column.at)
    if table.key and column.at < table.key.at and _heads_groups(places):
        for item in range(1, len(places)):
            places[item] = places[item] or places[item - 1]
    parents: dict[int, int] = {}
    for item in range(1, len(codes)) if "" in codes else ():
        parent = parents.get(item - 1, item - 1)
        if not codes[item] and codes[parent] and places[item] not in ("", *places[parent:item]):
            parents[item] = parent
    if "description" in table.choice.columns and parents:  # then it is an item that lacks its code
        names = table.texts(table.choice.columns["description"].at)
        parents = {i: parent for i, parent in parents.items() if names[i] in ("", names[parent])}
    for item, parent in parents.items():
        codes[item] = codes[parent]
    return list(map(Key, codes, places)), parents


def _heads_groups(places: list[str]) -> bool:
    named = list(filter(None, places))
    return bool(places[0]) and len(set(named)) == len(named) > 1 and 2 * len(named) <= len(places)


def inherit(items: Items, parents: dict[int, int]) -> Iterator[str]:
    """Copy the columns that are blank in all the further locations."""
    children, sources = list(parents), list(parents.values())
    if parents:
        rows = some(list(map(items.place, children)))
        yield f"Read as further locations of the item above: {rows}."
    for name in _OF_THE_CODE if parents else ():
        if name in items.values and np.isnan(items.values[name][children]).all():
            items.values[name][children] = items.values[name][sources]
            for item, parent in parents.items():
                if (fault := items.faults.get(parent)) and fault.field == name:
                    items.faults.setdefault(item, fault)
        elif (texts := items.texts.get(name)) and not any(texts[item] for item in children):
            for item, parent in parents.items():
                texts[item] = texts[parent]


def check_keys(table: Table, items: Items, *, with_history: bool) -> None:
    codes, name = items.codes, table.key.name if table.key else "item"
    if table.key and _DATE.search("\n".join(codes)):
        for item in range(len(codes)):
            if isinstance(table.cell(item, table.key), date):
                items.warn(item, "its code has become a date: format the column as text")
    distinct = set(codes)
    unique = len(distinct) == len(codes) or len(set(items.keys)) == len(codes)
    if unique and distinct.isdisjoint({"", *ERROR_TEXTS}):
        return
    counts = Counter(key for key in items.keys if key.code and key.code not in ERROR_TEXTS)
    if repeated := [key for key, count in counts.items() if count > 1]:
        _check_not_counted_twice(table, items, repeated[0], with_history)
    first: dict[Key, int] = {}
    for item, key in enumerate(items.keys):
        if not key.code:
            items.refuse(item, name, "the item code is blank: fill it in, or delete the row")
        elif key.code in ERROR_TEXTS:
            what = "a formula with no saved value" if key.code == UNSAVED else key.code
            items.refuse(item, name, f"the item code is {what}: mend the formula that gives it")
        elif first.setdefault(key, item) != item:
            items.warn(item, f"duplicate code, first in {items.place(first[key])}")
        elif counts[key] > 1:
            items.warn(item, f"duplicate code, in the list {counts[key]} times")


def _check_not_counted_twice(table: Table, items: Items, key: Key, with_history: bool) -> None:
    sheet = table.sheet
    twins = [item for item, other in enumerate(items.keys) if other == key]
    where = f'"{key}" is in {some([items.place(item) for item in twins], 3)}'
    if _holds_sales(table, items.keys):
        mend = (
            "Give it with --history, not as the list"
            if sheet.from_file
            else ("Paste it on the History sheet, and list each item once")
        )
        raise RepeatedItems(f"{sheet.title} holds sales, not a row for each item: {where}. {mend}")
    if not with_history:  # each row has a demand of its own
        return
    mend = "Keep one row for each"
    for at, heading in table.choice.unread.items():
        cells = {sheet.rows[table.rows[item]][at] for item in twins}
        if len(cells) == len(twins) and mentions(heading.title, "place"):
            rename = f'. If "{heading.title}" is where it is stocked, rename that "Warehouse"'
            mend += sheet.mend(rename, f'--column "{heading.title}=location"')
            break
    raise RepeatedItems(
        f"{sheet.title}: {where}, and each would be planned for all of its sales. {mend}"
    )


def _holds_sales(table: Table, keys: list[Key]) -> bool:
    """Items that come again and again, each time with a date and a quantity."""
    titles = [heading.title for heading in table.choice.header.headings]
    distinct = len(set(keys))
    if 5 * distinct > 4 * len(keys):
        return False
    if not any(mentions(title, "quantity", "sold", "loosely_sold") for title in titles):
        return False
    dates = [
        at
        for at, title in enumerate(titles)
        if (mentions(title, "date") and not mentions(title, "other_date"))
        or is_only(title, "calendar", besides="number fiscal order sales")
    ]
    return any(len(set(zip(keys, table.texts(at), strict=True))) > distinct for at in dates)
