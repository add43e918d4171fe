"""Offers compared by plain enumeration, with a solver that shares no code with qrla."""

import math
from itertools import chain, combinations

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from qrla.model.solver import solve
from qrla.planning.basis import make_basis
from qrla.planning.items import Items, Key
from qrla.planning.offers import Offers, choose

# The guide's motor.
MOTOR = dict(
    demand=260, sigma=2.8, unit_cost=168, holding_rate=0.25, setup_cost=120, fill_rate=0.95,
    lead_time=56, gamma=0.1,
)  # fmt: skip


def choice_of(rows, offers):
    """qrla's choice for items and offers that are given as a dict each."""
    names = dict.fromkeys(name for row in rows for name in row)
    keys = [Key(row.get("item", str(n)), row.get("location", "")) for n, row in enumerate(rows)]
    values = {
        name: np.array([row.get(name, math.nan) for row in rows], float)
        for name in names
        if name not in ("item", "location", "supplier")
    }
    texts = {name: [row.get(name, "") for row in rows] for name in names if name == "supplier"}
    items = Items(keys, values, texts)
    items.fill({})
    return choose(items, make_basis(items, None, calibrate=False).inputs, Offers.of(offers))


def columns_of(choice):
    inputs = choice.items.inputs
    policy = solve(on_error="status", **inputs)
    return policy.as_dict() | choice.columns(inputs, policy)


def table_of(choice):
    return choice.compared(np.arange(len(choice.cost)))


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
