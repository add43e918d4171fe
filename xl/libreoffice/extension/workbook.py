"""An open document, as the server's ``CalcHost`` asks for it. This is the half that has UNO."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .cells import clear_for, fill, room_for, set_filter, values_of, within_use
from .values import Refusal

if TYPE_CHECKING:
    from .window import Window

# NumberFormat types. LibreOffice has only numbers, and the format says what one means.
_MEANINGS = {2: "date", 6: "date", 4: "time", 8196: "duration", 1024: "boolean"}


class Workbook:
    def __init__(self, document: Any, window: Window) -> None:
        self._document = document
        self._window = window
        self._written = False
        self._to_show = ""

    def serve(self, request: dict[str, Any]) -> dict[str, Any]:
        methods: dict[str, Callable[..., Any]] = {
            "read": self._read,
            "write": self._write,
            "selection": self._selection,
            "replace": self._replace,
            "fit": self._fit,
            "show": self._show,
            "cursor": self._cursor,
            "open": self._window.open,
            "progress": self._window.progress,
            "choose_file": self._window.choose_file,
            "confirm": self._window.confirm,
        }
        try:
            if request["host"] in ("write", "replace"):
                self._quietly(methods[request["host"]], *request["arguments"])
                return {"answer": None}
            return {"answer": methods[request["host"]](*request["arguments"])}
        except Refusal as refusal:
            return {"refusal": str(refusal)}

    def finish(self, *, keep: bool) -> None:
        """Make all that was written one step of Edit > Undo, and undo it if the action failed."""
        if self._written:
            self._document.getUndoManager().leaveUndoContext()
            if not keep:
                self._document.getUndoManager().undo()
                self._document.getUndoManager().clearRedo()
            self._document.calculate()
        if keep and self._to_show:
            self._bring_to_front(self._to_show)

    def _quietly(self, work: Callable[..., None], *arguments: Any) -> None:
        """With no drawing or calculating after each cell."""
        self._spreadsheet().addActionLock()
        try:
            work(*arguments)
        finally:
            self._document.removeActionLock()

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

    def _cursor(self) -> dict[str, Any]:
        cells = self._spreadsheet().getCurrentSelection()
        if cells is None or not cells.supportsService("com.sun.star.sheet.SheetCellRange"):
            cells = self._document.getCurrentController().getActiveSheet()  # a chart is selected
        return self._block(cells.getCellRangeByPosition(0, 0, 0, 0))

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
        named = self._writable(name)
        old, width = named.getReferredCells(), max(map(len, rows), default=0)
        whole = room_for(old, len(rows), width)
        self._begin()
        clear_for(old, rows)
        fill(self._document, whole, rows)
        if whole.AbsoluteName != old.AbsoluteName:
            named.setContent(whole.AbsoluteName)

    def _replace(self, name: str, rows: list[list[Any]]) -> None:
        cells = self._writable(name).getReferredCells()
        self._begin()
        set_filter(self._document, cells.getRangeAddress().Sheet, None)
        clear_for(cells, rows)
        cells.NumberFormat = 0
        fill(self._document, cells, rows)

    def _fit(self, name: str, height: int, filled: list[bool]) -> None:
        cells = self._writable(name).getReferredCells()
        self._begin()
        at = cells.getCellRangeByPosition(0, 0, len(filled) - 1, height - 1).getRangeAddress()
        set_filter(self._document, at.Sheet, at)
        cells.getRows().IsVisible = True
        columns = cells.getColumns()
        for index in range(columns.getCount()):
            wanted = filled[index] if index < len(filled) else height == 1
            if columns[index].IsVisible != wanted:
                columns[index].IsVisible = wanted
        if (last := cells.getRows().getCount() - 1) > 0:
            cells.getCellRangeByPosition(0, 1, 0, last).getRows().OptimalHeight = True

    def _show(self, name: str) -> None:
        self._to_show = name  # later: a change of sheet in the middle spoils the step of Undo

    def _bring_to_front(self, name: str) -> None:
        if (named := self._named(name)) is None:
            return
        view, sheet = self._document.getCurrentController(), named.getReferredCells().Spreadsheet
        view.setActiveSheet(sheet)
        view.setFirstVisibleRow(view.getSplitRow() if view.hasFrozenPanes() else 0)
        view.setFirstVisibleColumn(view.getSplitColumn() if view.hasFrozenPanes() else 0)

    def _writable(self, name: str) -> Any:
        named = self._named(name)
        if named is None:
            raise Refusal(f'The name "{name}" is gone: start from a new planner workbook')
        sheet = named.getReferredCells().getSpreadsheet()
        if sheet.isProtected():
            raise Refusal(
                f'The sheet "{sheet.getName()}" is protected: untick Tools > Protect Sheet'
            )
        return named

    def _begin(self) -> None:
        if not self._written:
            self._document.getUndoManager().enterUndoContext("qrla")
            self._written = True
