"""The length of each period, and what it does to a rate, a spread and a time."""

import pytest

from qrla import InputError
from qrla.fields.lists import COLUMNS
from tests.read.lists import read_text
from xl.read.units import PERIODS, unit_text
from xl.read.values import read_value

DAYS = {
    "hour": 1 / 24,
    "day": 1,
    "working day": 7 / 5,
    "week": 7,
    "fortnight": 14,
    "month": 365 / 12,
    "quarter": 365 / 4,
    "year": 365,
}


@pytest.mark.parametrize(("period", "days"), DAYS.items())
def test_a_period_in_a_cell(period, days):
    assert read_value(COLUMNS["lead_time"], f"3 {period}s") == pytest.approx(3 * days)
    assert read_value(COLUMNS["demand"], f"3 per {period}") == pytest.approx(3 * 365 / days)
    assert read_value(COLUMNS["sigma"], f"3 per {period}") == pytest.approx(3 * (7 / days) ** 0.5)


@pytest.mark.parametrize(("adjective", "times"), [("Fortnightly", 365 / 14), ("Quarterly", 4)])
def test_a_period_in_a_header(tmp_path, adjective, times):
    items = read_text(tmp_path, f"Item,{adjective} demand\nA,300\n")
    assert items.values["demand"] == pytest.approx([300 * times])


@pytest.mark.parametrize(
    ("name", "cell", "expected"),
    [
        ("lead_time", "10 calendar days", 10),
        ("lead_time", "2 Wochen", 14),
        ("lead_time", "'12", 12),
        ("demand", "100 monthly", 1200),
        ("demand", "100 pcs", 100),
        ("sigma", "4 units", 4),
        ("setup_cost", "(125)", -125),
        ("holding_rate", 1.0, 1),
        ("holding_rate", 2.5, 0.025),
        ("holding_rate", "2.5e1%", 0.25),
        ("delta", "0.5%", 0.005),
    ],
)
def test_a_cell_in_the_fields_own_unit(name, cell, expected):
    assert read_value(COLUMNS[name], cell) == pytest.approx(expected)


def test_a_number_takes_the_unit_of_its_label():
    assert read_value(COLUMNS["lead_time"], 3.0, 7) == 21


def test_a_percentage_is_exactly_its_share():
    assert read_value(COLUMNS["fill_rate"], "99.9%") == 0.999  # which 99.9 / 100 is not


@pytest.mark.parametrize(
    ("name", "cell", "words"),
    [
        ("moq", "50 per week", '"50 per week": it must be a number'),
        ("demand", "5 per week per month", "must be a number"),
        ("demand", "weekly", "must be a number"),
        ("review_period", "rarely", "must be a number"),
        ("setup_cost", "(125", "must be a number"),
        ("moq", "5%", '"5%", a percentage'),
        ("holding_rate", 2.0, "could be 2% or 200%"),
    ],
)
def test_a_unit_that_does_not_suit_the_field_is_refused(name, cell, words):
    with pytest.raises(InputError, match=words):
        read_value(COLUMNS[name], cell)


@pytest.mark.parametrize(
    ("name", "period", "text"),
    [
        ("lead_time", "week", "weeks, × 7 to days"),
        ("lead_time", "day", "days"),
        ("demand", "month", "per month, × 12 to a year"),
        ("sigma", "day", "per day, × 2.646 to one week"),
    ],
)
def test_the_account_of_a_conversion(name, period, text):
    assert unit_text(COLUMNS[name], PERIODS[period]) == text
