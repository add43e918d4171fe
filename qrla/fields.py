"""Every input, result and setting.

These tables feed validation, sheets, header matching, flags and the reference page.
"""

from dataclasses import dataclass, replace
from typing import Literal

DAYS_A_YEAR = 365.0
DAYS_A_WEEK = 7.0
PERIOD_DAYS = {"day": 1.0, "week": DAYS_A_WEEK, "month": DAYS_A_YEAR / 12, "year": DAYS_A_YEAR}
HISTORY_PERIODS = ("day", "week", "month")

# The kind of unit. Given for another period, what is counted a year converts in proportion, a
# "spread" by the square root of time, and "days" as a length of time.
Measure = Literal[
    "units", "units_a_year", "spread", "money", "money_a_year", "rate", "days", "share", "count",
    "number", "yes_no", "text",
]  # fmt: skip


@dataclass(frozen=True)
class Field:
    """One named input or result."""

    name: str
    label: str
    unit: str  # as shown; code asks the measure
    measure: Measure
    help: str = ""
    symbol: str = ""
    required: bool = False
    positive: bool = False  # 0 is refused too, not only negative numbers
    decimals: int = 2  # for display; the paper's where it prints the figure

    @property
    def heading(self) -> str:
        """The label with its unit."""
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def is_money(self) -> bool:
        return self.measure in ("money", "money_a_year")

    @property
    def is_quantity(self) -> bool:
        return self.measure in ("units", "units_a_year", "spread")

    @property
    def has_period(self) -> bool:
        return self.measure in ("units_a_year", "money_a_year", "rate", "spread", "days")


def _by_name(*fields: Field) -> dict[str, Field]:
    return {field.name: field for field in fields}


# fmt: off
INPUTS = _by_name(
    Field("demand", "Demand", "units a year", "units_a_year",
          "Average demand in a year.", "d", required=True),
    Field("sigma", "Standard deviation of demand", "units, one week", "spread",
          "Standard deviation of one week's demand.", "σ", required=True),
    Field("holding_cost", "Holding cost", "per unit per year", "money_a_year",
          "Cost of keeping one unit in stock for a year.", "h", required=True, positive=True),
    Field("setup_cost", "Setup cost", "per order", "money",
          "Today's fixed cost of placing one order or setting up one run.", "A₀", required=True),
    Field("fill_rate", "Fill rate", "share of demand", "share",
          "Share of demand to serve from stock, above 50% and below 100%.", "β", required=True),
    Field("lead_time", "Lead time", "days", "days",
          "Today's lead time in calendar days. With an expediting cost it is an optional upper "
          "limit."),
    Field("expedite_cost", "Expediting cost", "per order at one week", "money",
          "Extra cost per order of a one-week lead time. Blank: lead time is fixed.", "a"),
    Field("expedite_exponent", "Expediting exponent", "", "number",
          "How fast the expediting cost falls as lead time grows. Needed with an expediting "
          "cost.", "b"),
    Field("delta", "Setup cut per money invested", "fraction", "number",
          "Fraction of the setup cost cut by each unit of money invested. Blank: setup cost is "
          "fixed.", "δ", decimals=6),
    Field("gamma", "Cost of capital", "per year", "rate",
          "Yearly cost of the money invested, such as 10%. Needed with delta.", "γ"),
    Field("moq", "Minimum order quantity", "units", "units",
          "Smallest order allowed. Blank: no limit."),
    Field("pack", "Pack size", "units", "units",
          "Orders are whole multiples of this. Blank: any quantity."),
    Field("max_quantity", "Maximum order quantity", "units", "units",
          "Largest order allowed. Blank: no limit."),
    Field("min_lead_time", "Shortest lead time", "days", "days",
          "Shortest lead time that expediting can buy. Blank: no limit."),
    Field("min_setup_cost", "Lowest setup cost", "per order", "money",
          "Lowest setup cost that investment can reach. Blank: no limit."),
    Field("lead_time_sd", "Standard deviation of lead time", "days", "days",
          "How much the supplier's lead time varies. Blank: always on time.", "σL"),
    Field("review_period", "Review period", "days", "days",
          "Days between looks at the stock. Blank: it is watched continuously.", "T"),
    Field("whole_units", "Whole units", "yes or no", "yes_no",
          "Yes: order whole units (or packs) and round the reorder point up."),
)

RESULTS = _by_name(
    Field("order_quantity", "Order quantity", "units", "units",
          "How much to order each time.", "q"),
    Field("reorder_point", "Reorder point", "units", "units",
          "Order when on hand + on order − backorders is at or below this.", "r"),
    Field("safety_stock", "Safety stock", "units", "units",
          "The part of the reorder point beyond average demand until delivery.", "s"),
    Field("safety_factor", "Safety factor", "", "number",
          "Safety stock in standard deviations of demand until delivery.", "k", decimals=4),
    Field("best_lead_time", "Best lead time", "days", "days",
          "The lead time to pay for, or today's where it is fixed.", "L"),
    Field("best_setup_cost", "Best setup cost", "per order", "money",
          "The setup cost to invest down to, or today's where it is fixed.", "A"),
    Field("lead_time_cost", "Lead-time cost", "per order", "money",
          "What that lead time adds to each order.", "R(L)"),
    Field("investment", "Investment", "once", "money",
          "What it takes to cut the setup cost that far.", "I(A)", decimals=1),
    Field("annual_cost", "Annual cost", "a year", "money",
          "Expected annual cost: the sum of its five parts.", "EAC", decimals=1),
    Field("annual_setup_cost", "Ordering", "a year", "money",
          "Part of the annual cost: setup cost times orders a year.", decimals=1),
    Field("annual_expedite_cost", "Expediting", "a year", "money",
          "Part of the annual cost: lead-time cost times orders a year.", decimals=1),
    Field("annual_cycle_stock_cost", "Holding cycle stock", "a year", "money",
          "Part of the annual cost: holding half an order and half a review period's demand.",
          decimals=1),
    Field("annual_safety_stock_cost", "Holding safety stock", "a year", "money",
          "Part of the annual cost: holding the safety stock.", decimals=1),
    Field("annual_investment_cost", "Capital invested", "a year", "money",
          "Part of the annual cost: cost of capital times the investment.", decimals=1),
    Field("average_stock", "Average stock", "units", "units",
          "Cycle stock plus safety stock."),
    Field("guaranteed_fill_rate", "Guaranteed fill rate", "share of demand", "share",
          "The fill rate under the worst demand with this mean and variance."),
    Field("status", "Status", "", "text",
          '"ok", "no demand", or "error: " and the cause.'),
)

# A policy of the planner's own, to be costed.
GIVEN_POLICY = _by_name(
    Field("order_quantity", "Order quantity", "units", "units",
          "The quantity that you order today.", "q", required=True),
    Field("reorder_point", "Reorder point", "units", "units",
          "The stock position at which you order today.", "r", required=True),
)

# What an item list may hold beside the model's inputs.
LISTED = _by_name(
    Field("item", "Item", "", "text", "The item's code. It is kept as typed."),
    Field("description", "Description", "", "text", "Shown beside the code in the plan."),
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
COMPARISONS = _by_name(
    Field("stock_value", "Stock value", "", "money", "Average stock times unit cost."),
    Field("current_annual_cost", "Current cost", "a year", "money",
          "Annual cost of today's policy, at today's lead time and setup cost."),
    Field("current_fill_rate", "Current fill rate", "guaranteed", "share",
          "The fill rate that today's policy guarantees."),
    Field("saving", "Saving", "a year", "money",
          "Today's annual cost less the plan's. Negative where the target needs more stock."),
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

# What a plan shows of a history.
ESTIMATES = _by_name(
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

BACKTEST_RESULTS = _by_name(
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

# A plan in figures.
TOTALS = _by_name(
    Field("planned", "Items planned", "", "count"),
    Field("idle", "Items with no demand", "", "count"),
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

COLUMNS = LISTED | INPUTS
SETTINGS = INPUTS | {name: LISTED[name] for name in ("unit_cost", "holding_rate")}  # for all items

COST_PARTS = tuple(name for name in RESULTS if name.startswith("annual_") and name != "annual_cost")

# The rows of the paper's Table 1, in its order.
TABLE_1 = (
    "order_quantity",
    "safety_factor",
    "reorder_point",
    "best_lead_time",
    "best_setup_cost",
    "lead_time_cost",
    "investment",
    "annual_cost",
)
