"""Lists that once gave a wrong plan or a wrong hint, through the command."""

import csv
import io
import math

import pytest

from xl.cli import main

SETTINGS = {"fill_rate": "95%", "setup_cost": 40, "holding_cost": 2, "lead_time": 14}
HEAD = "Item,Annual demand,Std dev (weekly)"


@pytest.fixture
def plan(tmp_path, capsys):
    def run(table, *flags, **changes):
        path = tmp_path / "list.csv"
        path.write_text(table, encoding="utf-8")
        settings = [f"--set={name}={v}" for name, v in (SETTINGS | changes).items() if v != ""]
        flags = [flag.format(path) for flag in flags]
        status = main(["plan", str(path), "-o", "-", *settings, *flags])
        out, err = capsys.readouterr()
        return status, list(csv.DictReader(io.StringIO(out))), err

    return run


def figures(rows, name):
    return pytest.approx([float(row[name]) for row in rows])


def test_an_error_in_a_column_that_the_history_replaces(plan):
    months = ",".join(f"2025-{month:02}" for month in range(1, 13))
    table = f"Item,{months},Std dev\nONCE,0,0,9{',0' * 9},#DIV/0!\nDEAD{',0' * 12},#DIV/0!"
    status, rows, _ = plan(table, "--history={}", "--blanks-are-zero")
    assert (status, [row["status"] for row in rows]) == (0, ["ok", "no demand"])
    assert figures(rows, "demand") == [9, 0]


def test_periods_counted_back_from_the_latest(plan):
    periods = ",".join(f"last -{back}" for back in range(1, 12))
    _, rows, err = plan(
        f"Item,latest,{periods}\nBOLT{',5,7' * 6}", "--history={}", "--period=month"
    )
    assert figures(rows, "demand") == [72]
    assert "from last -11 to latest" in err


def test_the_stock_is_offered_as_nothing_else(plan):
    status, _, err = plan(f"{HEAD},Stock levels,On order\nBOLT,1000,10,5,400")
    assert (status, "--column" in err) == (0, False)


@pytest.mark.parametrize("flags", [[], ["--column=Service level (z)=fill_rate"]])
def test_a_z_value_is_no_fill_rate(plan, flags):
    status, _, err = plan(f"{HEAD},Service level (z)\nBOLT,1000,10,0.84", *flags, fill_rate="")
    assert status == 2
    assert "z value, which is no fill rate" in err
    assert "(z)=fill_rate" not in err


def test_a_textbook_sheet_with_its_results_and_a_remark(plan):
    status, rows, _ = plan(
        ",Widget,Gadget,\nAnnual Demand (D),1800,700,\nOrder Cost (S),25,60,\n"
        "Holding cost per unit per year,4,7,= cost x rate\nOrdering Cost,300,383,",
        sigma=0,
    )
    assert (status, figures(rows, "order_quantity")) == (0, [150, math.sqrt(12000)])


def test_days_to_purchase_lengthen_the_lead_time(plan):
    _, rows, _ = plan(f"{HEAD},Vendor lead time,Days to purchase\nBOLT,3650,0,10,3", lead_time="")
    assert figures(rows, "reorder_point") == [130]


def test_three_thirds_are_one(plan):
    lines = [f"{pack},5,0,1,{pack}" for pack in ("0.333333", "1/3", repr(1 / 3))]
    table = "\n".join([f"{HEAD},MOQ,Order multiple", *lines])
    _, rows, _ = plan(table, setup_cost=1, holding_cost=10)
    assert [float(row["order_quantity"]) for row in rows] == [1, 1, 1]


def test_a_price_and_a_delivery_time_in_short(plan):
    table = f"{HEAD},Price (£),Del. time\nBOLT,3650,0,4.20,21"
    _, rows, _ = plan(table, holding_cost="", lead_time="", holding_rate="25%")
    assert figures(rows, "order_quantity") == [math.sqrt(2 * 3650 * 40 / 1.05)]
    assert figures(rows, "reorder_point") == [210]


def test_a_discontinued_item_gets_no_order(plan):
    _, rows, _ = plan(f"{HEAD},Status\nBOLT,1000,0,Discontinued\nNUT,1000,0,Active")
    assert (rows[0]["order_quantity"], figures(rows[1:], "order_quantity")) == ("", [200])


def test_a_shelf_life_caps_the_order(plan):
    _, rows, _ = plan(f"{HEAD},Shelf life (days)\nCREAM,365,2,10")
    assert figures(rows, "order_quantity") == [10]


def test_a_setting_stands_in_for_a_cost_of_zero(plan):
    table = f"{HEAD},Unit cost\nBOLT,1000,0,0"
    _, rows, _ = plan(table, holding_cost="", holding_rate="25%", unit_cost=1)
    assert figures(rows, "order_quantity") == [math.sqrt(2 * 1000 * 40 / 0.25)]
    assert "not set" in rows[0]["warning"]
