"""All that an action may ask of the spreadsheet program that runs it."""

from pathlib import Path
from typing import Protocol

from xl.cells import Block, Grid


class Host(Protocol):
    """One open workbook. Cells are found by defined name, so planners can move things."""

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

    def selection(self) -> Block:
        """The selected cells, or the table around the cursor where one cell is selected."""

    def open(self, path: Path) -> None:
        """Show a workbook file to the user."""

    def write_template(self, path: Path) -> None:
        """Write a new planner workbook. It draws the actions, so they cannot import it."""
