"""What plans deliver on the real data sets, with and without a forecast."""

import csv

import numpy as np
import pytest

from benchmarks.fill_rate import TARGETS, measure
from benchmarks.histories import costs, real
from qrla.arrays import select
from qrla.demand.sales import plain_inputs
from qrla.simulation.backtest import Holdout, replayable
from qrla.simulation.matching import matched
from tests.reference import real_data
from xl.read.sales.options import Options
from xl.read.sales.reader import read_file

# The textbook rule and the plain σ at each target, from a replay written independently of this one.
UNCALIBRATED = {
    "jewelry_weekly.csv": [(73.8, 80.0), (76.3, 88.6)],
    "pharma_salesdaily.csv": [(91.0, 92.3), (93.5, 95.8)],
    "carparts_monthly.csv": [(77.4, 84.1), (81.8, 91.3)],
    "man_item_master_weekly.csv": [(84.6, 91.5), (88.9, 96.4)],
}


def test_one_calibrated_plan_delivers_the_target_at_about_the_cost_of_hindsight():
    with real_data("items_manufacturer.csv").open(newline="") as file:
        items = list(csv.DictReader(file))
    own = {name: np.array([float(item[name]) for item in items]) for name in costs(0, 0, 0)}
    given = (costs(21, 10, 40), costs(7, 2, 10), costs(365 / 6, 10, 20), own)
    gaps, ratios = [], []
    for (name, figures), inputs in zip(UNCALIBRATED.items(), given, strict=True):
        sales = read_file(real_data(name), Options()).sales
        sales = sales.of(sales.known.all(axis=1))
        for target, expected in zip(TARGETS, figures, strict=True):
            some, all_inputs = (
                replayable(sales),
                plain_inputs(sales, inputs | {"fill_rate": target}),
            )
            test = Holdout(sales.of(some), select(all_inputs, some))
            plain = (100 * test.textbook().fill_rate, 100 * test.model().fill_rate)
            assert plain == pytest.approx(expected, abs=0.051)
            ours = test.calibrated()
            rule = matched(test.textbook, ours.fill_rate)
            gaps.append(100 * (ours.fill_rate - target))
            ratios.append(ours.annual_cost.sum() / rule.annual_cost.sum())
    assert np.abs(gaps).mean() <= 1.5
    assert min(gaps) >= -4
    assert np.mean(ratios) <= 1.03


@pytest.mark.parametrize(("name", "most"), [("jewelry", 0.5), ("pbs", 0.8)])
def test_a_forecast_delivers_on_seasonal_sales_for_far_less_than_hindsight(name, most):
    found = measure(real(real_data(""), name), 0.95, forecast=True)
    assert found.delivered >= 0.93
    assert found.cost_ratio <= most
