"""The columns of the week's tables. Saved workbooks are formatted for them, so they never move."""

from typing import Literal, NamedTuple

from qrla.fields.overrides import OVERRIDES as FIGURES
from xl import names
from xl.cells import Block, Cell
from xl.errors import UserError
from xl.host import Host

Kind = Literal["text", "words", "units", "whole", "money", "change", "share"]


class Column(NamedTuple):
    title: str
    kind: Kind  # "words" wrap
    width: float
    typed: bool = False  # the planner may type in it


class Layout(NamedTuple):
    name: str
    columns: dict[str, Column]

    def find(self, host: Host) -> Block:
        """The table with its header. A column more or less would put figures in wrong places."""
        block = host.read(self.name)
        if block is None:
            raise UserError(
                f"This workbook has no range named {self.name}. If its sheet was deleted, undo "
                "that, or import your files into a new planner workbook."
            )
        if len(block.rows[0]) != len(self.columns):
            raise UserError(
                f"The table at {block.address()} has {len(block.rows[0])} columns, not "
                f"{len(self.columns)}. Undo the change, or delete the column that was inserted."
            )
        return block

    def records(self, block: Block) -> list[dict[str, Cell]]:
        return [dict(zip(self.columns, row, strict=True)) for row in block.rows[1:]]

    def place(self, block: Block, record: int, name: str) -> str:
        return block.address(record + 1, list(self.columns).index(name))


def _figure(name: str, width: float = 10) -> Column:
    return Column(FIGURES[name].heading, "share" if name == "fill_rate" else "units", width, True)


_KEY = {"item": Column("Item", "text", 14), "location": Column("Location", "text", 10)}
_NAMED = _KEY | {"description": Column("Description", "text", 21)}
_STATUS = {"status": Column("Status", "text", 14)}
_YOURS = {"overridden": Column("Your overrides", "words", 17)}

# fmt: off
PLAN = Layout(names.PLAN, _NAMED | _STATUS | {
    "forecast": _figure("forecast", 11),
    "fill_rate": _figure("fill_rate"),
    "order_quantity": _figure("order_quantity"),
    "reorder_point": _figure("reorder_point"),
    "guaranteed_fill_rate": Column("Guaranteed fill rate", "share", 12),
    "annual_cost": Column("Annual cost", "money", 9),
    "why": Column("What to know", "words", 44),
    **_YOURS,
    "extra_cost": Column("Their extra cost a year", "change", 12),
    "safety_stock": Column("Safety stock", "units", 10),
    "stock_value": Column("Stock value", "money", 10),
    "best_lead_time": Column("Lead time (days)", "units", 10),
    "class": Column("Class", "text", 8),
    "supplier": Column("Supplier", "text", 18),
    "category": Column("Category", "text", 16),
    "unit_of_measure": Column("Unit", "text", 8),
    "offer": Column("Offer", "text", 22),
    "pattern": Column("Sales pattern", "text", 36),
    "current_order_quantity": Column("Order quantity today", "units", 11),
    "current_reorder_point": Column("Reorder point today", "units", 11),
    "saving": Column("Saving a year against today", "change", 13),
    "investment": Column("Investment, once", "money", 12),
})

ORDERS = Layout(names.ORDERS, _NAMED | {
    "supplier": Column("Supplier", "text", 15),
    **_STATUS,
    "order_now": _figure("order_now", 9),
    "stock_position": Column("Stock position", "units", 10),
    "reorder_point": Column("Reorder point", "units", 10),
    "order_quantity": Column("Order quantity", "units", 10),
    "top_up": Column("Top-up", "units", 7),
    "order_value": Column("Order value", "money", 9),
    "why": Column("What to know", "words", 36),
    **_YOURS,
    "days_of_cover": Column("Days of cover", "whole", 9),
    "arrival_date": Column("Would arrive", "text", 12),
    "next_order_date": Column("Next order", "text", 12),
    "on_hand": Column("On hand", "units", 9),
    "on_order": Column("On order", "units", 9),
    "backorders": Column("Backorders", "units", 12),
    "unit_of_measure": Column("Unit", "text", 8),
    "offer": Column("Offer", "text", 22),
})

OVERRIDES = Layout(names.OVERRIDES, {
    **{name: column._replace(typed=True) for name, column in _KEY.items()},
    **{name: _figure(name) for name in FIGURES},
    "note": Column("Your note", "words", 22, True),
    "extra_cost": Column("Extra cost a year", "change", 10),
    "extra_value": Column("Extra order value today", "change", 11),
    "effect": Column("What it does", "words", 48),
    "typed_on": Column("Order typed on", "text", 12),
    "position": Column("Stock position then", "units", 10),
})

CHANGES = Layout(names.CHANGES, _NAMED | {
    "what": Column("What changed", "words", 26),
    "why": Column("Because of", "words", 36),
    "old_reorder_point": Column("Reorder point before", "units", 10),
    "reorder_point": Column("Reorder point now", "units", 10),
    "old_order_quantity": Column("Order quantity before", "units", 10),
    "order_quantity": Column("Order quantity now", "units", 10),
    "extra_cost": Column("Change in annual cost", "change", 11),
})
# fmt: on
