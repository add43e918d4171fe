"""Sweeps and swings of an item with certain demand, whose cost is √(2·d·A·h) = 400."""

import math

import pytest

from qrla import InputError
from qrla.fields.model import INPUTS
from qrla.model.analysis import sweep, swings
from tests.reference import PLAIN_ITEM

ITEM = PLAIN_ITEM | {"sigma": 0}


def test_a_sweep_takes_even_steps_and_a_fill_rate_as_a_percentage():
    found = sweep(ITEM, INPUTS["setup_cost"], 10, 90, 3)
    assert found.values == [10, 50, 90]
    assert found.policy.annual_cost == pytest.approx([200, 200 * 5**0.5, 600])
    assert sweep(ITEM, INPUTS["fill_rate"], 90, 0.98, 5).values == [0.9, 0.92, 0.94, 0.96, 0.98]


@pytest.mark.parametrize(
    ("change", "name", "ends", "message"),
    [
        ({}, "fill_rate", (95, 0.95), "from and to are both 0.95"),
        ({}, "fill_rate", (90, 100), "fill_rate is 1: no finite stock"),
        ({"moq": 50}, "max_quantity", (60, 40), "with max_quantity at 40, moq is 50"),
        ({"moq": -1}, "max_quantity", (60, 40), "moq is -1"),
    ],
)
def test_a_sweep_names_the_value_that_has_no_answer(change, name, ends, message):
    with pytest.raises(InputError, match=f"^{message}"):
        sweep(ITEM | change, INPUTS[name], *ends, 3)


def test_swings_are_unrounded_and_the_widest_comes_first():
    found = swings(ITEM | {"fill_rate": 95, "moq": 190, "whole_units": 1}, 0.1)
    moves = {swing.field.name: swing[1:] for swing in found}
    assert list(moves)[3:] == ["moq", "fill_rate", "lead_time"]
    assert moves["holding_cost"] == pytest.approx(
        (1.8, 2.2, 400 * (0.9**0.5 - 1), 400 * (1.1**0.5 - 1))
    )
    assert moves["moq"] == pytest.approx((171, 209, 0, 40_000 / 209 + 209 - 400))
    assert moves["fill_rate"] == pytest.approx((0.945, 0.955, 0, 0))


def test_a_swing_that_breaks_a_limit_has_no_change_on_that_side():
    found = swings(ITEM | {"moq": 200, "max_quantity": 200}, 0.1)
    (moq,) = (swing for swing in found if swing.field.name == "moq")
    assert (moq.change_down, math.isnan(moq.change_up)) == (pytest.approx(0), True)
