"""The Targets sheet: an optional table of fill rates by class, category or supplier."""

from qrla.fields.model import INPUTS
from qrla.fields.targets import CLASSES, ITEM_TARGETS
from xl.names import FILL_RATES
from xl.template import validation
from xl.write import style
from xl.write.sheet import Page

_HEADER, _LAST = 4, 44
_CONDITIONS = {"A": "Class", "B": "Category", "C": "Supplier"}
_RATES = {"D": INPUTS["fill_rate"], "E": ITEM_TARGETS["min_fill_rate"]}
_HELP = (
    "A row sets the fill rate of the items that fit all its filled-in cells, in place of their "
    "own. The row with the most conditions wins. A class is A, B, C, X, Y, Z or a pair such as AX.",
    *(f"{field.label}. {field.help}" for field in CLASSES.values()),
    "With an overall fill rate or a stock budget on Settings, give lowest fill rates only.",
)


def fill(page: Page) -> None:
    page.begin(
        "Targets",
        "Optional. Plan items takes fill rates by class, category or supplier from this table.",
        (10, 24, 24, 13, 16, 2, 60),
        column="A",
    )
    for column, title in _CONDITIONS.items():
        page.put(f"{column}{_HEADER}", title, style.TABLE_HEADER, style.TEXT)
        for row in range(_HEADER + 1, _LAST + 1):
            page.put(f"{column}{row}", None, style.INPUT, style.TEXT, {"num_format": "@"})
    for column, field in _RATES.items():
        page.put(f"{column}{_HEADER}", field.label, style.TABLE_HEADER, style.RIGHT)
        for row in range(_HEADER + 1, _LAST + 1):
            page.put(f"{column}{row}", None, style.INPUT, validation.input_format(field))
        area = f"{column}{_HEADER + 1}:{column}{_LAST}"
        page.sheet.data_validation(area, validation.rule(field, with_help=False))
    page.put(f"G{_HEADER}:G{_HEADER + 14}", "\n\n".join(_HELP), style.NOTE)
    # Whole columns, so that a longer table is read to its end.
    page.book.workbook.define_name(FILL_RATES, f"={page.name}!$A:$E")
    page.sheet.fit_to_pages(1, 1)
