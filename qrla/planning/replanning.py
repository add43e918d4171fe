"""The plans that a list would have been given, had it been planned anew every so many days."""

from collections.abc import Callable

import numpy as np

from qrla.arrays import Indices, Inputs
from qrla.demand.sales import History, Sales, plain_inputs
from qrla.errors import InputError
from qrla.planning.estimates import estimate
from qrla.planning.items import Items
from qrla.planning.projection import Knowledge
from qrla.planning.shelf_life import capped
from qrla.simulation.aim import Aim
from qrla.simulation.backtest import split
from qrla.simulation.replanned import Replanned

Progress = Callable[[str, float], object]  # what is being done, and the share that is done


def plan_times(sales: Sales, every: float | None) -> Indices:
    """From half of the history on, so that the stock has settled when the scoring starts."""
    if every is not None and not 0 < every < np.inf:
        raise InputError(
            f"replan_every is {every:g}: give a number of days above 0", "replan_every"
        )
    scored_from = split(sales.periods)
    first = scored_from - (sales.periods - scored_from) // 2
    step = max(round((every or 0) / sales.period_days), 1)
    return np.arange(first, sales.periods, min(step, sales.periods))


def replan(
    items: Items,
    history: History,
    sales: Sales,
    given: Inputs,
    made_at: Indices,
    *,
    calibrated: bool,
    forecast: bool,
    progress: Progress,
    aim: Aim,
) -> Replanned:
    """Each plan is given only the periods before it. ``sales`` are those to be replayed."""
    knowledge = Knowledge(items.texts.get("category")) if forecast else None
    inputs, life = plain_inputs(sales, given), items.value("shelf_life")
    # A lead time or a setup cost cannot be chosen anew each week.
    inputs |= {"min_lead_time": inputs["lead_time"], "delta": np.full(sales.items, np.nan)}
    rows: dict[str, list[Inputs]] = {"qrla": [], "uncalibrated": [], "textbook": []}
    for done, period in enumerate(made_at.tolist()):
        progress(f"planning at {history.periods[period]}", done / len(made_at))
        past = history.sales.before(period)
        known = capped(inputs, past.demand, life)
        known |= {name: items.value(name) for name in ("demand", "sigma")}
        found = estimate(
            past, known, calibrated=calibrated, knowledge=knowledge,
            days_out=history.days_out_of_stock, aim=aim,
        )  # fmt: skip
        demand = found.inputs["demand"]
        measured = found.projection.sigma if found.projection else found.plain_sigma
        last_year = Sales(found.sales.recorded[:, -sales.periods_a_year :], sales.period_days)
        for way, d, sigma in (
            ("qrla", demand, found.inputs["sigma"]),
            ("uncalibrated", demand, measured),
            ("textbook", last_year.demand, last_year.sigma),
        ):
            d, sigma = np.nan_to_num([d, sigma])
            limit = capped(inputs, d, life)["max_quantity"]
            rows[way].append({"demand": d, "sigma": sigma, "max_quantity": limit})
    paths = {
        way: {name: np.array([row[name] for row in plans]) for name in plans[0]}
        for way, plans in rows.items()
    }
    return Replanned(sales, inputs, made_at, paths, aim)
