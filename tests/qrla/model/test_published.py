"""The paper's printed figures, and the reference cases."""

import numpy as np
import pytest

import qrla
from tests.data import make_optimum
from tests.reference import EXAMPLE, FILL_RATES, PUBLISHED, as_printed, cases, columns


@pytest.mark.parametrize("name", PUBLISHED)
def test_table_1_and_the_example_to_every_printed_digit(name):
    computed = getattr(qrla.sweep("fill_rate", FILL_RATES, **EXAMPLE), name)
    assert tuple(map(as_printed, computed, PUBLISHED[name])) == PUBLISHED[name]


@pytest.mark.parametrize(
    ("change", "printed"),
    [
        ({"sigma": 15}, ("173.96", "1.1713", "17.30", "248.51", "4319.76")),
        ({"fill_rate": 0.9}, ("85.896", "0.0000", "64.27", "122.71", "2978.20")),
    ],
    ids=["sigma as the paper states it", "k = 0"],
)
def test_departures_from_the_paper(change, printed):
    p = qrla.solve(**EXAMPLE | change)
    computed = p.order_quantity, p.safety_factor, p.best_lead_time, p.best_setup_cost, p.annual_cost
    assert tuple(map(as_printed, computed, printed)) == printed


def test_the_printed_policy_guarantees_only_90_percent_with_sigma_15():
    outcome = qrla.evaluate(115.59, 62.27, **EXAMPLE | {"sigma": 15, "lead_time": 28.14})
    assert f"{outcome.guaranteed_fill_rate:.1%}" == "90.1%"


def test_reference_cases_one_at_a_time():
    assert len(cases()) == 600
    for inputs, expected in cases():
        policy = qrla.solve(**inputs)
        computed = {name: getattr(policy, name) for name in expected}
        assert computed == pytest.approx(expected, rel=1e-8, abs=1e-10), inputs


def test_reference_cases_in_one_call_of_several_blocks():
    inputs, expected = (columns(part * 60) for part in zip(*cases(), strict=True))
    policy = qrla.solve(**inputs)
    for name, values in expected.items():
        np.testing.assert_allclose(getattr(policy, name), values, rtol=1e-8, atol=1e-10)


def test_the_independent_solver_regenerates_a_sample_of_the_reference_cases():
    for row in make_optimum.read()[::75]:
        assert row | make_optimum.expected(row) == row
