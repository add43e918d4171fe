"""The plan against today's policy.

With 3,650 a year and a week's lead time, 70 are sold before a delivery. With σ = 12, the worst
shortage of a cycle is (√(144 + s²) − s)/2: 6 at r = 70, 3 at r = 79 and 2 at r = 86.
"""

import numpy as np
import pytest

import qrla

ITEM = dict(demand=3650, sigma=12, holding_cost=2, setup_cost=40, fill_rate=0.95, lead_time=7)
NAN = np.nan


def compared(q, r, **more):
    return qrla.plan(**ITEM | more, current_order_quantity=q, current_reorder_point=r)


@pytest.mark.parametrize("target", [0.95, 95])
def test_the_shortfall_is_the_demand_missed_beyond_the_target(target):
    plan = compared(50, [70, 79, 86], fill_rate=target)
    assert plan.columns["current_fill_rate"] == pytest.approx([0.88, 0.94, 0.96])
    assert plan.columns["shortfall"] == pytest.approx([0.07 * 3650, 0.01 * 3650, 0])
    assert plan.totals["at_risk"] == 2
