"""The choice among offers, against published cases, enumeration and the paper."""

import math

import numpy as np
import pytest
from pytest import approx

import qrla
from qrla.fields.offers import OFFER_PARTS, TODAY
from qrla.planning.offers import projects
from tests.offers import (
    MOTOR,
    least_total,
    plan_of,
    random_item,
    random_offer,
    running_cost,
    table_of,
    total_cost,
)
from tests.reference import EXAMPLE, PUBLISHED


# All-units discounts: Snyder & Shen's examples, as stockpyl has them.
@pytest.mark.parametrize(
    ("setup_cost", "rate", "demand", "breaks", "q", "total"),
    [
        (8, 0.3, 1300, {0: 0.75, 400: 0.72, 800: 0.68}, 800, 978.60),
        (2250, 0.25, 182_500, {0: 1490, 1200: 1220, 2400: 1100}, 2400, 201_251_093.75),
        (200, 0.2, 1000, {0: 500, 200: 475, 500: 450}, 500, 472_900),
    ],
)
def test_published_price_breaks(setup_cost, rate, demand, breaks, q, total):
    item = dict(demand=demand, sigma=0, setup_cost=setup_cost, holding_rate=rate, lead_time=0)
    offers = {"moq": list(breaks), "unit_cost": list(breaks.values())}
    found = plan_of([item | {"unit_cost": breaks[0], "fill_rate": 0.95}], offers).columns
    assert found["offer"] == [f"from {q}"]
    assert found["order_quantity"][0] == q
    assert found["purchase_cost"][0] == approx(demand * breaks[q])
    assert found["total_cost"][0] == approx(total, abs=0.005)


@pytest.fixture(scope="module")
def market():
    random = np.random.default_rng(15)
    items = [random_item(random, item=f"I{n}") for n in range(60)]
    offers = [random_offer(random, item) for _ in range(5) for item in items]
    offers = [offer | {"offer": f"O{n}"} for n, offer in enumerate(offers)]
    return items, offers, plan_of(items, offers)


def test_best_and_runner_up_are_those_of_enumeration(market):
    items, offers, plan = market
    found, impossible = plan.columns, []
    for n, item in enumerate(items):
        totals = {o["offer"]: total_cost(item, o) for o in offers if o["item"] == item["item"]}
        impossible += [name for name, total in totals.items() if total == math.inf]
        totals[TODAY] = running_cost(item)
        first, second = sorted(totals.values())[:2]
        assert totals[found["offer"][n]] == approx(first, rel=1e-9)
        assert totals[found["runner_up"][n]] == approx(second, rel=1e-9)
        assert found["total_cost"][n] == approx(first, rel=1e-9)
        assert found["offer_saving"][n] == approx(totals[TODAY] - first, abs=1e-4)
        assert found["runner_up_gap"][n] == approx(second - first, abs=1e-4)
    assert len(impossible) > 3
    assert sorted(problem.offer for problem in plan.choice.problems) == sorted(impossible)


def test_at_its_price_to_win_a_loser_draws_level(market):
    items, offers, plan = market
    table, by_name = table_of(plan), {offer["offer"]: offer for offer in offers}
    least = plan.columns["total_cost"]
    losers = [n for n, text in enumerate(table["outcome"]) if text in ("loses", "runner-up")]
    assert len(losers) > 250
    assert np.isnan(np.delete(table["price_to_win"], losers)).all()
    for row in losers:
        item, price = plan.choice.pairs.item[row], table["price_to_win"][row]
        offer = by_name.get(table["offer"][row], {}) | {"unit_cost": price, "discount": 0}
        assert total_cost(items[item], offer) == approx(least[item], rel=1e-8)


def test_the_parts_add_up(market):
    table = table_of(market[2])
    assert sum(table[part] for part in OFFER_PARTS) == approx(table["total_cost"], nan_ok=True)


def test_a_price_to_win_far_below_the_offer_or_none_at_all():
    offers = [{"lead_time_cost": 5e5}, {"investment": 1e6, "setup_cost": 60}]
    _, costly_freight, never = table_of(plan_of([MOTOR], offers))["price_to_win"]
    level = running_cost(MOTOR, offers[0] | {"unit_cost": costly_freight})
    assert level == approx(running_cost(MOTOR), rel=1e-8)
    assert math.isnan(never)


def test_dense_offers_from_the_two_curves_approach_the_papers_example():
    plain = {name: EXAMPLE[name] for name in (*list(EXAMPLE)[:5], "gamma")} | {"lead_time": 365}
    paper = {name: float(figures[2]) for name, figures in PUBLISHED.items()}
    gaps = []
    for count in (3, 9, 33, 257):  # each grid holds the one before
        days, setups = (x.ravel() for x in np.meshgrid(*np.linspace((7, 50), (70, 300), count).T))
        offers = dict(
            lead_time=days, lead_time_cost=1000 * (days / 7) ** -3.0, setup_cost=setups,
            investment=np.log(300 / setups) / 0.0001,
        )  # fmt: skip
        found = plan_of([plain], offers).columns
        gaps.append(found["total_cost"][0] - paper["annual_cost"])
    assert gaps == sorted(gaps, reverse=True) and gaps[0] > 20 and abs(gaps[-1]) <= 0.05
    found |= {"investment": found["offer_investment"], "annual_cost": found["total_cost"]}
    for name, figure in paper.items():
        assert found[name][0] == approx(figure, rel=0.01), name


@pytest.mark.parametrize("seed", range(12))
def test_shared_investments_are_those_of_enumeration(seed):
    random = np.random.default_rng(seed)
    items = [
        random_item(random, item=code, location=place, supplier=supplier)
        for code, supplier in zip("ABCD", "SSST", strict=True)
        for place in "NS"
    ]
    scopes = [{"supplier": "S"}] * 4 + [{"supplier": "T"}, {"supplier": "S", "location": "N"}]
    offers = [
        scope | dict(
            setup_cost=random.uniform(10, 200), lead_time=random.uniform(1, 60),
            investment=random.uniform(100, 12_000),
        )
        for scope in (*scopes, {"item": "A"}, {"item": "B"}, {"item": "C", "location": "S"})
    ]  # fmt: skip
    found = plan_of(items, offers).columns
    assert found["total_cost"].sum() == approx(least_total(items, offers), rel=1e-9)
    assert (found["offer_saving"] >= 0).all()
    made = [offers[int(name.split()[1])] for name in set(found["offer"]) if "index" in name]
    assert found["offer_investment"].sum() >= sum(offer["investment"] for offer in made) - 1e-6


@pytest.mark.parametrize("seed", range(30))
def test_the_search_of_projects_misses_no_combination(seed):
    random = np.random.default_rng(seed)
    costs = np.where(random.random((9, 12)) < 0.4, random.uniform(0, 10, (9, 12)), np.inf)
    charges, least = random.uniform(0, 12, 9), np.full(12, 10.0)

    def total(taken):
        return np.vstack([least, costs[taken]]).min(axis=0).sum() + charges[taken].sum()

    candidates = [
        projects.Project(n, np.flatnonzero(row < np.inf), row[row < np.inf], charges[n])
        for n, row in enumerate(costs)
    ]
    taken, complete = projects.worth_taking(candidates, least)
    every = ([n for n in range(9) if bits >> n & 1] for bits in range(2**9))
    assert complete and total(taken) == approx(min(map(total, every)))


def three_motors():
    return [MOTOR | {"item": code, "supplier": "Acme"} for code in "ABC"]


GAIN = running_cost(MOTOR) - running_cost(MOTOR, {"setup_cost": 60})
LINK = {"offer": "Link", "supplier": "ACME", "setup_cost": 60}


def test_an_investment_that_no_item_repays_alone_is_shared():
    other = MOTOR | {"item": "D", "supplier": "Brix"}
    plan = plan_of([*three_motors(), other], [LINK | {"investment": 2.7 * GAIN / 0.1}])
    found = plan.columns
    assert found["offer"] == ["Link"] * 3 + [TODAY]
    assert found["offer_investment"] == approx([9 * GAIN] * 3 + [0])
    assert found["offer_saving"] == approx([GAIN / 10] * 3 + [0], abs=1e-6)
    assert plan.choice.items.texts["supplier"] == ["Acme"] * 3 + ["Brix"]
    assert plan.choice.ranking.verdicts == [(0, 3, approx(3 * GAIN), approx(2.7 * GAIN), True)]


def test_an_investment_that_they_do_not_repay_wins_at_one_items_price():
    link = LINK | {"investment": 3.3 * GAIN / 0.1}
    found = plan_of(three_motors(), [link]).columns
    assert found["offer"] == [TODAY] * 3
    assert found["runner_up_gap"] == approx([0.3 * GAIN] * 3)
    cheaper = running_cost(MOTOR, {"setup_cost": 60, "unit_cost": found["runner_up_price"][0]})
    assert running_cost(MOTOR) - cheaper == approx(1.3 * GAIN)


def test_the_breaks_of_one_offer_share_its_investment():
    items = [MOTOR | {"item": "A", "location": "N"}, MOTOR | {"item": "A", "location": "S"}]
    items[1] |= {"demand": 26, "sigma": 0.9}
    tool = {"offer": "Tool", "item": "A", "investment": 500}
    offers = [tool | {"moq": 1, "unit_cost": 160}, tool | {"moq": 100, "unit_cost": 150}]
    found = plan_of(items, offers).columns
    assert found["order_quantity"][0] == 100 > found["order_quantity"][1]
    assert found["offer_investment"].sum() == approx(500)
    assert found["runner_up"] == ["Tool from 1", TODAY]


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(projects, "_EFFORT", 0)
    offers = [LINK | {"investment": 100}, LINK | {"setup_cost": 70, "investment": 90}]
    plan = plan_of(three_motors(), offers)
    assert "the best one found" in plan.choice.notes[-1]
    assert plan.columns["offer"] == ["Link"] * 3


def test_with_whole_units_a_loser_still_wins_at_its_price():
    count, random = 3000, np.random.default_rng(1)
    items = MOTOR | {"demand": random.uniform(20, 90, count), "sigma": 1.5, "whole_units": 1}
    offers = {"item": range(count), "lead_time": 40, "lead_time_cost": 300}
    plan = qrla.plan(**items, offers=offers)
    assert set(plan.columns["offer"]) == {TODAY}
    priced = offers | {"unit_cost": plan.columns["runner_up_price"]}
    totals = table_of(qrla.plan(**items, offers=priced))["total_cost"]
    assert (totals[1::2] < totals[::2] * (1 + 1e-7)).all()
