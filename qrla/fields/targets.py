"""The fields of targets that go beyond one item's fill rate."""

from qrla.fields import Field, by_name

WEIGHTS = ("units", "value")

# fmt: off
# Of an item, beside the model's inputs.
ITEM_TARGETS = by_name(
    Field("min_fill_rate", "Lowest fill rate", "share of demand", "share",
          "The item's floor under an overall fill rate or a stock budget. Blank: 80%."),
    Field("lost_sales", "Lost sales", "yes or no", "yes_no",
          "Yes: in the replay of a history, demand that finds no stock is lost, not backordered."),
)

# Of the whole list.
LIST_TARGETS = by_name(
    Field("overall_fill_rate", "Overall fill rate", "share of demand", "share",
          "One target for the whole list, met at the least cost. It replaces the items' own."),
    Field("stock_budget", "Stock budget", "", "money",
          "The most that the average stock may be worth. It replaces the items' own fill rates.",
          positive=True),
    Field("weigh_by", "Weigh by", "units or value", "text",
          "How the overall fill rate counts demand. Blank: by units.", choices=WEIGHTS),
)

# What a plan shows for each item.
CLASSES = by_name(
    Field("abc_class", "ABC class", "", "text",
          "A: the items that make up the first 80% of demand by value. B: the next 15%. C: the "
          "rest."),
    Field("xyz_class", "XYZ class", "", "text",
          "X: a week's standard deviation is at most half its demand. Y: at most all of it. Z: "
          "more."),
)

# What it shows of them all.
TARGET_TOTALS = by_name(
    Field("fill_rate_by_value", "Fill rate, by value", "", "share"),
    Field("on_floor", "Items on their lowest fill rate", "", "count"),
    Field("shortage_cost", "Annual shortage cost", "", "money"),
)
# fmt: on
