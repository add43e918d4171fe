"""From a header or label, as people and ERPs write it, to a field and a unit.

A label is a bag of words. It means a field when it holds one of the field's spellings, and every
other word is a unit or filler that suits the field. One unknown word is enough to leave it unread:
"Demand (000s)" and "Safety lead time" must not pass for demand and lead time.
"""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from qrla import InputError
from qrla.fields import Field
from xl.cells import Cell
from xl.read import units
from xl.read.codes import folded, item_code
from xl.read.units import Period
from xl.read.vocabulary import SPELLINGS

_SAME = {
    "%": "percent", "pct": "percent", "percentage": "percent",
    "qty": "quantity", "quantities": "quantity", "qnty": "quantity",
    "minimum": "min", "maximum": "max", "avg": "average", "ave": "average", "mean": "average",
    "costs": "cost", "ordering": "order", "ord": "order", "expediting": "expedite",
    "no": "number", "nr": "number", "num": "number", "#": "number", "nbr": "number",
    "σ": "sd", "sigma": "sd", "lt": "leadtime", "lvl": "level", "pt": "point",
    "desc": "description", "todays": "current", "today": "current", "existing": "current",
    "curr": "current", "deliv": "delivery",
    "carry": "holding", "carrying": "holding", "dmd": "demand",
    **dict.fromkeys(units.PIECE_WORDS, "unit"),
    **dict.fromkeys([*units.CURRENCY_SIGNS, *units.CURRENCY_WORDS, "currency"], "money"),
}  # fmt: skip
_PHRASES = [
    (re.compile(pattern), word)
    for pattern, word in (
        (r"\b(?:standard|std|st) ?dev(?:iation)?\b|\bstd\b(?! cost| price| pack| unit)", "sd"),
        (r"\blead ?times?\b", "leadtime"),
        (r"\bset up\b", "setup"),
        (r"\bre order\b", "reorder"),
        (r"\bper d\b", "day"),
        (r"\bper w\b", "week"),
        (r"\bper y\b", "year"),
    )
]
_SMALL_WORDS = {"of", "the", "in", "per", "a", "an", "for", "or", "at", "one", "to"}
_WORD = re.compile(rf"[^\W\d_]+|\d+|[%#{units.CURRENCY_SIGNS}]")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
# A textbook's symbol beside the words, as in "Order cost (S)". The other letters could be units.
_SYMBOL = re.compile(r"\([ABCEFGHILOPRSTUVZ]\)|^[A-Z] (?=\()")
_YEAR = re.compile(r"(?:19|20)\d\d")
_LONGEST = 200


class Meaning(NamedTuple):
    field: Field
    period: Period | None = None  # None: the label names none

    @property
    def factor(self) -> float:
        return units.period_factor(self.field, self.period)


def read_label(text: str, fields: Mapping[str, Field]) -> tuple[Field, float]:
    """The field that a label names, and the factor from the label's unit to the field's."""
    meaning = one_meaning(text, fields)
    return meaning.field, meaning.factor


def one_meaning(text: str, fields: Mapping[str, Field]) -> Meaning:
    found = meanings(text, fields)
    if len(found) == 1:
        return found[0]
    if found:
        names = " or ".join(meaning.field.name for meaning in found)
        message = f'"{text.strip()}" could be {names}: use one of those names'
    elif close := nearest(text, fields):
        message = f'"{text.strip()}" is not a known name (did you mean {close.name}?)'
    else:
        message = f'"{text.strip()}" is not a known name: use one of {", ".join(fields)}'
    raise InputError(message, text.strip(), out_of_range=False)


def meanings(text: str, fields: Mapping[str, Field]) -> list[Meaning]:
    """What the label could mean: nothing, one field, or several that fit equally well."""
    text = text.strip()
    if text in fields:
        return [Meaning(fields[text])]
    if len(text) > _LONGEST:
        return []
    symbol = unicodedata.normalize("NFKC", text)
    label = terms(text)
    best = 1
    found: list[Meaning] = []
    for field in fields.values():
        if field.symbol and symbol == unicodedata.normalize("NFKC", field.symbol):
            return [Meaning(field)]
        size, period = _fit(label, field)
        if size > best:
            best, found = size, []
        if size == best:
            found.append(Meaning(field, period))
    return found


def nearest(text: str, fields: Mapping[str, Field]) -> Field | None:
    """The field that an unread label most resembles, for a suggestion."""
    from difflib import get_close_matches

    label = [word for word in terms(text[:_LONGEST]) if word not in units.PERIODS]
    known = {" ".join(sorted(s)): f for f in fields.values() for s in _spellings(f)}
    known |= {name.replace("_", " "): field for name, field in fields.items()}
    for attempt in (" ".join(sorted(label)), text.lower().replace("_", " ")[:_LONGEST]):
        if close := get_close_matches(attempt, list(known), n=1, cutoff=0.8):
            return known[close[0]]
    for spelling, field in known.items():  # swapped letters weigh too much in a short word
        if len(spelling) > 2 and sorted(spelling) == sorted(text.lower()):
            return field
    held = [s for s in known if set(s.split()) <= set(label) and len(label) - len(s.split()) < 3]
    return known[max(held, key=len)] if held else None


def named_period(text: str, field: Field) -> Period | None:
    """The period in a label, whatever else it says."""
    return _take_period(terms(text), field)[1]


def is_unit(text: str) -> bool:
    """Whether the text is no more than a unit, as in the second row of a header."""
    label = terms(text)
    known = ("unit", "money", "percent", "order", "cost", "quantity", "average", "sd")
    return bool(label) and all(word in units.PERIODS or word in known for word in label)


def words(cell: Cell) -> str:
    """A header as plain words: "InvoiceDate" and "invoice_date" are "invoice date"."""
    return " ".join(_WORD.findall(folded(_CAMEL.sub(" ", item_code(cell)))))


@lru_cache(maxsize=4096)
def terms(text: str) -> tuple[str, ...]:
    """The words of a label that count, each in its standard spelling."""
    text = re.sub(r"(?i)['’]s\b", "", _SYMBOL.sub(" ", text)).replace("/", " per ")
    text = units.join_periods(words(text))
    for phrase, word in _PHRASES:
        text = phrase.sub(word, text)
    return tuple(_SAME.get(word, word) for word in text.split() if word not in _SMALL_WORDS)


def _fit(label: tuple[str, ...], field: Field) -> tuple[int, Period | None]:
    """How many words of the label a spelling of the field explains (0: none fits)."""
    if _vocabulary(field).isdisjoint(label):
        return 0, None
    rest, period = _take_period(label, field)
    left = set(rest) - _filler(field)
    if field.name == "demand":  # "Demand 2024", "Annual demand (D)", "Sum of demand"
        years = set(filter(_YEAR.fullmatch, left))
        left -= {"d", "sum", *years}
        if len(years) == 1 and not period and "average" not in label:
            period = units.PERIODS["year"]
    fitting = [len(s) for s in _spellings(field) if left <= s <= set(rest)]
    return max(fitting, default=0), period


def _take_period(label: tuple[str, ...], field: Field) -> tuple[tuple[str, ...], Period | None]:
    """The label without its period, and the period. Two different periods stay in the label."""
    if not field.has_period:
        return label, None
    known = units.PERIODS | units.PERIOD_LETTERS if field.measure == "days" else units.PERIODS
    places = [place for place, word in enumerate(label) if word in known]
    if len({known[label[place]] for place in places}) != 1:
        return label, None
    period, first = known[label[places[0]]], places[0]
    count = label[first - 1] if first else ""
    # "Usage, last 12 months" is a total; a deviation "over 12 months" only names its sample.
    if field.name == "demand" and count.isdecimal() and 0 < int(count) < 1000:
        period = Period(f"{count} {period.name}s", int(count) * period.days)
        if "average" in label:
            return label, None
        places += [first - 1, *(i for i, word in enumerate(label) if word in ("last", "past"))]
    elif field.measure != "days" and label[first].endswith("s"):
        return label, None  # "Std dev (days)" is a length of time, not a day's demand
    return tuple(word for place, word in enumerate(label) if place not in places), period


@lru_cache(maxsize=256)
def _spellings(field: Field) -> tuple[frozenset[str], ...]:
    return tuple(
        frozenset(terms(text)) for text in (field.name, field.label, *SPELLINGS.get(field.name, ()))
    )


@lru_cache(maxsize=256)
def _vocabulary(field: Field) -> frozenset[str]:
    return frozenset().union(*_spellings(field))


@lru_cache(maxsize=256)
def _filler(field: Field) -> frozenset[str]:
    """The words that change nothing about this field."""
    filler = {word for word in terms(field.unit) if word not in units.PERIODS}
    if not field.has_period:
        filler |= set(terms(field.unit))
    if field.measure == "text":
        return frozenset(filler)
    filler |= {"average"}
    if not field.name.startswith("current_"):  # MRP's "Planned order qty" is one order, not a rule
        filler |= {"expected", "estimated", "planned"}
    if field.is_money:
        filler |= {"money", "us", "item"}
    if field.is_quantity:
        filler |= {"unit", "quantity", "kg", "litres", "liters", "metres", "meters"}
    if field.measure in ("rate", "share"):
        filler |= {"percent", "rate", "target", "fraction"}
    if field.measure == "days":
        filler |= {"supplier", "vendor", "total", "number"}
    if field.name in ("lead_time", "setup_cost"):
        filler |= {"current"}
    return frozenset(filler)
