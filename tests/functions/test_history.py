"""QRLA_DEMAND, QRLA_SIGMA and QRLA_FORECAST."""

import statistics

import pytest

from xl.cells import CellError
from xl.functions import FUNCTIONS

DEMAND, SIGMA, FORECAST = (FUNCTIONS[f"QRLA_{name}"] for name in ("DEMAND", "SIGMA", "FORECAST"))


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


def test_the_forecast_spills_as_its_history_lies():
    line = [10.0 + 2 * week for week in range(40)]
    assert FORECAST([line], "week") == [[pytest.approx(90, abs=0.1)]]
    assert FORECAST([line], "week", 2) == [pytest.approx([90, 92], abs=0.1)]
    column = FORECAST([[cell] for cell in line], "week", 2)
    assert column == [[pytest.approx(90, abs=0.1)], [pytest.approx(92, abs=0.1)]]


def test_rows_share_a_season_and_blank_periods_to_come_do_not_shift_it():
    year = [100] * 11 + [300]
    rows = [[*year * 3, None, None] for _ in range(5)]
    rows += [[None] * 30 + [10, 10, 10, 10, 10, 30, None, None], [*year * 3, "many", None]]
    *_, new, bad = FORECAST(rows, "month", 12)
    assert new == pytest.approx([units / 10 for units in year], rel=0.1)
    assert bad == [CellError.VALUE] * 12


def test_a_few_figures_give_their_average():
    assert FORECAST([[4, None, 8], [None] * 3], "day", 2) == [[4, 4], [CellError.VALUE] * 2]


@pytest.mark.parametrize("ahead", [0, -1, 1.5, 1001])
def test_ahead_is_a_whole_number_of_periods(ahead):
    assert FORECAST([[1, 2]], "week", ahead) == [[CellError.NUM]]
