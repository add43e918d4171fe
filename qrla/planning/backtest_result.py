"""The result of a list's backtest: each way of planning, side by side."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from qrla.arrays import Column, Floats, Indices, scalar, select
from qrla.demand.sales import History
from qrla.fields.history import BACKTEST_RESULTS
from qrla.planning.items import Items, Key
from qrla.simulation.backtest import Holdout, Score
from qrla.simulation.matching import matched
from qrla.simulation.replanned import Replanned
from qrla.words import amount, counted

SCORES = ("delivered_fill_rate", "on_target", "mean_stock", "orders", "annual_cost")
_TARGETS = (0.8, 0.9, 0.95, 0.98, 0.99)
_SAME = 0.002  # fill rates that differ by less

LABELS = {
    "qrla": "qrla",
    "uncalibrated": "qrla, not calibrated",
    "textbook": "Textbook rule",
    "current": "Today's policy",
}


class Way(NamedTuple):
    name: str  # one of LABELS
    items: Indices  # places in the list
    score: Score

    @property
    def totals(self) -> dict[str, float]:
        score = self.score
        return {
            "delivered_fill_rate": score.fill_rate,
            "fill_rate": score.overall_target,
            "on_target": score.on_target,
            "mean_stock": float(score.replay.mean_stock.sum()),
            "orders": float(score.replay.orders.sum()),
            "annual_cost": float(score.annual_cost.sum()),
        }


@dataclass(frozen=True, eq=False)
class Backtest:
    """``totals`` has the figures of each policy, and ``columns`` those of each item too."""

    items: Items
    history: History
    test: Holdout | Replanned
    ways: list[Way]  # the product's own comes first
    errors: dict[int, str]  # refused
    left_out: dict[int, str]  # through no fault
    notes: list[str]

    @property
    def scope(self) -> str:
        names, first = self.history.periods, self.test.scored_from
        whose = counted(len(self.ways[0].items), "item")
        if isinstance(self.test, Replanned):
            made_at, unit = self.test.made_at, self.history.unit
            return (
                f"{whose} planned {counted(len(made_at), 'time')} from {names[made_at[0]]} on, and "
                f"scored on the last {counted(len(names) - first, unit)}."
            )
        return (
            f"{whose} planned on "
            f"{counted(first, self.history.unit)} up to {names[first - 1]}, and replayed on the "
            f"{len(names) - first:,} after that."
        )

    @property
    def verdict(self) -> str:
        rates = {way.name: way.score.fill_rate for way in self.ways}
        ours = self.ways[0]
        target = ours.score.overall_target
        asked = "With a price on shortage" if np.isnan(target) else f"Asked for {target:.1%}"
        theirs = "the textbook rule"
        if (budget := self.items.goal.stock_budget) > 0:
            asked = f"With a stock budget of {budget:,.12g}"
            theirs += f", asked for {target:.1%} with no budget,"
        return (
            f"{asked}, qrla delivered {ours.score.fill_rate:.1%} "
            f"and {theirs} {rates['textbook']:.1%}."
        )

    @cached_property
    def matched(self) -> Score | None:
        """The textbook rule, with its σ scaled in hindsight to deliver what qrla did."""
        return matched(self.test.textbook, self.ways[0].score.fill_rate)

    @property
    def headline(self) -> str:
        """Any fill rate can be bought with stock, so this compares costs at the same one."""
        ours, theirs = self.ways[0].score, self.matched
        if theirs is None:
            return f"No safety stock would have brought the textbook rule to {ours.fill_rate:.1%}."
        cost, other = float(ours.annual_cost.sum()), float(theirs.annual_cost.sum())
        saving = 1 - cost / other if other else 0.0
        gap = f"{abs(saving):.0%} {'less' if saving > 0 else 'more'} than"
        # Even with no safety stock the rule may deliver more.
        same = theirs.fill_rate - ours.fill_rate < _SAME
        rate = "the same fill rate" if same else f"{theirs.fill_rate:.1%}"
        return (
            f"At {ours.fill_rate:.1%} delivered, qrla cost {amount(cost)} a year: "
            f"{gap if abs(saving) >= 0.005 else 'as much as'} the textbook rule tuned in hindsight "
            f"to {rate} ({amount(other)})."
        )

    def summary(self) -> list[tuple[str, dict[str, float]]]:
        """A label and the totals of each way. Part of the list gets its like to compare with."""
        ours, rows = self.ways[0], []
        for way in self.ways:
            if len(way.items) == len(ours.items):
                rows.append((LABELS[way.name], way.totals))
            else:
                same = ours._replace(score=ours.score.of(np.isin(ours.items, way.items)))
                rows.append((f"{LABELS[way.name]}, {counted(len(way.items), 'item')}", way.totals))
                rows.append(("qrla on the same items", same.totals))
        return rows

    @property
    def totals(self) -> dict[str, dict[str, float]]:
        return {way.name: way.totals for way in self.ways}

    @property
    def columns(self) -> dict[str, Column]:
        return self.table(with_totals=False)

    def curve(self, name: str) -> dict[float, Score]:
        """What a way of planning gives at each of several targets. Today's policy has none."""
        scores: dict[float, Score] = {}
        for target in _TARGETS:
            test = self.test.aiming_at(scalar(target))
            if name == "textbook":
                scores[target] = test.textbook()
            else:
                scores[target] = test.calibrated() if name == "qrla" else test.model()
        return scores

    def stock(self, way: Way) -> tuple[Key, list[tuple[float, float]]]:
        """The item whose sales weigh most, by their holding cost, and its stock over time."""
        test, ours = self.test, self.ways[0]
        item = np.array([(ours.score.replay.asked * test.inputs["holding_cost"]).argmax()])
        times, stock = test.of(item).net_stock(way.score.of(item))
        corners = zip((times[0] - test.scored_from).tolist(), stock[0].tolist(), strict=True)
        return self.items.keys[ours.items[item[0]]], [point for point, _ in groupby(corners)]

    def table(self, *, with_totals: bool) -> dict[str, Column]:
        """A row for each item and way, in the list's order, as named in BACKTEST_RESULTS."""
        causes = {item: f"error: {cause}" for item, cause in self.errors.items()}
        causes |= {item: f"left out: {cause}" for item, cause in self.left_out.items()}
        rows: list[tuple[int, dict[str, Any]]] = [(i, {"status": s}) for i, s in causes.items()]
        for way in self.ways:
            shared, figures = {"policy": way.name, "status": "ok"}, _by_item(way.score)
            rows += [(-1, way.totals | shared)] * with_totals
            rows += [(item, select(figures, row) | shared) for row, item in enumerate(way.items)]
        rows.sort(key=lambda row: row[0])
        columns: dict[str, Column] = {
            name: [row.get(name, "") for _, row in rows]
            if field.measure == "text"
            else np.array([row.get(name, np.nan) for _, row in rows])
            for name, field in BACKTEST_RESULTS.items()
            if with_totals or name != "on_target"
        }
        labels = {"item": self.items.codes, **self.items.labels}
        return columns | {
            name: [texts[i] if i >= 0 else "" for i, _ in rows] for name, texts in labels.items()
        }


def _by_item(score: Score) -> dict[str, Floats]:
    return {
        "delivered_fill_rate": score.fill_rates,
        "fill_rate": score.target,
        "mean_stock": score.replay.mean_stock,
        "orders": score.replay.orders,
        "annual_cost": score.annual_cost,
        "order_quantity": score.policy.order_quantity,
        "reorder_point": score.policy.reorder_point,
    }
