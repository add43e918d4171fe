"""The schedule, as a sheet of a report or as a workbook of its own."""

from pathlib import Path

from qrla.fields.history import SCHEDULE
from qrla.fields.lists import COLUMNS
from qrla.planning.schedule import Schedule
from xl.progress import Progress, quiet
from xl.write.sheet import Book
from xl.write.tables import table


def add_sheet(book: Book, schedule: Schedule) -> None:
    table(book, "Schedule", schedule.columns, COLUMNS | SCHEDULE)


def write_report(schedule: Schedule, path: Path, progress: Progress = quiet) -> None:
    book = Book(title="Schedule")
    add_sheet(book, schedule)
    book.save(path, progress)
