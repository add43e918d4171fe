"""Find each item of a list in a history."""

import re
from collections import Counter
from collections.abc import Sequence
from unicodedata import normalize

import numpy as np

from qrla.demand.sales import History, Sales
from qrla.planning.items import Items, Key
from qrla.words import some
from xl.errors import UserError
from xl.read.sales.record import Record


def match(history: Record, items: Items | Sequence[Key]) -> History:
    """A row for each item of the list, with no record where it has none to use."""
    keys = items.keys if isinstance(items, Items) else items
    exact = {key: row for row, key in enumerate(history.keys)}
    rows = [exact.get(key, -1) for key in keys]
    notes = _match_loosely(history, keys, rows)
    absent = frozenset(item for item, row in enumerate(rows) if row < 0)
    if len(absent) == len(keys):
        raise UserError(
            f"no item of the list ({some(keys, 3)}) is in {history.title} "
            f"({some(history.keys, 3)}): give the same codes in both"
        )
    if absent:
        names = some([keys[item] for item in sorted(absent)])
        notes.append(f"In the list but not in the history ({len(absent):,}): {names}.")
    listed = set(keys) | {history.keys[row] for row in rows if row >= 0}
    if unlisted := [key for key in history.keys if key not in listed]:
        notes.append(f"In the history but not in the list ({len(unlisted):,}): {some(unlisted)}.")
        spelt = set(map(loose, listed))
        if twins := [key for key in unlisted if loose(key) in spelt]:
            notes.append(
                f"The sales of {some(twins)} were not counted. If they belong to a listed item "
                "with nearly that code, spell the codes alike."
            )

    faults = {item: history.faults[row] for item, row in enumerate(rows) if row in history.faults}
    recorded = history.sales.recorded[rows]
    recorded[[*absent, *faults]] = np.nan
    sales, notes = Sales(recorded, history.sales.period_days), [*history.notes, *notes]
    return History(sales, history.unit, history.periods, history.title, faults, notes, absent)


def loose(key: Key) -> Key:
    """Spreadsheets drop leading zeros, people vary the case, and a Mac stores accents apart."""
    code = re.sub(r"^\[(.+?)\] .*", r"\1", key.code)  # Odoo's "[code] name"
    code = code.lstrip("0") if code.isdecimal() else normalize("NFKC", code).casefold()
    return key._replace(code=code)


def _match_loosely(history: Record, keys: Sequence[Key], rows: list[int]) -> list[str]:
    """Pair the codes that are spelt differently, where only one pair fits."""
    if -1 not in rows:
        return []
    alike = Counter(map(loose, set(keys))) + Counter(map(loose, history.keys))
    taken = set(rows)
    spare = {loose(key): row for row, key in enumerate(history.keys) if row not in taken}
    pairs = []
    for item, key in enumerate(keys):
        if rows[item] < 0 and loose(key) in spare and alike[loose(key)] == 2:
            rows[item] = spare[loose(key)]
            pairs.append(f"{key} = {history.keys[rows[item]]}")
    return [f"Matched, though spelt differently: {some(pairs)}."] if pairs else []
