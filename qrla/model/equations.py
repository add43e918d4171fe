"""The model's equations, in the paper's symbols and with its equation numbers.

Time is in weeks here. docs/model.md derives what goes beyond the paper.
"""

import operator
from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Inputs, Mask, any_of, clip, take, where
from qrla.fields import DAYS_A_WEEK, DAYS_A_YEAR

# Rounding forgives this relative error, so that 62.23 / 1.27 is 49 packs and not 50.
ROUNDING_SLACK = 1e-12
_TINY = 1e-300  # stands in for 0, whose powers take numpy three times as long
_NEWTON_TOLERANCE = 1e-10
_NEWTON_STEPS = 100  # a cap: about five are needed


class Item(NamedTuple):
    """The inputs as symbols. A decision that is switched off has equal limits and no cost."""

    d: Floats
    sigma2: Floats  # σ²
    h: Floats
    e: Floats  # 1 − β
    A0: Floats
    A_min: Floats
    gamma: Floats
    G: Floats  # γ/δ
    a: Floats
    b: Floats
    L1: Floats  # the best lead time while there is safety stock, within its limits
    L_max: Floats
    T: Floats
    V0: Floats  # the variance that lead time does not control
    q_min: Floats
    q_max: Floats
    pack: Floats
    whole_units: Mask


def as_share(fill_rate: Floats) -> Floats:
    """β, where it may have been given as a percentage."""
    percent = np.greater(fill_rate, 50)
    return where(percent, fill_rate / 100, fill_rate) if any_of(percent) else fill_rate


def as_item(x: Inputs) -> Item:
    """Turn named inputs, with NaN for "not given", into symbols."""

    def or_zero(name: str) -> Floats:
        return np.fmax(x[name], 0.0)

    d, sigma2, h, A0 = x["demand"], x["sigma"] ** 2, x["holding_cost"], x["setup_cost"]
    e = 1 - as_share(x["fill_rate"])
    invests, expedites, whole_units = x["delta"] > 0, x["expedite_cost"] > 0, x["whole_units"] > 0
    a, b = or_zero("expedite_cost"), or_zero("expedite_exponent") * expedites
    L_max = np.fmin(x["lead_time"] / DAYS_A_WEEK, np.inf)
    L_min = where(expedites, or_zero("min_lead_time") / DAYS_A_WEEK, L_max)
    L1 = np.fmax(4 * a * b * d * e / (h * sigma2), _TINY) ** (1 / (b + 1))  # (4.8)
    T = or_zero("review_period") / DAYS_A_WEEK
    return Item(
        d=d,
        sigma2=sigma2,
        h=h,
        e=e,
        A0=A0,
        A_min=where(invests, or_zero("min_setup_cost"), A0),
        gamma=x["gamma"],
        G=np.fmax(x["gamma"] * invests / x["delta"], 0.0),
        a=a,
        b=b,
        L1=clip(L1, L_min, L_max),
        L_max=L_max,
        T=T,
        V0=sigma2 * T + (d / DAYS_A_YEAR * or_zero("lead_time_sd")) ** 2,
        q_min=or_zero("moq"),
        q_max=where(x["max_quantity"] > 0, x["max_quantity"], np.inf),
        pack=where(x["pack"] > 0, x["pack"], where(whole_units, 1.0, 0.0)),
        whole_units=whole_units,
    )


def variance(m: Item, L: Floats) -> Floats:
    """V(L): the variance of demand from one look at the stock until the delivery."""
    return m.sigma2 * L + m.V0


def mean_demand(m: Item, L: Floats) -> Floats:
    """The mean of that demand."""
    return m.d * (L + m.T) * (DAYS_A_WEEK / DAYS_A_YEAR)


def lead_time_cost(m: Item, L: Floats) -> Floats:
    """R(L), (2.2)."""
    return m.a * L**-m.b


def capital_cost(m: Item, A: Floats) -> Floats:
    """γ·I(A), (2.3). fmax reads a setup cost of 0 cut to 0 as no cut."""
    return m.G * np.log(np.fmax(m.A0 / A, 1.0))


def worst_shortage(V: Floats, s: Floats) -> Floats:
    """The largest expected shortage in a cycle, over all distributions (4.1).

    This is (√(V + s²) − s)/2, arranged so that a large s loses no digits.
    """
    return np.fmax(V / (2 * (np.sqrt(V + s * s) + abs(s))), 0.0) + np.fmax(-s, 0.0)


def lead_time_for(m: Item, q: Floats) -> Floats:
    """L(q): L₁ (4.8), or the longer lead time that q covers with no safety stock."""
    return clip(((2 * m.e * q) ** 2 - m.V0) / m.sigma2, m.L1, m.L_max)


def best_for(m: Item, q: Floats) -> tuple[Floats, Floats, Floats]:
    """The best A (4.9), L (4.8) and safety stock s (4.5) for a given q."""
    A = clip(m.G * q / m.d, m.A_min, m.A0)
    covered = (2 * m.e * q) ** 2  # the variance that q covers with no safety stock
    uncovered = variance(m, m.L1) - covered
    s = uncovered / (4 * m.e * q) * (uncovered > ROUNDING_SLACK * covered)
    return A, lead_time_for(m, q), abs(s)  # abs, because −0.0 would be printed with its sign


def best_quantity(m: Item) -> Floats:
    """The optimal q. Cost is convex in ln q, so limits on q are a clip."""
    V1 = variance(m, m.L1)
    q_safety = _balance(m, m.h * (0.5 - m.e), m.d * lead_time_cost(m, m.L1) + m.h * V1 / (4 * m.e))
    q_plain = _balance(m, m.h / 2, m.d * lead_time_cost(m, m.L_max))
    q_kink = np.sqrt(V1) / (2 * m.e)  # safety stock reaches 0 here
    # The paper's answer if it is below the kink; else k = 0, on the kink or beyond it.
    q = clip(q_kink, q_plain, q_safety)
    q_top = np.sqrt(variance(m, m.L_max)) / (2 * m.e)  # lead time reaches its limit here
    q = _revise(
        (q_kink < q_safety) & (q_kink < q_top) & (q_plain < q_top), _stretch, m, q, q_safety
    )
    q = clip(q, m.q_min, m.q_max)
    return _revise(m.pack > 0, _best_multiple, m, q)


def pack_counts(q_min: Floats, q_max: Floats, pack: Floats) -> tuple[Floats, Floats]:
    """The fewest and the most packs that one order may hold."""
    fewest = np.fmax(np.ceil(q_min / pack * (1 - ROUNDING_SLACK)), 1.0)
    return fewest, np.floor(q_max / pack * (1 + ROUNDING_SLACK))


def _balance(m: Item, H: Floats, K: Floats) -> Floats:
    """The q at which H·q² = d·A(q) + K."""
    dA = m.G * (m.G + np.sqrt(m.G * m.G + 4 * H * K)) / (2 * H)  # (4.12)
    return np.sqrt((clip(dA, m.d * m.A_min, m.d * m.A0) + K) / H)  # (4.27)


def _stretch(m: Item, q: Floats, q_safety: Floats) -> Floats:
    """The optimal q where k = 0 and a larger order buys a longer, cheaper lead time.

    There V(L) = (2·e·q)², and the cost is least where

        d·A(q) + d·R(L)·(1 + 2·b/w) = h·q²/2,    w = σ²·L/V(L).

    The log of left over right falls with x = ln L, almost in a straight line. Newton's method
    finds its root, starting from the given q, and bisects where a step would leave the bracket.
    """
    low, high = np.log(m.L1), np.log((2 * m.e * q_safety) ** 2 / m.sigma2)
    x = np.log(lead_time_for(m, q))
    for _step in range(_NEWTON_STEPS):
        L = np.exp(x)
        V = variance(m, L)
        q, w = np.sqrt(V) / (2 * m.e), m.sigma2 * L / V
        dA = clip(m.G * q, m.d * m.A_min, m.d * m.A0)
        dR = m.d * m.a * np.exp(-m.b * x)
        left = dA + dR * (1 + 2 * m.b / w)
        gap = np.log(left / (m.h * q * q / 2))
        left_slope = (dA == m.G * q) * dA * w / 2 - m.b * dR * (1 + 2 * (m.b + 1 - w) / w)
        low, high = where(gap > 0, x, low), where(gap > 0, high, x)
        newton = x - gap / (left_slope / left - w)
        x, before = where((low <= newton) & (newton <= high), newton, (low + high) / 2), x
        if not any_of(abs(x - before) > _NEWTON_TOLERANCE):
            break
    return np.sqrt(variance(m, np.fmin(np.exp(x), m.L_max))) / (2 * m.e)


def _best_multiple(m: Item, q: Floats) -> Floats:
    """The cheaper of the two allowed pack multiples next to q."""

    def cost(q: Floats) -> Floats:
        A, L, s = best_for(m, q)
        return m.d / q * (A + lead_time_cost(m, L)) + m.h * (q / 2 + s) + capital_cost(m, A)

    fewest, most = pack_counts(m.q_min, m.q_max, m.pack)
    packs = np.floor(q / m.pack)
    below, above = clip(packs, fewest, most) * m.pack, clip(packs + 1, fewest, most) * m.pack
    return where(cost(below) <= cost(above), below, above)


def _revise(mask: Mask, step: Callable[..., Floats], m: Item, q: Floats, *more: Floats) -> Floats:
    """Replace q by step(m, q, *more) for the masked items, computing it for them alone."""
    if not mask.ndim:
        return step(m, q, *more) if mask else q
    rows = np.flatnonzero(mask)
    if rows.size:
        some = Item._make(take(values, rows) for values in m)
        q[rows] = step(some, q[rows], *(values[rows] for values in more))
    return q


def optimum(m: Item) -> dict[str, Floats]:
    """The named results of the cheapest policy that guarantees the fill rate."""
    q = best_quantity(m)
    A, L, s = best_for(m, q)
    mean = mean_demand(m, L)
    r = mean + s
    if any_of(m.whole_units):
        r = where(m.whole_units, np.ceil(r * (1 - ROUNDING_SLACK)), r)
        s = where(m.whole_units, np.fmax(r - mean, s), s)
    return _results(m, q, r, s, L, A)


def outcome(m: Item, q: Floats, r: Floats) -> dict[str, Floats]:
    """The named results of a given q and r, at today's lead time and setup cost."""
    return _results(m, q, r, r - mean_demand(m, m.L_max), m.L_max, m.A0)


def _results(m: Item, q: Floats, r: Floats, s: Floats, L: Floats, A: Floats) -> dict[str, Floats]:
    V, R, capital = variance(m, L), lead_time_cost(m, L), capital_cost(m, A)
    cycle_stock = q / 2 + m.d * m.T * (DAYS_A_WEEK / DAYS_A_YEAR / 2)
    held = np.fmax(s, -cycle_stock)  # a reorder point far too low cannot make stock negative
    parts = {
        "annual_setup_cost": m.d / q * A,
        "annual_expedite_cost": m.d / q * R,
        "annual_cycle_stock_cost": m.h * cycle_stock,
        "annual_safety_stock_cost": m.h * held,
        "annual_investment_cost": capital,
    }
    return {
        "order_quantity": q,
        "reorder_point": r,
        "safety_stock": s,
        "safety_factor": where(V > 0, s / np.sqrt(V), 0.0),
        "best_lead_time": L * DAYS_A_WEEK,
        "best_setup_cost": A,
        "lead_time_cost": R,
        "investment": np.fmax(capital / m.gamma, 0.0),
        "annual_cost": reduce(operator.add, parts.values()),  # (3.1)
        **parts,
        "average_stock": cycle_stock + held,
        "guaranteed_fill_rate": np.fmax(1 - worst_shortage(V, s) / q, 0.0),  # (2.1)
    }
