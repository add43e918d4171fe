"""Make the table of docs/history.md: the fill rate delivered, and its cost.

    QRLA_DATA=folder python -m benchmarks.fill_rate [SET ...]

Without QRLA_DATA it leaves out the real data sets.
"""

import sys
from typing import NamedTuple

import numpy as np

import qrla
from benchmarks.histories import REAL, Case, cases
from qrla.simulation.matching import matched
from qrla.simulation.replanned import Replanned

TARGETS = (0.95, 0.98)
_LONGEST = {"week": 156, "month": 72}  # periods; a longer history's earlier part is left out


class Figures(NamedTuple):
    delivered: float
    on_target: float
    cost_ratio: float


def measure(case: Case, target: float, *, forecast: bool) -> Figures:
    """The backtest, with a new plan each period."""
    units = case.units[:, -_LONGEST[case.period] :]
    found = qrla.backtest(
        units, case.period, forecast=forecast, replan_every=1, fill_rate=target, **case.inputs
    )
    ours = found.ways[0].score
    rule = hindsight_cost(found.test, min(ours.fill_rate, target))
    return Figures(ours.fill_rate, ours.on_target, ours.annual_cost.sum() / rule)


def hindsight_cost(test: Replanned, fill_rate: float) -> float:
    """The cheapest textbook rule that delivers so much: on a quarter's, a year's or all sales."""
    sales, found = test.sales, []
    for window in (sales.periods_a_year // 4, sales.periods_a_year, sales.periods):
        pasts = [
            type(sales)(sales.recorded[:, max(t - window, 0) : t], sales.period_days)
            for t in test.made_at
        ]
        path = {name: np.array([getattr(p, name) for p in pasts]) for name in ("demand", "sigma")}
        rule = Replanned(sales, test.inputs, test.made_at, {"textbook": path})
        if score := matched(rule.textbook, fill_rate):
            found.append(score.annual_cost.sum())
    return min(found, default=np.nan)


def main(names: list[str]) -> None:
    print(
        "| set | target | forecast: delivered | items on target | cost | none: delivered | cost |"
    )
    print("|---|---|---|---|---|---|---|")
    real = []
    for name, case in cases():
        for target in TARGETS if name in names or not names else ():
            ours, plain = (measure(case, target, forecast=flag) for flag in (True, False))
            print(
                f"| {name} | {target:.0%} | {ours.delivered:.1%} | {ours.on_target:.0%} | "
                f"{ours.cost_ratio:.2f} | {plain.delivered:.1%} | {plain.cost_ratio:.2f} |",
                flush=True,
            )
            real += [(target - ours.delivered, ours.cost_ratio, plain.cost_ratio)] * (name in REAL)
    if real:
        under, ratios = 100 * np.maximum(np.array(real)[:, 0], 0), np.array(real)[:, 1:]
        ours, plain = np.exp(np.log(ratios).mean(axis=0))
        print(
            f"\nOn {len(real) // 2} real sets: {under.mean():.1f} points under on average, "
            f"{under.max():.1f} at worst; cost {ours:.2f}, and {plain:.2f} without a forecast."
        )


if __name__ == "__main__":
    main(sys.argv[1:])
