"""The two sheets that every report ends with: its problems, and how its files were read."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import qrla
from qrla.fields import Field
from qrla.planning.items import Key
from qrla.planning.plan import Problem
from xl.jobs.plan import Planned
from xl.read.items.account import Reading
from xl.write import style
from xl.write.sheet import Book
from xl.write.tables import MAX_TABLE_ROWS, block, headed, paragraphs, table

ProblemRow = tuple[str, str, str, str]  # item, where, outcome, cause

WIDTHS = (16, 40, 26, 62)
_FIELDS = {n: Field(n, n.capitalize(), "", "text") for n in ("item", "where", "outcome", "cause")}


def problem_rows(
    keys: Sequence[Key], found: Iterable[Problem], outcome: str
) -> Iterator[ProblemRow]:
    for item, refused, place, cause in found:
        yield str(keys[item]), place, outcome if refused else "warning", cause


def add_problems(book: Book, rows: Iterable[ProblemRow]) -> None:
    if not (problems := list(islice(rows, MAX_TABLE_ROWS))):
        headed(book, "Problems", "No problems", "Every row was read and planned.", (60,))
        return
    columns = dict(zip(_FIELDS, map(list, zip(*problems, strict=True)), strict=True))
    page = table(book, "Problems", columns, _FIELDS)
    page.sheet.set_column(3, 3, min(max(map(len, columns["cause"])), 250) + 5)
    page.sheet.set_row(0, 22)
    page.sheet.set_tab_color(style.BAD_INK)


def add_settings(
    book: Book,
    readings: Iterable[tuple[str, Sequence[Reading]]],
    notes: Sequence[str],
    shown: Iterable[Field],
) -> None:
    """``readings`` are those of each file, under its title. ``shown`` are columns to explain."""
    page, row = (
        headed(book, "Settings", "Settings", f"As read by qrla {qrla.__version__}", WIDTHS),
        2,
    )
    for title, read in readings:
        row = block(page, (row + 1, 0), ("Source", title, "Read as", "Unit"), read, [""] * 4)
    explained = [f"{field.label}: {field.help}" for field in shown]
    for title, texts in (("Notes", notes), ("Columns", explained)):
        if texts:
            row = block(page, (row + 1, 0), (title, "", "", ""), [], [""] * 4)
            row = paragraphs(page, row, texts, WIDTHS)


def readings_of(planned: Planned) -> list[tuple[str, Sequence[Reading]]]:
    return [(read.origin.title, read.readings) for read in (planned.items, planned.offers) if read]
