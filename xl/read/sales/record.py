"""From the figures of any layout to one unbroken history, with an account of the choices made."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Indices, Mask
from qrla.demand.patterns import launched
from qrla.demand.sales import History, Sales, on_record
from qrla.fields import HISTORY_PERIODS, PERIOD_DAYS
from qrla.planning.items import Key
from qrla.words import counted, some
from xl.errors import UserError
from xl.read.sales.options import Options
from xl.read.sales.periods import read_when
from xl.read.sales.timeline import Labels, Timeline, of_days, read_timeline
from xl.read.sheet import MAX_CELLS

_MANY_ITEMS = 10  # enough for their total to be steady from one period to the next


@dataclass(frozen=True, kw_only=True)
class Record(History):
    """A history in its own order of items, before it is matched to a list."""

    keys: list[Key]
    options: Options  # with the choices made on its sheet


@dataclass
class Figures:
    """What a layout holds: an entry in ``items``, ``when`` and ``units`` for each figure."""

    layout: str
    labels: Labels
    codes: list[str]
    items: Indices  # places in codes
    when: Indices  # places in labels
    units: Floats
    faults: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


class _Span(NamedTuple):
    first: int
    last: int


def assemble(figures: Figures, options: Options) -> Record:
    sheet, notes = figures.labels.sheet, figures.notes
    if not figures.units.size:
        causes = (cause for _, cause in sorted(figures.faults.items()))
        raise UserError(next(causes, f"{sheet.title} has periods but no figures"))
    if (figures.units < 0).any() and not (figures.units > 0).any():
        figures.units = abs(figures.units)
        notes.append("No quantity is above 0, so they were read as issues from stock.")
    if 2 * (figures.units < 0).sum() > (figures.units != 0).sum():
        raise UserError(
            f"{sheet.title}: most quantities are negative, which would make them returns. If they "
            "are issues from stock, remove the receipts and change the sign of the rest"
        )
    timeline = read_timeline(figures.labels, options, notes)
    _check_spacing(figures.labels, timeline, options)
    timeline, span = _whole_periods(figures, timeline, options)
    units, listed = _tabulate(figures, timeline, span)
    periods = _finished(units, [timeline.name(n) for n in range(span.first, span.last + 1)], notes)
    units, listed = units[:, : len(periods)], listed[:, : len(periods)]
    if len(periods) < 2:
        raise UserError(
            f"{sheet.title} has fewer than two whole {timeline.unit}s: give a longer history"
        )
    known = _counted(figures, units, listed, options, timeline.unit)
    empty = [periods[i] for i in np.flatnonzero(~listed.any(axis=0))]
    if empty and timeline.unit != "day":
        notes.append(f"No item has a figure for {some(empty)}: check that nothing is missing.")
    if returns := int((figures.units < 0).sum()):
        notes.append(f"Returns ({returns:,}) were netted against the latest sales before them.")
    summary = (
        f"History: {sheet.title}, {figures.layout}: {counted(len(figures.codes), 'item')}, "
        f"{counted(len(periods), timeline.unit)} from {periods[0]} to {periods[-1]}."
    )
    sales = Sales(np.where(known, units, np.nan), PERIOD_DAYS[timeline.unit])
    notes = [summary, *notes]
    keys = list(map(Key, figures.codes))
    return Record(
        sales,
        timeline.unit,
        periods,
        sheet.title,
        figures.faults,
        notes,
        keys=keys,
        options=options,
    )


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
    numbers = np.asarray(line.numbers)[figures.when]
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
    return _added_up(options.period, line, span, np.unique(numbers), figures.notes)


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


def _tabulate(figures: Figures, timeline: Timeline, span: _Span) -> tuple[Floats, Mask]:
    """Each item's total in each period, and whether it had any figure there."""
    shape = len(figures.codes), max(span.last - span.first + 1, 0)
    if shape[0] * shape[1] > MAX_CELLS:
        mend = figures.labels.sheet.mend("split it", "--period week")
        raise UserError(
            f"{figures.labels.sheet.title} spans {shape[0]:,} items by {shape[1]:,} "
            f"{timeline.unit}s, and the limit is {MAX_CELLS:,} cells: {mend}"
        )
    period = np.asarray(timeline.numbers)[figures.when] - span.first
    inside = (period >= 0) & (period < shape[1])
    cells = (figures.items * shape[1] + period)[inside]
    units = np.bincount(cells, figures.units[inside], shape[0] * shape[1])
    listed = np.zeros(units.size, dtype=bool)
    listed[cells] = True
    return units.astype(float, copy=False).reshape(shape), listed.reshape(shape)


def _finished(units: Floats, periods: list[str], notes: list[str]) -> list[str]:
    """An export taken during a period shows only in its total, far below any before it."""
    totals = np.maximum(units, 0).sum(axis=0)
    last = len(np.trim_zeros(totals, "b")) - 1
    if len(units) < _MANY_ITEMS or last < 6 or not totals[:last].all():
        return periods
    kept = last + bool(2 * totals[last] >= totals[:last].min())
    if kept < len(periods):
        notes.append(
            f"Left out, as probably unfinished: {periods[kept]}"
            f"{' and later' if kept + 1 < len(periods) else ''}, when all items together sold "
            "less than half of their lowest before."
        )
    return periods[:kept]


def _counted(figures: Figures, units: Floats, listed: Mask, options: Options, unit: str) -> Mask:
    """The periods that count for each item. Those without a figure are periods without sales."""
    listed = listed.copy()
    listed[list(figures.faults)] = True  # a cell that could not be read is no blank
    started = np.logical_or.accumulate(listed, axis=1)
    within = on_record(listed)
    gappy = bool((within & ~listed).any())
    if options.blanks_are_zero:
        figures.notes.append(f"Every {unit} without a figure counts as no sales, as you asked.")
        return np.ones_like(listed)
    # Order lines leave out what did not sell, unless they list every period of every record.
    complete = not gappy and ((figures.units == 0).any() or listed.sum(axis=1).min() >= 3)
    lines = figures.labels.ledger and not complete
    known = started | ~launched(listed)[:, None] if lines else within
    if gappy or lines:
        between = "without an order line" if lines else "without a figure between two figures"
        figures.notes.append(f"A {unit} {between} counts as no sales.")
    if shortened := int((~known.all(axis=1)).sum()):
        sheet = figures.labels.sheet
        flag = "add --blanks-are-zero" if sheet.from_file else 'set "Blanks are zero" to yes'
        what = (
            "began to sell briskly after a long silence, and count as new from their first line"
            if lines
            else "have blanks before their first figure or after their last, which do not count"
        )
        figures.notes.append(f"{shortened:,} of the items {what}. To count zeros there, {flag}.")
    return known
