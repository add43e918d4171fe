"""What the reports are made of: headed pages, small blocks and long tables."""

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from qrla.arrays import Column
from qrla.fields import Field
from xl.cells import Cell, column_letters
from xl.errors import UserError
from xl.write import style
from xl.write.long_tables import Rows
from xl.write.sheet import Book, Page
from xl.write.style import Style

MAX_TABLE_ROWS = 1_048_575  # under the header
_WIDEST_TEXT = 60


def headed(book: Book, name: str, title: str, subtitle: str, widths: Sequence[float]) -> Page:
    page = Page(book, name)
    page.begin(title, subtitle, widths, column="A")
    return page


def block(
    page: Page,
    corner: tuple[int, int],
    header: Sequence[str],
    rows: Iterable[Sequence[Cell]],
    formats: Sequence[str],
) -> int:
    """A small table. A format of "" is for text. Returns the row after the block."""
    row, left = corner
    looks = [style.VALUE | {"num_format": code} if code else style.LABEL for code in formats]
    for column, (text, code) in enumerate(zip(header, formats, strict=True), left):
        page.at(row, column, text, style.HEADER if code else style.GROUP)
    for cells in rows:
        row += 1
        for column, (cell, look) in enumerate(zip(cells, looks, strict=True), left):
            page.at(row, column, cell, look)
    return row + 1


def paragraphs(page: Page, row: int, texts: Iterable[str], widths: Sequence[float]) -> int:
    """Wrapped text across the first columns, which have these widths."""
    for text in texts:
        row += 1
        page.put(
            f"A{row}:{column_letters(len(widths) - 1)}{row}", text, style.BODY, {"align": "left"}
        )
        page.heights({row: 4 + 13 * math.ceil(len(text) / sum(widths))})
    return row


def table(
    book: Book, name: str, columns: Mapping[str, Column], fields: Mapping[str, Field]
) -> Page:
    """A sheet of any length with a frozen, filterable header in row 1."""
    count = len(next(iter(columns.values())))
    check_length(count)
    page = Page(book, name)
    for index, (key, values) in enumerate(columns.items()):
        width, look = column_look(fields[key], values)
        page.sheet.set_column(index, index, width)
        side = style.TEXT if isinstance(values, list) else style.RIGHT
        page.at(0, index, heading(fields[key]), style.TABLE_HEADER, side)
        if count:  # the style that the rows will take
            page.at(1, index, None, look)
    page.heights({1: 58})  # the filter buttons stand under the words
    page.sheet.freeze_panes(1, 1)
    page.sheet.autofilter(0, 0, count, len(columns) - 1)
    page.sheet.repeat_rows(0)
    page.sheet.ignore_errors({"number_stored_as_text": f"A1:F{count + 1}"})
    if count:
        book.long_tables[len(book.workbook.worksheets())] = Rows(list(columns.values()))
    return page


def check_length(count: int) -> None:
    if count > MAX_TABLE_ROWS:
        raise UserError(
            f"{count:,} rows do not fit on a sheet, which holds {MAX_TABLE_ROWS:,}: write a .csv "
            "file instead"
        )


def heading(field: Field) -> str:
    """The label, with the unit on a line of its own. A percentage needs no unit."""
    return field.label if field.measure == "share" else field.heading.replace(" (", "\n(")


def column_look(field: Field, values: Column) -> tuple[float, Style]:
    """A width and a format that suit the values, so that none shows as ####."""
    if isinstance(values, list):
        longest = max(map(len, values), default=0)
        width = min(max(longest * 1.05 + 3, 12), _WIDEST_TEXT)
        return width, {"align": "left", "indent": 1, "num_format": "@" if longest < 256 else 0}
    known = np.abs(values[np.isfinite(values)])
    typical = float(np.median(known[known > 0])) if known.any() else 0.0
    if field.measure == "share":
        return 13, {"num_format": "0.00%"}
    decimals = 2 if typical < 10 or field.measure == "money" else 1
    if (known == np.round(known)).all() or (field.measure == "money" and typical >= 100):
        decimals = 0
    shown = f"{known.max(initial=0):,.{decimals}f}"
    code = f"#,##0.{'0' * decimals}".rstrip(".")
    return min(max(len(shown) + 3, 13), 255), {"num_format": code}
