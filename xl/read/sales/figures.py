"""What any layout of a history comes down to."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from qrla.arrays import Floats, Indices, Mask
from qrla.planning.items import Key
from xl.read.sales.labels import Labels
from xl.read.sales.table import Table

SHIFTED = "has more cells than the header: a separator in some text has shifted them. Quote it"


class Entries(NamedTuple):
    """One of each for every figure."""

    items: Indices  # places among the keys
    when: Indices  # places among the labels, or later among the periods
    amounts: Floats

    def only(self, chosen: Mask | Indices) -> "Entries":
        return Entries(self.items[chosen], self.when[chosen], self.amounts[chosen])


class Source(NamedTuple):
    """The rows that the keys came from, which may say more about them."""

    table: Table
    lines: Indices  # of the table
    items: Indices  # the key of each
    code: int | None = None  # the column; None where the codes are headings
    location: int | None = None
    when: Indices | None = None  # of order lines: each one's label; -1 if it is no sale
    units: Floats | None = None  # and its quantity, in its item's unit
    factors: Floats | None = None  # from its own unit to that
    quantity: int | None = None  # their column


@dataclass
class Figures:
    layout: str
    labels: Labels
    keys: list[Key]
    sold: Entries  # returns are negative
    source: Callable[[], Source]
    faults: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    lines: bool = False  # order lines, which leave out what did not sell
    is_list: bool = False  # its rows are its items and nothing else, as in an item list
    stockouts: Entries | None = None  # days
    stockouts_flagged: bool = False  # by a yes, which is a whole day only in daily sales
    forecast: tuple[Labels, Entries] | None = None  # its labels start with those of the sales
    measures: list[str] | None = None  # of each key
    aliases: dict[str, str] = field(default_factory=dict)  # other names of the locations
