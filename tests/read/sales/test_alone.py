"""A history with no item list."""

import io
import math

import openpyxl
import pytest

from tests.read.sales.year import ACROSS, MONTHS, monthly, row
from tests.reference import ROOT
from xl import actions
from xl.cli import main
from xl.template.saved import SavedWorkbook

LINES = monthly("Item,Date,Quantity", "BOLT,{0},60", "NUT,{0},10")
BY_RATE = ("fill_rate=95%", "setup_cost=40", "holding_rate=25%", "lead_time=14")


def unit_costs(run):
    assert run.status == 0, run.said
    return {
        r["item"]: round(float(r["stock_value"]) / float(r["average_stock"]), 6) for r in run.rows
    }


@pytest.mark.parametrize("listed", [[], ["sales.csv"], ["./sales.csv"]])
def test_each_item_is_planned_once(plan, listed):
    run = plan(LINES, *listed)
    assert (run.status, run.demand) == (0, {"BOLT": 720, "NUT": 120})
    assert run.rows == plan(LINES, items=["Item", "BOLT", "NUT"]).rows
    assert math.fsum(map(float, run.by_key("annual_cost").values())) == pytest.approx(
        547.98, abs=0.005
    )
    assert {r["item"] for r in plan(LINES, *listed, command="backtest").rows} == {"", "BOLT", "NUT"}


def test_the_report_is_named_after_the_history(plan, tmp_path, capsys):
    plan(LINES)
    settings = [f"--set={setting}" for setting in (*BY_RATE, "unit_cost=8")]
    assert main(["plan", "--history", "sales.csv", *settings]) == 0
    assert (tmp_path / "sales-plan.xlsx").exists()
    assert main(["plan", *settings]) == 2
    assert "--history FILE" in capsys.readouterr().err


def test_the_lines_give_what_they_know_of_an_item(plan):
    header = "Date,SKU,Description,Vendor,Category,UoM,Qty,Unit price,Unit cost,Lead time (weeks)"
    lines = [
        f"{month},A,{'damaged' if month.month == 12 else 'Hex bolt'},Acme,Parts,EA,5,9,"
        f"{'' if month.month == 12 else month.month},{30 if month.month == 12 else 2}"
        for month in reversed(MONTHS)
    ]
    run = plan([header, *lines], settings=BY_RATE[:3])
    texts = [
        run.rows[0][name] for name in ("description", "supplier", "category", "unit_of_measure")
    ]
    assert texts == ["Hex bolt", "Acme", "Parts", "EA"]
    assert (unit_costs(run), float(run.rows[0]["best_lead_time"])) == ({"A": 11}, 14)
    assert "latest line" in run.said


@pytest.mark.parametrize(
    ("title", "lines"),
    [
        ("Cost", ("2,4", "5,4")),
        ("Cost", ("2,8", "5,20")),
        ("Cost Amount (Actual)", ("-5,-20",)),
        ("Unit cost", ("2,$4.00", "5,USD 4")),
        ("COGS", ("5,20",)),
    ],
)
def test_a_cost_may_be_of_a_unit_or_of_the_whole_line(plan, title, lines):
    sales = monthly(f"Item,Date,Qty,{title}", *(f"A,{{0}},{line}" for line in lines))
    assert unit_costs(plan(sales, settings=BY_RATE)) == {"A": 4}


@pytest.mark.parametrize("title", ["Unit price", "PRICEEACH", "Lineitem price", "Rate", "VK-Preis"])
def test_a_selling_price_stands_in_only_where_no_cost_is_known(plan, title):
    sales = monthly(f"Item,Date,Qty,{title}", "A,{0},1,10", "A,{0},2,10", "A,{0},1,3")
    run = plan(sales, settings=BY_RATE)
    assert (unit_costs(run), "selling price" in run.said) == ({"A": 10}, True)
    assert unit_costs(plan(sales, settings=(*BY_RATE, "unit_cost=6"))) == {"A": 6}
    assert "stock_value" not in plan(sales).rows[0]


def test_a_column_of_the_lines_can_be_named_and_nothing_wrong_is_proposed(plan):
    sales = monthly("Item,Date,Order quantity,Wait,Shipping cost", "A,{0},5,3,9")
    said = plan(sales, settings=["fill_rate=95%"]).said
    assert all(f"--set {name}" in said for name in ("setup_cost", "lead_time"))
    assert "--column" not in said
    run = plan(sales, "--column=Wait=lead_time in weeks")
    assert float(run.rows[0]["best_lead_time"]) == 21


def test_a_wide_history_brings_its_own_columns(plan):
    sales = [f"Ref,Name,Unit cost,Type,{ACROSS},Total"]
    sales += [row("A,Bolt,4,Actual", 5) + ",60", row("A,,,Forecast", 9) + ",108"]
    for listed in ([], ["sales.csv"]):
        run = plan(sales, *listed, settings=BY_RATE)
        assert (run.demand, unit_costs(run), run.rows[0]["description"]) == (
            {"A": 60},
            {"A": 4},
            "Bolt",
        )


def test_a_fault_names_the_row_of_the_history(plan):
    sales = [*monthly("Item,Date,Qty,Unit cost", "A,{0},1,4"), "B,2025-03-01,1,"]
    assert "row 14, column D" in plan(sales, settings=BY_RATE).by_key("status")["B"]
    assert '"ask"' in plan([*sales, "B,2025-04-01,1,ask"], settings=BY_RATE).by_key("status")["B"]


def test_a_workbook_gives_its_list_and_its_lines(plan, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Item", "Description", "Date", "Qty", "Unit cost", "Lead time"])
    for month in MONTHS:
        for code in "AB":
            book.active.append([code, "Bolt", month, 5, 4, 7])
    flags = ("book.xlsx", "--history", "book.xlsx")
    book.save(tmp_path / "book.xlsx")
    assert plan([], *flags).demand == {"A": 60, "B": 60}
    book.create_sheet("Items").append(["Item"])
    book["Items"].append(["B"])
    book.save(tmp_path / "book.xlsx")
    assert plan([], *flags).demand == {"B": 60}


@pytest.mark.parametrize("first_deleted", [4, 5])
def test_the_button_plans_the_history_where_the_items_sheet_is_empty(tmp_path, first_deleted):
    book = openpyxl.load_workbook(io.BytesIO((ROOT / "tests/data/format-1.xlsm").read_bytes()))
    book["Items"].delete_rows(first_deleted, 50)
    lines = monthly(
        "Item,Date,Qty,Unit cost,Lead time,Order cost,Fill rate",
        "A,{0},60,4,7,9,95%",
        "B,{0},9,4,7,9,95%",
    )
    for number, line in enumerate(lines, 12):
        for column, text in enumerate(line.split(","), 1):
            book["History"].cell(number, column, int(text) if text.isdigit() else text)
    book.save(tmp_path / "planner.xlsx")
    outcome = actions.run("plan_items", SavedWorkbook(tmp_path / "planner.xlsx"))
    assert "Planned 2 of 2 items with the History sheet" in outcome.message


def test_fill_rates_go_by_the_categories_of_the_lines(plan, tmp_path):
    (tmp_path / "rates.csv").write_text("Category,Fill rate\nParts,90%\nTools,99%\n")
    sales = monthly("Item,Category,Date,Qty", "A,Parts,{0},5", "B,Tools,{0},5")
    settings = ("setup_cost=40", "holding_cost=2", "lead_time=14")
    run = plan(sales, "--fill-rates=rates.csv", settings=settings)
    assert run.by_key("target_fill_rate") == {"A": "0.9", "B": "0.99"}
