"""Which item of the list each line of a stock or purchase file belongs to."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Indices
from qrla.planning.items import Items, Key
from qrla.words import some
from xl.errors import UserError
from xl.read.items.keys import read_keys
from xl.read.items.table import Table
from xl.read.sales.matching import loose
from xl.read.vocabulary import conversion


class Match(NamedTuple):
    item: Indices  # of each line; -1 where there is none, or more than one
    shared: dict[int, list[int]]  # the lines that name no location, and the items they could be
    factor: Floats  # from each line's unit to its item's
    faults: dict[int, str]  # by line
    notes: list[str]


def match(table: Table, items: Items) -> Match:
    """Where the list has no locations, those of the file are added up."""
    keys, title = read_keys(table)[0], table.sheet.title
    exact = dict(zip(items.keys, range(len(items)), strict=True))
    found = [exact.get(key, -1) for key in keys]
    shared: dict[int, list[int]] = {}
    notes: list[str] = []
    if -1 in found:
        rows = [row for row, item in enumerate(found) if item < 0]
        others = _others(items, keys, list(dict.fromkeys(keys[row] for row in rows)), notes)
        for row in rows:
            if len(could_be := others[keys[row]]) == 1:
                found[row] = could_be[0]
            elif could_be:
                shared[row] = could_be
        if unlisted := [key for key, could_be in others.items() if not could_be and key.code]:
            notes.append(f"In {title} but not in the list ({len(unlisted):,}): {some(unlisted)}.")
    item = np.array(found, np.intp)
    if item.max() < 0 and not shared:
        column = table.choice.columns.get("location")
        flag = (
            f' If its locations do not matter, add --stock-column "{column.title}=ignore"'
            if column
            else ""
        )
        raise UserError(
            f"no item of the list ({some(items.keys, 3)}) is in {title} "
            f"({some(list(dict.fromkeys(keys)), 3)}): give the same codes in both.{flag}"
        )
    if blank := [table.origin.line(row) for row, key in enumerate(keys) if not key.code][:9]:
        notes.append(f"Lines of {title} with no item code were not counted: {some(blank)}.")
    return Match(item, shared, *_factors(table, items, item), notes)


def _others(
    items: Items, keys: list[Key], spare: list[Key], notes: list[str]
) -> dict[Key, list[int]]:
    """The items that each key could be, which is not in the list as it stands."""
    by_code: dict[str, list[int]] = {}
    for item, key in enumerate(items.keys):
        by_code.setdefault(key.code, []).append(item)
    codes = {key.code for key in keys}
    # Codes are paired loosely only where just one pair fits.
    theirs = {code: loose(Key(code)) for code in codes - by_code.keys()}
    ours = {code: loose(Key(code)) for code in by_code.keys() - codes} if theirs else {}
    counts, spelt = Counter([*theirs.values(), *ours.values()]), {v: k for k, v in ours.items()}
    alike = {code: spelt[key] for code, key in theirs.items() if key in spelt and counts[key] == 2}
    if alike:
        pairs = [f"{alike[code]} = {code}" for code in sorted(alike)]
        notes.append(f"Matched, though spelt differently: {some(pairs)}.")

    def at(key: Key) -> list[int]:
        listed = by_code.get(alike.get(key.code, key.code), [])
        if not key.location:
            return listed
        # Odoo's "WH/Stock/Shelf 1" lies within "WH/Stock".
        place = f"{key.location.casefold()}/"
        within = [i for i in listed if place.startswith(f"{items.keys[i].location.casefold()}/")]
        anywhere = [i for i in listed if not items.keys[i].location]
        return sorted(within, key=lambda i: len(items.keys[i].location))[-1:] or anywhere

    others = {key: at(key) for key in spare}
    pooled = {
        k.location for k, found in others.items() if found and not items.keys[found[0]].location
    }
    if len(pooled := pooled - {""}) > 1:
        notes.append(f"The list has no locations, so these were added up: {some(sorted(pooled))}.")
    return others


def _factors(table: Table, items: Items, item: Indices) -> tuple[Floats, dict[int, str]]:
    factor, faults = np.ones(len(item)), dict[int, str]()
    if (column := table.choice.columns.get("unit_of_measure")) is None:
        return factor, faults
    wanted = list(items.texts.get("unit_of_measure", [""] * len(items)))
    for row, (unit, at) in enumerate(zip(table.texts(column.at), item.tolist(), strict=True)):
        if at < 0 or not unit or unit == wanted[at]:
            continue
        listed = "unit_of_measure" in items.texts and items.texts["unit_of_measure"][at]
        if not wanted[at]:
            wanted[at] = unit
        elif (plain := conversion(unit, wanted[at])) is not None and (listed or plain == 1):
            factor[row] = plain
        else:
            faults[row] = (
                f'it is counted in "{unit}" here and in "{wanted[at]}" elsewhere: use one unit'
            )
    return factor, faults
