"""The columns of a table of offers, and what a plan shows of them."""

from dataclasses import replace

from qrla.fields import Field, by_name
from qrla.fields.lists import LISTED
from qrla.fields.model import INPUTS, RESULTS

# fmt: off
# Whose offer it is.
OFFER_LABELS = by_name(
    Field("offer", "Offer", "", "text", "The offer's name, such as Air freight."),
    replace(LISTED["item"], help="The item's code. Blank: all of the supplier's items."),
    replace(LISTED["location"], help="Where it applies. Blank: everywhere."),
    replace(LISTED["supplier"], help="Who makes the offer. Blank: today's supplier."),
)

# What an offer may change. A blank keeps the item's own.
OFFER_TERMS = by_name(
    replace(LISTED["unit_cost"], help="The offered price of one unit."),
    Field("discount", "Discount", "", "share", "A share off the unit cost, such as 3%."),
    replace(INPUTS["moq"], help="The smallest order, or where a price break starts."),
    replace(INPUTS["pack"], help="Orders are whole multiples of this."),
    replace(INPUTS["lead_time"], help="The offered lead time in calendar days."),
    replace(INPUTS["lead_time_sd"], help="How much that lead time varies."),
    replace(RESULTS["lead_time_cost"], help="What the offer adds to each order, such as freight."),
    replace(INPUTS["setup_cost"], help="The fixed cost of one order under this offer."),
    replace(RESULTS["investment"], help="What the offer costs once. It needs a cost of capital."),
)

# What a plan gains.
OFFER_COLUMNS = by_name(
    replace(OFFER_LABELS["offer"], help="The offer with the least total cost, or today's terms."),
    Field("purchase_cost", "Purchases", "a year", "money", "Demand times unit cost."),
    Field("total_cost", "Total cost", "a year", "money",
          "The annual cost, the purchases, any shortage cost, and interest on the offer's "
          "investment."),
    Field("offer_saving", "Saving by the offer", "a year", "money",
          "The total cost on today's terms less the offer's, each with its best policy."),
    Field("offer_investment", "Investment in the offer", "once", "money",
          "The item's share of it, in proportion to what each item gains."),
    Field("runner_up", "Runner-up", "", "text", "The next best offer."),
    Field("runner_up_gap", "Runner-up costs more", "a year", "money",
          "Its total cost less the best offer's."),
    Field("runner_up_price", "Runner-up wins below", "per unit", "money",
          "The unit cost at which it would draw level. Blank: no price is low enough."),
)

OFFER_TOTALS = by_name(
    Field("purchase_cost", "Purchases a year", "", "money"),
    Field("total_cost", "Total cost with purchases", "", "money"),
    Field("offer_saving", "Saving a year by offers", "", "money"),
    Field("offer_investment", "Investment in offers, once", "", "money"),
)

# These add up to the total cost.
OFFER_PARTS = by_name(
    OFFER_COLUMNS["purchase_cost"],
    Field("ordering", "Ordering", "a year", "money", "Setup cost times orders a year."),
    Field("expediting", "Expediting", "a year", "money", "Lead-time cost times orders a year."),
    Field("holding", "Holding", "a year", "money", "Holding cycle stock and safety stock."),
    Field("capital", "Capital invested", "a year", "money", "Interest on what is invested."),
    Field("shortage", "Shortage", "a year", "money", "Shortage cost times the units short."),
)

# An item's offers side by side. Saved formulas rely on this order.
COMPARED = by_name(
    OFFER_LABELS["offer"],
    Field("outcome", "Outcome", "", "text", '"best", "runner-up", "loses", or "error: " and why.'),
    OFFER_COLUMNS["total_cost"],
    replace(OFFER_COLUMNS["offer_saving"], label="Saving against today"),
    LISTED["unit_cost"],
    Field("price_to_win", "Wins below", "per unit", "money",
          "The unit cost at which an offer that loses would draw level with the best."),
    RESULTS["order_quantity"],
    RESULTS["reorder_point"],
    replace(RESULTS["best_lead_time"], label="Lead time"),
    *OFFER_PARTS.values(),
)

# What the report's tables show besides.
REPORTED = COMPARED | OFFER_COLUMNS | LISTED | by_name(
    replace(OFFER_COLUMNS["total_cost"], name="today_total_cost", label="Total cost today"),
    replace(LISTED["unit_cost"], name="today_unit_cost", label="Unit cost today"),
    replace(OFFER_TERMS["lead_time"], name="today_lead_time", label="Lead time today"),
    Field("where", "Row of the offer", "", "text"),
    OFFER_TERMS["moq"],
    OFFER_TERMS["investment"],
    Field("gainers", "Items that gain", "", "count"),
    Field("gain", "They gain together", "a year", "money"),
    Field("interest", "Interest on it", "a year", "money"),
)
# fmt: on

TODAY = "today's terms"  # the name of the item as it stands, among its offers
BEST, REPAID = "best", "repaid: take it"  # outcomes
