"""The sheets that hold the planner's files as they are: a bare table from the first cell."""

from collections.abc import Mapping

from xl import names
from xl.write import style
from xl.write.sheet import Page

SHEETS = {
    "Items": names.ITEMS,
    "History": names.HISTORY,
    "Stock": names.STOCK,
    "Quotes": names.QUOTES,
    "Purchases": names.PURCHASES,
}


def fill(pages: Mapping[str, Page]) -> None:
    for title, name in SHEETS.items():
        page = pages[title]
        page.define_all(name)
        page.sheet.set_default_row(15)
        page.sheet.set_column(0, 59, 15)
        page.sheet.set_tab_color(style.SERIES[-1])
        page.sheet.freeze_panes(1, 1)
        page.sheet.ignore_errors({"number_stored_as_text": "A1:B1048576"})
        for (sheet, row, column), value in page.book.values.items():
            if sheet == title and value is not None:
                page.at(row, column, value, {} if row else {"bold": True})
