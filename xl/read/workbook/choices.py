"""What the planner has said on the Columns sheet: of each file, and of each column."""

import csv
from dataclasses import dataclass
from typing import NamedTuple

from qrla import InputError
from xl import names
from xl.cells import Block, Cell
from xl.errors import UserError
from xl.host import Host
from xl.read.codes import item_code
from xl.read.items.header import plain
from xl.read.labels import Meaning, one_meaning
from xl.read.sales.options import DATE_ORDERS
from xl.read.sheet import DECIMAL_MARKS
from xl.read.workbook.kinds import HISTORY, KINDS, Kind
from xl.read.workbook.settings import choice

FILE_CHOICES = "file_choices"  # a row for each kind
FILE_HEADER = {
    "sheet": "Sheet of the file",
    "encoding": "Encoding",
    "decimal": "Decimal mark",
    "date_order": "Date order",
}
HEADER = ("Table", "Column", "Title", "First values", "Read as", "Change to", "Count only")
CHANGE, KEEP = HEADER.index("Change to"), HEADER.index("Count only")


class FileChoices(NamedTuple):
    """Blank text means "find it out". The first two count when the file is imported."""

    sheet: str = ""
    encoding: str = ""
    decimal: str | None = None
    date_order: str = ""


@dataclass(frozen=True)
class Said:
    """A row of the table of columns."""

    kind: Kind
    letter: str
    title: str
    change: str
    keep: str
    change_cell: str
    keep_cell: str

    @property
    def meaning(self) -> Meaning | None:
        """None: ignore the column."""
        for label, meaning in self.kind.meanings.items():
            if plain(label) == plain(self.change):
                return meaning
        try:
            return Meaning(*one_meaning(self.change, self.kind.known)[:2])
        except InputError:
            raise UserError(
                f'{self.change_cell} is "{self.change}", which no column of {self.kind.what} can '
                "be: pick from its list, or leave it blank"
            ) from None

    @property
    def kept(self) -> list[str]:
        if self.keep and self.kind != HISTORY:
            raise UserError(f"{self.keep_cell}: only lines of sales can be left out. Clear it")
        rows = csv.reader(self.keep.splitlines(), delimiter=";", skipinitialspace=True)
        return [value.strip() for row in rows for value in row]


def typed(values: list[str]) -> str:
    """What to type under "Count only" for these values."""
    plain_ones = (value and not {*';"'} & {*value} for value in values)
    quoted = ('"' + value.replace('"', '""') + '"' for value in values)
    return "; ".join(v if ok else q for v, ok, q in zip(values, plain_ones, quoted, strict=True))


def read_columns(host: Host) -> list[Said]:
    """Every column that is listed, with a choice or without."""
    block, kinds = host.read(names.COLUMNS), {kind.label: kind for kind in KINDS}
    listed = []
    for at, row in enumerate(block.rows if block else ()):
        table, letter, title, _, _, change, keep = _texts(row, len(HEADER))
        if block and table in kinds:
            cells = block.address(at, CHANGE), block.address(at, KEEP)
            listed.append(Said(kinds[table], letter, title, change, keep, *cells))
        elif block and at and (change or keep):
            raise UserError(
                f"{block.address(at, CHANGE if change else KEEP)} is beside no column: clear it"
            )
    return listed


def read_file_choices(block: Block | None, kind: Kind) -> FileChoices:
    at = KINDS.index(kind)
    if block is None or at >= len(block.rows):
        return FileChoices()
    sheet, encoding, decimal, order = _texts(block.rows[at], len(FILE_HEADER))
    mark = choice(decimal, tuple(DECIMAL_MARKS), _place(block, kind, "decimal"))
    order = choice(order, DATE_ORDERS, _place(block, kind, "date_order"))
    return FileChoices(sheet, encoding, DECIMAL_MARKS.get(mark), order)


def file_cell(block: Block, kind: Kind, name: str) -> str:
    return block.address(KINDS.index(kind), list(FILE_HEADER).index(name))


def _place(block: Block, kind: Kind, name: str) -> str:
    return f"{file_cell(block, kind, name)} ({FILE_HEADER[name]})"


def _texts(row: list[Cell], count: int) -> list[str]:
    return [*map(item_code, row), *[""] * count][:count]
