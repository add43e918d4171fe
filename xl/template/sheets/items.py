"""The Items sheet: the planner's list, as they have it, and the button that plans it."""

from xl.actions import ACTIONS
from xl.cells import column_letters
from xl.read.items.known import KNOWN
from xl.read.labels import read_label
from xl.template import example
from xl.write import style
from xl.write.sheet import Page
from xl.write.style import Style

_HEADER = 4
_TYPED: Style = {"font_color": style.INPUT_INK}
# The examples alone have number formats: a pasted list may have its columns in another order.
_FORMATS = {
    "unit_cost": "#,##0.00",
    "fill_rate": "0.0%",
    "sigma": "0.0",
    "demand": "#,##0",
    "current_order_quantity": "#,##0",
}


def fill(page: Page) -> None:
    header, *rows = ([*a, *b] for a, b in zip(example.ITEMS, example.STOCK, strict=True))
    page.begin(
        "Items",
        "Delete the example rows, paste your list with its own headers, and click Plan items. "
        "The settings on the Plan sheet fill in whatever the list lacks.",
        (14, 24, *[13] * (len(header) - 2)),
        column="A",
    )
    page.button("C1", *ACTIONS["plan_items"].face)
    page.button("E1", *ACTIONS["orders"].face)
    page.heights({_HEADER: 30})
    for column, title in enumerate(header):
        field, _ = read_label(str(title), KNOWN)
        letters, text = column_letters(column), field.measure == "text"
        page.put(
            f"{letters}{_HEADER}", title, style.TABLE_HEADER, style.TEXT if text else style.RIGHT
        )
        tip = {"validate": "any", "input_title": field.label[:32], "input_message": field.help}
        page.sheet.data_validation(f"{letters}{_HEADER}", tip)
        look = style.TEXT if text else {"num_format": _FORMATS.get(field.name, "General")}
        for row, cells in enumerate(rows, _HEADER + 1):
            page.put(f"{letters}{row}", cells[column], style.VALUE, _TYPED, look)
    page.define_all("items_table")
    page.sheet.ignore_errors({"number_stored_as_text": "A1:A1048576"})
    page.sheet.freeze_panes(_HEADER, 1)
    page.sheet.repeat_rows(_HEADER - 1)
