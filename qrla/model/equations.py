"""The model's equations, in the paper's symbols and with its equation numbers.

Time is in weeks here. docs/model.md derives what goes beyond the paper.
"""

from collections.abc import Callable

import numpy as np

from qrla.arrays import Floats, any_of, clip, where
from qrla.fields import DAYS_A_WEEK, DAYS_A_YEAR
from qrla.model.item import Item, revise

# Rounding forgives this relative error, so that 62.23 / 1.27 is 49 packs and not 50.
ROUNDING_SLACK = 1e-12
NEWTON_TOLERANCE = 1e-10
NEWTON_STEPS = 100  # a cap: about five are needed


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


def cost_for(m: Item, q: Floats) -> Floats:
    """The least cost (3.1) with a given q, but for the part that no decision changes."""
    A, L, s = best_for(m, q)
    return m.d / q * (A + lead_time_cost(m, L)) + m.h * (q / 2 + s) + capital_cost(m, A)


def best_quantity(m: Item) -> Floats:
    """The optimal q."""
    q = revise(m.pack > 0, best_multiple, m, best_amount(m))
    return revise(m.up_to, lambda some, _: smallest_lot(some), m, q)


def best_amount(m: Item) -> Floats:
    """The optimal q without packs. Cost is convex in ln q, so limits on q are a clip."""
    V1 = variance(m, m.L1)
    q_safety = _balance(m, m.h * (0.5 - m.e), m.d * lead_time_cost(m, m.L1) + m.h * V1 / (4 * m.e))
    q_plain = _balance(m, m.h / 2, m.d * lead_time_cost(m, m.L_max))
    q_kink = np.sqrt(V1) / (2 * m.e)  # safety stock reaches 0 here
    # The paper's answer if it is below the kink; else k = 0, on the kink or beyond it.
    q = clip(q_kink, q_plain, q_safety)
    q_top = np.sqrt(variance(m, m.L_max)) / (2 * m.e)  # lead time reaches its limit here
    q = revise((q_kink < q_safety) & (q_kink < q_top) & (q_plain < q_top), _stretch, m, q, q_safety)
    return clip(q, m.q_min, m.q_max)


def smallest_lot(m: Item) -> Floats:
    """The q of an item that is ordered at every review; 0 is "any amount"."""
    fewest, _ = pack_counts(m.q_min, m.q_max, m.pack)
    return np.full_like(m.d, where(m.pack > 0, fewest * m.pack, m.q_min))[()]


def order_size(m: Item, q: Floats) -> Floats:
    """Q: what one order brings. An order at every review brings that period's demand or more."""
    if not any_of(m.up_to):
        return q
    return np.fmax(q, m.up_to * m.d * m.T * (DAYS_A_WEEK / DAYS_A_YEAR))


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
    for _step in range(NEWTON_STEPS):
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
        if not any_of(abs(x - before) > NEWTON_TOLERANCE):
            break
    return np.sqrt(variance(m, np.fmin(np.exp(x), m.L_max))) / (2 * m.e)


def best_multiple(m: Item, q: Floats, cost: Callable[[Item, Floats], Floats] = cost_for) -> Floats:
    """The cheaper of the two allowed pack multiples next to q."""
    fewest, most = pack_counts(m.q_min, m.q_max, m.pack)
    packs = np.floor(q / m.pack)
    below, above = clip(packs, fewest, most) * m.pack, clip(packs + 1, fewest, most) * m.pack
    return where(cost(m, below) <= cost(m, above), below, above)
