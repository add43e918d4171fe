"""Which item an offer is for, what it changes, and why one is not used."""

import math

import numpy as np
import pytest
from pytest import approx

import qrla
from qrla.fields.offers import TODAY
from qrla.planning.offers import Offers
from tests.offers import MOTOR, plan_of, running_cost, table_of

A = MOTOR | {"item": "A", "supplier": "Acme"}
B = MOTOR | {"item": "007", "supplier": "Acme"}
CURVES = {"expedite_cost": 400, "expedite_exponent": 2, "delta": 0.001, "min_setup_cost": 60}


def test_the_chosen_terms_become_the_items():
    terms = {"unit_cost": 150, "lead_time": 14, "moq": 50, "pack": 10, "setup_cost": 90}
    plan = plan_of([A, B], [{"item": "A", "supplier": "Brix", "lead_time_cost": 25, **terms}])
    values, found = plan.choice.items.values, plan.columns
    assert {name: values[name][0] for name in terms} == terms
    assert values["holding_cost"].tolist() == [37.5, 42]
    assert plan.choice.items.texts["supplier"] == ["Brix", "Acme"]
    assert plan.choice.listed.values["lead_time"].tolist() == [56, 56]
    assert found["offer"] == ["Brix from 50", TODAY] and found["runner_up"] == [TODAY, ""]
    assert found["best_lead_time"].tolist() == [14, 56]
    assert found["lead_time_cost"] == approx([25, 0])


def test_an_offer_that_saves_nothing_changes_nothing():
    found = plan_of([A], [{"offer": "Same", "lead_time": 56, "unit_cost": 168}]).columns
    assert (found["offer"], found["runner_up"]) == ([TODAY], ["Same"])


def test_a_quote_takes_the_place_of_its_curve_and_leaves_the_other():
    offers = [{"lead_time": 35, "lead_time_cost": 16, "setup_cost": 50}, {"discount": 0.01}]
    plan = plan_of([A | CURVES], [*offers, {"lead_time": 35, "lead_time_cost": 16}])
    table = table_of(plan)
    assert table["total_cost"][1] == approx(running_cost(MOTOR, offers[0]))
    assert table["best_lead_time"][2] < 40 and table["capital"][2] > 0
    assert table["best_lead_time"][3] == 35 and table["capital"][3] > 0
    # The investment does not cut the freight.
    assert table["expediting"][3] == approx(260 / table["order_quantity"][3] * 16)
    assert "curve of A" in plan.choice.notes[0]


def test_without_prices_the_total_leaves_out_purchases():
    item = {name: x for name, x in A.items() if name not in ("unit_cost", "holding_rate")}
    found = plan_of([item | {"holding_cost": 42}], [{"lead_time": 14}]).columns
    assert found["total_cost"][0] == approx(running_cost(MOTOR, {"lead_time": 14}) - 260 * 168)
    assert math.isnan(found["purchase_cost"][0]) and math.isnan(found["runner_up_price"][0])


@pytest.mark.parametrize(
    ("item", "offer", "cause"),
    [
        ({}, {"item": "Z", "moq": 5}, "the list has no item Z"),
        ({}, {"item": "A", "location": "Hull", "moq": 5}, "has A, but not at Hull"),
        ({}, {"supplier": "Brix", "moq": 5}, "has the supplier Brix"),
        ({}, {"moq": 5}, "it names no item and no supplier"),
        ({}, {"item": "A"}, "it has no terms"),
        ({}, {"supplier": "Acme", "moq": -5}, "moq is -5: it cannot be negative"),
        ({}, {"item": "A", "moq": "lots"}, "'lots': it must be a number"),
        ({}, {"item": "A", "unit_cost": 0}, "unit_cost is 0: give the price"),
        ({}, {"item": "A", "discount": 5}, "discount is 5: give a share"),
        ({}, {"item": "A", "investment": math.inf}, "give a number"),
        ({"max_quantity": 99}, {"item": "A", "moq": 100}, "for A, moq is 100, above max_quantity"),
        ({"max_quantity": 99}, {"supplier": "Acme", "pack": 100}, "for A, max_quantity is 99"),
        ({"shelf_life": 30}, {"item": "A", "moq": 100}, "outlasts the shelf life of 30 days"),
        ({"gamma": math.nan}, {"item": "A", "investment": 9, "setup_cost": 1}, "cost of capital"),
        ({"unit_cost": math.nan, "holding_cost": 42}, {"item": "A", "unit_cost": 1}, "today's pr"),
        ({"lead_time": math.nan, **CURVES}, {"item": "A", "lead_time_cost": 1}, "its lead time"),
        ({"demand": 0}, {"item": "A", "unit_cost": 99}, "for A, there is no demand"),
        ({"sigma": -1}, {"item": "A", "unit_cost": 99}, "for A, there is no plan"),
    ],
)
def test_no_offer_is_dropped_in_silence(item, offer, cause):
    plan = plan_of([A | item, B], [{"item": "007", "lead_time": 7}, offer])
    assert [problem.place for problem in plan.choice.problems] == ["index 1"]
    assert cause in plan.choice.problems[0].cause
    assert plan.columns["offer"] in ([TODAY, "index 0"], ["", "index 0"])


def test_an_idle_item_is_no_problem_for_an_offer_that_others_use():
    plan = plan_of([A | {"demand": 0}, B], [{"supplier": "Acme", "lead_time": 7}])
    assert plan.choice.problems == []
    assert plan.columns["offer"] == [TODAY, "Acme"]


def test_codes_may_be_spelt_differently_where_one_fits():
    twins = [A | {"item": "b"}, A | {"item": "B"}, B, A]
    plan = plan_of(twins, {"item": [7.0, "[a] Motor", "B", "ｂ"], "lead_time": 7})
    assert plan.columns["offer"] == [TODAY, "index 2", "index 0", "index 1"]
    assert "7 = 007" in plan.choice.notes[0] and [p.place for p in plan.choice.problems] == [
        "index 3"
    ]


def test_prices_that_may_not_be_meant_get_a_note():
    offers = [{"item": "A", "unit_cost": 2016}, {"supplier": "Acme", "unit_cost": 160}]
    far, for_all = plan_of([A, B], offers).choice.notes
    assert "today's: index 0." in far and "won for A, 007" in for_all


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"lead_tim": [1]}, "did you mean lead_time"),
        ({"moq": [1, 2], "item": ["A", "B", "C"]}, "differ in size"),
        ({"moq": np.ones((2, 2))}, "one flat list"),
        ("offers.csv", "named columns"),
    ],
)
def test_a_bad_table_is_refused(table, words):
    with pytest.raises(qrla.InputError, match=words):
        Offers.of(table)


@pytest.mark.parametrize("table", [[], {}, {"item": [], "moq": []}])
def test_no_offers_leave_todays_terms(table):
    assert plan_of([A], table).columns["offer"] == [TODAY]
