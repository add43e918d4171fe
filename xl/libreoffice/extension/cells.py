"""Reading and filling a range of LibreOffice's cells."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date
from itertools import groupby
from typing import Any

from .values import Refusal, error, from_argument

CONTENTS = 1 | 2 | 4 | 16  # CellFlags: numbers, dates, text and formulas
_FAR = 500  # whole rows or columns need not reach the sheet's edge once some are deleted
_FEW = 200  # cells
_ERRORS = 4  # FormulaResult
# NumberFormat types and NumberFormatIndex entries.
_DATE, _LOGICAL = 2, 1024
_ISO_DATE, _DATE_AND_TIME, _BOOLEAN = 33, 47, 48


def room_for(old: Any, height: int, width: int) -> Any:
    """The range, grown to at least this size."""
    sheet, at = old.getSpreadsheet(), old.getRangeAddress()
    right = max(at.EndColumn, at.StartColumn + width - 1)
    bottom = max(at.EndRow, at.StartRow + height - 1)
    if right >= sheet.getColumns().getCount() or bottom >= sheet.getRows().getCount():
        raise Refusal(f'{height:,} rows do not fit on the sheet "{sheet.getName()}"')
    whole = sheet.getCellRangeByPosition(at.StartColumn, at.StartRow, right, bottom)
    in_the_way = whole.queryContentCells(CONTENTS)
    for taken in old.queryContentCells(CONTENTS).getRangeAddresses():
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


def fill(document: Any, area: Any, rows: list[list[Any]]) -> None:
    """A format is set only for a date or a boolean, in a cell that would hide what it is."""
    width, zero = max(map(len, rows), default=0), document.NullDate
    if not width:
        return
    cells = area.getCellRangeByPosition(0, 0, width - 1, len(rows) - 1)
    day_zero = date(zero.Year, zero.Month, zero.Day).toordinal()

    def typed(cell: Any) -> str:
        if isinstance(cell, str):
            return cell and "'" + cell
        if not isinstance(cell, dict):
            return "" if cell is None else repr(float(cell))
        if "error" in cell:  # only a formula can hold one
            return f"={cell['error']}"
        return repr(cell["ordinal"] - day_zero + cell["clock"])

    # This gives "00123" the format Text, and that is left so: undoing a change of format by us
    # would shift the references of conditional formats, and colour the wrong rows for good.
    cells.setFormulaArray(tuple((*map(typed, row), *[""] * (width - len(row))) for row in rows))
    known = document.getNumberFormats()
    for index, column, top, bottom in _special_runs(rows):
        run = cells.getCellRangeByPosition(column, top, column, bottom)
        if not known.getByKey(run.NumberFormat).Type & (_LOGICAL if index == _BOOLEAN else _DATE):
            run.NumberFormat = known.getFormatIndex(index, document.CharLocale)


def clear_for(old: Any, rows: list[list[Any]]) -> None:
    """Empty a range, so that Undo will also remove the rows that are then written from its corner.

    It puts back what a write of many cells replaced, but empties none that was empty before. So
    those are first filled by a step whose undo does. An array formula is quick, but its undo
    restores formats too, which conditional formats do not survive.
    """
    sheet, at = old.getSpreadsheet(), old.getRangeAddress()
    left, top, width = at.StartColumn, at.StartRow, max(map(len, rows), default=0)
    if not width:
        old.clearContents(CONTENTS)
        return
    cells = sheet.getCellRangeByPosition(left, top, left + width - 1, top + len(rows) - 1)
    if len(rows) * width > _FEW and not sheet.ConditionalFormats.getLength():
        old.clearContents(CONTENTS)
        cells.setArrayFormula("=0")
        cells.clearContents(CONTENTS)
        return
    empty = cells.queryEmptyCells().getRangeAddresses()
    old.clearContents(CONTENTS)
    for gap in empty:
        for r in range(gap.StartRow - top, gap.EndRow - top + 1):
            for c in range(gap.StartColumn - left, min(gap.EndColumn - left + 1, len(rows[r]))):
                if rows[r][c] not in (None, ""):
                    cells.getCellByPosition(c, r).setValue(0)


def _special_runs(rows: list[list[Any]]) -> Iterator[tuple[int, int, int, int]]:
    """The format, column, first and last row of each run of dates or booleans."""
    special = {c for row in rows for c, cell in enumerate(row) if isinstance(cell, (dict, bool))}
    for column in sorted(special):
        top = 0
        for index, run in groupby(_format(row[column]) if column < len(row) else 0 for row in rows):
            height = len(list(run))
            if index:
                yield index, column, top, top + height - 1
            top += height


def _format(cell: Any) -> int:
    if isinstance(cell, dict):
        return 0 if "error" in cell else _DATE_AND_TIME if cell["clock"] else _ISO_DATE
    return _BOOLEAN if isinstance(cell, bool) else 0


def set_filter(document: Any, sheet: int, address: Any) -> None:
    """Lift a sheet's filter, and put its buttons on the range at this address, if one is given."""
    ranges = document.getPropertyValue("UnnamedDatabaseRanges")
    if ranges.hasByTable(sheet):
        old = ranges.getByTable(sheet)
        if old.getFilterDescriptor().getFilterFields():
            old.ReferredCells.filter(old.ReferredCells.createFilterDescriptor(True))
        old.AutoFilter = False
    if address is not None:
        ranges.setByTable(address)
        ranges.getByTable(sheet).ContainsHeader = True
        ranges.getByTable(sheet).AutoFilter = True
