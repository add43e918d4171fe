"""Backtest a list: choose the items that can be replayed, and say what the result leaves out."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from qrla.arrays import Floats, Indices, Inputs, select
from qrla.demand.calibration import FEWEST_PERIODS
from qrla.demand.forecast import forecast as forecasting
from qrla.demand.sales import History, Sales, plain_inputs
from qrla.demand.stockouts import restored
from qrla.errors import InputError
from qrla.model.allocation import refused
from qrla.model.solver import evaluate, solve
from qrla.planning.backtest_result import Backtest, Way
from qrla.planning.basis import with_rates
from qrla.planning.history_notes import calibration_notes, review_note
from qrla.planning.items import Items
from qrla.planning.replanning import Progress, plan_times, replan
from qrla.planning.shelf_life import capped
from qrla.planning.targets import aim_of, listed
from qrla.simulation.backtest import Holdout, Score, replayable, split
from qrla.simulation.pricing import calibrate_to
from qrla.simulation.replanned import Replanned
from qrla.words import counted

__all__ = ["Backtest", "make_backtest"]


def make_backtest(
    items: Items,
    history: History,
    *,
    calibrated: bool = True,
    forecast: bool = False,
    replan_every: float | None = None,
    progress: Progress = lambda *_: None,
) -> Backtest:
    """With a forecast, or days between plans, it re-plans as it goes. Otherwise it plans once."""
    sales, first = history.sales, split(history.sales.periods)
    if first < FEWEST_PERIODS:
        raise InputError(
            f"{history.title} has only {counted(sales.periods, history.unit)}: a backtest "
            "needs at least 5, and a year or more to mean much"
        )
    if history.days_out_of_stock is not None:
        sales = restored(sales, history.days_out_of_stock)
    replans, past = forecast or replan_every is not None, sales.before(first)
    items, rated = with_rates(items, History(past, history.unit, history.periods[:first]))
    aim = aim_of(items)
    if items.goal:  # the items need no targets of their own
        items = replace(
            items, values=aim.alike({"holding_cost": items.value("holding_cost")} | items.values)
        )
    inputs = plain_inputs(past, capped(items.inputs, past.demand, items.value("shelf_life")))
    chosen, errors, left_out = _choose(items, history, sales, inputs, replans=replans)
    notes = [*history.notes, *review_note(history, items.inputs), *rated]

    test: Holdout | Replanned
    if replans:
        made_at = plan_times(sales, replan_every)
        given = _at_todays_lead_time(items, sales, made_at[0])
        test = replan(
            items, history, sales, given, made_at,
            calibrated=calibrated, forecast=forecast, progress=progress, aim=aim,
        ).of(chosen)  # fmt: skip
        if items.goal.stock_budget > 0:
            _check_budget(test, history)
        scores = {"qrla": test.calibrated()} if calibrated else {}
        notes += _replanning_notes(history, made_at, forecast=forecast)
    else:
        test, scores = Holdout(sales.of(chosen), select(inputs, chosen), aim.of(chosen)), {}
        if calibrated:
            calibration = calibrate_to(test.aim, test.past, test.inputs)
            scores["qrla"] = test.model(calibration.widening)
            notes += calibration_notes(calibration, history, first)
    scores |= {"uncalibrated": test.model(), "textbook": test.textbook()}
    ways = [Way(name, chosen, score) for name, score in scores.items()]
    ways += _current(items, test, chosen, notes)
    notes += _aim_notes(test, ways[0].score)
    notes += _caveats(items, history, test, sales, list(left_out))
    return Backtest(items, history, test, ways, dict(sorted(errors.items())), left_out, notes)


def _choose(
    items: Items, history: History, sales: Sales, inputs: Inputs, *, replans: bool
) -> tuple[Indices, dict[int, str], dict[int, str]]:
    """The items to replay, those refused, and those left out through no fault."""
    first, retired = split(sales.periods), items.discontinued
    errors = (
        dict.fromkeys(history.absent, f"not in {history.title}: add its sales") | history.faults
    )
    # An item that is launched later is planned from then on, so its inputs must be sound too.
    checked = plain_inputs(sales, items.inputs) if replans else inputs
    faults = solve(on_error="status", **checked).errors
    faults = faults | (refused(listed(items, checked), items.goal) if items.goal else {})
    errors |= {i: f"{items.place(i, e.field)}: {e}" for i, e in (faults | items.faults).items()}
    errors = {item: cause for item, cause in errors.items() if not retired[item]}
    usable, name = replayable(sales), history.periods[first]
    why = f"it needs sales before {name}, and a record from then on"
    if replans:
        usable = (sales.mean > 0) & sales.known[:, first:].any(axis=1)
        why = f"it needs sales, and a record from {name} on"
    left_out = {item: why for item in np.flatnonzero(~usable).tolist() if item not in errors}
    left_out |= dict.fromkeys(np.flatnonzero(retired).tolist(), "it is discontinued")
    usable[[*errors, *left_out]] = False
    chosen = np.flatnonzero(usable)
    if not sales.units[chosen, first:].any():
        cause = next(iter(errors.values()), f"none sold both before and after {name}")
        raise InputError(f"no item can be replayed: {cause}")
    return chosen, errors, left_out


def _at_todays_lead_time(items: Items, sales: Sales, first_plan: int) -> dict[str, Floats]:
    """The list's inputs. An item with no lead time has the one that its first plan chooses."""
    given, early = items.value("lead_time"), sales.before(first_plan)
    chosen = solve(on_error="status", **plain_inputs(early, items.inputs)).best_lead_time
    lead_time = np.where(np.isnan(given), np.where(chosen > 0, chosen, sales.period_days), given)
    # With no holding cost the solver refuses an item, and it plays no part in calibration.
    holding = np.where(items.discontinued, np.nan, items.value("holding_cost"))
    return items.inputs | {"lead_time": lead_time, "holding_cost": holding}


def _check_budget(test: Replanned, history: History) -> None:
    """On the plan that needs the most, so that the sum in the message is enough for them all."""
    period, inputs = test.dearest()
    try:
        test.aim.fill_rates(inputs)
    except InputError as error:
        raise InputError(
            f"in the plan for {history.periods[period]}, {error}", error.field
        ) from None


def _replanning_notes(history: History, made_at: Indices, *, forecast: bool) -> Iterator[str]:
    yield (
        "Each plan saw only the sales before it. The textbook rule was planned as often, on the "
        "average of the year before. Lots that are ordered at one review count as one order."
    )
    if forecast and made_at[0] < forecasting.FEWEST_PERIODS:
        yield (
            f"Plans with fewer than {forecasting.FEWEST_PERIODS} {history.unit}s to go on fell "
            "back to each item's average."
        )
    elif forecast and made_at[0] <= history.sales.periods_a_year:
        yield "Plans with no more than a year to go on knew no seasons. Today's plan may do better."


def _aim_notes(test: Holdout | Replanned, ours: Score) -> Iterator[str]:
    aim, (asked, served, *_) = test.aim, ours.replay
    if aim.goal:
        yield (
            "qrla chose each item's fill rate for the list-wide goal. Each item is shown against "
            f"{ours.overall_target:.1%}, which the textbook rule gives them all."
        )
    if aim.goal and aim.goal.weigh_by == "value":
        weights = aim.weights(test.inputs)
        yield f"By value, qrla delivered {served @ weights / (asked @ weights):.1%}."
    if aim.shortage_cost.any():
        yield "Every policy's annual cost includes its shortages, at the shortage cost."
    if aim.lost.any():
        yield "For items with lost_sales, demand that found no stock was lost, not backordered."


def _current(
    items: Items, test: Holdout | Replanned, chosen: Indices, notes: list[str]
) -> list[Way]:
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
    return [Way("current", chosen[usable], test.of(usable).fixed(q[usable], r[usable]))]


def _caveats(
    items: Items, history: History, test: Holdout | Replanned, sales: Sales, left_out: list[int]
) -> Iterator[str]:
    later, retired = sales.units[:, test.scored_from :], items.discontinued
    if unsold := [item for item in left_out if not retired[item]]:
        yield (
            f"Left out: {counted(len(unsold), 'item')} with no sales to plan on or no record to "
            f"replay. They had {later[unsold].sum() / later.sum():.1%} of the later sales."
        )
    if retired.any():
        yield f"Left out: {counted(int(retired.sum()), 'discontinued item')}."
    if sales is not history.sales:
        yield "Days out of stock are replayed at the pace of the days in stock."
    if (test.inputs["lead_time_sd"] > 0).any():
        yield "In the replay every delivery is on time, whatever lead_time_sd says."
    if (test.inputs["review_period"] < 1).any():
        yield "The replay looks at the stock once a day at most."
    if ((items.value("expedite_cost") > 0) | (items.value("delta") > 0)).any():
        yield (
            "Every policy keeps today's lead time and setup cost, since it is planned many times."
            if isinstance(test, Replanned)
            else "qrla also chooses lead times and setup costs where the list allows it, and pays "
            "for them. The other policies keep today's."
        )
