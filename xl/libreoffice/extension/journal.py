"""What an action has changed: to take it back if it fails, and as one step of Edit > Undo.

LibreOffice's own undo of a macro's writes copies the conditional formats with their references
shifted, which colours the wrong rows for good.
"""

# UNO's modules exist only inside LibreOffice.
# mypy: disable-error-code="import-not-found, misc"

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import unohelper
from com.sun.star.document import XUndoAction

from .cells import CONTENTS, set_filter, within_use

_FORMULAS = 16  # CellFlags
Restore = Callable[[], None]
Record = Callable[[], Restore]  # notes how something is now


class Journal(unohelper.Base, XUndoAction):
    Title = "qrla"

    def __init__(self, document: Any) -> None:
        self._document = document
        self._steps: list[tuple[Record, Restore]] = []

    def note_cells(self, cells: Any) -> None:
        """Call each ``note`` before the change."""
        self._note(partial(_cells, cells.getSpreadsheet(), cells.getRangeAddress()))

    def note_name(self, named: Any) -> None:
        self._note(lambda: partial(named.setContent, named.getContent()))

    def note_view(self, cells: Any) -> None:
        self._note(partial(_view, self._document, cells.getSpreadsheet(), cells.getRangeAddress()))

    def finish(self, *, keep: bool) -> None:
        if not self._steps:
            return
        manager = self._document.getUndoManager()
        try:
            if not keep:
                self.undo()
        finally:
            manager.unlock()
        if keep:
            manager.addUndoAction(self)
            self._document.calculate()

    def undo(self) -> None:
        """Each step trades places with what it overwrites, so that doing this again is a redo."""
        steps = []
        for record, restore in reversed(self._steps):
            steps.append((record, record()))
            restore()
        self._steps = steps
        self._document.calculate()

    redo = undo

    def _note(self, record: Record) -> None:
        restore = record()
        if not self._steps:
            self._document.getUndoManager().lock()
        self._steps.append((record, restore))


def _range(sheet: Any, at: Any) -> Any:
    return sheet.getCellRangeByPosition(at.StartColumn, at.StartRow, at.EndColumn, at.EndRow)


def _cells(sheet: Any, at: Any) -> Restore:
    whole = _range(sheet, at)
    used = within_use(whole).getRangeAddress()
    values = _range(sheet, used).getDataArray()
    formats = [(alike, alike.NumberFormat) for alike in whole.getUniqueCellFormatRanges()]
    formulas = [_formula(sheet, cell) for cell in whole.queryContentCells(_FORMULAS).getCells()]

    def restore() -> None:
        _range(sheet, at).clearContents(CONTENTS)
        plain = tuple(tuple("" if cell is None else cell for cell in row) for row in values)
        _range(sheet, used).setDataArray(plain)
        for alike, number_format in formats:
            alike.NumberFormat = number_format
        for put in formulas:
            put()

    return restore


def _formula(sheet: Any, cell: Any) -> Restore:
    if not cell.getArrayFormula():
        place, text = cell.getRangeAddress(), cell.getFormula()
        return lambda: _range(sheet, place).getCellByPosition(0, 0).setFormula(text)
    array = sheet.createCursorByRange(cell)
    array.collapseToCurrentArray()
    place, text = array.getRangeAddress(), cell.getArrayFormula()[1:-1]
    return lambda: _range(sheet, place).setArrayFormula(text)


def _view(document: Any, sheet: Any, at: Any) -> Restore:
    """A table's filter buttons and hidden columns. Rows that a filter hid stay shown."""
    shown = [column.IsVisible for column in _range(sheet, at).getColumns()]
    ranges = document.UnnamedDatabaseRanges
    table = ranges.getByTable(at.Sheet) if ranges.hasByTable(at.Sheet) else None
    filtered = table.getDataArea() if table and table.AutoFilter else None

    def restore() -> None:
        for index, column in enumerate(_range(sheet, at).getColumns()):
            column.IsVisible = shown[index]
        set_filter(document, at.Sheet, filtered)

    return restore
