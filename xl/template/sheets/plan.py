"""The Plan sheet: the settings for all items, and what Plan items writes."""

from qrla.fields import Field
from qrla.fields.lists import SETTINGS, TOTALS
from qrla.fields.targets import ITEM_TARGETS, LIST_TARGETS
from qrla.planning.systems import SYSTEMS
from xl.actions import ACTIONS
from xl.actions.orders import SYSTEM_CELL
from xl.actions.plan import SUMMARY
from xl.cells import Cell, column_letters
from xl.read.labels import read_label
from xl.template import example, validation
from xl.write import style
from xl.write.grid import SHEET_FIELDS, SPARE_COLUMNS
from xl.write.sheet import Formula, Page, quoted
from xl.write.style import Style

_FIRST = 5  # row of the summary, the settings and the notes
_LAST = _FIRST + len(SUMMARY) - 1
_BOTTOM = 1_048_576
_LETTERS = {name: column_letters(index) for index, name in enumerate(SHEET_FIELDS)}
_WIDTHS = {"item": 32, "description": 24, "warning": 24, "sigma_reason": 60, "history_warning": 24}
_NOTE: Style = {"font_size": 9, "font_color": style.MUTED, "align": "left", "indent": 1}
_FIELDS = SETTINGS | ITEM_TARGETS | LIST_TARGETS
_SETTINGS: dict[str, Cell] = {
    "Whole units": "yes",
    **example.RATES,
    "Fill rate": None,
    "Order cost": None,
    "Lead time (days)": None,
    "Std dev of lead time (days)": None,
    "Review period (days)": None,
    "Pack size": None,
    **{
        _FIELDS[name].label: None
        for name in ("order_up_to", "shortage_cost", "lost_sales", *LIST_TARGETS, "min_fill_rate")
    },
}
_LAST_SETTING = _FIRST + len(_SETTINGS) - 1
_HEADER = max(_LAST, _LAST_SETTING) + 2


def fill(page: Page) -> None:
    page.begin("Plan", "The best policy for each item on the Items sheet.", (), column="A")
    page.button("B1", *ACTIONS["plan_items"].face)
    _table(page)
    _summary(page)
    _settings(page)
    _flag(page)
    _export(page)
    page.band(f"H{_FIRST - 1}:{_LETTERS['risk_rank']}{_FIRST - 1}", "Notes", style.GROUP)
    page.output(f"H{_FIRST}:H{_LAST}", "plan_notes", _NOTE)
    page.sheet.fit_to_pages(3, 0)  # a print area would have to know the plan's length
    page.sheet.repeat_columns(0)
    page.sheet.repeat_rows(_HEADER - 1)
    page.sheet.freeze_panes(0, 1)


def _look(field: Field) -> Style:
    if field.measure == "text":
        return style.TEXT
    if field.measure == "share":
        return {"num_format": style.TOTAL_FORMATS["share"]}
    whole = not field.decimals or field.measure == "money"
    return {"num_format": "#,##0" if whole else "#,##0.0"}


def _table(page: Page) -> None:
    """Whole columns carry the formats, so that the plan can grow to any length."""
    last = _HEADER + len(example.ITEMS) - 1
    page.heights({_HEADER: 54})
    for index, (name, field) in enumerate(SHEET_FIELDS.items()):
        look, letters = _look(field), _LETTERS[name]
        page.sheet.set_column(index, index, _WIDTHS.get(name, 13), page.book.format(look))
        side = look if field.measure == "text" else style.RIGHT
        for row in range(_HEADER, last + 1):
            written = page.book.values.get((page.name, row - 1, index))
            page.put(
                f"{letters}{row}",
                written,
                *((style.TABLE_HEADER, side) if row == _HEADER else (look,)),
            )
    page.define("plan_table", f"A{_HEADER}:{_spare_columns(page, last)}{last}")

    first = _HEADER + 1
    status, today = _LETTERS["status"], _LETTERS["current_fill_rate"]
    page.highlight(f"A{first}:{status}{_BOTTOM}", f'LEFT(${status}{first},5)="error"', style.BAD)
    page.highlight(
        f"{today}{first}:{today}{_BOTTOM}", f"${_LETTERS['shortfall']}{first}>0", style.BAD
    )
    for name in (
        "order_quantity",
        "reorder_point",
        "current_order_quantity",
        "current_reorder_point",
    ):
        top = f"{_LETTERS[name]}{first}"
        page.highlight(
            f"{top}:{_LETTERS[name]}{_BOTTOM}", f"{top}=INT({top})", {"num_format": "#,##0"}
        )
    page.sheet.ignore_errors({"number_stored_as_text": f"A{first}:A{_BOTTOM}"})


def _spare_columns(page: Page, last: int) -> str:
    """Room for the columns that only some plans have. Returns the letters of the last."""
    look, first = style.TEXT | {"num_format": style.ANY_SIZE}, len(SHEET_FIELDS)
    title = style.TABLE_HEADER | style.TEXT | {"bg_color": "#FFFFFF"}
    for index in range(first, first + SPARE_COLUMNS):
        page.sheet.set_column(index, index, 14, page.book.format(look))
        for row in range(_HEADER - 1, last):
            written = page.book.values.get((page.name, row, index))
            page.at(row, index, written, title if row < _HEADER else look)
    top, letters = f"{column_letters(first)}{_HEADER}", column_letters(index)
    page.highlight(f"{top}:{letters}{_HEADER}", f'{top}<>""', style.INVERSE)
    return letters


def _export(page: Page) -> None:
    """Not on Items, where a pasted list would cover the cell."""
    page.heights({3: 24})
    page.button("B3", *ACTIONS["export"].face)
    page.put("E3", "ERP system", {"align": "right", "indent": 1})
    page.put("F3", None, style.INPUT, style.FIT, name=SYSTEM_CELL)
    titles = [system.title for system in SYSTEMS.values()]
    page.sheet.data_validation("F3", {"validate": "list", "source": titles})


def _summary(page: Page) -> None:
    page.band(f"A{_FIRST - 1}:B{_FIRST - 1}", "The plan in figures", style.GROUP)
    for row, key in enumerate(SUMMARY, _FIRST):
        label, value = (page.book.values.get((page.name, row - 1, column)) for column in (0, 1))
        page.put(f"A{row}", label, style.LABEL)
        page.put(
            f"B{row}",
            value,
            style.VALUE,
            {"bold": True, "num_format": style.TOTAL_FORMATS[TOTALS[key].measure]},
        )
    page.define("plan_summary", f"A{_FIRST}:B{_LAST}")
    refused = f"B{_FIRST + SUMMARY.index('refused')}"
    page.highlight(refused, f"{refused}>0", style.BAD)


def _settings(page: Page) -> None:
    page.band(
        f"D{_FIRST - 1}:F{_FIRST - 1}", "Settings, for blank cells and absent columns", style.GROUP
    )
    for row, (label, value) in enumerate(_SETTINGS.items(), _FIRST):
        field, _ = read_label(label, _FIELDS)
        look = validation.input_format(field)
        page.put(f"E{row}", label, {"align": "right", "indent": 1})
        page.put(f"F{row}", value, style.INPUT, look)
        page.sheet.data_validation(f"F{row}", validation.rule(field))
    page.define("items_settings", f"E{_FIRST}:F{_LAST_SETTING}")


def _flag(page: Page) -> None:
    """A checksum notices most edits, not all, so the flag never claims that a plan is current."""
    # Not the whole-sheet names: the engine that fills in saved values would visit every cell.
    sources = ("Items!$A:$Z", "History!$A:$Z", "Targets!$A:$E", "items_settings")
    sums = "+".join(f'SUMIF({name},"<1E+99")+COUNTA({name})' for name in sources)
    words = 'COUNTIF(items_settings,"yes")+COUNTIF(items_settings,"value")/2'
    checksum = Formula(f"IFERROR({sums}+{words},0)")
    hidden: Style = {"num_format": ";;;"}
    page.put("R1", checksum, hidden, name="plan_watched")
    page.output("R2", "plan_seen", hidden)
    stale = quoted(
        "Out of date: items, history, targets or settings have changed. Click Plan items."
    )
    changed = "ABS(plan_watched-plan_seen)>1E-12*ABS(plan_seen)"
    look = {"bold": True, "font_color": style.BAD_INK, "align": "left"}
    page.put("D1", Formula(f'IF(IFERROR({changed},FALSE),{stale},"")'), look, name="plan_flag")
