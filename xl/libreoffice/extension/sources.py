"""Read a document's formulas, and where their arguments come from, without calculating any."""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import Enum
from typing import Any, NamedTuple

from .formulas import cell_address, defined_name, outermost_call, table_cell

_LOOKUPS = {"VLOOKUP", "HLOOKUP", "XLOOKUP", "LOOKUP", "INDEX", "OFFSET", "INDIRECT"}
# Functions that hand on one of their arguments, and which ones.
_CHOOSERS = {
    "IF": slice(1, None),
    "IFS": slice(1, None, 2),
    "CHOOSE": slice(1, None),
    "SWITCH": slice(2, None),
    "IFERROR": slice(None),
    "IFNA": slice(None),
    "LET": slice(None),
}
_FORMULAS = 16  # CellFlags
_TILE = 512  # rows read at a time


class Source(str, Enum):
    """What it would mean if this argument of a formula arrived as 0.0."""

    BLANK = "blank"
    ZERO = "zero"
    EITHER = "either"  # such as a look-up, which may have found an empty cell
    NEVER = "never"  # it is omitted, or another constant


class Place(NamedTuple):
    sheet: int
    column: int
    row: int


class Sources:
    """Valid only until the document changes."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._sheets = list(document.getSheets())
        self._numbers = {sheet.getName(): n for n, sheet in enumerate(self._sheets)}
        self._tiles: dict[Place, Any] = {}
        self._definitions: dict[tuple[int, str], str | None] = {}
        self._columns: dict[tuple[str, str], Place | None] = {}

    def cell(self, place: Place) -> Any:
        return self._sheets[place.sheet].getCellByPosition(place.column, place.row)

    def formulas(self, containing: str) -> Iterator[tuple[Place, str]]:
        """Of an array formula, only the first cell: the one that calculates."""
        for number, sheet in enumerate(self._sheets):
            for block in sheet.queryContentCells(_FORMULAS):
                corner = block.getRangeAddress()
                array_ends: dict[int, int] = {}  # by column, the last row of the array last seen
                for row, formulas in enumerate(block.getFormulaArray(), corner.StartRow):
                    for column, formula in enumerate(formulas, corner.StartColumn):
                        if containing in formula and row > array_ends.get(column, -1):
                            place = Place(number, column, row)
                            if formula[0] == "=" or self._starts_array(place, array_ends):
                                yield place, formula

    def _starts_array(self, place: Place, ends: dict[int, int]) -> bool:
        cursor = self._sheets[place.sheet].createCursorByRange(self.cell(place))
        cursor.collapseToCurrentArray()
        at = cursor.getRangeAddress()
        ends.update(dict.fromkeys(range(at.StartColumn, at.EndColumn + 1), at.EndRow))
        return (at.StartColumn, at.StartRow) == (place.column, place.row)

    def named_formulas(self) -> Iterator[tuple[Place, str]]:
        for number, scope in ((0, self._document), *enumerate(self._sheets)):
            for name in scope.NamedRanges:
                yield Place(number, 0, 0), name.getContent()

    def of(self, expression: str, place: Place, names: tuple[str, ...] = ()) -> Source:
        """An argument of the formula at ``place``. ``names`` are those it was reached through."""
        expression = expression.lstrip("+")
        if not expression or expression[0].isdigit():
            return _constant(expression)
        if address := cell_address(expression):
            name, column, row = address
            sheet = self._numbers.get(name) if name else place.sheet
            # A name's relative reference moves with the cell that uses it.
            moves = names and not re.search(r"\$[A-Z]+\$\d+$", expression)
            return self._in_cell(None if sheet is None or moves else Place(sheet, column, row))
        if call := outermost_call(expression):
            function, arguments = call
            if not function:
                return self.of(arguments[0], place, names)
            choices = {
                self.of(a, place, names) for a in arguments[_CHOOSERS.get(function, slice(0))]
            }
            doubt = function in _LOOKUPS or choices & {Source.BLANK, Source.EITHER}
            return Source.EITHER if doubt else Source.ZERO
        if heading := table_cell(expression):
            top = self._table_column(*heading)
            return self._in_cell(top and top._replace(row=place.row))
        if defined_name(expression):
            definition = self._definition(expression, place.sheet)
            if definition is None or expression in names:  # a variable of LET, or a circle
                return Source.EITHER
            return self.of(definition, place, (*names, expression))
        crossing = re.fullmatch(r"[^\"(]+![^\"(]+", expression)  # of two ranges: it may be one cell
        return Source.EITHER if crossing else Source.ZERO

    def _in_cell(self, place: Place | None) -> Source:
        if place is None:
            return Source.EITHER
        tile = Place(place.sheet, place.column, place.row - place.row % _TILE)
        if tile not in self._tiles:
            corners = tile.column, tile.row, tile.column, tile.row + _TILE - 1
            cells = self._sheets[tile.sheet].getCellRangeByPosition(*corners)
            self._tiles[tile] = cells.getFormulaArray()
        typed = self._tiles[tile][place.row - tile.row][0]
        return _constant(typed) if typed else Source.BLANK

    def _definition(self, expression: str, sheet: int) -> str | None:
        key = sheet, expression
        if key not in self._definitions:
            owner, name = defined_name(expression) or (None, expression)
            if owner in self._numbers:
                sheet = self._numbers[owner]
            else:  # a name may have a dot of its own
                name = expression
            scopes = self._sheets[sheet].NamedRanges, self._document.NamedRanges
            found = (scope.getByName(name) for scope in scopes if scope.hasByName(name))
            self._definitions[key] = next((named.getContent() for named in found), None)
        return self._definitions[key]

    def _table_column(self, table: str, heading: str) -> Place | None:
        key = table, heading
        if key not in self._columns:
            self._columns[key] = None
            if self._document.DatabaseRanges.hasByName(table):
                at = self._document.DatabaseRanges.getByName(table).getDataArea()
                for column in range(at.StartColumn, at.EndColumn + 1):
                    if self.cell(Place(at.Sheet, column, at.StartRow)).getFormula() == heading:
                        self._columns[key] = Place(at.Sheet, column, at.StartRow)
        return self._columns[key]


def _constant(typed: str) -> Source:
    try:
        return Source.NEVER if not typed or float(typed) else Source.ZERO
    except ValueError:
        return Source.ZERO
