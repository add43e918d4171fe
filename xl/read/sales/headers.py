"""What the words in a history's headers mean."""

import re
from collections.abc import Sequence

from qrla.fields.lists import COLUMNS
from xl.cells import Cell
from xl.read.codes import has_total, is_total, item_code
from xl.read.labels import meanings, words
from xl.read.sales.options import Options
from xl.read.sales.periods import PERIOD_WORDS, YEARS
from xl.read.vocabulary import any_word

DATE = any_word("date")
_YEAR = re.compile(r"^(?:(?:fiscal|calendar|iso) )?(?:year|yr|fy|jahr|annee|ano|anno|jaar)$")
QUANTITY = any_word("quantity")
SALES = any_word("sales")
LOOSELY_SALES = any_word("loosely_sales")
# Figures that may stand beside sales, period by period.
NOT_SOLD = any_word("not_sold")
NOT_SALES = any_word("not_sold", "not_units")
_CALENDAR = re.compile(
    r"(?:(?:fiscal|calendar|iso) )?(?:year|yr|fy|quarter|qtr|month|week|day|weekday|hour|time|date"
    r"|period|jahr|monat|woche|tag|kw|wochentag|dow|(?:is )?(?:holiday|weekend)|index|unnamed \d+)"
    r"(?: (?:#|name|number|no|nr|num|of (?:the )?(?:week|month|year)))?"
)
_SUBTOTAL = re.compile(
    r"\b(?:[qh] ?[12]|q ?[34]|qtr|quarter|ytd|fy|avg|total|sum)\b|^(?:fy ?)?\d{4}$"
)


def unit_named(header: Cell) -> str:
    """The period that a header such as "Week no." names, if any."""
    named = [
        PERIOD_WORDS[word]
        for word in words(header).split()
        if word in PERIOD_WORDS and len(word) > 1
    ]
    return named[0] if named else ""


def names_time(header: Cell) -> bool:
    text = words(header)
    return bool(DATE.search(text)) or (is_calendar(header) and not names_year(header))


def names_year(header: Cell) -> bool:
    return _YEAR.search(words(header)) is not None


def is_calendar(header: Cell) -> bool:
    return _CALENDAR.fullmatch(words(header)) is not None


def is_sum(header: Cell) -> bool:
    """A total over other periods."""
    text = item_code(header)
    return is_total(text) or has_total(text) or _SUBTOTAL.search(words(header)) is not None


def field_named(header: Cell) -> str:
    """The item list's field that a header names, if any."""
    found = meanings(item_code(header), COLUMNS)
    return found[0].field.name if found else ""


def role(lines: Sequence[Cell], options: Options) -> str:
    """What the user has said that a column is, by any line of its header or by all."""
    texts = [words(line) for line in lines]
    spelt = {*texts, " ".join(filter(None, texts))}
    return next((role for header, role in options.columns if words(header) in spelt), "")


def as_year(cell: Cell) -> int | None:
    found = re.fullmatch(r"(?:fy|cy|year)? ?(\d{4})(?: total)?", words(cell))
    return int(found[1]) if found and int(found[1]) in YEARS else None


def filled_years(cells: Sequence[Cell]) -> list[int] | None:
    """The year of each cell, where one may be merged over several."""
    found = [as_year(cell) for cell in cells]
    year = next(filter(None, found), None)
    if year is None:
        return None
    return [year := own or year for own in found]
