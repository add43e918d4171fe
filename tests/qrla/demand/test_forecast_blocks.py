"""Blocks of items save memory, and must change no answer."""

import numpy as np
import pytest
from pytest import approx

import qrla
from qrla.demand.forecast import series


@pytest.mark.parametrize(
    ("period", "count", "categories", "setup_cost"),
    [("week", 130, 1, 5), ("week", 110, 3, 50_000), ("day", 90, 3, 5)],  # 50,000: no safety stock
)
def test_a_plan_in_blocks_is_the_plan_made_at_once(
    monkeypatch, period, count, categories, setup_cost
):
    rng, items, t = np.random.default_rng(3), 40, np.arange(count)
    season = 1 + 0.6 * np.cos(2 * np.pi * t / (52 if period == "week" else 7))
    launched = t >= rng.integers(-2 * count, 1.3 * count, (items, 1))
    units = rng.poisson(rng.lognormal(2, 1.5, (items, 1)) * season * launched)
    units[::9, -20] *= 30

    def plan():
        return qrla.plan(
            units,
            period,
            forecast=True,
            category=[f"group {item % categories}" for item in range(items)],
            review_period=np.repeat([14, 3, 7, 30], 10),  # so blocks differ in their reviews
            lead_time=7 + np.arange(items),
            fill_rate=np.resize([0.9, 0.98], items),
            holding_cost=2,
            setup_cost=setup_cost,
        )

    whole = plan()
    monkeypatch.setattr(series, "_CELLS", 0)
    monkeypatch.setattr(series, "_FEWEST", 13)
    parted = plan()
    assert parted.projection.tuning == approx(whole.projection.tuning)
    for name, column in whole.columns.items():
        same = column if isinstance(column, list) else approx(column, nan_ok=True)
        assert parted.columns[name] == same, name
