""".xls, through xlrd, which tells an error cell from a blank one."""

import io
from pathlib import Path
from typing import Any

import xlrd

from xl.cells import Cell, Grid, error_cell
from xl.read.files.formats import reading_of


class Xls:
    def __init__(self, path: Path) -> None:
        book = xlrd.open_workbook(
            file_contents=path.read_bytes(), formatting_info=True, logfile=io.StringIO()
        )
        self._book = book
        self.visible = {sheet.name: not sheet.visibility for sheet in book.sheets()}
        formats = (book.format_map.get(style.format_key) for style in book.xf_list)
        self._readings = [reading_of(getattr(one, "format_str", None) or "") for one in formats]

    def rows(self, name: str, title: str) -> Grid:
        return [list(map(self._cell, row)) for row in self._book.sheet_by_name(name).get_rows()]

    def _cell(self, cell: Any) -> Cell:
        value: Cell = cell.value
        if cell.ctype == xlrd.XL_CELL_NUMBER and (reading := self._readings[cell.xf_index]):
            value = reading(cell.value)
        elif cell.ctype == xlrd.XL_CELL_ERROR:
            value = error_cell(xlrd.error_text_from_code.get(cell.value, ""))
        elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
            value = bool(cell.value)
        elif cell.ctype == xlrd.XL_CELL_DATE:
            try:
                value = xlrd.xldate_as_datetime(cell.value, self._book.datemode)
            except OverflowError:
                value = "#" * 8  # as Excel shows it
        return value
