"""QRLA_DEMAND and QRLA_SIGMA."""

import statistics

import pytest

from xl.cells import CellError
from xl.functions import FUNCTIONS

DEMAND, SIGMA = FUNCTIONS["QRLA_DEMAND"], FUNCTIONS["QRLA_SIGMA"]


@pytest.mark.parametrize(("period", "days"), [("day", 1), (" Week", 7), ("monthly", 365 / 12)])
def test_a_row_or_a_column_gives_the_plain_estimates(period, days):
    cells, sales = [None, 4.0, "", 9.0, "2", None], [4, 0, 9, 2]
    for grid in ([cells], [[cell] for cell in cells]):
        assert DEMAND(grid, period) == [[pytest.approx(statistics.mean(sales) * 365 / days)]]
        assert SIGMA(grid, period) == [[pytest.approx(statistics.stdev(sales) * (7 / days) ** 0.5)]]


def test_in_a_block_a_bad_row_spoils_only_itself():
    rows = [[7, 7], [7, "many"], [CellError.NA, 7], [None, None], [7, None], [1e300, 0], [True, 1]]
    value, num = CellError.VALUE, CellError.NUM
    assert SIGMA(rows, "week") == [[0], [value], [CellError.NA], [value], [num], [num], [value]]


def test_returns_are_netted():
    assert SIGMA([[5, 905, -900, 5]], "week") == [[pytest.approx(statistics.stdev([5, 5, 0, 5]))]]


@pytest.mark.parametrize("period", [None, "fortnight", 7, [["week", "day"]]])
def test_the_period_must_be_named(period):
    assert DEMAND([[1, 2]], period) == [[CellError.VALUE]]


def test_returns_without_sales_are_no_silent_zero():
    assert DEMAND([[-1, -2, 0]], "week") == [[CellError.NUM]]
