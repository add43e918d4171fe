"""QRLA_OFFERS."""

import pytest
from pytest import approx

from tests.offers import MOTOR, running_cost
from xl.cells import CellError
from xl.functions import FUNCTIONS

QRLA_OFFERS = FUNCTIONS["QRLA_OFFERS"]
INPUTS = [list(pair) for pair in MOTOR.items()]
HEADER = ["Offer", "Lead time (days)", "Extra cost per order"]
QUOTES = [HEADER, ["Air", 14, 100], [None, None, None], ["Road", 28, 25], ["Rail", 35, 16]]


def test_it_spills_todays_terms_and_then_each_offer():
    header, *rows = QRLA_OFFERS(QUOTES, INPUTS)
    assert header[:3] == ["Offer", "Outcome", "Total cost (a year)"]
    assert [row[0] for row in rows] == ["today's terms", "Air", "Road", "Rail"]
    quotes = [{"lead_time": d, "lead_time_cost": c} for d, c in ((14, 100), (28, 25), (35, 16))]
    totals = [running_cost(MOTOR, quote) for quote in ({}, *quotes)]
    assert [row[2] for row in rows] == approx(totals)
    outcomes = [rows[totals.index(total)][1] for total in sorted(totals)]
    assert outcomes == ["best", "runner-up", "loses", "loses"]
    assert running_cost(MOTOR, quotes[0] | {"unit_cost": rows[1][5]}) == approx(min(totals))
    assert "Extra cost per order → lead_time_cost" in rows[0][-1]
    assert {len(row) for row in rows} == {len(header)}


def test_a_bad_offer_spoils_its_own_row():
    _, today, bad, good = QRLA_OFFERS([HEADER, ["Air", CellError.NA, 1], ["Road", 28, 25]], INPUTS)
    assert bad[1].startswith('error: "Lead time (days)" is #N/A') and bad[2] == "–"
    assert {today[1], good[1]} == {"best", "runner-up"}


def test_with_no_offers_todays_terms_are_best():
    assert [row[1] for row in QRLA_OFFERS([HEADER, [None] * 3], INPUTS)] == ["Outcome", "best"]


@pytest.mark.parametrize(
    ("offers", "inputs", "error", "words"),
    [
        (CellError.REF, INPUTS, CellError.REF, "offers is #REF!"),
        ([["Air", 14]], INPUTS, CellError.VALUE, "no header of offers"),
        ([["Item", "MOQ"], ["A", 5], ["B", 5]], INPUTS, CellError.VALUE, "are for A, B"),
        (QUOTES, INPUTS[1:], CellError.VALUE, "demand is missing"),
        (QUOTES, [*INPUTS, ["moq", -1]], CellError.NUM, "moq is -1"),
    ],
)
def test_an_error_value_has_its_cause_beside_it(offers, inputs, error, words):
    ((value, cause),) = QRLA_OFFERS(offers, inputs)
    assert value == error and words in cause
