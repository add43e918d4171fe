"""All that an action may ask of the spreadsheet program that runs it."""

from pathlib import Path
from typing import Protocol

from xl.cells import Block, Grid
from xl.errors import UserError

# What the add-ins can do. Upgrading qrla leaves an installed add-in as it is, so each says its own.
FIRST_ADDIN, WEEK_ADDIN = 1, 2
IMPORTABLE = ("csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods")  # for the file dialog


def outdated_addin() -> UserError:
    return UserError(
        'The qrla add-in is older than this workbook. Close your spreadsheet program, run "qrla '
        'install" in a terminal, and click again. Nothing was changed.'
    )


class Host(Protocol):
    """One open workbook. Cells are found by defined name, so planners can move things.

    If an action fails, the host takes back all that it wrote.
    """

    def read(self, name: str) -> Block | None:
        """The current values of a named range; None if the name is gone or refers to #REF!.

        Dates come as dates and errors as CellError. A range of whole columns or rows is cut to
        the used part of its sheet.
        """

    def write(self, name: str, rows: Grid) -> None:
        """Clear a named range's values and write a block from its top left cell, in one go.

        The name grows if the block is larger than its range, and never shrinks. Formats stay,
        and text stays text, even "=A1" or "00123".
        """

    def replace(self, name: str, rows: Grid) -> None:
        """Empty a sheet of data, its formats too, and write a table that reads back as it is.

        Under an earlier table's date format, a quantity would read as a date.
        """

    def fit(self, name: str) -> None:
        """Fit a table, header included, to what was written to it.

        Its filter covers its rows and hides none, its rows are as high as their text, and the
        columns that are empty under their header are hidden.
        """

    def show(self, name: str) -> None:
        """Once the action has succeeded, bring a named range's sheet to the front."""

    def progress(self, stage: str, done: float) -> None:
        """Say in the status bar what is going on, and which share of the whole is done."""

    def choose_file(self, title: str) -> Path | None:
        """Ask for a file to import; None if the planner cancels."""

    def confirm(self, question: str) -> bool:
        """Ask for a yes or a no. Where nobody can answer, it is no."""

    def cursor(self) -> Block:
        """The active cell alone."""

    def selection(self) -> Block:
        """The selected cells, or the table around the cursor where one cell is selected."""

    def open(self, path: Path) -> None:
        """Show a workbook file to the user."""

    def write_template(self, path: Path) -> None:
        """Write a new planner workbook. It draws the actions, so they cannot import it."""
