"""Put a line of period labels in order, on an unbroken run of days, weeks or months."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise

from xl.cells import Cell
from xl.read.sales.labels import Labels, Timeline, month_name, month_start, of_days
from xl.read.sales.options import Options
from xl.read.sales.periods import Label, When, read_when, within

_DOTTED = re.compile(r"\d\d?\. ?\d\d?\. ?\d{4}")


def read_timeline(labels: Labels, options: Options, notes: list[str]) -> Timeline:
    read = [read_when(cell) for cell in labels.cells]
    if None in read:
        cause = "is no day, week or month: write it like 2024-03-15, 2024-W11 or 2024-03"
        raise labels.refusal(read.index(None), cause)
    periods = _settle(labels, [label for label in read if label], options, notes)
    unit = periods[0].unit
    for index, period in enumerate(periods):
        if period.unit != unit or (period.year is None) != (periods[0].year is None):
            raise labels.refusal(index, f'is not written like "{labels.cells[0]}": make them alike')
    numbers = [period.number for period in periods]
    if unit == "day" and periods[0].year:
        return _of_dates(labels, numbers, options)
    if unit == "day of year":
        cause = "has no year: add it, as in 2024-03-15"
        raise labels.refusal(0, cause)
    unit = unit or labels.unit or options.period
    if not unit:
        mend = labels.sheet.mend('write them like "week 1"', "--period day, week or month")
        raise labels.refusal(0, f"does not say how long a period is: {mend}")
    years = [period.year for period in periods if period.year] or labels.years
    if years and unit != "day" and (periods[0].year or not _fiscal(labels, numbers, years)):
        return _of_years(labels, unit, numbers, years)
    return _without_years(labels, unit, numbers, notes)


def _settle(labels: Labels, read: list[Label], options: Options, notes: list[str]) -> list[When]:
    """Choose between the two readings that some labels have."""
    first = [label.first for label in read if label.first]
    second = [label.second for label in read if label.second]
    if first == second:
        return first
    index = next(i for i, label in enumerate(read) if label.first != label.second)
    units = {period.unit for period in (read[index].first, read[index].second) if period}
    if units != {"day"}:
        return _month_or_other(labels, read, options, first, second)
    _check_not_half_converted(labels, read)
    fitting = {"day-first": first, "month-first": second}
    fitting = {order: days for order, days in fitting.items() if len(days) == len(read)}
    # Nobody writes the month first with dots.
    shown = "day-first" if _DOTTED.match(str(labels.cells[index])) else labels.order
    if len(fitting) == 2 and shown and not options.date_order:
        fitting = {shown: fitting[shown]}
    if len(fitting) == 2 and not options.date_order:
        # Under "Month", 01/02 and 01/03 are not two days of January.
        monthly = labels.unit == "month" and (_monthly(first) or _monthly(second))
        suits = _monthly if monthly else _unbroken
        fitting = {order: days for order, days in fitting.items() if suits(days)}
        if len(fitting) != 1:
            mend = labels.sheet.mend(
                "write the dates like 2024-03-15", "--date-order day-first or month-first"
            )
            raise labels.refusal(index, f"could be day first or month first: {mend}")
    order = options.date_order or next(iter(fitting), "day-first")
    if order not in fitting:
        readings = [label.first if order == "day-first" else label.second for label in read]
        cause = f"is no date when read {order.replace('-', ' ')}: write all dates in one order"
        raise labels.refusal(readings.index(None), cause)
    if order == "day-first" and _could_be_year_first(first):
        raise labels.refusal(index, "could start with its year: write the dates like 2024-03-15")
    notes.append(f'Dates such as "{labels.cells[index]}" were read {order.replace("-", " ")}.')
    return fitting[order]


def _month_or_other(
    labels: Labels, read: list[Label], options: Options, months: list[When], other: list[When]
) -> list[When]:
    """2024-03 may be a week, and 24-Jan a day."""
    if len(months) == len(other) == len(read):
        one_year = len({period.year for period in months}) == 1
        weeks = labels.unit == "week" or (options.period == "week" and one_year)
        # 1-Jan, 2-Jan and 3-Jan are not the Januaries of three years.
        days = other[0].unit == "day of year" and not (one_year or _close(months))
        return other if days or (weeks and other[0].unit == "week") else months
    if len(other) == len(read) and {p.unit for p in other} == {"week"}:
        numbers = [period.number for period in other]
        if max(numbers) == 13 and "week" not in (labels.unit, options.period):
            mend = labels.sheet.mend(
                'If these are weeks, write them like "2024-W13"', "--period week"
            )
            cause = f"may end a year of 13 four-week periods, which are not read. {mend}"
            raise labels.refusal(numbers.index(13), cause)
    if len(read) in (len(months), len(other)):
        return max(months, other, key=len)
    index = [label.first for label in read].index(None)
    raise labels.refusal(index, f'is not written like "{labels.cells[0]}": make them alike')


def _close(months: list[When]) -> bool:
    numbers = sorted({(period.year or 0) * 12 + period.number for period in months})
    return numbers[-1] - numbers[0] < 3 * len(numbers)


def _check_not_half_converted(labels: Labels, read: list[Label]) -> None:
    """A spreadsheet that expects the other order swaps the dates it can, and leaves the rest."""
    dates = [cell for cell in labels.cells if isinstance(cell, date)]
    texts = [i for i, label in enumerate(read) if label.first != label.second]
    if (
        any(cell.day != cell.month for cell in dates)
        and all(cell.day <= 12 for cell in dates)
        and not any(read[i].first and read[i].second for i in texts)
    ):
        raise labels.refusal(
            texts[0],
            "is text among real dates, whose day and month were probably swapped when the file "
            "was opened: import it again with the right date order",
        )


def _could_be_year_first(periods: list[When]) -> bool:
    """Read day first, 25-01-06 and 25-01-07 fall long ago, and all late in their months."""
    days = [
        date.fromordinal(period.number)
        for period in periods
        if period.unit == "day" and period.year
    ]
    return min(day.day for day in days) > 15 and min(days).year < 2010 and not _unbroken(periods)


def _unbroken(periods: list[When]) -> bool:
    days = [period.number for period in periods]
    numbers = set(of_days(_spacing(days), days).numbers)
    return max(numbers) - min(numbers) + 1 == len(numbers)


def _monthly(periods: list[When]) -> bool:
    return _spacing([period.number for period in periods]) == "month"


def _spacing(days: Sequence[int]) -> str:
    """What each date stands for, by how far they are apart."""
    distinct = sorted(set(days))
    steps = sorted(later - earlier for earlier, later in pairwise(distinct)) or [1]
    one_a_month = steps[0] >= 25 and len(set(of_days("month", distinct).numbers)) == len(distinct)
    if one_a_month and (len(steps) < 3 or set(steps) != {28}):
        return "month"
    if all(step % 7 == 0 for step in steps) or (steps[0] > 3 and steps[len(steps) // 2] == 7):
        return "week"  # a holiday may move one by a few days
    return "day"


def _of_dates(labels: Labels, days: list[int], options: Options) -> Timeline:
    unit = _spacing(days)
    if options.period == "day" and labels.ledger:  # order lines may just happen to be weeks apart
        unit = "day"
    if unit == "week":
        usual = Counter(day % 7 for day in days).most_common(1)[0][0]
        numbers = [round((day - usual) / 7) for day in days]
        today = (date.today().toordinal() - usual) // 7

        def start(number: int) -> date:
            return date.fromordinal(number * 7 + usual)

        return Timeline(unit, numbers, lambda number: str(start(number)), today, start)
    return of_days(unit, days)


def _fiscal(labels: Labels, numbers: list[int], years: Sequence[int]) -> bool:
    """Whether January follows December within one "year": the order then says more than it."""
    steps = zip(pairwise(numbers), pairwise(years), strict=True)
    turns = ({12, 1}, {52, 1}, {53, 1})
    return not labels.ledger and any({a, b} in turns and x == y for (a, b), (x, y) in steps)


def _of_years(labels: Labels, unit: str, numbers: list[int], years: Sequence[int]) -> Timeline:
    pairs = list(zip(years, numbers, strict=True))
    for year, number in set(pairs):
        if not within(year, unit, number):
            raise labels.refusal(pairs.index((year, number)), f"is no {unit} of {year}: mend it")
    today = date.today()
    if unit == "month":
        months = [year * 12 + number - 1 for year, number in pairs]
        return Timeline(unit, months, month_name, today.year * 12 + today.month - 1, month_start)
    # Calendars differ on which years have a week 53, so a year has one only if the labels say so.
    long_years = {year for year, number in pairs if number == 53}
    weeks = [
        (year, week)
        for year in range(min(years), max(years) + 1)
        for week in range(1, 53 + (year in long_years))
    ]
    place = {week: number for number, week in enumerate(weeks)}
    now = place.get((today.isocalendar().year, today.isocalendar().week))

    def start(number: int) -> date:
        year, week = weeks[number]
        return date.fromisocalendar(year, 1, 1) + timedelta(weeks=week - 1)

    return Timeline(
        unit, [place[p] for p in pairs], lambda n: "{}-W{:02}".format(*weeks[n]), now, start
    )


def _without_years(labels: Labels, unit: str, numbers: list[int], notes: list[str]) -> Timeline:
    """Labels such as "Jan" or "week 12" start again each year, so their order has to tell."""
    in_order = list(dict.fromkeys(numbers)) if labels.ledger else numbers
    steps = [later - earlier for earlier, later in pairwise(in_order)]
    forward = 1 if sum(step > 0 for step in steps) >= sum(step < 0 for step in steps) else -1
    year_ends = {"month": (12,), "week": (52, 53)}.get(unit, ())
    unrolled = in_order[:1]
    for earlier, later in pairwise(in_order):
        old, new = (earlier, later)[::forward]
        turn = old if new == 1 and old in year_ends else 0
        unrolled.append(unrolled[-1] + later - earlier + forward * turn)
    if labels.ledger:
        if max(unrolled) - min(unrolled) >= len(unrolled):
            unrolled = in_order
        lookup = dict(zip(in_order, unrolled, strict=True))
        unrolled = [lookup[number] for number in numbers]
    elif backwards := [
        i for i, (a, b) in enumerate(pairwise(unrolled), 1) if (b - a) * forward < 0
    ]:
        if len(set(numbers)) < len(numbers) or max(numbers) - min(numbers) >= len(numbers):
            cause = "is out of order: add the years, or write whole dates like 2024-03-15"
            raise labels.refusal(backwards[0], cause)
        unrolled = numbers  # sorted as text: week 1, week 10, week 2
    if forward < 0 and not labels.ledger:
        notes.append("The periods have no years, and were taken to run from newest to oldest.")
    names = dict(zip(unrolled, labels.cells, strict=True))
    return Timeline(unit, unrolled, lambda number: _named(unit, names.get(number, number)))


def _named(unit: str, cell: Cell) -> str:
    text = f"{cell:g}" if isinstance(cell, float) else str(cell).strip()
    return f"{unit} {text}" if text.isdecimal() else text
