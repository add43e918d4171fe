"""Period labels, and periods as numbers that rise by one from each to the next."""

from calendar import month_abbr
from collections.abc import Callable, Sequence
from datetime import date
from typing import NamedTuple

from xl.cells import Cell
from xl.errors import UserError
from xl.read.sheet import Sheet


class Labels(NamedTuple):
    """The cells that say when, and what else the table says about them."""

    sheet: Sheet
    cells: Sequence[Cell]
    place: Callable[[int], str]  # of a cell, for messages
    years: Sequence[int] | None = None  # from a row or a column of their own
    unit: str = ""  # from their header
    ledger: bool = False  # order lines: labels repeat, and come in any order
    order: str = ""  # of day and month, where other lines show it

    def refusal(self, index: int, cause: str) -> UserError:
        return UserError(f'{self.sheet.title}, {self.place(index)}: "{self.cells[index]}" {cause}')


class Timeline(NamedTuple):
    """Periods as numbers that rise by one from each to the next."""

    unit: str
    numbers: list[int]  # of each label
    name: Callable[[int], str]
    today: int | None = None  # the number of the period that is running now, where it is known
    start: Callable[[int], date] | None = None  # of a period, where they are dated


def of_days(unit: str, days: Sequence[int]) -> Timeline:
    """The days, weeks from Monday, or months in which some ordinal dates fall."""

    def number(day: int) -> int:
        if unit == "month":
            return date.fromordinal(day).year * 12 + date.fromordinal(day).month - 1
        return (day - 1) // 7 if unit == "week" else day

    def name(number: int) -> str:
        if unit == "week":
            return f"the week of {start(number)}"
        return month_name(number) if unit == "month" else str(start(number))

    def start(number: int) -> date:
        if unit == "month":
            return month_start(number)
        return date.fromordinal(number * 7 + 1 if unit == "week" else number)

    numbers = {day: number(day) for day in set(days)}
    today = number(date.today().toordinal())
    return Timeline(unit, [numbers[day] for day in days], name, today, start)


def month_start(number: int) -> date:
    return date(number // 12, number % 12 + 1, 1)


def month_name(number: int) -> str:
    return f"{month_abbr[number % 12 + 1]} {number // 12}"
