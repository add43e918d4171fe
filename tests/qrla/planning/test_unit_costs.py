"""A holding cost from a unit cost and a rate, and the unit costs that cannot give one."""

import pytest

import qrla
from tests.reference import PLAIN_ITEM as ITEM


@pytest.mark.parametrize(
    ("holding_cost", "unit_cost", "rate", "field", "words"),
    [
        (None, 0, 0.25, "unit_cost", "unit_cost is 0: it must be above 0"),
        (None, 8, 0, "holding_rate", "holding_rate is 0: it must be above 0"),
        (None, None, 0.25, "unit_cost", "unit_cost is missing"),
        ([2, None], None, 0.25, "holding_cost", "holding_cost is missing"),
        ([2, 2], -1, 0.25, "unit_cost", "unit_cost is -1: it cannot be negative"),
    ],
)
def test_the_refusal_names_the_column_to_mend(holding_cost, unit_cost, rate, field, words):
    plan = qrla.plan(
        **ITEM | {"holding_cost": holding_cost}, unit_cost=[8, unit_cost], holding_rate=[0.25, rate]
    )
    assert {item: error.field for item, error in plan.errors.items()} == {1: field}
    assert words in plan.columns["status"][1]
    assert plan.totals["cost"] == pytest.approx(400)


def test_beside_its_own_holding_cost_an_item_may_be_worth_little_or_nothing():
    plan = qrla.plan(**ITEM | {"holding_cost": [2, 2]}, unit_cost=[0, 0.5], holding_rate=0.25)
    assert plan.columns["stock_value"] == pytest.approx([0, 50])
