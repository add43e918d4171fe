"""The backtest of a list of items: each way of planning, side by side."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from qrla.arrays import Column, Floats, Indices, scalar, select
from qrla.demand.calibration import FEWEST_PERIODS, calibrate
from qrla.demand.sales import History, Sales, plain_inputs
from qrla.errors import InputError
from qrla.fields.history import BACKTEST_RESULTS
from qrla.model.solver import evaluate, solve
from qrla.planning.history_notes import calibration_notes, review_note
from qrla.planning.items import Items, Key
from qrla.simulation.backtest import Holdout, Score, replayable, split
from qrla.simulation.replay import net_stock
from qrla.words import counted

SCORES = ("delivered_fill_rate", "on_target", "mean_stock", "orders", "annual_cost")
_TARGETS = (0.8, 0.9, 0.95, 0.98, 0.99)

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
    test: Holdout
    ways: list[Way]  # the product's own comes first
    errors: dict[int, str]  # refused
    left_out: dict[int, str]  # through no fault
    notes: list[str]

    @property
    def scope(self) -> str:
        names, first = self.history.periods, self.test.scored_from
        return (
            f"{counted(len(self.ways[0].items), 'item')} planned on "
            f"{counted(first, self.history.unit)} up to {names[first - 1]}, and replayed on the "
            f"{len(names) - first:,} after that."
        )

    @property
    def verdict(self) -> str:
        rates = {way.name: way.score.fill_rate for way in self.ways}
        ours = self.ways[0]
        return (
            f"Asked for {ours.score.overall_target:.1%}, qrla delivered {ours.score.fill_rate:.1%} "
            f"and the textbook rule {rates['textbook']:.1%}."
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
        plan = {
            "qrla": Holdout.calibrated,
            "uncalibrated": Holdout.model,
            "textbook": Holdout.textbook,
        }[name]
        sales, inputs = self.test.sales, self.test.inputs
        return {t: plan(Holdout(sales, inputs | {"fill_rate": scalar(t)})) for t in _TARGETS}

    def stock(self, way: Way) -> tuple[Key, list[tuple[float, float]]]:
        """The item whose sales weigh most, by their holding cost, and its stock over time."""
        test, ours = self.test, self.ways[0]
        item = np.array([(ours.score.replay.asked * test.inputs["holding_cost"]).argmax()])
        times, stock = net_stock(test.sales.of(item), way.score.policy.of(item), test.scored_from)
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
        return columns | {"item": [self.items.keys[i].code if i >= 0 else "" for i, _ in rows]}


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


def make_backtest(items: Items, history: History, *, calibrated: bool = True) -> Backtest:
    first = split(history.sales.periods)
    if first < FEWEST_PERIODS:
        raise InputError(
            f"{history.title} has only {counted(history.sales.periods, history.unit)}: a backtest "
            "needs at least 5, and a year or more to mean much"
        )
    sales = history.sales
    inputs = plain_inputs(sales.before(first), items.inputs)
    errors = (
        dict.fromkeys(history.absent, f"not in {history.title}: add its sales") | history.faults
    )
    refused = solve(on_error="status", **inputs).errors | items.faults
    errors |= {item: f"{items.place(item, e.field)}: {e}" for item, e in refused.items()}
    usable = replayable(sales)
    why = f"it needs sales before {history.periods[first]}, and a record from then on"
    left_out = {item: why for item in np.flatnonzero(~usable).tolist() if item not in errors}
    usable[list(errors)] = False
    chosen = np.flatnonzero(usable)
    if not sales.units[chosen, first:].any():
        cause = next(
            iter(errors.values()), f"none sold both before and after {history.periods[first]}"
        )
        raise InputError(f"no item can be replayed: {cause}")

    test = Holdout(sales.of(chosen), select(inputs, chosen))
    notes = [*history.notes, *review_note(history, items.inputs)]
    scores = {"uncalibrated": test.model(), "textbook": test.textbook()}
    if calibrated:
        calibration = calibrate(test.past, test.inputs)
        scores = {"qrla": test.model(calibration.widening)} | scores
        notes += calibration_notes(calibration, history, first)
    ways = [Way(name, chosen, score) for name, score in scores.items()]
    ways += _current(items, test, chosen, notes)
    notes += _caveats(test, sales, list(left_out))
    return Backtest(items, history, test, ways, dict(sorted(errors.items())), left_out, notes)


def _current(items: Items, test: Holdout, chosen: Indices, notes: list[str]) -> list[Way]:
    """Today's policy, for the items that have a usable one."""
    if items.current is None:
        return []
    q, r = (values[chosen] for values in items.current)
    usable = evaluate(q, r, on_error="status", **test.inputs).status == "ok"
    if not usable.all():
        notes.append(
            f"Today's policy was not replayed for {counted((~usable).sum(), 'item')}: that takes "
            "an order quantity above 0, a reorder point and a lead time."
        )
    if not usable.any():
        return []
    notes.append(
        "Today's policy may have been set with the replayed periods in view; no other was."
    )
    some = Holdout(test.sales.of(usable), select(test.inputs, usable))
    return [Way("current", chosen[usable], some.fixed(q[usable], r[usable]))]


def _caveats(test: Holdout, sales: Sales, left_out: list[int]) -> list[str]:
    notes, later = [], sales.units[:, test.scored_from :]
    if left_out:
        notes.append(
            f"Left out: {counted(len(left_out), 'item')} with no sales to plan on or no record to "
            f"replay. They had {later[left_out].sum() / later.sum():.1%} of the later sales."
        )
    if (test.inputs["lead_time_sd"] > 0).any():
        notes.append("In the replay every delivery is on time, whatever lead_time_sd says.")
    if (test.inputs["review_period"] < 1).any():
        notes.append("The replay looks at the stock once a day at most.")
    if ((test.inputs["expedite_cost"] > 0) | (test.inputs["delta"] > 0)).any():
        notes.append(
            "qrla also chooses lead times and setup costs where the list allows it, and pays for "
            "them. The other policies keep today's."
        )
    return notes
