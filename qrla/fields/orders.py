"""Today's stock, and what to order."""

from dataclasses import replace

from qrla.fields import Field, by_name
from qrla.fields.model import RESULTS

# fmt: off
# What is known of an item today.
STOCK = by_name(
    Field("on_hand", "On hand", "units", "units",
          "The stock that is there, whether it is promised to someone or not. It may be negative."),
    Field("on_order", "On order", "units", "units", "Ordered and not yet received."),
    Field("backorders", "Backorders", "units", "units", "Owed to customers and not yet sent."),
    Field("stock_position", "Stock position", "units", "units",
          "On hand + on order − backorders. Where it is given, it is used as it stands."),
    Field("due_date", "Due date", "", "text", "When what is on order should arrive."),
    Field("min_order_value", "Minimum order value", "", "money",
          "The least that the item's supplier takes an order for. One of its rows is enough."),
)

ORDER_RESULTS = by_name(
    Field("order_now", "Order now", "units", "units",
          "Enough lots to lift the stock position above the reorder point; 0 where none is due."),
    STOCK["stock_position"], RESULTS["order_quantity"], RESULTS["reorder_point"],
    replace(RESULTS["status"],
            help='"ok", "no demand", "discontinued", or "error: " and the cause.'),
    Field("reason", "Why", "", "text", "Why it is ordered, or is not."),
    Field("order_value", "Order value", "", "money", "The order times the unit cost."),
    Field("top_up", "Top-up", "units", "units",
          "Proposed on top of the order, to reach the supplier's minimum order value."),
    Field("arrival_date", "Would arrive", "", "text", "When today's order would arrive."),
    Field("days_of_cover", "Days of cover", "", "days",
          "How long the stock on hand lasts, after backorders."),
    Field("next_order_date", "Next order", "", "text",
          "When the next order should fall due, once today's is placed."),
    Field("overdue", "Overdue", "units", "units", "On order and past its due date."),
    Field("days_late", "Days late", "", "days", "How late the oldest of that is."),
    Field("exception", "Exception", "", "text", "What needs attention besides ordering."),
)

EXCEPTIONS = by_name(
    replace(ORDER_RESULTS["exception"], help=""),
    Field("units", "Units", "", "units"),
    Field("value", "Value", "", "money"),
    Field("detail", "What to know", "", "text"),
)
# fmt: on
