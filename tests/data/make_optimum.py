"""Recompute the expected columns of optimum.csv: python tests/data/make_optimum.py (2 minutes).

It shares no code and no closed form with qrla. It knows the program of docs/model.md and the
slopes of its cost and constraint, and finds each decision by bisection in 50-digit arithmetic.
"""

import csv
import decimal
from decimal import Decimal
from pathlib import Path

PATH = Path(__file__).with_name("optimum.csv")
DIGITS, HALVINGS = 50, 72
ZERO, ONE, TINY, HUGE = map(Decimal, ("0", "1", "1e-15", "1e15"))


def bisect(rises, low, high):
    """The least x from low to high at which a cost no longer falls."""
    if low == high or rises(low):
        return low
    for _ in range(HALVINGS):
        middle = (low * high).sqrt()
        low, high = (low, middle) if rises(middle) else (middle, high)
    return high


class Program:
    """One item's program, with time in weeks."""

    def __init__(self, row):
        def given(name, otherwise=ZERO):
            return Decimal(row[name]) if row[name] else otherwise

        self.d, self.h, self.e = given("demand"), given("holding_cost"), 1 - given("fill_rate")
        self.a, self.b = given("expedite_cost"), given("expedite_exponent")
        self.capital = given("gamma") / given("delta", ONE)
        self.A0 = given("setup_cost")
        self.A_min = given("min_setup_cost", TINY) if row["delta"] else self.A0
        self.L_max = given("lead_time", HUGE) / 7
        self.L_min = given("min_lead_time", TINY) / 7 if self.a else self.L_max
        self.T, self.weekly = given("review_period") / 7, given("sigma") ** 2
        self.fixed = self.weekly * self.T + (self.d * given("lead_time_sd") / 365) ** 2
        self.q_min, self.q_max = given("moq", TINY), given("max_quantity", HUGE)
        self.pack = given("pack")

    def spread(self, L):
        return (self.weekly * L + self.fixed).sqrt()

    def expediting(self, L):
        return self.a * L**-self.b if self.a else ZERO

    def longest(self, q, k):
        """The lead time at which the worst shortage, spread·(√(1 + k²) − k)/2, reaches e·q."""
        spread = 2 * self.e * q / ((1 + k * k).sqrt() - k)
        return (spread**2 - self.fixed) / self.weekly

    def saving(self, q, L):
        """The expediting cost that a unit more of spread saves, by way of a longer lead time."""
        return self.d / q * self.b * self.expediting(L) / L * 2 * self.spread(L) / self.weekly

    def decisions(self, q):
        """The best k, L and A for one q."""

        def k_is_enough(one_plus_k):
            k = one_plus_k - 1
            L = self.longest(q, k)
            if not self.L_min <= L < self.L_max:
                return self.L_max <= L
            # A unit more of k allows spread/√(1 + k²) more spread, and holds k·spread.
            return self.h * ((1 + k * k).sqrt() + k) >= self.saving(q, L)

        k = bisect(k_is_enough, ONE, HUGE) - 1
        A = bisect(lambda A: self.d / q >= self.capital / A, self.A_min, self.A0)
        return k, min(max(self.longest(q, k), self.L_min), self.L_max), A

    def cost(self, q):
        k, L, A = self.decisions(q)
        stock = q / 2 + k * self.spread(L) + self.d * self.T * 7 / 365 / 2
        ordering = self.d / q * (A + self.expediting(L))
        return ordering + self.h * stock + self.capital * (self.A0 / A).ln()

    def q_is_enough(self, q):
        """A larger q also allows more shortage, which is worth the constraint's multiplier."""
        k, L, A = self.decisions(q)
        if k:
            multiplier = 2 * self.h / (1 - k / (1 + k * k).sqrt())
        else:
            multiplier = 2 * self.saving(q, L) if self.L_max > L else ZERO
        return self.h / 2 >= self.d / q**2 * (A + self.expediting(L)) + multiplier * self.e

    def best_quantity(self):
        q = bisect(self.q_is_enough, self.q_min, self.q_max)
        if not self.pack:
            return q
        near = (self.pack * (q // self.pack + more) for more in (-1, 0, 1, 2))
        return min((q for q in near if self.q_min <= q <= self.q_max), key=self.cost)


def expected(row):
    """The expected columns of one row of the file, as text of 12 digits."""
    with decimal.localcontext(decimal.Context(prec=DIGITS)):
        item = Program(row)
        q = item.best_quantity()
        k, L, A = item.decisions(q)
        results = {
            "order_quantity": q,
            "reorder_point": item.d * (L + item.T) * 7 / 365 + k * item.spread(L),
            "safety_factor": k,
            "best_lead_time": 7 * L,
            "best_setup_cost": A,
            "annual_cost": item.cost(q),
        }
    return {f"expected_{name}": f"{float(value):.12g}" for name, value in results.items()}


def read():
    with PATH.open(newline="") as file:
        return list(csv.DictReader(file))


if __name__ == "__main__":
    rows = [row | expected(row) for row in read()]
    with PATH.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
