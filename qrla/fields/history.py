"""What a plan shows of a history, and the results of a backtest."""

from dataclasses import replace

from qrla.fields import Field, by_name
from qrla.fields.model import INPUTS, RESULTS

# fmt: off
ESTIMATES = by_name(
    INPUTS["demand"],
    replace(INPUTS["sigma"], name="plain_sigma", label="Plain σ",
            help="σ as the history gives it."),
    replace(INPUTS["sigma"], label="σ used",
            help="σ after calibration: the plan is solved with it."),
    Field("history_periods", "Periods of history", "", "number",
          "How many periods the estimates rest on.", decimals=0),
    Field("sigma_reason", "Why σ differs", "", "text",
          "How much the plain σ was widened, and for what."),
    Field("history_warning", "History warning", "", "text",
          "Why the guarantee should not be trusted for this item."),
)

FORECASTS = by_name(
    replace(INPUTS["sigma"], name="forecast_sigma", label="Forecast error",
            help="The measured error of the forecast, as the σ of a week. The guaranteed fill rate "
                 "is the worst case at this error."),
    Field("pattern", "Pattern", "", "text", "What the forecast found, in a few words."),
)

DELIVERED = Field("replayed_fill_rate", "Fill rate in the replay", "", "share",
                  "What plans like this one would have delivered on the history.")

SCHEDULE = by_name(
    Field("item", "Item", "", "text", "The item's code."),
    Field("period", "Period", "", "text", "Its first day, or its number where there are no dates."),
    Field("forecast", "Forecast", "units", "units", "The sales expected in the period."),
    RESULTS["reorder_point"],
    RESULTS["order_quantity"],
)

BACKTEST_RESULTS = by_name(
    Field("item", "Item", "", "text", "Blank for all items together."),
    Field("policy", "Policy", "", "text", "The way of planning."),
    Field("delivered_fill_rate", "Delivered fill rate", "", "share",
          "Units served from stock over units asked."),
    Field("fill_rate", "Target", "", "share", "The fill rate asked for."),
    Field("on_target", "Items on target", "", "share",
          "The share of the items with demand that got their own target."),
    Field("mean_stock", "Mean stock", "units", "units", "Average stock on hand."),
    Field("orders", "Orders", "a year", "number", "Each order quantity counts as one order."),
    *(RESULTS[name] for name in ("annual_cost", "order_quantity", "reorder_point", "status")),
)
# fmt: on
