"""The figures of docs/history.md, on the real data sets."""

import numpy as np
import pytest

from benchmarks.fill_rate import TARGETS, chosen_on, measure
from tests.reference import real_data

# The textbook rule and the plain σ at each target, from a replay written independently of this one.
UNCALIBRATED = {
    "jewelry": [(73.8, 80.0), (76.3, 88.6)],
    "pharma": [(91.0, 92.3), (93.5, 95.8)],
    "carparts": [(77.4, 84.1), (81.8, 91.3)],
    "manufacturer": [(84.6, 91.5), (88.9, 96.4)],
}


def test_calibration_delivers_the_target_at_about_the_cost_of_hindsight():
    gaps, ratios = [], []
    for name, case in chosen_on(real_data("")):
        for target, expected in zip(TARGETS, UNCALIBRATED[name], strict=True):
            figures = measure(case, target)
            assert (figures.textbook, figures.plain) == pytest.approx(expected, abs=0.051)
            gaps.append(figures.calibrated - 100 * target)
            ratios.append(figures.cost_ratio)
    assert np.abs(gaps).mean() <= 1.5
    assert min(gaps) >= -4
    assert np.mean(ratios) <= 1.03
