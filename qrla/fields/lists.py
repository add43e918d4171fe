"""The columns, settings and totals of a whole list."""

from qrla.fields import Field, by_name
from qrla.fields.model import INPUTS
from qrla.fields.targets import ITEM_TARGETS, LIST_TARGETS

# fmt: off
# What an item list may hold beside the model's inputs.
LISTED = by_name(
    Field("item", "Item", "", "text", "The item's code. It is kept as typed."),
    Field("location", "Location", "", "text", "The warehouse or store. Each is planned apart."),
    Field("description", "Description", "", "text", "Shown beside the code in the plan."),
    Field("supplier", "Supplier", "", "text", "Who the item is bought from."),
    Field("category", "Category", "", "text", "The item's group."),
    Field("unit_of_measure", "Unit of measure", "", "text", "What the item is counted in."),
    Field("discontinued", "Discontinued", "yes or no", "yes_no", "Yes: it is never ordered."),
    Field("shelf_life", "Shelf life", "days", "days",
          "How long the item keeps after delivery. It caps the order."),
    Field("expected_change", "Expected change", "", "share",
          "How much more you expect to sell than the forecast says, such as 20% or -10%."),
    Field("unit_cost", "Unit cost", "per unit", "money",
          "What one unit is worth. It gives the stock value, and with holding_rate the holding "
          "cost."),
    Field("holding_rate", "Holding rate", "per year", "rate",
          "Yearly holding cost as a share of the unit cost, such as 25%."),
    Field("current_order_quantity", "Current order quantity", "units", "units",
          "The quantity that you order today."),
    Field("current_reorder_point", "Current reorder point", "units", "units",
          "The stock position at which you order today."),
    Field("current_min", "Current min", "units", "units",
          "Today's min of a min/max rule: the reorder point."),
    Field("current_max", "Current max", "units", "units",
          "Today's max of a min/max rule. The order quantity is max − min."),
)

# What a plan shows beside the model's results.
COMPARISONS = by_name(
    Field("stock_value", "Stock value", "", "money", "Average stock times unit cost."),
    Field("current_annual_cost", "Current cost", "a year", "money",
          "Annual cost of today's policy, at today's lead time and setup cost."),
    Field("current_fill_rate", "Current fill rate", "guaranteed", "share",
          "The fill rate that today's policy guarantees."),
    Field("saving", "Saving", "a year", "money",
          "Today's annual cost less the plan's, each with any shortage cost. Negative where the "
          "target needs more stock."),
    Field("saving_rank", "Saving rank", "", "number", "1 is the largest saving.", decimals=0),
    Field("shortfall", "Current shortfall", "units a year", "units",
          "Demand that today's policy may miss, beyond what the target allows."),
    Field("risk_rank", "Risk rank", "", "number",
          "1 is the largest shortfall: by value if all have a unit cost, else by units.",
          decimals=0),
    Field("lead_time_saving", "Saving by expediting", "a year", "money",
          "What the best lead time saves against the best policy at today's lead time."),
    Field("setup_cost_saving", "Saving by investing", "a year", "money",
          "What the investment saves against the best policy at today's setup cost."),
    Field("warning", "Warning", "", "text", "What to check about an item that was planned."),
)

TARGET = Field("target_fill_rate", "Target", "", "share",
               "The fill rate that the table or the list-wide target has set for the item.")

# A plan in figures.
TOTALS = by_name(
    Field("planned", "Items planned", "", "count"),
    Field("idle", "Items with no demand", "", "count"),
    Field("discontinued", "Items discontinued", "", "count"),
    Field("refused", "Rows refused", "", "count"),
    Field("cost", "Annual cost", "", "money"),
    Field("fill_rate", "Fill rate, demand-weighted", "", "share"),
    Field("stock_value", "Stock value", "", "money"),
    Field("investment", "Investment, once", "", "money"),
    Field("current_cost", "Annual cost today", "", "money"),
    Field("current_fill_rate", "Fill rate today", "", "share"),
    Field("saving", "Saving a year against today", "", "money"),
    Field("at_risk", "Items under target today", "", "count"),
    Field("lead_time_saving", "Saving a year by expediting", "", "money"),
    Field("setup_cost_saving", "Saving a year by investing", "", "money"),
)
# fmt: on

COLUMNS = LISTED | INPUTS | ITEM_TARGETS
_FOR_ALL = ("unit_cost", "holding_rate", "shelf_life", "expected_change")
# What one value may fill in for all items, and what holds for the whole list.
SETTINGS = INPUTS | {name: LISTED[name] for name in _FOR_ALL} | ITEM_TARGETS | LIST_TARGETS
