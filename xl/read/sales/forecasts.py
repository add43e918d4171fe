"""The planner's own forecast: figures that are labelled so, or stand in periods still to come."""

import numpy as np

from xl.errors import UserError
from xl.read.sales.figures import Entries, Figures
from xl.read.sales.labels import Timeline, of_days
from xl.read.sales.options import Options
from xl.read.sales.timeline import read_timeline


def place_forecast(
    figures: Figures, own: Timeline, timeline: Timeline, first: int, options: Options
) -> Entries | None:
    """With its periods counted from the first of the sales. ``own`` is before any adding up."""
    forecast = _labelled(figures, own, options) if figures.forecast else _to_come(figures, own)
    if forecast is None:
        return None
    numbers = forecast.when
    if timeline.unit != own.unit:
        numbers = np.array(of_days(timeline.unit, numbers.tolist()).numbers, dtype=np.intp)
    return forecast._replace(when=numbers - first)


def _labelled(figures: Figures, own: Timeline, options: Options) -> Entries | None:
    """Its labels follow those of the sales, which show how to read them."""
    if figures.forecast is None:
        return None
    labels, entries = figures.forecast
    try:
        joint = read_timeline(labels, options, [])
    except UserError:
        joint = None
    if joint and joint.unit == own.unit:
        numbers = np.array(joint.numbers)[entries.when] + own.numbers[0] - joint.numbers[0]
        steps = np.diff(np.unique(numbers))
        if not steps.size or steps.min() == 1:
            return entries._replace(when=numbers)
    figures.notes.append(
        f"The forecast was not used: it is not by the {own.unit}, as the sales are."
    )
    return None


def _to_come(figures: Figures, own: Timeline) -> Entries | None:
    """An order line with a later date is only what has been ordered so far. So is a period of 0."""
    if figures.lines or own.today is None:
        return None
    sold = figures.sold._replace(when=np.array(own.numbers)[figures.sold.when])
    if sold.when.min() >= own.today:
        return None
    ahead = sold.only(sold.when > own.today)
    return ahead.only(np.isin(ahead.when, ahead.when[ahead.amounts > 0]))
