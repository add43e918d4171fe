"""A workbook of format 2, given to a command: it is read as its buttons read it. Flags win."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from xl import names
from xl.cli import history_flags
from xl.cli.output import say
from xl.errors import UserError
from xl.jobs.sources import Files, Given, Sources, from_sheet
from xl.progress import Progress
from xl.read.files.sources import read_sheets, sheet_of
from xl.read.items.reader import best_header
from xl.read.rates import read_rates
from xl.read.sales.reader import read_file
from xl.read.sales.record import Record

if TYPE_CHECKING:
    from xl.jobs.workbook import Planner

_OTHER_DATA = ("items", "history", "stock", "purchases", "offers")


def named(args: argparse.Namespace) -> "Planner | None":
    """The workbook that stands for the item list, if one does."""
    chosen = args.sheet if args.items else args.history_sheet
    return None if chosen else _opened(args, args.items or args.history)


def sources(args: argparse.Namespace, files: Files, progress: Progress) -> Sources | None:
    """None if neither the list nor the history is such a workbook."""
    book, options = named(args), files.options
    sales = _opened(args, files.history) if files.history and not options.sheet else None
    if not (book or sales):
        return None
    record = _history(files, book, sales, progress)
    given = book.given if book else Given({}, {})
    hints = {**given.hints, **files.hints}
    given = Given({**given.settings, **files.settings}, hints, given.rates, files.also)
    encoding, decimal = options.encoding, options.decimal
    if files.fill_rates:
        rates = read_rates(read_sheets(files.fill_rates, encoding=encoding, decimal=decimal))
        given = given._replace(rates=rates)
    if book:
        return book.sources_with(record, given)
    assert files.items  # or the history would stand for the list
    sheet = files.sheet or sheet_of(files.items, names.ITEMS)
    sheets = list(read_sheets(files.items, sheet, encoding=encoding, decimal=decimal))
    title = best_header(sheets, hints).sheet.title
    return from_sheet(next(one for one in sheets if one.title == title), record, given)


def _history(
    files: Files, book: "Planner | None", sales: "Planner | None", progress: Progress
) -> Record | None:
    if files.history is None:
        return book.tables.record if book else None
    if sales is None:
        return read_file(files.history, book.tables.general if book else files.options, progress)
    if sales.tables.record is None:
        raise UserError(f"the History sheet of {files.history.name} is empty: import your sales")
    return sales.tables.record


def _opened(args: argparse.Namespace, path: Path | None) -> "Planner | None":
    """Each workbook is opened once for a command."""
    books: dict[Path, Planner | None] = vars(args).setdefault("workbooks", {})
    if path and path not in books:
        books[path] = _open(args, path) if sheet_of(path, names.IMPORT_FILES) else None
    return books[path] if path else None


def _open(args: argparse.Namespace, path: Path) -> "Planner":
    from xl.actions import check_format  # slow to import, and seldom needed
    from xl.jobs.workbook import Planner
    from xl.template.saved import SavedWorkbook

    check_format(host := SavedWorkbook(path))
    book = Planner(host, history_flags.options(args))
    if book.is_example:
        if any(getattr(args, flag, None) not in (None, [], path) for flag in _OTHER_DATA):
            raise UserError(
                f"{path.name} holds the invented example, which must not be planned with your "
                "files: click Clear example in it and save it, or leave it out"
            )
        say(f"{path.name} holds the invented example.")
    return book
