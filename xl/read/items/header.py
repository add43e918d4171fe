"""Finding the header among titles and notes, and what each of its columns could mean."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from xl.cells import Cell, CellError, Grid, is_blank
from xl.read.codes import item_code
from xl.read.items.known import INCIDENTAL, KNOWN
from xl.read.labels import Meaning, is_unit, meanings, named_period
from xl.read.sheet import SEARCHED, Sheet
from xl.read.values import digits_of
from xl.read.vocabulary.translation import terms

_SETTLED = 30  # rows under a header, after which no better one is looked for
_ABOVE, _BELOW = 2, 8  # rows that a header may spread over, around its main row
_DATE = re.compile(r"\d+([-.])\d\d?\1\d")

Interpret = Callable[[str], list[Meaning]]


@dataclass(frozen=True)
class Heading:
    lines: tuple[str, ...]
    title: str  # the lines that were read, joined
    meanings: list[Meaning]


@dataclass(frozen=True)
class Header:
    sheet: Sheet  # turned, where the items are columns
    main: int  # the row with the names
    end: int  # the first row of items
    headings: list[Heading]

    @property
    def names(self) -> set[str]:
        """The fields that it names and that mark an item list."""
        return _names(heading.meanings for heading in self.headings) - INCIDENTAL

    def letter(self, column: int) -> str:
        return self.sheet.column_name(column).split()[1]

    def described(self, column: int) -> str:
        return f'"{self.headings[column].title}" ({self.sheet.column_name(column)})'

    def sample(self, column: int) -> list[str]:
        """The first cells of a column that hold anything."""
        rows = self.sheet.rows[self.end : self.end + SEARCHED]
        return [item_code(row[column]) for row in rows if not is_blank(row[column])]

    def holds_figures(self, column: int) -> bool:
        cells = self.sample(column)
        return 2 * sum(_is_figure(c) and not _DATE.match(c) for c in cells) > len(cells)


def plain(text: str) -> str:
    """A title as --column may spell it."""
    return " ".join(text.lower().split())


def find_header(
    sheet: Sheet, hinted: Mapping[str, Meaning | None], read: Interpret | None = None
) -> Header | None:
    """The row that names the most fields, or the column where the items stand side by side.

    ``read`` gives the meanings of a title in a table that is no item list.
    """

    told = {plain(title): meaning for title, meaning in hinted.items()}

    @cache
    def interpret(text: str) -> list[Meaning]:
        hint = told.get(plain(text))
        return [hint] if hint else read(text) if read else meanings(text, KNOWN)

    first = next((i for i, row in enumerate(sheet.rows) if not _is_empty(row)), 0)
    top = sheet.rows[first : first + SEARCHED]
    minor = frozenset() if read else INCIDENTAL
    count, main = _best_row(top, interpret, minor)
    if count < 2:
        columns = [list(column) for column in zip(*top, strict=True)][:SEARCHED]
        across, column = _best_row(columns, interpret, minor)
        if across > 2:
            return _around(sheet.transposed(), column, interpret)
    if not count:  # --column may name every column by its letter
        titles = [
            0 if any(map(_is_figure, row)) else sum(map(bool, map(_worded, row))) for row in top
        ]
        if not hinted or max(titles, default=0) < 2:
            return None
        main = titles.index(max(titles))
    return _around(sheet, first + main, interpret)


def _is_empty(row: list[Cell]) -> bool:
    return all(map(is_blank, row))


def _text(cell: Cell) -> str:
    return " ".join(item_code(cell).split())


def _names(found: Iterable[list[Meaning]]) -> set[str]:
    return {one[0].field.name for one in found if one}


def _worded(cell: Cell) -> str:
    return _text(cell) if isinstance(cell, str) and re.search(r"[^\W\d]|%", cell) else ""


def _row_meanings(rows: Grid, index: int, interpret: Interpret) -> list[list[list[Meaning]]]:
    """What the row's cells mean alone, and where they may be joined with the cells below."""
    texts = list(map(_worded, rows[index]))
    below = map(_worded, rows[index + 1]) if index + 1 < len(rows) else [""] * len(texts)
    alone = [interpret(text) if text else [] for text in texts]
    joined = [
        (interpret(f"{text} {more}") if text and more else []) or own
        for text, more, own in zip(texts, below, alone, strict=True)
    ]
    return [alone, joined]


def _best_row(rows: Grid, interpret: Interpret, minor: frozenset[str]) -> tuple[int, int]:
    """The most fields that any row names, and the first such row."""
    best, main = (0, 0, 0), 0
    for index in range(len(rows)):
        if best[0] > 2 and index > main + _SETTLED:
            break
        names = list(map(_names, _row_meanings(rows, index, interpret)))
        alone, joined = (len(found - minor) for found in names)
        if (score := (max(alone, joined), alone, len(names[0]))) > best:
            best, main = score, index
    return best[0], main


def _around(sheet: Sheet, main: int, interpret: Interpret) -> Header:
    rows = sheet.rows
    found = _row_meanings(rows, main, interpret)[1]
    end = main + 1
    while end < min(len(rows), main + 1 + _BELOW) and _continues(rows[end], found):
        end += 1
    start = main
    while start > max(main - _ABOVE, 0) and _is_upper_row(rows[start - 1], rows[main]):
        start -= 1

    headings, group, ranged = [], "", False
    for column in range(sheet.width):
        above = [text for row in rows[start:main] if (text := _text(row[column]))]
        own = [text for row in rows[main:end] if (text := _text(row[column]))]
        lines = above + own
        # A merged heading such as "Lead time" stands over both "Mean" and "Std dev".
        if lines and _text(rows[main - 1 if above else main][column]) and lines[1:]:
            group = lines[0] if _names([interpret(lines[0])]) - INCIDENTAL else ""
            ranged = _is_statistic(lines[-1]) or _is_bound(lines[-1])
        elif (
            group and len(lines) == 1 and (_is_statistic(*lines) or (ranged and _is_bound(*lines)))
        ):
            above = [group]
        else:
            group = ""
        headings.append(_heading(above, own, interpret))
    return Header(sheet, main, end, headings)


def _is_statistic(text: str) -> bool:
    return bool({"sd", "average"}.intersection(terms(text))) and is_unit(text)


def _is_bound(text: str) -> bool:
    return terms(text) in (("min",), ("max",))


def _is_upper_row(row: list[Cell], main: list[Cell]) -> bool:
    """A title stands alone at the left edge; the upper row of a header does not."""
    edge = next(column for column, cell in enumerate(main) if not is_blank(cell))
    return any(_worded(cell) for cell in row[edge + 1 :])


def _continues(row: list[Cell], found: list[list[Meaning]]) -> bool:
    """Whether a row under the names is more of the header, rather than the first item."""
    named = [(cell, one[0].field) for cell, one in zip(row, found, strict=True) if one]
    numeric = [
        cell for cell, field in named if field.measure != "text" and field.name not in INCIDENTAL
    ]
    if _is_empty(row) or (numeric and 2 * sum(map(_is_figure, numeric)) >= len(numeric)):
        return False
    if any(is_unit(_worded(cell)) for cell in numeric):
        return True
    codes = [cell for cell, field in named if field.name == "item"] or row[:1]
    return is_blank(codes[0]) or set(_text(codes[0])) <= set("-=_ ")


def _is_figure(cell: Cell) -> bool:
    if isinstance(cell, str):
        return digits_of(cell) is not None and "/" not in cell
    return isinstance(cell, int | float | CellError)


def _heading(above: list[str], own: list[str], interpret: Interpret) -> Heading:
    """The most lines that make sense together. Group titles and remarks may be left out."""
    lines = (*above, *own)
    for start in range(len(above) + 1):
        for stop in range(len(lines), max(start, len(above)), -1):
            title = " ".join(lines[start:stop])
            found = interpret(title)
            # "Demand" over "week 1" is a history.
            if found and (stop == len(lines) or found[0].field.name not in ("demand", "sigma")):
                # Under "Lead time", "Max" is not the max stock.
                bound = _is_bound(title) and _names(map(interpret, above)) - INCIDENTAL
                if _keeps_period(found[0], lines) and not bound:
                    return Heading(lines, title, found)
                return Heading(lines, " ".join(lines), [])
            if not _is_remark(lines[stop - 1]):
                break
    title = " ".join(lines)
    return Heading(lines, title, interpret(title) if above and not own else [])


def _keeps_period(meaning: Meaning, lines: tuple[str, ...]) -> bool:
    """Under "Monthly figures", a bare "Demand" must not pass for a year's."""
    return bool(meaning.period) or not named_period(" ".join(lines), meaning.field)


def _is_remark(line: str) -> bool:
    """A line such as "16w/asia" or "-----", but no unit such as "(000s)" or "per 100"."""
    return not terms(line) or (any(map(str.isdigit, line)) and not re.search("00|per ", line))
