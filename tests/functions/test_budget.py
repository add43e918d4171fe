"""QRLA_PLAN under a budget."""

from xl.cells import CellError
from xl.functions.plan import FUNCTIONS


def test_a_budget_that_cannot_be_met_gives_the_least_that_can():
    table = [["Item", "demand", "sigma", "unit_cost"], ["A", 1000, 0, 8]]
    inputs = [["holding_cost", 2], ["setup_cost", 40], ["lead_time", 14], ["stock_budget", 5]]
    ((error, words),) = FUNCTIONS[0](table, inputs)
    assert error is CellError.NUM
    assert "the least that can be met is 800.00" in words  # half an order of 200, at 8
