"""The Item view sheet: one item's figures and charts, which follow its drop-down at once."""

from typing import Any

from qrla.fields.model import INPUTS
from qrla.planning.standing import Standing
from xl import names
from xl.cells import column_letters
from xl.template.sheets import buttons, state
from xl.template.sheets.working import Working
from xl.write import style
from xl.write.charts import draw, scatter_chart
from xl.write.sheet import Formula, Page, quoted
from xl.write.week.view import COLUMNS, DAYS, DIGITS, POINTS, STEP

_ROW = "view_row"
_MEMORY = len(COLUMNS) + 1  # the column at which the last plan starts
_FIGURES = {
    "forecast": "Forecast (units a month)",
    "order_quantity": "Order quantity",
    "reorder_point": "Reorder point",
    "best_lead_time": "Lead time (days)",
    "annual_cost": "Annual cost",
    "stock_position": "Stock position",
    "order_now": "Order now",
}
_NOTE = (
    "The projected stock is on hand less backorders, if the item sells as forecast and is ordered "
    "as planned. The reorder point also counts what is on order, so the stock may lie below it. "
    "What is on order with no due date, or is late, is drawn as coming after half a lead time."
)


def fill(page: Page, memory: Page, working: Working) -> None:
    _memory(memory)
    lines = _working(working)
    page.begin("Item view", "", (0.7, *[21] * 8))
    page.heights({1: 27, 2: 17, 3: 22, 4: 28, 5: 16, 6: 22, 7: 4, 24: 26})
    page.heights(dict.fromkeys(range(8, 24), 15))
    buttons.place(page, "D1", "send_item", width=164)
    state.banner(page, "B2:I2")
    picked = page.book.values.get((page.name, 2, 1))
    look = style.TEXT | {"bold": True, "font_size": 12, "num_format": "@"}
    page.put("B3:C3", picked, style.INPUT, look, name=names.VIEW_ITEM)
    choices = "=OFFSET(Memory!$A$2,0,0,MAX(COUNTA(Memory!$A:$A)-1,1),1)"
    wanted = {"error_message": "Pick an item from the list. It holds those of the last plan."}
    page.sheet.data_validation("B3", {"validate": "list", "source": choices} | wanted)
    absent = quoted("← Pick an item. The list is filled by Plan items.")
    page.put(
        "D3:I3",
        Formula(f"IF({_ROW}=0,{absent},{_fact('description')})"),
        style.BANNER,
        {"indent": 3},
    )

    why = f'IF({_fact("why")}="","",": "&{_fact("why")})'
    page.put("B4:I4", Formula(f"{_fact('status')}&{why}"), style.BODY, {"valign": "vcenter"})
    colours = {Standing.REFUSED: style.BAD, Standing.UNDER: style.BAD}
    colours |= dict.fromkeys((Standing.UNSURE, Standing.CHECK, Standing.WEAK), state.WARNING)
    for standing, colour in colours.items():
        page.highlight(
            "B4:I4", f"LEFT($B$4,{len(standing.value)})={quoted(standing.value)}", colour
        )
    for column, (name, label) in enumerate(_FIGURES.items(), 1):
        code = "#,##0" if name == "annual_cost" else "#,##0.0"
        look = {"bold": True, "font_size": 12, "num_format": code}
        page.at(4, column, label, style.GROUP)
        page.put(f"{column_letters(column)}6", Formula(_fact(name)), style.TEXT, look)
    page.highlight("C6:H6", "C6=INT(C6)", {"num_format": "#,##0"})
    page.put("I5", None, style.GROUP)
    page.define("view_figures", f"B6:{column_letters(len(_FIGURES))}6")

    # The legend names the period: LibreOffice does not keep an axis's title linked to a cell.
    drawn = {name: f"={cell}" for name, cell in zip(POINTS, lines.pop("titles"), strict=False)}
    sales = _chart(page, lines, drawn, ("Periods from the last sales", "Units"))
    page.chart("B8:E23", sales, "Sales and forecast")
    drawn = {"stock": "Projected stock", "level": "Reorder point"}
    stock = _chart(page, lines, drawn, ("Days from today", "Units"), min=0, max=DAYS, major_unit=30)
    page.chart("F8:I23", stock, "Projected stock and reorder point")
    page.put("B24:I24", _NOTE, style.NOTE)
    page.sheet.set_selection("B3")
    page.sheet.fit_to_pages(1, 1)
    page.sheet.set_tab_color(style.TEAL)


def _fact(name: str) -> str:
    cell = f"INDEX({names.VIEW_TABLE},{_ROW},{COLUMNS.index(name) + 1})"
    return f'IF({_ROW}=0,"",IF({cell}="","",{cell}))'


def _memory(page: Page) -> None:
    """Two tables side by side, which nobody needs to see."""
    cells = {(r, c): x for (on, r, c), x in page.book.values.items() if on == page.name}
    for (row, column), value in cells.items():
        page.at(row, column, value)
    last = max((row for row, _ in cells), default=0) + 1
    right = max([_MEMORY + 1, *(column for _, column in cells)])
    page.define(names.VIEW_TABLE, f"A1:{column_letters(len(COLUMNS) - 1)}{last}")
    page.define(names.MEMORY, f"{column_letters(_MEMORY)}1:{column_letters(right)}{last}")
    page.sheet.hide()


def _working(working: Working) -> dict[str, tuple[str, str]]:
    """Each line's ranges. Points that a line lacks repeat its last, and so do not show."""
    page = working.page
    first = working.section("Item view: its row, its period and its inputs", len(INPUTS) + 2)
    plain = f'SUBSTITUTE(SUBSTITUTE(SUBSTITUTE({names.VIEW_ITEM},"~","~~"),"*","~*"),"?","~?")'
    found = f'IF({names.VIEW_ITEM}="",0,IFERROR(MATCH({plain},Memory!$A:$A,0),0))'
    page.put(f"A{first}", "Row", style.LABEL)
    page.put(f"B{first}", Formula(found), style.WORKING, name=_ROW)
    page.put(f"A{first + 1}", "Period", style.LABEL)
    page.output(f"B{first + 1}", names.VIEW_PERIOD, style.WORKING)
    sold, ahead = (Formula(f'"{x} by "&{names.VIEW_PERIOD}') for x in ("Sales", "Forecast"))
    lines = {"titles": (page.put(f"C{first + 1}", sold), page.put(f"E{first + 1}", ahead))}
    for row, name in enumerate(INPUTS, first + 2):
        page.put(f"A{row}", name, style.LABEL)
        page.put(f"B{row}", Formula(_fact(f"in_{name}")), style.WORKING)
    page.define(names.VIEW_INPUTS, f"A{first + 2}:B{row}")

    top = working.section("Chart points of Item view", max(POINTS.values()) + 2)
    for index, (name, count) in enumerate(POINTS.items()):
        x, y = column_letters(1 + 2 * index), column_letters(2 + 2 * index)
        text, scale, length = f"${x}${top}", f"${y}${top}", f"${x}${top + 1}"
        page.put(f"{x}{top}", Formula(_fact(name)), style.WORKING, {"num_format": ";;;"})
        page.put(f"{y}{top}", Formula(_fact(f"{name}_scale")), style.WORKING)
        page.put(f"{x}{top + 1}", Formula(f"LEN({text})/{DIGITS}"), style.WORKING)
        for point, row in enumerate(range(top + 2, top + 2 + count), 1):
            at = f"MIN({point},{length})"
            place = {"sales": f"{at}-{length}", "ahead": at}.get(name, f"MAX({at}-1,0)*{STEP}")
            value = f"IF({length}=0,0,VALUE(MID({text},({at}-1)*{DIGITS}+1,{DIGITS}))*{scale})"
            page.put(f"{x}{row}", Formula(place), style.WORKING)
            page.put(f"{y}{row}", Formula(value), style.WORKING)
        lines[name] = page.ref(f"{x}{top + 2}:{x}{row}"), page.ref(f"{y}{top + 2}:{y}{row}")
    return lines


def _chart(
    page: Page,
    lines: dict[str, tuple[str, str]],
    drawn: dict[str, str],
    axes: tuple[str, str],
    **span: float,
) -> Any:
    chart = scatter_chart(page.book)
    for (name, label), colour in zip(drawn.items(), style.SERIES, strict=False):
        draw(chart, (label, *lines[name]), colour, mark=None)
    chart.set_x_axis(style.chart_axis(axes[0], num_format="0", label_position="low") | span)
    low = {"label_position": "low", "num_format": "General"}
    chart.set_y_axis(style.chart_axis(axes[1], grid=True) | low)
    return chart
