"""The five tables that a workbook imports, and what each one's columns can be said to be."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from qrla.fields import Field
from qrla.fields.lists import COLUMNS
from qrla.fields.orders import STOCK
from xl import names
from xl.read.items.known import NAMEABLE, STOCK_COLUMNS
from xl.read.labels import Meaning
from xl.read.offers.titles import FIELDS as OFFER_FIELDS
from xl.read.stock.purchases import PURCHASE_COLUMNS
from xl.read.stock.table import LABELS
from xl.read.units import PERIODS

IGNORE = "Ignore"
SALES_ROLES = {
    "item": COLUMNS["item"],
    "location": COLUMNS["location"],
    "date": Field("date", "Date", "", "text"),
    "quantity": Field("quantity", "Quantity", "", "units"),
    "days_out_of_stock": Field("days_out_of_stock", "Days out of stock", "", "number"),
}

_PER = {"demand": "per {}", "sigma": "per {}", "lead_time": "in {}s", "lead_time_sd": "in {}s"}
_STOCK = STOCK | {name: STOCK_COLUMNS[name] for name in ("available", "reserved")}
_USUAL = ("item", "description", "location", "demand", "sigma", "unit_cost", "lead_time")


@dataclass(frozen=True)
class Kind:
    table: str  # its defined name
    label: str  # on the Columns sheet, where it is stored with the choices
    what: str
    sheet: str  # as the template names it
    listed: Mapping[str, Field] = field(compare=False)  # in its drop-down
    known: Mapping[str, Field] = field(compare=False)  # what may be typed besides

    @property
    def button(self) -> str:
        return f"Import {self.what}"

    @property
    def meanings(self) -> dict[str, Meaning | None]:
        """The drop-down."""
        return {IGNORE: None, **dict(one for f in self.listed.values() for one in _entries(f))}


def label_of(meant: Field) -> str:
    """Some fields are known to the readers alone, and have only a name."""
    return meant.label.replace("_", " ").capitalize() if meant.label.islower() else meant.label


def _entries(meant: Field) -> Iterator[tuple[str, Meaning]]:
    """A demand or a lead time is never offered without its period."""
    if meant.name not in _PER:
        yield label_of(meant), Meaning(meant)
        return
    for period in ("day", "week", "month", "year")[: 3 if meant.measure == "days" else 4]:
        yield f"{meant.label} {_PER[meant.name].format(period)}", Meaning(meant, PERIODS[period])


_OF_ITEMS = {name: COLUMNS[name] for name in _USUAL} | COLUMNS | _STOCK
ITEMS = Kind(names.ITEMS, "Items", "items", "Items", _OF_ITEMS, NAMEABLE)
# With no list, the history's other columns describe its items.
HISTORY = Kind(names.HISTORY, "Sales", "sales", "History", SALES_ROLES, NAMEABLE | SALES_ROLES)
STOCKS = Kind(names.STOCK, "Stock", "stock", "Stock", LABELS | _STOCK, LABELS | STOCK_COLUMNS)
_OF_LINES = LABELS | PURCHASE_COLUMNS
PURCHASES = Kind(names.PURCHASES, "Purchases", "purchases", "Purchases", _OF_LINES, _OF_LINES)
QUOTES = Kind(names.QUOTES, "Offers", "offers", "Quotes", OFFER_FIELDS, OFFER_FIELDS)
KINDS = (ITEMS, HISTORY, STOCKS, PURCHASES, QUOTES)  # workbooks store things in this order
