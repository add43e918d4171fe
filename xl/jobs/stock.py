"""What the orders and export jobs read besides a plan's sources."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import numpy as np

from qrla.arrays import Floats
from qrla.planning.items import Items
from qrla.planning.lead_times import Receipts, measure
from xl.errors import UserError
from xl.read.files.sources import read_sheets
from xl.read.items.header import plain
from xl.read.items.hints import Hints
from xl.read.items.reader import ItemList
from xl.read.items.table import Table
from xl.read.sheet import SEARCHED, Sheet
from xl.read.stock.carried import extra_lead_time
from xl.read.stock.purchases import Purchases, read_purchases


@dataclass
class SideFiles:
    """The stock file and the purchase files, and what the planner has said about them."""

    stock: Path | None = None
    purchases: Sequence[Path] = ()
    hints: Hints = field(default_factory=dict)
    date_order: str = ""
    encoding: str | None = None
    decimal: str | None = None
    today: date = field(default_factory=date.today)
    extra_lead_time: Floats | float = 0.0
    _used: set[str] = field(default_factory=set)

    def prepare(self, table: Table, items: ItemList) -> None:
        """Call it as the list is read. With past orders, the list needs no lead times."""
        self.extra_lead_time = extra_lead_time(table, items)
        if self.purchases:
            items.values["lead_time"] = items.value("lead_time")

    def open(self, path: Path) -> tuple[list[Sheet], Hints]:
        """A file's sheets, and the hints that name one of its columns."""
        sheets = list(read_sheets(path, encoding=self.encoding, decimal=self.decimal))
        if bool(self.stock) + len(self.purchases) == 1:
            self._used.update(self.hints)
            return sheets, self.hints
        titles = {plain(str(c)) for s in sheets for row in s.rows[:SEARCHED] for c in row}
        hints = {title: meant for title, meant in self.hints.items() if plain(title) in titles}
        self._used.update(hints)
        return sheets, hints

    def read_purchases(self, items: ItemList) -> list[Purchases]:
        """Call it last, so that every hint has had its chance."""
        day, found = self.today.toordinal(), []
        for sheets, hints in map(self.open, self.purchases):
            found.append(read_purchases(sheets, items, hints, self.date_order, day))
        for title in self.hints.keys() - self._used:
            raise UserError(
                f'--stock-column names "{title}", but no file after --stock or --purchases has a '
                "column of that title"
            )
        return found

    def measure_lead_times(self, items: Items, purchases: Iterable[Purchases]) -> list[str]:
        past = [one.receipts for one in purchases if one.receipts.item.size]
        if not past:
            return []
        receipts = Receipts(
            np.concatenate([one.item for one in past]),
            [name for one in past for name in one.supplier],
            np.concatenate([one.ordered for one in past]),
            np.concatenate([one.received for one in past]),
        )
        return [measure(items, receipts, self.extra_lead_time)]
