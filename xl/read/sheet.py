"""The raw cells of one sheet, whether they come from a file or an open workbook."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from xl.cells import Block, Grid, column_letters, is_blank
from xl.errors import UserError

MAX_ROWS = 5_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 100_000_000
MAX_BYTES = 2_000_000_000  # unpacked

SEARCHED = 100  # rows, from the first that holds anything
DECIMAL_MARKS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class Sheet:
    """Rows of equal length. A blank cell is None or text that holds only spaces."""

    rows: Grid
    title: str  # for messages
    top: int = 0
    left: int = 0
    turned: bool = False  # the rows here are columns in the source
    from_file: bool = True
    decimal: str | None = None  # the decimal mark, if the user has named it
    comma_separated: bool = False
    lengths: list[int] | None = None  # of the lines of a text file, where they differ
    notes: list[str] = field(default_factory=list)

    @classmethod
    def from_block(cls, block: Block) -> "Sheet":
        title = f"sheet {block.sheet}" if block.sheet else "the table"
        return cls(squared(block.rows, title), title, block.top, block.left, from_file=False)

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def transposed(self) -> "Sheet":
        rows = [list(column) for column in zip(*self.rows, strict=True)]
        return replace(
            self, rows=rows, top=self.left, left=self.top, turned=not self.turned, lengths=None
        )

    def row_name(self, row: int) -> str:
        return _line_name(self.top + row, as_column=self.turned)

    def column_name(self, column: int) -> str:
        return _line_name(self.left + column, as_column=not self.turned)

    def overlong(self, main: int, end: int) -> Iterator[int]:
        """The rows of a text file with more cells than the header: a separator has shifted them.

        The header runs from row ``main`` to before ``end``, from which the rows are counted.
        """
        lengths, rows = self.lengths, self.rows
        if lengths is None:
            return
        width = max(lengths[main:end])
        usual = Counter(lengths[end:]).most_common(1)
        for index in range(end, len(lengths)):
            if lengths[index] > width and (
                lengths[index] > usual[0][0] or not all(map(is_blank, rows[index][width:]))
            ):
                yield index - end

    def mend(self, edit: str, flag: str) -> str:
        """What to do about a fault. Only the command has flags."""
        return f"{edit}, or add {flag}" if self.from_file else edit


def _line_name(index: int, *, as_column: bool) -> str:
    return f"column {column_letters(index)}" if as_column else f"row {index + 1}"


def check_size(title: str, rows: int, columns: int) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise UserError(
                f"{title} spans {count:,} {what}, and the limit is {limit:,}: delete any stray "
                "cells far from the table, or split it"
            )


def check_bytes(title: str, size: int) -> None:
    if size > MAX_BYTES:
        raise UserError(
            f"{title} holds {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES / 1e6:,.0f} MB: save "
            "only the columns that you need, or split it"
        )


def squared(rows: Grid, title: str) -> Grid:
    """The rows, padded with blanks to one length."""
    width = max(map(len, rows), default=0)
    check_size(title, len(rows), width)
    return [row if len(row) == width else [*row, *[""] * (width - len(row))] for row in rows]
