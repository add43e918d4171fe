"""From the figures of any layout to one unbroken run of periods, with the choices made."""

from datetime import date
from functools import partial
from typing import NamedTuple

import numpy as np

from qrla.arrays import Indices
from qrla.fields import HISTORY_PERIODS, PERIOD_DAYS
from qrla.words import counted, some
from xl.errors import UserError
from xl.read.sales.figures import Entries, Figures
from xl.read.sales.forecasts import place_forecast
from xl.read.sales.labels import Labels, Timeline, of_days
from xl.read.sales.listing import make_listing
from xl.read.sales.options import Options
from xl.read.sales.periods import read_when
from xl.read.sales.record import Record
from xl.read.sales.stockouts import days_by_label, in_even_months
from xl.read.sales.timeline import read_timeline

_MANY_ITEMS = 10  # enough for their total to be steady from one period to the next


class _Span(NamedTuple):
    first: int
    last: int


def assemble(figures: Figures, options: Options) -> Record:
    sheet, notes = figures.labels.sheet, figures.notes
    if not figures.sold.amounts.size:
        causes = (cause for _, cause in sorted(figures.faults.items()))
        raise UserError(next(causes, f"{sheet.title} has periods but no figures"))
    own = read_timeline(figures.labels, options, notes)
    _check_spacing(figures.labels, own, options)
    timeline, span = _whole_periods(figures, own, options)
    numbers = np.asarray(timeline.numbers) - span.first
    sold = figures.sold._replace(when=numbers[figures.sold.when])
    names = [timeline.name(number) for number in range(span.first, span.last + 1)]
    forecast = place_forecast(figures, own, timeline, span.first, options)
    codes = len({key.code for key in figures.keys})
    periods = _finished(_within(sold, len(names)), forecast, codes, names, notes)
    if len(periods) < 2:
        raise UserError(
            f"{sheet.title} has fewer than two whole {timeline.unit}s: give a longer history"
        )
    sold = _within(sold, len(periods))
    empty = [
        periods[i] for i in np.flatnonzero(np.bincount(sold.when, minlength=len(periods)) == 0)
    ]
    if empty and timeline.unit != "day":
        notes.append(f"No item has a figure for {some(empty)}: check that nothing is missing.")
    if returns := int((sold.amounts < 0).sum()):
        notes.append(f"Returns ({returns:,}) were netted against the latest sales before them.")
    if stockouts := days_by_label(figures, own):
        stockouts = _within(stockouts._replace(when=numbers[stockouts.when]), len(periods))
        stockouts = in_even_months(stockouts, timeline, *span)
    locations = len({key.location for key in figures.keys})
    where = f" at {locations:,} locations" if locations > 1 else ""
    ahead = _after(forecast, len(periods), timeline, notes)
    summary = (
        f"History: {sheet.title}, {figures.layout}: {counted(codes, 'item')}{where}, "
        f"{counted(len(periods), timeline.unit)} from {periods[0]} to {periods[-1]}."
    )
    return Record(
        title=sheet.title,
        keys=figures.keys,
        unit=timeline.unit,
        periods=periods,
        first_day=timeline.start(span.first) if timeline.start else None,
        sold=sold,
        stockouts=stockouts,
        forecast=ahead,
        faults=figures.faults,
        notes=[summary, *notes],
        options=options,
        from_file=sheet.from_file,
        lines=figures.lines,
        is_list=figures.is_list,
        measures=figures.measures,
        aliases=figures.aliases,
        listing=partial(make_listing, figures, own),
    )


def _within(entries: Entries, periods: int) -> Entries:
    return entries.only((entries.when >= 0) & (entries.when < periods))


def _after(
    forecast: Entries | None, periods: int, timeline: Timeline, notes: list[str]
) -> Entries | None:
    """What is forecast for the periods after the history, counted from the first of them."""
    ahead = forecast.only(forecast.when >= periods) if forecast else None
    if not ahead or not ahead.amounts.any():
        return None
    span = counted(int(ahead.when.max()) + 1 - periods, timeline.unit)
    notes.append(f"Its figures for the next {span} are your own forecast, and not sales.")
    return ahead._replace(when=ahead.when - periods)


def _check_spacing(labels: Labels, timeline: Timeline, options: Options) -> None:
    """Missing periods count as no sales, so refuse what only looks like missing periods."""
    numbers, unit = timeline.numbers, timeline.unit
    distinct = np.unique(numbers)
    if len(distinct) < len(numbers) and not labels.ledger:
        index = next(i for i, number in enumerate(numbers) if numbers.index(number) < i)
        earlier = labels.place(numbers.index(numbers[index]))
        raise labels.refusal(index, f"is the same {unit} as {earlier}: keep one, or add them up")
    steps = np.diff(distinct)
    if not steps.size:
        return
    gap = int(steps.argmax())
    if steps[gap] * PERIOD_DAYS[unit] > 366 and 2 * steps[gap] > steps.sum():
        stray = distinct[gap] if 2 * gap < len(steps) - 1 else distinct[gap + 1]
        cause = "is years from the rest of the history: mend it, or delete it"
        raise labels.refusal(numbers.index(stray), cause)
    if unit != "day" and len(steps) > 1 and (step := np.gcd.reduce(steps)) > 1:
        if not (labels.ledger and options.period):
            cause = f"is {step} {unit}s from the one before, as all are: give days, weeks or months"
            raise labels.refusal(numbers.index(distinct[1]), cause)
    elif 2 * len(steps) < steps.sum() and not labels.ledger and not options.period:
        mend = labels.sheet.mend("fill them in with 0", f"--period {unit} if nothing sold in them")
        cause = f"follows a gap, and most {unit}s are missing: {mend}"
        raise labels.refusal(numbers.index(distinct[gap + 1]), cause)


def _whole_periods(figures: Figures, line: Timeline, options: Options) -> tuple[Timeline, _Span]:
    """The periods that are over and have figures, in the unit that the user asked for."""
    numbers = np.asarray(line.numbers)[figures.sold.when]
    if line.today is not None and numbers.min() < line.today <= numbers.max():
        figures.notes.append(f"Left out, as not over yet: {line.name(line.today)} and later.")
        numbers = numbers[numbers < line.today]
    span = _Span(int(numbers.min()), int(numbers.max()))
    last_label = read_when(figures.labels.cells[line.numbers.index(span.last)])
    if last_label and last_label.partial:
        figures.notes.append(f"Left out, as marked unfinished: {line.name(span.last)}.")
        span = _Span(span.first, span.last - 1)
    if options.period in ("", line.unit):
        return line, span
    if line.unit != "day" or line.today is None:
        finer = HISTORY_PERIODS.index(options.period) < HISTORY_PERIODS.index(line.unit)
        raise UserError(
            f"{figures.labels.sheet.title} is by the {line.unit}, and cannot be "
            f"{'split' if finer else 'added up'} into {options.period}s: leave the period unsaid. "
            "To say how often you look at the stock, give review_period"
        )
    return _added_up(
        options.period, line, span, np.flatnonzero(np.bincount(numbers)), figures.notes
    )


def _added_up(
    unit: str, days: Timeline, span: _Span, dates: Indices, notes: list[str]
) -> tuple[Timeline, _Span]:
    # An end may lack as many days as often pass without a sale, such as a weekend.
    usual = np.percentile(np.diff(dates), 90) - 1 if len(dates) > 1 else 0
    slack = int(min(usual, PERIOD_DAYS[unit] / 3)) + 1
    beyond = [max(span.first - slack, 1), min(span.last + slack, date.max.toordinal())]
    first, last, before, after = of_days(unit, [*span, *beyond]).numbers
    line = of_days(unit, days.numbers)
    notes.append(f"Days were added up to {unit}s.")
    if partial := [line.name(n) for n, other in ((first, before), (last, after)) if n == other]:
        notes.append(f"Left out, as only partly covered: {' and '.join(partial)}.")
    return line, _Span(first + (first == before), last - (last == after))


def _finished(
    sold: Entries, forecast: Entries | None, items: int, periods: list[str], notes: list[str]
) -> list[str]:
    """An export taken during a period shows only in its total, far below any before it."""
    cells, cell = np.unique(sold.items * len(periods) + sold.when, return_inverse=True)
    net = np.maximum(np.bincount(cell, sold.amounts), 0)
    totals = np.bincount(cells % max(len(periods), 1), net, len(periods))
    last = len(np.trim_zeros(totals, "b")) - 1
    if (
        forecast
        and 0 < last < len(periods) - 1
        and forecast.amounts[forecast.when == last + 1].any()
    ):
        periods = periods[: last + 1]  # zeros stand where the sales are still to come
    if items < _MANY_ITEMS or last < 6 or not totals[:last].all():
        return periods
    kept = last + bool(2 * totals[last] >= totals[:last].min())
    if kept < len(periods):
        notes.append(
            f"Left out, as probably unfinished: {periods[kept]}"
            f"{' and later' if kept + 1 < len(periods) else ''}, when all items together sold "
            "less than half of their lowest before."
        )
    return periods[:kept]
