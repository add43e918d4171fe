"""Replay plans that were made anew as the history went by."""

from collections.abc import Mapping

import numpy as np

from qrla.arrays import Floats, Indices, Inputs, Rows, select
from qrla.demand.sales import Sales
from qrla.model.allocation import floors, with_fill_rates
from qrla.model.equations import lead_time_cost
from qrla.model.item import as_item, as_share
from qrla.model.solver import solve
from qrla.simulation.aim import OWN_TARGETS, Aim
from qrla.simulation.backtest import Score, split
from qrla.simulation.replay import Reordering, net_stock_under, replay_plans
from qrla.simulation.rolling import Plans
from qrla.simulation.textbook import textbook


class Replanned:
    """Ways of planning some items, each at today's lead time and setup cost.

    ``paths`` holds, for each way, the inputs that changed: a row for each plan of ``made_at``.
    """

    def __init__(
        self,
        sales: Sales,
        inputs: Inputs,
        made_at: Indices,
        paths: Mapping[str, Inputs],
        aim: Aim = OWN_TARGETS,
    ) -> None:
        self.sales, self.inputs, self.made_at, self.paths = sales, aim.alike(inputs), made_at, paths
        self.scored_from, self.aim = split(sales.periods), aim

    def of(self, items: Rows) -> "Replanned":
        paths = {
            way: {name: values[:, items] for name, values in path.items()}
            for way, path in self.paths.items()
        }
        return Replanned(
            self.sales.of(items),
            select(self.inputs, items),
            self.made_at,
            paths,
            self.aim.of(items),
        )

    def aiming_at(self, fill_rate: Floats) -> "Replanned":
        """Each plan keeps its σ."""
        inputs = {**self.inputs, "fill_rate": np.broadcast_to(fill_rate, self.sales.items)}
        inputs["shortage_cost"] = np.full(self.sales.items, np.nan)
        return Replanned(
            self.sales, inputs, self.made_at, self.paths, self.aim.at(float(fill_rate))
        )

    def dearest(self) -> tuple[int, Inputs]:
        """The period and inputs of the plan whose floors tie up the most stock."""
        found = []
        for path in (self.paths["qrla"], self.paths["uncalibrated"]):
            values = {**self.aim.values, **self.inputs, **path}
            policy = solve(on_error="status", **with_fill_rates(values, floors(values)))
            stock = np.nansum(policy.average_stock * values["unit_cost"], axis=1)
            found.append((stock.max(), int(stock.argmax()), path))
        _, plan, path = max(found, key=lambda one: one[0])
        return int(self.made_at[plan]), {**self.inputs, **select(path, plan)}

    def calibrated(self) -> Score:
        return self._solved("qrla")

    def model(self) -> Score:
        return self._solved("uncalibrated")

    def textbook(self, widening: float = 1.0) -> Score:
        path = self.paths["textbook"]
        with np.errstate(all="ignore"):  # an item that has not sold yet has no policy
            q, r = textbook({**self.inputs, **path, "sigma": path["sigma"] * widening})
        return self.fixed(q, r)

    def fixed(self, order_quantity: Floats, reorder_point: Floats) -> Score:
        """A given q and r: one for each item, or a row of them for each plan."""
        x, shape = self.inputs, (len(self.made_at), self.sales.items)
        q, r = (np.broadcast_to(np.nan_to_num(v), shape) for v in (order_quantity, reorder_point))
        plans = Plans(self.made_at, q, r)
        last = Reordering(q[-1], r[-1], x["lead_time"], x["review_period"], self.aim.lost)
        replayed = replay_plans(self.sales, plans, last, self.scored_from)
        with np.errstate(all="ignore"):  # as in the solver: levers that are off divide by 0
            m = as_item(x)
            an_order = m.A0 + lead_time_cost(m, m.L_max)
        cost = x["holding_cost"] * replayed.mean_stock + an_order * replayed.orders
        cost += self.aim.shortage_cost * replayed.short
        return Score(last, replayed, cost, as_share(x["fill_rate"]), plans)

    def net_stock(self, score: Score) -> tuple[Floats, Floats]:
        assert score.plans is not None
        return net_stock_under(self.sales, score.plans, score.policy, self.scored_from)

    def _solved(self, way: str) -> Score:
        path, plans = self.paths[way], range(len(self.made_at))
        rates = [self.aim.fill_rates({**self.inputs, **select(path, plan)}) for plan in plans]
        policy = solve(on_error="status", **{**self.inputs, **path, "fill_rate": np.array(rates)})
        return self.fixed(policy.order_quantity, policy.reorder_point)
