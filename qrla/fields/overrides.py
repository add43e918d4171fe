"""The figures that a planner may put in place of qrla's."""

from qrla.fields import Field, by_name

# fmt: off
OVERRIDES = by_name(
    Field("forecast", "Forecast", "units a month", "units",
          "The sales expected in a month. Yours holds for every coming month, with no season."),
    Field("fill_rate", "Target fill rate", "", "share",
          "The share of demand to serve from stock, above 50% and below 100%."),
    Field("order_quantity", "Order quantity", "", "units",
          "How much to order each time. With yours, the reorder point is chosen to suit it."),
    Field("reorder_point", "Reorder point", "", "units",
          "Order when on hand + on order − backorders is at or below this."),
    Field("order_now", "Order now", "", "units",
          "What to order today. Yours holds for a week, or until the stock shows it as ordered."),
)
# fmt: on

MONTHS = 12
