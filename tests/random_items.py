"""Seeded random items, and the model's cost and constraint written out independently."""

import numpy as np


def plausible_items(count, seed):
    """Items over a broad, plausible range, with NaN for the inputs that an item does not have."""
    random = np.random.default_rng(seed)

    def between(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high), count))

    def sometimes(share, values):
        return np.where(random.random(count) < share, values, np.nan)

    demand, setup, holding = between(5, 1e6), between(2, 3000), between(0.02, 300)
    eoq = np.sqrt(2 * demand * setup / holding)
    expedite, lead_time = sometimes(0.6, between(1, 2e4)), between(3, 150)
    moq = eoq * between(0.2, 3)
    return {
        "demand": demand,
        "sigma": demand / 52 * between(0.03, 3),
        "holding_cost": holding,
        "setup_cost": setup,
        "fill_rate": 1 - between(0.001, 0.3),
        "lead_time": np.where(np.isnan(expedite), lead_time, sometimes(0.5, lead_time)),
        "expedite_cost": expedite,
        "expedite_exponent": between(0.2, 6),
        "delta": sometimes(0.6, between(1e-6, 1e-2)),
        "gamma": between(0.03, 0.3),
        "moq": sometimes(0.2, moq),
        "pack": sometimes(0.2, moq * between(0.02, 0.9)),
        "max_quantity": sometimes(0.2, moq * between(2, 4)),
        "min_lead_time": sometimes(0.3, lead_time * between(0.1, 1)),
        "min_setup_cost": sometimes(0.3, setup * between(0.1, 1)),
        "lead_time_sd": sometimes(0.3, between(0.2, 10)),
        "review_period": sometimes(0.3, between(1, 30)),
    }


def priced_items(count, seed):
    """Most have a shortage cost, half of those with no floor, and some order at every review."""
    items, random = plausible_items(count, seed), np.random.default_rng(seed + 1000)
    priced, floored, up_to = random.random((3, count)) < [[0.8], [0.5], [0.5]]
    price = items["holding_cost"] * 10 ** random.uniform(-2.5, 2, count)
    return items | {
        "shortage_cost": np.where(priced, price, np.nan),
        "fill_rate": np.where(floored | ~priced, items["fill_rate"], np.nan),
        "order_up_to": up_to * (items["review_period"] > 0) * 1.0,
    }


def rows(items):
    """Each item's given inputs, as plain floats."""
    table = zip(*(values.tolist() for values in items.values()), strict=True)
    return [{name: x for name, x in zip(items, row, strict=True) if x == x} for row in table]


def mean_and_variance(items, days):
    """Of demand from one look at the stock until delivery."""
    daily, review = items["demand"] / 365, np.nan_to_num(items["review_period"])
    lateness = (daily * np.nan_to_num(items["lead_time_sd"])) ** 2
    return daily * (days + review), items["sigma"] ** 2 * (days + review) / 7 + lateness


def order_size(items, q):
    review = np.nan_to_num(items["review_period"]) * items.get("order_up_to", 0)
    return np.maximum(q, items["demand"] * review / 365)


def shortfall(items, q, s, days):
    """1 − the guaranteed fill rate."""
    variance = mean_and_variance(items, days)[1]
    return variance / (np.sqrt(variance + s * s) + s) / 2 / order_size(items, q)


def annual_cost(items, q, s, days, setup):
    extra = np.nan_to_num(items["expedite_cost"] * (days / 7) ** -items["expedite_exponent"])
    stock = q / 2 + s + items["demand"] * np.nan_to_num(items["review_period"]) / 730
    capital = np.nan_to_num(items["gamma"] / items["delta"] * np.log(items["setup_cost"] / setup))
    return (
        items["demand"] / order_size(items, q) * (setup + extra)
        + items["holding_cost"] * stock
        + capital
    )
