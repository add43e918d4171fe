"""The Week sheet: the buttons in the order of the work, what needs attention, and the figures."""

from qrla.planning.systems import SYSTEMS
from xl import names
from xl.template.sheets import buttons, data, state
from xl.write import style
from xl.write.sheet import Formula, Page
from xl.write.week.summary import FIGURES, LINES, Level

_FIRST = 4
_LAST = _FIRST + LINES - 1
_NOTES = _LAST + 2
_WRAPPED: style.Style = {"text_wrap": True, **style.TEXT}
_IMPORTS = ("import_items", "import_history", "import_stock", "import_quotes", "import_purchases")
_STEPS = {
    "refresh": "Reads the same files again, and plans.",
    "plan_items": "",
    "orders": "Plans, and lists what to order now.",
    "export": "",
}


def fill(page: Page) -> None:
    page.begin("Week", "", (0.7, 20.7, 28, 0.7, 71, 9, 0.7, 29, 13))
    page.sheet.set_column("E:E", 71, page.book.format(_WRAPPED, {"valign": "top"}))
    page.heights({1: 27, 2: 17, 3: 19} | dict.fromkeys(range(_FIRST, _LAST + 1), 26))
    page.put("E1", Formula(f'{names.headline_name(names.PLAN)}&""'), {"bold": True, "indent": 1})
    buttons.place(page, "H1", "clear_example", "load_example")
    state.banner(page, "B2:I2")
    _steps(page)
    _attention(page)
    _figures(page)
    _notes(page)
    page.sheet.set_tab_color(style.TEAL)
    page.sheet.set_selection("A1")


def _steps(page: Page) -> None:
    page.band("B3:C3", "Import, plan, order", style.SECTION)
    for row, (action, table) in enumerate(zip(_IMPORTS, data.SHEETS.values(), strict=True), _FIRST):
        buttons.place(page, f"B{row}", action)
        page.output(f"C{row}", names.source_name(table), style.HINT)
    rows = {action: line for line, action in enumerate(_STEPS, row + 1)}
    for action, text in _STEPS.items():
        buttons.place(page, f"B{rows[action]}", action)
        page.put(f"C{rows[action]}", text, style.HINT)
    link = page.book.format(style.HINT, style.LINK)
    said = "Costs and target are on Settings."
    page.sheet.write_url(f"C{rows['plan_items']}", "internal:settings_first", link, said)

    system = f"C{rows['export']}"
    page.put(system, None, style.INPUT, style.TEXT, name=names.SYSTEM)
    tip = {"input_message": "Pick your ERP system, for Export to ERP."}
    titles = [one.title for one in SYSTEMS.values()]
    page.sheet.data_validation(system, {"validate": "list", "source": titles} | tip)
    page.put(f"B{_LAST - 2}", "Reports", style.SUBTITLE, {"valign": "bottom"})
    page.put(f"C{rows['export'] + 1}", "↑ Your ERP system", style.NOTE, {"indent": 1})
    buttons.place(page, f"B{_LAST - 1}", "order_report", "plan_report")
    buttons.place(page, f"B{_LAST}", "schedule", "backtest")
    silent = "If a button does nothing, macros are off: see Help."
    page.put(f"B{_LAST + 1}", silent, style.NOTE, {"text_wrap": False})


def _attention(page: Page) -> None:
    page.band("E3:F3", "What needs attention", style.SECTION)
    page.put("F3", "See", style.SECTION, {"indent": 0})
    looks = (style.LABEL | _WRAPPED, style.LABEL | {"indent": 0}, {"num_format": ";;;"})
    for row in range(_FIRST - 1, _LAST):
        for column, look in enumerate(looks, 4):
            page.at(row, column, page.book.values.get((page.name, row, column)), look)
    page.define(names.ATTENTION, f"E{_FIRST}:G{_LAST}")
    colours = {Level.ALARM: style.BAD, Level.WARNING: state.WARNING, Level.FINE: style.GOOD}
    for level, colour in colours.items():
        holds = f"AND(ISNUMBER($G{_FIRST}),$G{_FIRST}={level:d})"
        page.highlight(f"E{_FIRST}:F{_LAST}", holds, colour)


def _figures(page: Page) -> None:
    page.band("H3:I3", "The plan in figures", style.SECTION)
    for row, measure in enumerate(FIGURES.values(), _FIRST - 1):
        label, value = (page.book.values.get((page.name, row, column)) for column in (7, 8))
        code = style.TOTAL_FORMATS.get(measure, "General").replace(".00%", ".0%")
        page.at(row, 7, label, style.LABEL, _WRAPPED)
        page.at(row, 8, value, style.VALUE, style.FIT, {"bold": True, "num_format": code})
    page.define(names.SUMMARY, f"H{_FIRST}:I{row + 1}")


def _notes(page: Page) -> None:
    """Each has a row, which grows with its text."""
    row = _NOTES - 1
    page.at(row, 4, page.book.values.get((page.name, row, 4)), style.GROUP)
    while text := page.book.values.get((page.name, row + 1, 4)):
        page.at(row := row + 1, 4, text, _WRAPPED, {"valign": "top"})
    page.define(names.NOTES, f"E{_NOTES}:E{row + 1}")
