"""An open document, as the server's ``CalcHost`` asks for it. This is the half that has UNO."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .values import error, from_argument

_CONTENTS = 1 | 2 | 4 | 16  # CellFlags: numbers, dates, text and formulas
_FAR = 500  # whole rows or columns need not reach the sheet's edge once some are deleted
_ERRORS = 4  # FormulaResult
# NumberFormat types. LibreOffice has only numbers, and the format says what one means.
_MEANINGS = {2: "date", 6: "date", 4: "time", 8196: "duration", 1024: "boolean"}


class Refusal(Exception):
    """Something that the planner can put right."""


class Workbook:
    def __init__(self, document: Any, open_file: Callable[[str], None]) -> None:
        self._document = document
        self._open_file = open_file
        self._written = False

    def serve(self, request: dict[str, Any]) -> dict[str, Any]:
        methods: dict[str, Callable[..., Any]] = {
            "read": self._read,
            "write": self._write,
            "selection": self._selection,
            "open": self._open_file,
        }
        try:
            return {"answer": methods[request["host"]](*request["arguments"])}
        except Refusal as refusal:
            return {"refusal": str(refusal)}

    def finish(self, *, keep: bool) -> None:
        """Make all that was written one step of Edit > Undo, and undo it if the action failed."""
        if self._written:
            self._document.getUndoManager().leaveUndoContext()
            if not keep:
                self._document.getUndoManager().undo()
            self._document.calculate()

    def _named(self, name: str) -> Any:
        """The defined name; None if it is gone or has no cells."""
        for scope in (self._spreadsheet(), *self._spreadsheet().getSheets()):
            if scope.NamedRanges.hasByName(name):
                named = scope.NamedRanges.getByName(name)
                # A name on a deleted sheet still gives cells: those of the sheet in its place.
                broken = "#REF!" in named.getContent() or named.getReferredCells() is None
                return None if broken else named
        return None

    def _spreadsheet(self) -> Any:
        if self._document is None:
            raise Refusal("No spreadsheet is open: open the workbook first")
        return self._document

    def _read(self, name: str) -> dict[str, Any] | None:
        named = self._named(name)
        return None if named is None else self._block(named.getReferredCells())

    def _selection(self) -> dict[str, Any]:
        cells = self._spreadsheet().getCurrentSelection()
        if cells is None or not cells.supportsService("com.sun.star.sheet.SheetCellRange"):
            raise Refusal("Select one block of cells, or click a cell of the table, and try again")
        if cells.supportsService("com.sun.star.sheet.SheetCell"):
            cells = cells.getSpreadsheet().createCursorByRange(cells)
            cells.collapseToCurrentRegion()
        return self._block(cells)

    def _block(self, cells: Any) -> dict[str, Any]:
        if not self._document.isAutomaticCalculationEnabled():
            self._document.calculate()
        cells = within_use(cells)
        at = cells.getRangeAddress()
        day = self._document.NullDate
        return {
            "rows": values_of(cells),
            "sheet": cells.getSpreadsheet().getName(),
            "top": at.StartRow,
            "left": at.StartColumn,
            "meanings": self._meanings(cells),
            "day_zero": [day.Year, day.Month, day.Day],
        }

    def _meanings(self, cells: Any) -> list[tuple[str, int, int, int, int]]:
        """The rectangles whose numbers are dates, times or booleans."""
        found = []
        for alike in cells.getUniqueCellFormatRanges():
            kind = self._document.getNumberFormats().getByKey(alike.NumberFormat).Type & ~1
            if kind in _MEANINGS:
                found += [
                    (_MEANINGS[kind], at.StartRow, at.EndRow, at.StartColumn, at.EndColumn)
                    for at in alike.getRangeAddresses()
                ]
        return found

    def _write(self, name: str, rows: list[list[Any]]) -> None:
        named = self._named(name)
        if named is None:
            raise Refusal(f'The name "{name}" is gone: start from a new planner workbook')
        old = named.getReferredCells()
        sheet = old.getSpreadsheet()
        if sheet.isProtected():
            raise Refusal(
                f'The sheet "{sheet.getName()}" is protected: untick Tools > Protect Sheet'
            )
        width = max(map(len, rows), default=0)
        whole = _room_for(old, len(rows), width)
        if not self._written:
            self._document.getUndoManager().enterUndoContext("qrla")
            self._written = True
        old.clearContents(_CONTENTS)
        if width:
            _fill(whole.getCellRangeByPosition(0, 0, width - 1, len(rows) - 1), rows)
        if whole.AbsoluteName != old.AbsoluteName:
            named.setContent(whole.AbsoluteName)


def _room_for(old: Any, height: int, width: int) -> Any:
    """The range, grown to at least this size."""
    sheet, at = old.getSpreadsheet(), old.getRangeAddress()
    right = max(at.EndColumn, at.StartColumn + width - 1)
    bottom = max(at.EndRow, at.StartRow + height - 1)
    if right >= sheet.getColumns().getCount() or bottom >= sheet.getRows().getCount():
        raise Refusal(f'{height:,} rows do not fit on the sheet "{sheet.getName()}"')
    whole = sheet.getCellRangeByPosition(at.StartColumn, at.StartRow, right, bottom)
    in_the_way = whole.queryContentCells(_CONTENTS)
    for taken in old.queryContentCells(_CONTENTS).getRangeAddresses():
        in_the_way.removeRangeAddress(taken)
    if in_the_way.getCount():
        raise Refusal(
            f"The results need {whole.AbsoluteName.replace('$', '')}, but "
            f"{in_the_way[0].AbsoluteName.replace('$', '')} is not empty: move or clear it"
        )
    return whole


def values_of(cells: Any) -> Any:
    rows, at = from_argument(cells.getDataArray()), cells.getRangeAddress()
    for cell in cells.queryFormulaCells(_ERRORS).getCells():
        place = cell.getCellAddress()
        rows[place.Row - at.StartRow][place.Column - at.StartColumn] = error(cell.getError())
    return rows


def within_use(cells: Any) -> Any:
    """Cut whole columns or rows to the used part of their sheet."""
    sheet, at = cells.getSpreadsheet(), cells.getRangeAddress()
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(False)
    used, right, bottom = cursor.getRangeAddress(), at.EndColumn, at.EndRow
    if right - used.EndColumn > _FAR:
        right = max(used.EndColumn, at.StartColumn)
    if bottom - used.EndRow > _FAR:
        bottom = max(used.EndRow, at.StartRow)
    return sheet.getCellRangeByPosition(at.StartColumn, at.StartRow, right, bottom)


def _fill(cells: Any, rows: list[list[Any]]) -> None:
    width = cells.getColumns().getCount()
    formats = [(alike, alike.NumberFormat) for alike in cells.getUniqueCellFormatRanges()]
    cells.setDataArray(tuple((*map(_plain, row), *[""] * (width - len(row))) for row in rows))
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if isinstance(cell, dict):  # only a formula can hold an error
                cells.getCellByPosition(c, r).setFormula("=" + cell["error"])
            elif isinstance(cell, bool):
                cells.getCellByPosition(c, r).setFormula("=TRUE()" if cell else "=FALSE()")
    for alike, number_format in formats:  # text such as "00123" has changed its cell's to Text
        alike.NumberFormat = number_format


def _plain(cell: Any) -> float | str:
    return cell if isinstance(cell, (float, str)) else ""
