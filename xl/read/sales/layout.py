"""Find where a sheet's periods run: across a header row, or down a column."""

import math
from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from xl.cells import Cell, is_blank
from xl.errors import UserError
from xl.read.codes import item_code
from xl.read.sales import headers
from xl.read.sales.options import Options
from xl.read.sales.periods import is_period, names_its_year, read_when
from xl.read.sheet import SEARCHED, Sheet
from xl.read.vocabulary import mentions, rank, terms

_HEADER_ROWS = 3  # above the first date, among which the names are


class Across(NamedTuple):
    row: int
    columns: list[int]  # that name periods


class Down(NamedTuple):
    column: int
    header: int  # the row with the names
    first: int  # the first row with a date
    rivals: tuple[int, ...] = ()  # other columns of dates, that were passed over


def find_layout(sheet: Sheet, options: Options) -> Across | Down | None:
    """The surest sign wins: numbers such as 202403 or 12 may be periods, but also codes."""
    start = next((i for i, row in enumerate(sheet.rows) if not all(map(is_blank, row))), 0)
    rows = range(start, min(start + SEARCHED, len(sheet.rows)))
    header_of = cache(partial(_header_row, sheet))
    found = (_down(sheet, rows, j, header_of) for j in range(sheet.width))
    downs = [d for d in found if d and headers.role([_title(sheet, d)], options) in ("", "date")]
    if told := [d for d in downs if headers.role([_title(sheet, d)], options) == "date"]:
        return told[0]
    named = [down for down in downs if headers.names_time(_title(sheet, down))]
    sure = [down for down in downs if is_period(sheet.rows[down.first][down.column])]
    # A header stands above any column of dates, such as the items' launch dates.
    dated = [
        down
        for down in sure
        if sum(is_period(row[down.column]) for row in sheet.rows[down.first : down.first + 9]) > 4
    ]
    above = range(start, min([down.first for down in named + dated] or [rows.stop]))
    return (
        _across(sheet, above, fewest=3)
        or _one_of(
            sheet, [down for down in sure if down in named or (named and _is_wanted(sheet, down))]
        )
        or _numbered(sheet, rows, fewest=6)
        or _one_of(sheet, named)
        or _numbered(sheet, rows, fewest=3)
        or _one_of(sheet, sure)
        or _across(sheet, rows, fewest=2)
    )


def _is_wanted(sheet: Sheet, down: Down) -> bool:
    return mentions(_title(sheet, down), "wanted_date")


def _title(sheet: Sheet, down: Down) -> str:
    return item_code(sheet.rows[down.header][down.column])


def _across(sheet: Sheet, rows: range, fewest: int) -> Across | None:
    best = None
    for index in rows:
        columns = [j for j, cell in enumerate(sheet.rows[index]) if is_period(cell)]
        if best and index > best.row + _HEADER_ROWS:
            break
        if len(columns) >= fewest and (best is None or len(columns) > len(best.columns)):
            best = Across(index, columns)
    if best is None:
        return None
    # Among real labels, a doubtful one such as Excel's number for a date is one too.
    row = sheet.rows[best.row]
    return Across(
        best.row, [j for j, cell in enumerate(row) if j in best.columns or names_its_year(cell)]
    )


def _numbered(sheet: Sheet, rows: range, fewest: int) -> Across | None:
    """The first row of figures, if they count up or down as periods do."""
    for index in rows:
        columns = [j for j, cell in enumerate(sheet.rows[index]) if read_when(cell)]
        if len(columns) >= 3:
            counting = len(columns) >= fewest and _counts([sheet.rows[index][j] for j in columns])
            return Across(index, columns) if counting else None
    return None


def _counts(cells: Sequence[Cell]) -> bool:
    periods = [label.second or label.first for cell in cells if (label := read_when(cell))]
    steps = [b.number - a.number for a, b in pairwise(period for period in periods if period)]
    return any(
        2 * sum(step * sign in usual for step in steps) > len(steps)
        for usual in ((1,), (7,), range(28, 32))
        for sign in (1, -1)
    )


def _down(
    sheet: Sheet, rows: range, column: int, header_of: Callable[[int], int | None]
) -> Down | None:
    """The column as one of periods, if most of it reads so."""
    filled = [i for i in rows if not is_blank(sheet.rows[i][column])]
    dated = [i for i in filled if read_when(sheet.rows[i][column])]
    # A title may hold a date too, but no run of them.
    runs = (i for i, after in pairwise(dated) if filled[filled.index(i) + 1] == after)
    first = next((i for i in runs if header_of(i) is not None), None)
    if first is None or 2 * len(dated) <= len(filled) - filled.index(first):
        return None
    header = header_of(first)
    if header is None or read_when(sheet.rows[header][column]):  # the table has no header
        return None
    return Down(column, header, next(i for i in dated if i > header))


def _header_row(sheet: Sheet, first: int) -> int | None:
    """Of the rows just above, the one with the most different texts: not a title, nor units."""

    def names(index: int) -> int:
        return len({item_code(cell) for cell in sheet.rows[index]} - {""})

    def worded(index: int) -> bool:
        return not any(map(_sure_date, sheet.rows[index]))

    above = [i for i in range(first - 1, -1, -1) if names(i)][:_HEADER_ROWS]
    return max(filter(worded, above), key=names, default=None)


def _sure_date(cell: Cell) -> bool:
    label = read_when(cell)
    period = label and label.sure and (label.first or label.second)
    return bool(period and period.unit == "day" and period.year)


def _one_of(sheet: Sheet, downs: list[Down]) -> Down | None:
    """When the customer wanted the goods, in the shortest periods: the rest is only a calendar."""

    def filled(down: Down) -> int:
        rows = sheet.rows[down.header + 1 : down.header + SEARCHED]
        return sum(not is_blank(row[down.column]) for row in rows)

    def length(down: Down) -> int:
        label = read_when(sheet.rows[down.first][down.column])
        period = label and (label.first or label.second)
        unit = (period.unit if period else "") or headers.unit_named(_title(sheet, down))
        return {"day": 0, "week": 1, "month": 2}.get(unit, 3)

    def standing(down: Down) -> tuple[bool, int, bool, bool, float]:
        title = _title(sheet, down).partition("(")[0]
        wanted = rank(title, "wanted_date")
        return (
            mentions(title, "other_date"),
            length(down),
            filled(down) < 0.9 * fullest,
            terms(title) != ("date",),
            math.inf if wanted is None else wanted,
        )

    if len(downs) < 2:
        return downs[0] if downs else None
    fullest = max(map(filled, downs))
    standings = list(map(standing, downs))
    best = [down for down, its in zip(downs, standings, strict=True) if its == min(standings)]
    dates = {
        tuple(row[down.column] for row in sheet.rows[down.first :]) for down in best[:4] if best[1:]
    }
    if len(dates) > 1:
        titles = [_title(sheet, down) for down in best]
        flags = " or ".join(f'--history-column "{title}=date"' for title in titles[:4])
        mend = sheet.mend('rename that one "Date"', flags)
        raise UserError(
            f"{sheet.title}: " + " and ".join(f'"{title}"' for title in titles) + " could each "
            f"be the date of a sale. Choose the one when the customer wanted it: {mend}"
        )
    rivals = [d.column for d in downs if d != best[0] and length(d) == length(best[0]) == 0]
    return best[0]._replace(
        rivals=tuple(j for j in rivals if not headers.is_calendar(sheet.rows[best[0].header][j]))
    )
