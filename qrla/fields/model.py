"""The inputs and results of the model, for one item."""

from qrla.fields import Field, by_name

# fmt: off
INPUTS = by_name(
    Field("demand", "Demand", "units a year", "units_a_year",
          "Average demand in a year.", "d", required=True),
    Field("sigma", "Standard deviation of demand", "units, one week", "spread",
          "Standard deviation of one week's demand.", "σ", required=True),
    Field("holding_cost", "Holding cost", "per unit per year", "money_a_year",
          "Cost of keeping one unit in stock for a year.", "h", required=True, positive=True),
    Field("setup_cost", "Setup cost", "per order", "money",
          "Today's fixed cost of placing one order or setting up one run.", "A₀", required=True),
    Field("fill_rate", "Fill rate", "share of demand", "share",
          "Share of demand to serve from stock, above 50% and below 100%. With a shortage cost it "
          "is an optional floor.", "β", required=True),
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
    Field("shortage_cost", "Shortage cost", "per unit short", "money",
          "What a unit of demand not served from stock costs. The fill rate is then chosen too.",
          "p"),
    Field("order_up_to", "Order at every review", "yes or no", "yes_no",
          "Yes: every review tops the stock up, by the smallest lots allowed. Needs a review "
          "period."),
)

# The inputs that nothing can stand in for, as a shortage cost can for the fill rate.
ALWAYS_NEEDED = tuple(name for name, f in INPUTS.items() if f.required and name != "fill_rate")

RESULTS = by_name(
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

# What shortage costs. They are no part of the annual cost, and no rows of QRLA_POLICY.
SHORTAGE_RESULTS = by_name(
    Field("implied_shortage_cost", "Implied shortage cost", "per unit short", "money",
          "What a unit short must cost you for this fill rate to pay. 0: it comes free."),
    Field("annual_shortage_cost", "Annual shortage cost", "a year", "money",
          "The shortage cost times the most that can be short at the σ used. It is beside the "
          "annual cost.",
          decimals=1),
)

# A policy of the planner's own, to be costed.
GIVEN_POLICY = by_name(
    Field("order_quantity", "Order quantity", "units", "units",
          "The quantity that you order today.", "q", required=True),
    Field("reorder_point", "Reorder point", "units", "units",
          "The stock position at which you order today.", "r", required=True),
)
# fmt: on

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
