"""``--offers`` from file to file, and together with a history, a forecast and a list's target."""

import csv

import numpy as np
import openpyxl
import pytest
from pytest import approx

import qrla
from tests.offers import MOTOR, least_total
from xl.cli import main

ITEMS = [MOTOR | {"item": code, "supplier": "Acme"} for code in ("A", "B", "007")]
OFFERS = """\
Item;Supplier;Offer;Lead time (weeks);Setup cost;Investment;Price 1+;Price 60+;Price 500+
A;Brix;Brix;4;;;167,50;160,00;150,00
;Acme;Link;;60;6.000;;;
Z;;Lost;1;;;;;
"""


@pytest.fixture
def files(tmp_path):
    with (tmp_path / "items.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(ITEMS[0]))
        writer.writeheader()
        writer.writerows(ITEMS)
    (tmp_path / "offers.csv").write_text(OFFERS)
    return ["plan", str(tmp_path / "items.csv"), "--offers", str(tmp_path / "offers.csv")]


def test_the_plan_names_each_items_best_offer(files, capsys):
    assert main([*files, "--set", "max_quantity=400", "-o", "-"]) == 1
    out, said = capsys.readouterr()
    rows = list(csv.DictReader(out.splitlines()))
    assert [(row["offer"], row["supplier"]) for row in rows] == [
        ("Brix from 60", "Brix"), ("Link", "Acme"), ("Link", "Acme"),
    ]  # fmt: skip
    offers = [
        {"item": "A", "lead_time": 28, "moq": 60, "unit_cost": 160},
        {"supplier": "Acme", "setup_cost": 60, "investment": 6000},
    ]
    assert sum(float(row["total_cost"]) for row in rows) == approx(least_total(ITEMS, offers))
    assert [float(rows[0][name]) for name in ("order_quantity", "best_lead_time")] == [60, 28]
    impossible, lost = (line for line in said.splitlines() if "not used" in line)
    assert "row 2, column I" in impossible and "above max_quantity 400" in impossible
    assert "row 4" in lost and "no item Z" in lost


def test_the_report_has_the_offers_and_those_that_were_not_used(files, tmp_path):
    assert main([*files, "-o", str(tmp_path / "plan.xlsx")]) == 1
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert {"Negotiate", "Offers", "Investments"} <= set(book.sheetnames)
    assert "no item Z" in str(list(book["Problems"].values))


LIST = dict(item=["A", "B"], unit_cost=[20, 5], holding_rate=0.25, setup_cost=30, lead_time=42)
CHEAP = {"item": "A", "unit_cost": 17, "lead_time": 14, "moq": 150, "pack": 25}
TAKEN = {"unit_cost": [17, 5], "lead_time": [14, 42], "moq": [150, None], "pack": [25, None]}
SEASON = 40 + 25 * np.sin(np.arange(130) / 52 * 2 * np.pi)
SALES = dict(history=np.random.default_rng(3).poisson([SEASON, 2 * SEASON]), period="week")
KNOWN = dict(demand=[2000, 4000], sigma=[30, 50])


@pytest.mark.parametrize(
    "way",
    [
        SALES | {"fill_rate": 0.98},
        SALES | {"fill_rate": 0.98, "forecast": True},
        SALES | {"overall_fill_rate": 0.98, "forecast": True},
        KNOWN | {"overall_fill_rate": 0.98},
        KNOWN | {"stock_budget": 5000},
        KNOWN | {"shortage_cost": 9},
    ],
)
def test_the_plan_is_that_of_a_list_which_has_the_chosen_terms(way):
    chosen, typed = qrla.plan(**LIST, **way, offers=[CHEAP]), qrla.plan(**LIST | TAKEN, **way)
    assert chosen.columns["offer"] == ["from 150", "today's terms"]
    for name in ("order_quantity", "reorder_point", "guaranteed_fill_rate", "stock_value"):
        assert chosen.columns[name] == approx(typed.columns[name])
    shortage = typed.columns.get("annual_shortage_cost", 0)
    purchases = typed.inputs["demand"] * TAKEN["unit_cost"]
    assert chosen.columns["total_cost"] == approx(
        typed.columns["annual_cost"] + purchases + shortage
    )


def test_an_offer_that_eats_into_the_budget_is_pointed_out():
    offers = [{"item": "A", "unit_cost": 18, "moq": 600}]
    notes = qrla.plan(**LIST, **KNOWN, stock_budget=7000, offers=offers).notes
    assert [note for note in notes if "comes out of the stock budget" in note]


def test_with_a_forecast_an_investment_is_judged_on_a_year_and_not_on_the_season():
    # The history ends in November. 1 off saves 820 a year on gifts, and 1,760 on fans.
    gifts, fans = [600] + [20] * 11, [20] * 5 + [400] * 4 + [20] * 3
    offers = [
        {"item": "A", "offer": "Tool", "unit_cost": 9, "investment": 15_000},
        {"item": "B", "offer": "Tool", "unit_cost": 9, "investment": 10_000},
    ]
    items = LIST | dict(unit_cost=10, lead_time=14, fill_rate=0.95, gamma=0.1)
    plan = qrla.plan([gifts * 3, fans * 3], "month", forecast=True, offers=offers, **items)
    assert plan.columns["offer"] == ["today's terms", "Tool"]
    assert plan.columns["offer_saving"][1] == approx(1760 - 1000, abs=60)


def test_the_targets_sheet_shows_today_on_todays_terms():
    today = dict(current_order_quantity=100, current_reorder_point=150)
    items = LIST | dict(demand=1000, sigma=10, fill_rate=0.95, **today)
    plans = [qrla.plan(**items, offers=offers) for offers in (None, [CHEAP])]
    assert plans[1].columns["offer_saving"][0] > 0
    assert plans[1].study().standings["today"][2:4] == approx(
        plans[0].study().standings["today"][2:4]
    )
    assert plans[1].study().standings["today"].by_units == approx(
        plans[0].totals["current_fill_rate"]
    )
