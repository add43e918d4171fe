"""Only demand counts as demand: what else a line may be, and how the planner settles it."""

import re
import shlex

import pytest

from tests.read.sales.year import ACROSS, monthly, row

SALES = monthly("Item,Date,Quantity,Type", "BOLT,{0},60,Sale")
ISSUES = monthly("Item,Date,Quantity", "BOLT,{0},-45")


def offered(run):
    return shlex.split(" ".join(re.findall(r'--keep "[^"]*"', run.said)))


def test_write_offs_are_left_out_and_listed(plan):
    run = plan([*SALES, "BOLT,2025-06-01,300,Expired", "BOLT,2025-09-17,200,Scrap"])
    assert run.demand == {"BOLT": 720}
    assert '"Expired" (1 line, 300 units), "Scrap" (1 line, 200 units)' in run.said


@pytest.mark.parametrize(
    ("title", "sale", "other"),
    [
        ("Status", "Shipped", "Cancelled"),
        ("Status", "", "Void"),
        ("Order status", "Delivered", "Draft"),
        ("Transaction type", "Issue", "Goods receipt"),
        ("Entry Type", "Sale", "Negative Adjmt."),
        ("Movement", "OUT", "IN"),
        ("Type", "Stock Out", "Stock In"),
        ("Direction", "O", "I"),
        ("Reason for rejection", "", "Too expensive"),
        ("Reason", "", "Stock count"),
        ("Operation", "Sale", "Transfer"),
        ("Scenario", "Actual", "Budget"),
        ("Cancelled", "N", "Y"),
        ("Cancelled at", "", "2025-06-20 10:00"),
        ("Financial status", "Partly settled", "Voided"),
        ("Bewegungsart", "Verkauf", "Inventur"),
        ("Statut", "Livrée", "Annulée"),
        ("Tipo de movimiento", "Venta", "Traspaso"),
        ("Tipo", "Venda", "Perda"),
        ("Causale", "Vendita", "Rettifica"),
        ("Soort", "Verkoop", "Inkoop"),
    ],
)
def test_what_is_not_demand_is_left_out(plan, title, sale, other):
    lines = monthly(f"Item,Date,Quantity,{title}", f"BOLT,{{0}},60,{sale}")
    run = plan([*lines, f"BOLT,2025-06-15,500,{other}"])
    assert run.demand == {"BOLT": 720}
    assert "(1 line, 500 units)" in run.said


@pytest.mark.parametrize(
    ("title", "usual", "odd"),
    [("Type", "Sale", "Zorp"), ("Status", "Shipped", "Received"), ("Doc type", "ZA", "ZB")],
)
def test_an_unknown_kind_stops_until_the_planner_keeps_some(plan, title, usual, odd):
    lines = monthly(f"Item,Date,Quantity,{title}", f"BOLT,{{0}},60,{usual}")
    lines.append(f"BOLT,2025-06-01,500,{odd}")
    run = plan(lines)
    assert run.status == 2
    assert f'"{usual}" (12 lines, 720 units), "{odd}" (1 line, 500 units)' in run.said
    assert f"{title}={odd}" not in run.said
    keep = ["--keep", f"{title.lower()}={usual.upper()}"]
    assert plan(lines, *keep).demand == {"BOLT": 720}
    assert plan(lines, *keep, "--keep", f"{title}={odd}").demand == {"BOLT": 1220}


def test_the_flags_offered_keep_the_sales_and_their_returns(plan):
    lines = [*SALES, *(f"BOLT,2025-06-01,20,{kind}" for kind in ("Return", "Zorp", "Scrap"))]
    assert plan(lines, *offered(plan(lines))).demand == {"BOLT": 700}


def test_keep_takes_any_column_and_overrules_a_known_kind(plan):
    lines = monthly(
        "Item,Date,Quantity,Type,Country",
        *("BOLT,{0},60,Sale,UK", "BOLT,{0},5,Transfer,UK", "BOLT,{0},1,Sale,", "NUT,{0},9,Sale,FR"),
    )
    assert plan(lines, "--keep=Country=UK").demand == {"BOLT": 720}
    assert plan(lines, "--keep=Country=").demand == {"BOLT": 12}
    assert plan(lines, "--keep=Country=UK", "--keep=Type=Transfer").demand == {"BOLT": 60}
    assert 'It holds "UK", blank, "FR"' in plan(lines, "--keep=Country=US").said
    assert 'no column "Land"' in plan(lines, "--keep=Land=UK").said


def test_a_type_of_product_is_no_kind_of_line(plan):
    lines = monthly("Item,Date,Quantity,Type", "A,{0},1,Waste bags", "B,{0},2,Paper", "C,{0},3,Ink")
    assert plan(lines).demand == {"A": 12, "B": 24, "C": 36}


def test_a_file_of_purchases_is_no_history(plan):
    assert "none of which is a sale" in plan([x.replace("Sale", "Purchase") for x in SALES]).said


def test_an_item_that_was_only_received_has_no_demand(plan):
    run = plan([*SALES, "NUT,2025-03-01,50,Receipt"], items=["Item", "BOLT", "NUT"])
    assert run.by_key("status") == {"BOLT": "ok", "NUT": "no demand"}


def test_the_documents_of_one_sale_count_once(plan):
    header, kinds = "Item,Date,Quantity,Type", ("Sales Order", "Item Fulfillment", "Invoice")
    assert plan(monthly(header, *(f"BOLT,{{0}},60,{k}" for k in kinds))).demand == {"BOLT": 720}
    run = plan(monthly(header, "BOLT,{0},10,Sales Order", "BOLT,{0},60,Invoice"))
    assert (run.status, "more than once" in run.said) == (2, True)


@pytest.mark.parametrize(
    ("more", "demand"),
    [
        (["BOLT,2025-06-01,2"], 538),
        (["BOLT,2025-01-10,300", "BOLT,2025-07-20,250"], 540),
    ],
)
def test_among_negative_issues_small_lines_are_returns_and_lots_are_receipts(plan, more, demand):
    assert plan([*ISSUES, *more]).demand == {"BOLT": demand}


@pytest.mark.parametrize(
    ("lines", "issues", "net"),
    [
        ([*ISSUES, "BOLT,2025-06-01,100"], 540, 440),
        (monthly("Item,Date,Quantity", "BOLT,{0},30", "BOLT,{0},20", "BOLT,{0},-45"), 540, 60),
    ],
)
def test_signs_that_could_be_either_are_asked_about(plan, lines, issues, net):
    run = plan(lines)
    assert run.status == 2
    assert plan(lines, *offered(run)[:2]).demand == {"BOLT": issues}
    assert plan(lines, *offered(run)).demand == {"BOLT": net}


@pytest.mark.parametrize(
    "titles",
    [
        "In,Out",
        "Qty in,Qty out",
        "Stock in,Stock out",
        "Receipts,Issues",
        "Zugang,Abgang",
        "Entradas,Salidas",
        "In,Uit",
    ],
)
def test_of_a_column_for_each_direction_only_what_went_out_counts(plan, titles):
    lines = monthly(f"Item,Date,{titles},Balance", "BOLT,{0},,60,99", "BOLT,{0:%Y-%m}-09,70,,99")
    assert plan(lines).demand == {"BOLT": 720}


def test_days_out_of_stock_are_not_days_without_demand(plan):
    days = {2: 28, 5: 31, 6: 30}
    lines = [f"BOLT,2025-{m:02}-01,{0 if m in days else 60},{days.get(m, 0)}" for m in range(1, 13)]
    assert plan(["Item,Date,Quantity,Days out of stock", *lines]).demand == {"BOLT": 720}
    told = plan(["Item,Date,Quantity,Gap", *lines], "--history-column=Gap=days_out_of_stock")
    assert told.demand == {"BOLT": 720}
    wide = [f"Item,Measure,{ACROSS}", row("BOLT,Sales", 60, 0, 60, 60, 0, 0, *[60] * 6)]
    wide.append(row("BOLT,Days out of stock", *(days.get(m, 0) for m in range(1, 13))))
    assert plan(wide).demand == {"BOLT": 720}
    lines[3] = "BOLT,2025-04-01,60,45"
    assert "45 days" in plan(["Item,Date,Quantity,Days out of stock", *lines]).said


def test_a_daily_yes_for_out_of_stock_is_a_day(plan):
    lines = [f"A,2025-03-{d:02},{'0,yes' if 9 < d < 20 else '2,no'}" for d in range(1, 31)]
    assert plan(["Item,Date,Quantity,Stockout", *lines]).demand == {"A": 730}


def test_zeros_before_a_launch_get_a_warning(plan):
    new = [100] * 4
    lines = [f"Item,{ACROSS}", row("ZEROS", *[0] * 8, *new), row("BLANKS", *[""] * 8, *new)]
    run = plan(lines)
    assert run.demand["BLANKS"] == 1200
    assert "new" in run.by_key("history_warning")["ZEROS"]


def test_a_direction_or_a_channel_does_not_say_what_a_line_is(plan):
    header = "Item,Date,Quantity,Direction,Channel,Type"
    lines = monthly(header, "BOLT,{0},62,OUT,Online,Sale", "BOLT,{0},2,IN,Retail,Return")
    assert plan(lines).demand == {"BOLT": 720}
    assert '"Zorp" as demand' in plan([*lines, "BOLT,2025-06-01,9,OUT,Online,Zorp"]).said


def test_in_a_signed_ledger_a_return_that_goes_out_is_to_the_supplier(plan):
    lines = ("BOLT,{0},-60,Sale", "BOLT,{0},70,Purchase", "BOLT,{0},-5,Return")
    assert plan(monthly("Item,Date,Quantity,Type", *lines)).demand == {"BOLT": 720}
