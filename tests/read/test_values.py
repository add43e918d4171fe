import math
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qrla import InputError
from qrla.fields.lists import COLUMNS
from xl.cells import CellError
from xl.read.labels import Meaning
from xl.read.numbers import read_numbers
from xl.read.sheet import Sheet
from xl.read.values import Percentage, read_value

seeded = settings(derandomize=True, deadline=None, max_examples=200, database=None)


@pytest.mark.parametrize(
    ("name", "cell", "expected"),
    [
        ("demand", 700, 700),
        ("demand", " 1e3 ", 1000),
        ("demand", "１２００", 1200),
        ("demand", "1,250,000", 1_250_000),
        ("demand", "12,50,000", 1_250_000),
        ("demand", "1.250.000", 1_250_000),
        ("demand", "1\u202f250", 1250),
        ("demand", "1'250.5", 1250.5),
        ("demand", "100 per month", 1200),
        ("demand", "10 pcs/day", 3650),
        ("demand", "500 p.a.", 500),
        ("sigma", "2/day", 2 * math.sqrt(7)),
        ("sigma", "1.250", 1.25),
        ("sigma", "0,125", 0.125),
        ("setup_cost", "$1,250.50", 1250.5),
        ("setup_cost", "1.250,50 €", 1250.5),
        ("setup_cost", "EUR 12", 12),
        ("setup_cost", "12 zł", 12),
        ("setup_cost", "R$ 12,5", 12.5),
        ("setup_cost", "($5)", -5),
        ("setup_cost", "5-", -5),
        ("setup_cost", "−5", -5),
        ("holding_cost", "€0.50 per unit per month", 6),
        ("fill_rate", "97,3 %", 0.973),
        ("lead_time", "3 weeks", 21),
        ("lead_time", "3w", 21),
        ("lead_time", "10 working days", 14),
        ("lead_time", "1.5 months", 45.625),
        ("review_period", "Weekly", 7),
        ("moq", "50 EA", 50),
        ("gamma", 0.1, 0.1),
        ("gamma", 10.0, 0.1),
        ("gamma", "1.5%", 0.015),
        ("holding_rate", "2% per month", 0.24),
        ("whole_units", "Yes", 1),
        ("whole_units", False, 0),
    ],
)
def test_a_cell_as_people_type_it(name, cell, expected):
    assert read_value(COLUMNS[name], cell) == pytest.approx(expected, rel=1e-15)


def test_a_unit_in_the_cell_wins_over_the_one_in_the_label():
    assert read_value(COLUMNS["lead_time"], "3", 7) == 21
    assert read_value(COLUMNS["lead_time"], "3 days", 7) == 3


@pytest.mark.parametrize("cell", [None, "", " \u00a0"])
def test_a_blank_is_not_given(cell):
    assert math.isnan(read_value(COLUMNS["moq"], cell))


@pytest.mark.parametrize(
    ("name", "cell", "cause"),
    [
        ("demand", "1,250", "could be 1250 or 1.25"),
        ("demand", True, "TRUE"),
        ("demand", date(2024, 3, 1), "a date"),
        ("lead_time", timedelta(days=3), "a date or time"),
        ("demand", CellError.NA, "#N/A"),
        ("demand", "#DIV/0!", "mend the formula"),
        ("demand", "$1200", "money"),
        ("demand", "3 weeks", "must be a number"),
        ("holding_cost", "25%", "holding_rate"),
        ("holding_cost", Percentage(0.25), "holding_rate"),
        ("gamma", 1.5, "1.5% or 150%"),
        ("whole_units", "maybe", "yes or no"),
        *(
            (name, text, "must be a number")
            for name in ("demand", "lead_time", "setup_cost")
            for text in ("nan", "inf", "1_000", "1.2k", "3 m", "2-3", "1,2,3", "10 20", "1/2", "<5")
        ),
    ],
)
def test_what_is_no_number_is_refused_with_its_cause(name, cell, cause):
    with pytest.raises(InputError, match=name) as refusal:
        read_value(COLUMNS[name], cell)
    assert cause in str(refusal.value)
    assert (refusal.value.field, refusal.value.out_of_range) == (name, False)


@seeded
@given(
    st.lists(st.integers(0, 10**11), min_size=1, max_size=6),
    st.integers(0, 4),
    st.sampled_from([",.", ".,", " ,", "'.", "_.", "_,"]),
)
def test_a_column_in_any_notation_is_right_or_refused(wholes, decimals, marks):
    expected = [whole / 10**decimals for whole in wholes]
    notation = str.maketrans(",.", marks)
    column = [f"{x:,.{decimals}f}".translate(notation).replace("_", "") for x in expected]
    (open_,) = read_numbers(Sheet([], ""), [column])
    for index, value in enumerate(open_.values):
        assert value == expected[index] or "--decimal" in open_.faults[index]
    (told,) = read_numbers(Sheet([], "", decimal=marks[1]), [column])
    assert told.values.tolist() == expected


@seeded
@given(st.lists(st.text("0123456789.-e\n", max_size=6) | st.floats(0, 1e30).map(repr), max_size=5))
def test_the_fast_path_agrees_with_one_cell_at_a_time(column):
    sheet, meaning = Sheet([], "", decimal="."), [Meaning(COLUMNS["demand"])]
    (fast,) = read_numbers(sheet, [column], meaning)
    (slow,) = read_numbers(sheet, [[*column, "junk"]], meaning)
    np.testing.assert_array_equal(fast.values, slow.values[:-1])


@seeded
@given(
    st.text("0123456789.,'-+()%$€e w/", max_size=9) | st.text(max_size=5),
    st.sampled_from(list(COLUMNS)),
)
def test_any_text_gives_a_float_or_a_named_error(text, name):
    try:
        assert isinstance(read_value(COLUMNS[name], text), float)
    except InputError as error:
        assert error.field == name


@pytest.mark.parametrize("share", [0.02, 0.1, 0.2])
def test_a_monthly_percentage_is_read_as_it_is_shown(share):
    assert read_value(COLUMNS["holding_rate"], Percentage(share), 12) == pytest.approx(12 * share)
