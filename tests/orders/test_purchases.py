"""Open order lines, and lead times from past ones."""

from datetime import date, timedelta
from statistics import mean, stdev

import numpy as np
import pytest

from qrla.planning.items import Items, Key
from qrla.planning.lead_times import Receipts, measure
from tests.orders.conftest import SET

LIST = "item,supplier,demand,sigma,unit_cost,on hand\nA,Acme,1000,10,8,100\nB,Acme,1000,10,8,5\n"
TODAY = "--today=2025-03-20"

# A has 30 that are 5 days late and 20 still to come. B has nothing open.
LINES = {
    "plain": "PO,Item,Qty,Due date\nP1,A,30,2025-03-15\nP2,A,20,2025-04-01\n",
    "odoo": (
        "Order Reference,Product,Quantity,Received Qty,Expected Arrival,Status\n"
        "P1,[A] Bolt,40,10,2025-03-15 08:00:00,Purchase Order\n"
        "P2,[A] Bolt,20,0,2025-04-01 08:00:00,Locked\n"
        "P3,[B] Nut,9,0,2025-03-01 08:00:00,Cancelled\n"
        "P4,[B] Nut,9,9,2025-03-01 08:00:00,Purchase Order\n"
    ),
    "erpnext": (
        "Date,Required By,Purchase Order,Status,Supplier,Item Code,Qty,Received Qty,Pending Qty\n"
        "01-03-2025,15-03-2025,P1,To Receive and Bill,Acme,A,40,10,30\n"
        "02-03-2025,01-04-2025,P2,To Receive,Acme,A,20,0,20\n"
        "02-02-2025,01-03-2025,P3,Closed,Acme,B,20,15,5\n"
    ),
    "business central": (
        "Document No.,No.,Quantity,Outstanding Quantity,Expected Receipt Date\n"
        "P1,A,40,30,3/15/2025\nP2,A,20,20,4/1/2025\nP3,B,5,0,3/1/2025\n"
    ),
    "sap": (
        "Purchasing Document;Material;Order Quantity;Still to be delivered (qty);Delivery date\n"
        "P1;A;40,000;30,000;15.03.2025\nP2;A;20,5;20,000;01.04.2025\n"
    ),
    "open and past together": (
        "PO number,SKU,Quantity,Order date,Due,Received\nP1,A,30,2025-03-01,2025-03-15,\n"
        "P2,A,20,2025-03-02,2025-04-01,\nP3,B,9,2025-02-01,2025-02-15,2025-02-17\n"
    ),
    "german": (
        "Bestellnummer;Artikel;Offene Menge;Liefertermin\nP1;A;30;15.03.2025\nP2;A;20;01.04.2025\n"
    ),
}


@pytest.mark.parametrize("lines", LINES.values(), ids=LINES)
def test_open_lines_are_on_order_and_their_lateness_shows(command, lines):
    status, rows, notes = command("orders", LIST, TODAY, purchases=lines)
    assert status == 0, notes
    names = ("stock_position", "on_order", "overdue", "days_late")
    assert [[float(row[name]) for name in names] for row in rows] == [
        [150, 50, 30, 5],
        [5, 0, 0, 0],
    ]
    assert "late order" in rows[0]["exception"]


def test_open_lines_are_not_added_to_a_stock_that_counts_them(command):
    for stock in ("item,on hand,on order\nA,100,50\nB,5,0\n", "item,projected qty\nA,150\nB,5\n"):
        _, rows, _ = command("orders", LIST, TODAY, purchases=LINES["plain"], stock=stock)
        assert [float(row["stock_position"]) for row in rows] == [150, 5]
        assert float(rows[0]["overdue"]) == 30


def test_a_stock_file_may_date_what_is_on_order(command):
    stock = "item,on hand,on order,ETA\nA,100,30,2025-03-15\nA,,20,soon\nB,5,,\n"
    _, rows, notes = command("orders", LIST, TODAY, stock=stock)
    assert [float(rows[0][name]) for name in ("stock_position", "overdue")] == [150, 30]
    assert "cannot be read, and were not used: row 3" in notes


def test_unclear_dates_are_asked_about(command):
    lines = "item,qty,due date\nA,30,03/04/2025\n"
    assert "--date-order" in command("orders", LIST, TODAY, purchases=lines)[2]
    for order, late in (("day-first", 0), ("month-first", 16)):
        _, rows, _ = command("orders", LIST, TODAY, f"--date-order={order}", purchases=lines)
        assert float(rows[0]["days_late"]) == late
    lines = "item,qty,order date,delivery date\nA,30,2025-01-01,2025-01-20\n"
    status, _, notes = command("orders", LIST, TODAY, purchases=lines)
    assert status == 2 and "Delivery date=receipt_date".lower() in notes.lower()


def test_an_open_line_that_cannot_be_read_refuses_its_item(command):
    status, rows, _ = command("orders", LIST, purchases="item,qty\nA,some\nB,4\n")
    assert status == 1 and "purchases.csv, row 2" in rows[0]["status"]
    assert float(rows[1]["stock_position"]) == 9


def past(*orders):
    lines = ["Item,Vendor,Order date,Receipt date"]
    for number, (item, supplier, days) in enumerate(orders):
        placed = date(2024, 1, 1) + timedelta(7 * number)
        lines.append(f"{item},{supplier},{placed},{placed + timedelta(days)}")
    return "\n".join(lines) + "\n"


def test_measured_lead_times_go_into_the_plan(command):
    own, others = [20, 24, 31, 25], [40, 44]
    orders = [
        *(("A", "Acme", n) for n in own),
        ("B", "Acme", others[0]),
        ("Z", "ＡCME.", others[1]),
    ]
    lines = past(*orders, ("A", "Air Express", 2), ("A", "Acme", -3))
    no_lead_time = [flag for flag in SET if "lead_time" not in flag]
    _, rows, notes = command("orders", LIST, TODAY, settings=no_lead_time, purchases=lines)
    assert "1 item from their own orders, and for 1 from their supplier's" in notes
    assert "reversed: row 9" in notes
    typed = "item,demand,sigma,unit_cost,lead_time,lead_time_sd\n" + "".join(
        f"{item},1000,10,8,{mean(days)},{stdev(days)}\n"
        for item, days in (("A", own), ("B", own + others))
    )
    planned = command("plan", typed, settings=no_lead_time)[1]
    assert [row["reorder_point"] for row in rows] == [row["reorder_point"] for row in planned]
    assert rows[1]["arrival_date"] == "2025-04-20"  # 30.7 days
    upload = command("export", LIST, "--to=netsuite", purchases=lines)[1]
    assert [row["leadTime"] for row in upload] == ["25", "31"]


def test_the_lines_of_one_delivery_count_once_and_too_few_change_nothing():
    items = Items(list(map(Key, "ABCD")), {"lead_time": np.full(4, 9.0)}, {"supplier": ["S"] * 4})
    measure(items, Receipts(np.arange(4), [""] * 4, np.full(4, 100.0), np.full(4, 130.0)))
    assert items.values["lead_time"].tolist() == [9] * 4
    measure(items, Receipts(np.arange(4), [""] * 4, np.arange(4.0), 30 + np.arange(4.0) * 2), 2.0)
    assert items.values["lead_time"].tolist() == [33.5] * 4
    assert items.values["lead_time_sd"] == pytest.approx([stdev([30, 31, 32, 33])] * 4)
