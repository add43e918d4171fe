"""The History sheet: past sales, from which demand and its spread are estimated."""

from xl.actions import ACTIONS
from xl.read.sales.settings import CHOICES
from xl.write import style
from xl.write.sheet import Page

_FIRST = 4  # row of the settings
_ONE_LINE = {"text_wrap": False, "valign": "vcenter", "indent": 1}


def fill(page: Page) -> None:
    page.begin(
        "History",
        "Optional. When this sheet holds your past sales, Plan items estimates demand and σ from "
        "them, and Backtest shows the fill rate delivered.",
        (18, *[11] * 12),
        column="A",
    )
    page.button("C1", *ACTIONS["backtest"].face)
    for row, (label, setting) in enumerate(CHOICES.items(), _FIRST):
        page.put(f"A{row}", label, style.LABEL)
        page.put(f"B{row}", None, style.INPUT)
        page.put(f"C{row}", setting.help, style.NOTE, _ONE_LINE)
        page.sheet.data_validation(f"B{row}", {"validate": "list", "source": [*setting.choices]})
    last = _FIRST + len(CHOICES) - 1
    page.define("history_settings", f"A{_FIRST}:B{last}")
    page.band(
        f"A{last + 2}:M{last + 2}",
        "Paste below, with headers: a row for each item and periods across; a column for each item "
        "and dates down; or lines of item, date and quantity.",
        style.GROUP,
    )
    page.define_all("history_table")
