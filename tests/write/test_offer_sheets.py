"""The report's sheets on offers."""

import openpyxl
import pytest
from pytest import approx

from tests.offers import MOTOR, plan_of, running_cost
from xl.write.offers import add_sheets
from xl.write.sheet import Book

ITEMS = [MOTOR | {"item": code, "supplier": "Acme"} for code in ("A", "B", "=C")] + [
    MOTOR | {"item": "none", "supplier": "Brix"}
]
OFFERS = [
    {"item": "A", "offer": "Air", "lead_time": 7, "lead_time_cost": 300},
    {"item": "B", "offer": "Small cut", "unit_cost": 167},
    {"item": "=C", "offer": "Big cut", "supplier": "Coil", "unit_cost": 150},
    {"item": "B", "offer": "Odd", "moq": -1},
    {"supplier": "Acme", "offer": "Link", "setup_cost": 60, "investment": 20_000},
]


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    book, path = Book(), tmp_path_factory.mktemp("offers") / "plan.xlsx"
    add_sheets(book, plan_of(ITEMS, OFFERS).choice)
    book.save(path)
    found = {}
    for sheet in openpyxl.load_workbook(path):
        header, *rows = sheet.values
        found[sheet.title] = {
            title.split("\n")[0]: [row[at] for row in rows] for at, title in enumerate(header)
        }
    return found


def test_the_savings_are_ranked(sheets):
    sheet, today = sheets["Negotiate"], running_cost(MOTOR)
    assert sheet["Item"] == ["=C", "B", "A"]
    assert sheet["Offer"] == ["Big cut", "Small cut", "today's terms"]
    assert sheet["Supplier"] == ["Coil", "Acme", "Acme"]
    savings = [today - running_cost(MOTOR, {"unit_cost": price}) for price in (150, 167, 168)]
    assert sheet["Saving by the offer"] == approx(savings)
    assert sheet["Runner-up"][2] == "Air"
    level = running_cost(MOTOR, OFFERS[0] | {"unit_cost": sheet["Runner-up wins below"][2]})
    assert level == approx(today)


def test_every_offer_is_listed_with_its_row(sheets):
    sheet = sheets["Offers"]
    mine = [n for n, code in enumerate(sheet["Item"]) if code == "B"]
    assert [
        (sheet["Offer"][n], sheet["Outcome"][n], sheet["Row of the offer"][n]) for n in mine
    ] == [
        ("Small cut", "best", "index 1"),
        ("today's terms", "runner-up", None),
        ("Link", "loses", "index 4"),
        ("Odd", "error: moq is -1: it cannot be negative", "index 3"),
    ]
    assert "Shortage" not in sheet


def test_a_shared_investment_gets_its_verdict(sheets):
    sheet, linked = sheets["Investments"], running_cost(MOTOR, {"setup_cost": 60})
    gains = [running_cost(MOTOR, {"unit_cost": price}) - linked for price in (168, 167)]
    assert (sheet["Outcome"], sheet["Interest on it"]) == (["not repaid"], [2000])
    assert sheet["They gain together"] == approx([sum(gains)]) and sheet["Items that gain"] == [2]
