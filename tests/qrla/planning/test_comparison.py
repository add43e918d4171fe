"""The plan against today's policy and against leaving a lever alone, and its totals.

With 3,650 a year and a week's lead time, 70 are sold before a delivery. With σ = 12, the worst
shortage of a cycle is (√(144 + s²) − s)/2: 6 at r = 70, 3 at r = 79 and 2 at r = 86. The plan is
the EOQ of 365 with no safety stock, and costs 730.
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import qrla
from qrla.planning.totals import cost_curve, largest

ITEM = dict(demand=3650, sigma=12, holding_cost=2, setup_cost=36.5, fill_rate=0.95, lead_time=7)
NAN = np.nan


def compared(q, r, **more):
    return qrla.plan(**ITEM | more, current_order_quantity=q, current_reorder_point=r)


@pytest.mark.parametrize("target", [0.95, 95])
def test_the_shortfall_is_the_demand_missed_beyond_the_target(target):
    plan = compared([50, 50, 50, 60], [70, 79, 86, 79], fill_rate=target)
    assert_allclose(plan.columns["current_fill_rate"], [0.88, 0.94, 0.96, 0.95])
    assert_allclose(plan.columns["shortfall"], [0.07 * 3650, 0.01 * 3650, 0, 0])
    assert plan.totals["at_risk"] == 2


def test_only_real_savings_are_ranked():
    plan = compared([365, 365, 100, 365, 365], [70.25, 70, 79, 60, 70.25])
    assert_allclose(plan.columns["current_annual_cost"], [730.5, 730, 1450.25, 710, 730.5])
    assert_allclose(plan.columns["saving"], [0.5, 0, 720.25, -20, 0.5], atol=1e-9)
    assert_allclose(plan.columns["saving_rank"], [2, NAN, 1, NAN, 3])
    assert largest(plan.columns["saving_rank"], 2) == [2, 0]


@pytest.mark.parametrize(
    ("unit_cost", "ranks"),
    [
        (None, [1, 2, NAN]),
        ([0.1, 0.8, None], [2, 1, NAN]),
        ([0.1, 0.6, 1], [1, 2, NAN]),
        ([None, 8, 1], [1, 2, NAN]),
        ([0, 8, 1], [1, 2, NAN]),
    ],
)
def test_risk_is_ranked_by_value_if_all_at_risk_have_one(unit_cost, ranks):
    plan = compared(50, [70, 79, 86], unit_cost=unit_cost)  # the first is 7 times as short
    assert_allclose(plan.columns["risk_rank"], ranks)


def test_a_min_and_max_stand_in_for_what_is_blank():
    plan = compared([None, 40, None], [None, None, 79], current_min=70, current_max=120)
    assert plan.columns["current_order_quantity"].tolist() == [50, 40, 41]
    assert plan.columns["current_reorder_point"].tolist() == [70, 70, 79]


def test_an_unusable_policy_gets_a_warning_and_none_at_all_gets_none():
    plan = compared([0, None, 0, 50, 50, 50], [0, None, 70, None, 0, 70])
    assert np.isnan(plan.columns["saving"]).tolist() == [True] * 4 + [False] * 2
    assert list(plan.warnings) == [2, 3]
    assert [bool(text) for text in plan.columns["warning"]] == [0, 0, 1, 1, 0, 0]
    assert "order_quantity is 0" in plan.columns["warning"][2]
    assert "reorder_point is missing" in plan.columns["warning"][3]


def test_problems_are_the_refusals_and_then_the_warnings():
    plan = qrla.plan(**ITEM | {"sigma": [12, -1]}, current_min=70, current_max=60)
    refusal, warning = plan.problems()
    assert refusal == (1, True, "index 1", "sigma is -1: it cannot be negative")
    assert warning[:3] == (0, False, "index 0")
    assert "its max" in warning.cause
    assert np.isnan(plan.columns["current_reorder_point"][1])


def test_the_totals_of_a_mixed_list():
    # The second item is the first at four times the demand, with an EOQ of 730.
    plan = compared(
        [50, None, 50, 50], [70, None, 70, 70], demand=[3650, 14600, 0, -1], unit_cost=[8, 4, 1, 1]
    )
    expected = {
        "planned": 2,
        "idle": 1,
        "refused": 1,
        "cost": 730 + 1460,
        "fill_rate": 1 - (6 / 365 + 4 * 6 / 730) / 5,
        "fill_rate_by_value": 1 - (6 / 365 + 2 * 6 / 730) / 3,
        "stock_value": 8 * 365 / 2 + 4 * 730 / 2,
        "current_cost": 2714.5,
        "current_fill_rate": 0.88,
        "saving": 2714.5 - 730,
        "at_risk": 1,
    }
    assert {name: plan.totals[name] for name in expected} == pytest.approx(expected)
    partial = {name: figure.scope for name, figure in plan.figures.items() if figure.scope}
    assert partial == dict.fromkeys(
        ["current_cost", "current_fill_rate", "saving", "at_risk"], "for 1 of the 2 items"
    )


def test_a_total_that_only_idle_items_have_is_left_out():
    plan = qrla.plan(**ITEM | {"demand": [3650, 0]}, unit_cost=[None, 5])
    assert not {"stock_value", "investment", "refused"} & set(plan.totals)


def test_the_saving_by_investing():
    # With certain demand and γ/δ = 100: q = 2·100/h = 100, and A = 100·q/d.
    plan = qrla.plan(**ITEM | {"sigma": 0}, gamma=0.1, delta=[0.001, None, 0])
    capital = 100 * np.log(36.5 / (100 * 100 / 3650))
    saving = 730 - (100 + 100 + capital)
    assert_allclose(plan.columns["setup_cost_saving"], [saving, NAN, NAN])
    assert plan.totals["setup_cost_saving"] == pytest.approx(saving)
    assert plan.totals["investment"] == pytest.approx(capital / 0.1)
    assert "lead_time_saving" not in plan.columns


def test_the_saving_by_expediting_needs_a_lead_time_to_compare_with():
    # With q held at 10 and a·L^−b = 1/L, the cost that L moves is 365/L + h·(144·L/2 − 0.5).
    plan = qrla.plan(
        **ITEM | {"lead_time": [70, None, 70, 70], "demand": [3650, 3650, 3650, 0]},
        max_quantity=10,
        expedite_cost=[1, 1, 0, 1],
        expedite_exponent=1,
    )
    saving = 365 / 10 + 144 * 10 - 2 * (365 * 144) ** 0.5
    assert_allclose(plan.columns["lead_time_saving"], [saving, NAN, NAN, NAN])
    assert plan.totals["lead_time_saving"] == pytest.approx(saving)


def test_the_cost_curve_solves_the_planned_items_at_each_target():
    points = cost_curve(qrla.plan(**ITEM | {"demand": [3650, 0, -1]}, max_quantity=100).inputs)
    assert [p.target for p in points] == [0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 0.995]
    for target, fill_rate, cost in points:
        short = min(6, 100 * (1 - target))
        assert fill_rate == pytest.approx(1 - short / 100)
        assert cost == pytest.approx(1332.25 + 100 + 2 * (36 / short - short))
    assert cost_curve(qrla.plan(**ITEM | {"demand": [0]}).inputs) == []


def test_half_a_policy_for_every_item_is_not_compared():
    assert "saving" not in qrla.plan(**ITEM, current_reorder_point=70).columns


def test_an_item_that_sells_under_one_a_year_counts_as_any_other():
    def plan(unit):
        sizes = dict(demand=3650 / unit, sigma=12 / unit, holding_cost=2 * unit)
        levers = dict(gamma=0.1, delta=0.001, unit_cost=[unit, 8 * unit])
        return compared(50 / unit, [70 / unit, 79 / unit], **sizes, **levers)

    pieces, containers = plan(1), plan(10_000)
    assert containers.totals == pytest.approx(pieces.totals)
    assert not any(figure.scope for figure in containers.figures.values())
    assert containers.columns["risk_rank"].tolist() == [2, 1]
    assert_allclose(cost_curve(containers.inputs), cost_curve(pieces.inputs))


def test_ties_keep_the_lists_order():
    ranks = compared([50, 100] * 20, 70).columns["saving_rank"]
    assert [*ranks[::2], *ranks[1::2]] == list(range(1, 41))


def test_an_idle_item_has_no_saving_and_a_refused_one_no_policy():
    columns = compared(50, 70, demand=[0, -1]).columns
    assert np.isnan(columns["saving"]).all()
    assert_allclose(columns["current_order_quantity"], [50, NAN])


def test_a_list_with_no_lead_times_has_no_saving_by_expediting():
    plan = qrla.plan(**ITEM | {"lead_time": None}, expedite_cost=1, expedite_exponent=1)
    assert (plan.errors, "lead_time_saving" in plan.columns) == ({}, False)
