"""Offers compared by plain enumeration, with a solver that shares no code with qrla."""

import math
from itertools import chain, combinations

import numpy as np
from scipy.optimize import brentq, minimize_scalar

import qrla

# The guide's motor.
MOTOR = dict(
    demand=260, sigma=2.8, unit_cost=168, holding_rate=0.25, setup_cost=120, fill_rate=0.95,
    lead_time=56, gamma=0.1,
)  # fmt: skip


def plan_of(rows, offers, **more):
    """qrla's plan for items that are given as a dict each."""
    names = dict.fromkeys(name for row in rows for name in row)
    return qrla.plan(offers=offers, **{n: [row.get(n) for row in rows] for n in names}, **more)


def table_of(plan):
    return plan.choice.compared(np.arange(len(plan.choice.cost)))


def running_cost(item, offer=None):
    """The least cost a year on an offer's terms, before its investment; inf if it cannot be met."""
    x = item | (offer or {})
    d, e, price = x["demand"], 1 - x["fill_rate"], x["unit_cost"] * (1 - x.get("discount", 0))
    h = x["holding_cost"] if "holding_cost" in x else x["holding_rate"] * price
    variance = x["sigma"] ** 2 * x["lead_time"] / 7 + (d / 365 * x.get("lead_time_sd", 0)) ** 2

    def cost(q):
        def slack(s):
            return e * q - (math.sqrt(variance + s * s) - s) / 2

        s = 0 if slack(0) >= 0 else brentq(slack, 0, variance / (e * q), xtol=1e-12)
        return d / q * (x["setup_cost"] + x.get("lead_time_cost", 0)) + h * (q / 2 + s) + d * price

    low, high = max(x.get("moq", 0), 0.01), x.get("max_quantity", 1e7)
    if low > high:
        return math.inf
    bounds = math.log(low), math.log(high)
    found = minimize_scalar(lambda y: cost(math.exp(y)), bounds=bounds, options={"xatol": 1e-9})
    if pack := x.get("pack"):
        near = ((math.exp(found.x) // pack + more) * pack for more in range(-2, 4))
        return min((cost(q) for q in near if low <= q <= high), default=math.inf)
    return min(found.fun, cost(low), cost(high))


def least_total(items, offers):
    """The least total cost of a list, over every set of investments."""

    def is_for(offer, item):
        names = ("item", "location") if "item" in offer else ("supplier", "location")
        return all(offer[name] == item[name] for name in names if name in offer)

    costs = [
        {n: running_cost(item, offer) for n, offer in enumerate(offers) if is_for(offer, item)}
        for item in items
    ]
    today = [running_cost(item) for item in items]
    paid = [n for n, offer in enumerate(offers) if offer.get("investment")]

    def total(made):
        cheapest = (
            min([own, *(cost for n, cost in theirs.items() if n in made or n not in paid)])
            for own, theirs in zip(today, costs, strict=True)
        )
        return sum(cheapest) + items[0]["gamma"] * sum(offers[n]["investment"] for n in made)

    return min(map(total, chain(*(combinations(paid, k) for k in range(len(paid) + 1)))))


def total_cost(item, offer):
    return running_cost(item, offer) + item["gamma"] * offer.get("investment", 0)


def random_item(random, **labels):
    demand, price = random.uniform(200, 5000), random.uniform(2, 80)
    item = dict(
        demand=demand, sigma=demand / 52 * random.uniform(0.2, 2), unit_cost=price, gamma=0.1,
        setup_cost=random.uniform(20, 400), fill_rate=random.uniform(0.9, 0.995),
        lead_time=random.uniform(20, 70),
    )  # fmt: skip
    item |= {"holding_rate": 0.25} if random.random() < 0.7 else {"holding_cost": price / 5}
    return item | ({"max_quantity": demand / 4} if random.random() < 0.3 else {}) | labels


def random_offer(random, item):
    terms = dict(
        unit_cost=item["unit_cost"] * random.uniform(0.97, 1.03), lead_time=random.uniform(0, 70),
        lead_time_sd=random.uniform(0, 6), lead_time_cost=random.uniform(0, 150),
        setup_cost=random.uniform(10, 400), moq=item["demand"] * random.uniform(0, 0.4),
        pack=float(random.integers(2, 60)), investment=random.uniform(0, 4000),
        discount=random.uniform(0, 0.01),
    )  # fmt: skip
    some = {name: value for name, value in terms.items() if random.random() < 0.45}
    return {"item": item["item"], **(some or {"lead_time": 0.0, "lead_time_cost": 30.0})}
