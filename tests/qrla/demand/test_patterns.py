"""Lumpy sales, seasons and launches, on either side of each limit."""

import numpy as np
import pytest

from qrla.demand.patterns import busiest_quarter, launched, lumpy
from qrla.demand.sales import Sales

NAN = np.nan
MONTH = 365 / 12


@pytest.mark.parametrize("unit", [1 / 64, 50])
@pytest.mark.parametrize(
    ("sold", "periods", "expected"),
    [(4, 30, True), (5, 30, False), (4, 9, True), (4, 8, False), (1, 3, True), (0, 30, False)],
)
def test_lumpy_is_under_five_equal_sales_and_under_half_of_the_record(
    sold, periods, expected, unit
):
    sales = [0] * (periods - sold) + [unit] * sold
    assert lumpy(Sales(sales, 7)).tolist() == [expected]


def test_a_busy_quarter_must_sell_over_one_and_a_half_times_the_average():
    rows = [[5] * 18 + [10] * 6, [6] * 18 + [10] * 6, [NAN] * 15 + [20] * 6 + [50] * 3]
    assert busiest_quarter(Sales(rows, MONTH)) == pytest.approx([10 / 6.25, 0, 50 / 30])


def test_a_busy_spell_must_be_four_standard_errors_above_the_average():
    # One step of D among n months, and a spell of k: the standard error is D/√(2·(n − 1)·k).
    assert busiest_quarter(Sales([10] * 6 + [40] * 3, MONTH)) == pytest.approx(2)  # 4.62
    assert busiest_quarter(Sales([10] * 6 + [40] * 2, MONTH)) == 0  # 3.97


def test_the_spell_is_a_quarter_of_a_year():
    assert busiest_quarter(Sales([0] * 92 + [13] * 12, 7)) == pytest.approx(12 / 1.5)


def test_a_launch_is_five_sales_in_under_half_of_the_silence_before():
    lines = {
        ".........xxxxx": True,
        "........xxxxx.": False,
        "........xxxxxx": False,
        "..........xxxx": False,
        "x........xxxxx": False,
    }
    listed = np.array([list(line) for line in lines]) == "x"
    assert launched(listed).tolist() == list(lines.values())
