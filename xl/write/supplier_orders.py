"""The sheet of today's orders: a block for each supplier, which prints on a page of its own."""

import numpy as np

from qrla.arrays import Column, Floats, Indices, Mask
from qrla.fields import Field
from qrla.planning.exceptions import OUT
from qrla.planning.orders import Orders
from qrla.words import counted
from xl.write import style
from xl.write.long_tables import Rows
from xl.write.sheet import Book
from xl.write.style import Style
from xl.write.tables import check_length, column_look, headed

NO_SUPPLIER = "No supplier given"
_HEADER = 3  # its row, counted from 0
_EXCEL_EPOCH = np.datetime64("1899-12-30")
_RULED: Style = {"bottom": 1, "bottom_color": style.RULE}
_PROPOSED: Style = {"bg_color": style.INPUT_FILL, "italic": True}
# Each kind of row, with its look and its height.
_KINDS: dict[str, tuple[Style, int]] = {
    "supplier": (style.GROUP | {"font_size": 12, "indent": 0}, 24),
    "line": (_RULED, 17),
    "total": ({"bold": True, "top": 1, "top_color": style.NAVY}, 20),
    "remark": (_PROPOSED | {"bold": True}, 20),
    "top-up": (_RULED | _PROPOSED, 17),
    "gap": ({}, 12),
}


def add_sheet(book: Book, orders: Orders) -> None:
    title = f"Orders of {orders.today.day} {orders.today:%B %Y}"
    if not orders.suppliers:
        headed(book, "Orders", title, " ".join(["Nothing is due.", *_pointers(orders)]), (90,))
        return
    kinds, items, labels, sums = _layout(orders)
    check_length(len(kinds) + _HEADER)
    columns = _columns(orders, np.array(items), np.array(kinds) == "top-up", labels, np.array(sums))
    looks = [_look(name, orders.fields[name], cells, items) for name, cells in columns.items()]
    page = headed(book, "Orders", title, _subtitle(orders), [width for width, _ in looks])
    for at, ((name, cells), (_, look)) in enumerate(zip(columns.items(), looks, strict=True)):
        side = style.TEXT if isinstance(cells, list) else style.RIGHT
        page.at(_HEADER, at, orders.fields[name].label, style.TABLE_HEADER, side)
        for row, (kind, (its_look, height)) in enumerate(_KINDS.items(), _HEADER + 1):
            bold = {"bold": True} if name == "order_now" and kind == "line" else {}
            page.at(row, at, None, its_look, look, bold)
            page.sheet.set_row(row, height)
    last, width = _HEADER + len(kinds), len(columns) - 1
    page.sheet.set_row(_HEADER, 30)
    page.sheet.freeze_panes(_HEADER + 1, 0)
    page.sheet.ignore_errors({"number_stored_as_text": f"A1:C{last + 1}"})
    for text in (OUT, "runs out before delivery"):
        rule = {"type": "cell", "criteria": "==", "value": f'"{text}"'}
        rule["format"] = book.workbook.add_format(style.BAD)
        page.sheet.conditional_format(_HEADER + 1, width, last, width, rule)
    # A supplier's page shows nothing of what the others get.
    page.sheet.print_area(_HEADER, 0, last, width)
    page.sheet.repeat_rows(_HEADER)
    page.sheet.set_margins(0.4, 0.4, 0.9, 0.6)
    page.sheet.set_header(f'&L&"{style.FONT},Bold"&14 {title}')
    starts = [row for row, kind in enumerate(kinds, _HEADER + 1) if kind == "supplier"]
    page.sheet.set_h_pagebreaks(starts[1:])
    numbered = list(map(list(_KINDS).index, kinds))
    rows = Rows(list(columns.values()), _HEADER + 1, numbered)
    book.long_tables[len(book.workbook.worksheets())] = rows


def _subtitle(orders: Orders) -> str:
    totals = orders.totals
    text = counted(int(totals["lines"]), "line")
    if "supplier" in orders.columns:
        text += f" for {counted(len(orders.suppliers), 'supplier')}"
    text += f", worth {totals['order_value']:,.2f}" if totals["order_value"] else ""
    return " ".join([f"{text}. The most urgent come first.", *_pointers(orders)])


def _pointers(orders: Orders) -> list[str]:
    refused = f"{counted(len(orders.errors), 'item')} could not be worked out: see Problems."
    count = len(orders.exceptions["exception"])
    more = f"The next sheet has {counted(count, 'exception')}."
    return [refused] * bool(orders.errors) + [more] * bool(count)


def _layout(orders: Orders) -> tuple[list[str], list[int], list[str], list[float]]:
    """For each row: its kind, its item or else -1, its label and its sum."""
    rows: list[tuple[str, int, str, float]] = []
    order, top_up = (orders.numbers.get(name) for name in ("order_now", "top_up"))

    def lines(kind: str, units: Floats | None) -> None:
        if units is not None:
            rows.extend((kind, i, "", np.nan) for i in one.items[units[one.items] > 0].tolist())

    for one in orders.suppliers:
        rows.append(("supplier", -1, one.name or NO_SUPPLIER, np.nan))
        lines("line", order)
        rows.append(("total", -1, "Total", one.order_value))
        if one.remark:
            rows.append(("remark", -1, one.remark, np.nan))
        if one.top_up_value:
            lines("top-up", top_up)
            rows.append(("total", -1, "Total with the top-up", one.order_value + one.top_up_value))
        rows.append(("gap", -1, "", np.nan))
    kinds, items, labels, sums = map(list, zip(*rows[:-1], strict=True))
    return kinds, items, labels, sums


def _columns(
    orders: Orders, items: Indices, topped: Mask, labels: list[str], sums: Floats
) -> dict[str, Column]:
    """Where ``items`` is -1, the blank that is put after each column is picked."""
    given, rows = orders.columns, items.tolist()

    def texts(name: str) -> list[str]:
        return list(map([*map(str, given[name]), ""].__getitem__, rows))

    def numbers(values: Floats) -> Floats:
        return np.append(values, np.nan)[items]

    def serials(name: str) -> Floats:
        days = np.array(texts(name), "M8[D]")
        return np.where(np.isnat(days), np.nan, (days - _EXCEL_EPOCH).astype(float))

    own = orders.numbers
    units = np.where(
        topped, numbers(own.get("top_up", own["order_now"])), numbers(own["order_now"])
    )
    columns: dict[str, Column] = {
        "item": [label or code for label, code in zip(labels, texts("item"), strict=True)],
        **{name: texts(name) for name in ("description", "location") if name in given},
        "order_now": units,
        **{name: texts(name) for name in ("unit_of_measure", "offer") if name in given},
    }
    if "order_value" in given:
        columns["unit_cost"] = cost = numbers(orders.plan.items.value("unit_cost"))
        columns["order_value"] = np.where(items < 0, sums, units * cost)
    why = np.where(topped, "top-up: not yet due", texts("reason")).tolist()
    return columns | {
        "arrival_date": serials("arrival_date"),
        "days_of_cover": np.floor(numbers(own["days_of_cover"])),
        "stock_position": numbers(own["stock_position"]),
        "reorder_point": numbers(own["reorder_point"]),
        "reason": why,
    }


def _look(name: str, field: Field, cells: Column, items: list[int]) -> tuple[float, Style]:
    if name == "item":  # labels run on into the cells beside them
        cells = [str(cell) for cell, item in zip(cells, items, strict=True) if item >= 0]
    width, look = column_look(field, cells)
    if name == "arrival_date":
        return 13, {"num_format": "d mmm yyyy"}
    if field.is_money:
        return width + 2, {"num_format": "#,##0.00" if name != "unit_cost" else "#,##0.00##"}
    return (min(width, 42) if isinstance(cells, list) else max(width - 2, 11)), look
