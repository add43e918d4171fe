"""What must hold for every item."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qrla
from qrla.fields.model import COST_PARTS, INPUTS
from tests.random_items import annual_cost, mean_and_variance, plausible_items

COUNT = 20_000
ITEMS = plausible_items(COUNT, seed=1)
BEST = qrla.solve(**ITEMS)


def given_or(name, default):
    return np.where(np.isnan(ITEMS[name]), default, ITEMS[name])


def within_limits(q, days, setup):
    """The nearest decisions that keep every limit."""
    pack, low, high = ITEMS["pack"], given_or("moq", 0), given_or("max_quantity", np.inf)
    packs = np.clip(np.round(q / pack), np.maximum(1, np.ceil(low / pack)), np.floor(high / pack))
    shortest = np.where(
        ITEMS["expedite_cost"] > 0, given_or("min_lead_time", 0), ITEMS["lead_time"]
    )
    lowest = np.where(ITEMS["delta"] > 0, given_or("min_setup_cost", 0), ITEMS["setup_cost"])
    return (
        np.where(pack > 0, packs * pack, np.clip(q, low, high)),
        np.clip(days, shortest, given_or("lead_time", np.inf)),
        np.clip(setup, lowest, ITEMS["setup_cost"]),
    )


def test_the_sample_reaches_both_regimes():
    assert 0.2 < np.mean(BEST.safety_factor == 0) < 0.8


def test_the_policy_keeps_its_limits_and_costs_what_it_says():
    decisions = BEST.order_quantity, BEST.best_lead_time, BEST.best_setup_cost
    np.testing.assert_allclose(decisions, within_limits(*decisions), rtol=1e-12)
    q, days, setup = decisions
    np.testing.assert_allclose(
        BEST.annual_cost, annual_cost(ITEMS, q, BEST.safety_stock, days, setup)
    )
    np.testing.assert_allclose(BEST.annual_cost, sum(getattr(BEST, part) for part in COST_PARTS))


@pytest.mark.parametrize("whole_units", [False, True])
def test_the_two_point_worst_case_attains_the_guarantee_which_meets_the_target(whole_units):
    items = ITEMS | {"max_quantity": None, "whole_units": whole_units}
    policy = qrla.solve(**items)
    mean, variance = mean_and_variance(ITEMS, policy.best_lead_time)
    r = policy.reorder_point
    # Gallego & Moon's distribution: two points at equal distances from r.
    reach = np.sqrt(variance + (r - mean) ** 2)
    p_high = (reach - (r - mean)) / (2 * reach)
    np.testing.assert_allclose(r + reach * (2 * p_high - 1), mean, rtol=1e-9)
    np.testing.assert_allclose(4 * reach**2 * p_high * (1 - p_high), variance, rtol=1e-6)
    delivered = 1 - p_high * reach / policy.order_quantity
    np.testing.assert_allclose(delivered, policy.guaranteed_fill_rate, rtol=1e-9)
    assert (delivered >= ITEMS["fill_rate"] - 1e-10).all()
    assert (policy.safety_stock >= 0).all()


@pytest.mark.parametrize("reach", [1e-4, 1e-2, 0.3, 2])
def test_no_feasible_neighbour_is_cheaper(reach):
    random = np.random.default_rng(2)
    decisions = np.array([BEST.order_quantity, BEST.best_lead_time, BEST.best_setup_cost])
    for _ in range(20):
        moves = random.normal(0, reach, decisions.shape) * random.integers(0, 2, decisions.shape)
        q, days, setup = within_limits(*decisions * np.exp(moves))
        allowed = (1 - ITEMS["fill_rate"]) * q
        s = np.maximum(0, mean_and_variance(ITEMS, days)[1] / (4 * allowed) - allowed)
        assert (annual_cost(ITEMS, q, s, days, setup) >= BEST.annual_cost * (1 - 1e-11)).all()


MONEY = dict(holding_cost=1, setup_cost=1, expedite_cost=1, min_setup_cost=1, delta=-1)
UNITS = dict(demand=1, sigma=1, moq=1, pack=1, max_quantity=1, holding_cost=-1)


@pytest.mark.parametrize("factor", [1e-3, 144])
@pytest.mark.parametrize(
    ("powers", "scaled"),
    [(MONEY, {"annual_cost", "best_setup_cost"}), (UNITS, {"order_quantity", "reorder_point"})],
    ids=["currency", "counting unit"],
)
def test_a_change_of_unit_only_rescales_the_answer(powers, scaled, factor):
    other = qrla.solve(**{name: x * factor ** powers.get(name, 0) for name, x in ITEMS.items()})
    for name in (
        "order_quantity",
        "reorder_point",
        "safety_factor",
        "best_lead_time",
        "best_setup_cost",
        "annual_cost",
    ):
        expected = getattr(BEST, name) * (factor if name in scaled else 1)
        np.testing.assert_allclose(getattr(other, name), expected, rtol=1e-8, atol=1e-9)


def test_extreme_tables_give_a_sound_answer_or_a_named_error():
    random = np.random.default_rng(3)
    items = {}
    for name, field in INPUTS.items():
        given = field.required | (random.random(COUNT) < 0.6)
        items[name] = np.where(given, 10 ** random.uniform(-6, 9, COUNT), np.nan)
    items |= {
        "fill_rate": 1 - 10 ** random.uniform(-6, -0.31, COUNT),
        "whole_units": random.random(COUNT) < 0.3,
        "order_up_to": random.random(COUNT) < 0.2,
    }
    results = qrla.solve(**items, on_error="status").as_dict()
    status = results.pop("status")
    solved = status == "ok"
    assert solved.sum() > COUNT / 10
    assert all(text.startswith("error: ") for text in status[~solved])
    assert all((np.isfinite(x[solved]) & (x[solved] >= 0)).all() for x in results.values())
    assert (results["guaranteed_fill_rate"] >= items["fill_rate"] - 1e-9)[solved].all()


SIZES = st.one_of(st.just(0.0), st.floats(1e-6, 1e9))
NUMBERS = {
    name: field.required
    for name, field in INPUTS.items()
    if name not in ("fill_rate", "whole_units", "order_up_to")
}


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(
    st.fixed_dictionaries(
        {name: SIZES for name in NUMBERS if NUMBERS[name]} | {"fill_rate": st.floats(0.5, 1)},
        optional={name: SIZES for name in NUMBERS if not NUMBERS[name]},
    )
)
def test_an_extreme_item_gives_a_finite_answer_or_a_named_error(inputs):
    policy = qrla.solve(**inputs, on_error="status")
    if policy.errors:
        assert policy.errors[0].field in policy.status
    else:
        assert all(math.isfinite(x) for x in policy.as_dict().values() if not isinstance(x, str))
