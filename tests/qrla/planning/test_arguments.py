"""The columns and histories that the calls on a list take, and those that they refuse."""

import numpy as np
import pytest

import qrla
from tests.reference import PLAIN_ITEM as ITEM


def test_a_text_column_sets_the_lists_length_and_its_blanks_stay_blank():
    plan = qrla.plan(**ITEM, description=["Bolt", None, np.nan])
    assert plan.columns["description"] == ["Bolt", "", ""]


@pytest.mark.parametrize("name", ["demand", "fill_rate"])
def test_a_missing_column_refuses_the_rows(name):
    assert qrla.plan(**ITEM | {name: None}).errors[0].field == name


def test_two_periods_are_a_history():
    assert qrla.calibrate([4, 10], "week", **ITEM).demand == pytest.approx([365])


@pytest.mark.parametrize(
    ("history", "period", "columns", "field"),
    [
        (np.ones((2, 2, 2)), "week", {}, "history"),
        ([4, "x"], "week", {}, "history"),
        ([4, 10], "year", {}, "period"),
        ([4, 10], "week", {"moq": [1, 2]}, ""),
        ([4, 10], "week", {"moq": -1}, "moq"),
    ],
)
def test_an_error_names_the_argument_at_fault(history, period, columns, field):
    with pytest.raises(qrla.InputError) as refusal:
        qrla.calibrate(history, period, **ITEM | columns)
    assert refusal.value.field == field
