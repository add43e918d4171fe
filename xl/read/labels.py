"""From a header or label, as people and ERPs write it, to a field and a unit.

A label is a bag of words. It means a field when it holds one of the field's spellings, and every
other word is a unit or filler that suits the field. One unknown word is enough to leave it unread:
"Demand (000s)" and "Safety lead time" must not pass for demand and lead time.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from qrla import InputError
from qrla.fields import Field
from xl.cells import Cell
from xl.read import units
from xl.read.codes import item_code
from xl.read.units import Period
from xl.read.vocabulary.phrases import Phrase, mentions, phrases
from xl.read.vocabulary.translation import english_terms, is_known, plain_words, terms

_YEAR = re.compile(r"(?:19|20)\d\d")
_LONGEST = 200
# How surely a spelling means its field: the tables of en.toml, from the surest.
SURE, SECOND_BEST, LAST_RESORT, SUGGESTED = range(4)
_TABLES = ("columns", "second_best", "last_resort", "suggested")
STOCK = (
    "on_hand", "available", "stock_position", "on_order", "more_on_order", "backorders", "reserved",
    "outgoing", "more_outgoing",
)  # fmt: skip


class Meaning(NamedTuple):
    field: Field
    period: Period | None = None  # None: the label names none
    tier: int = SURE
    place: int = 0  # in a lower tier's list, where the earlier spelling is the better

    @property
    def factor(self) -> float:
        return units.period_factor(self.field, self.period)


def read_label(text: str, fields: Mapping[str, Field]) -> tuple[Field, float]:
    """The field that a label names, and the factor from the label's unit to the field's."""
    meaning = one_meaning(text, fields)
    return meaning.field, meaning.factor


def one_meaning(text: str, fields: Mapping[str, Field]) -> Meaning:
    found = meanings(text, fields, SECOND_BEST)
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


def meanings(text: str, fields: Mapping[str, Field], least: int = LAST_RESORT) -> list[Meaning]:
    """What the label could mean: nothing, one field, or several that fit equally well."""
    text = text.strip()
    if text in fields:
        return [Meaning(fields[text])]
    if len(text) > _LONGEST:
        return []
    symbol = unicodedata.normalize("NFKC", text)
    for field in fields.values():
        if field.symbol and symbol == unicodedata.normalize("NFKC", field.symbol):
            return [Meaning(field)]
    label = terms(text)
    fits = [fit for field in fields.values() for fit in _fits(label, field) if fit[1].tier <= least]
    best = max(((size, -meaning.tier) for size, meaning in fits), default=None)
    found = {m.field.name: m for size, m in reversed(fits) if (size, -m.tier) == best}
    return list(reversed(found.values()))


def nearest(text: str, fields: Mapping[str, Field], *, loosely: bool = True) -> Field | None:
    """The field that an unread label may be meant for, if there is just one.

    It may be misspelt, or (``loosely``) have a word or two more which are not known to matter.
    """
    label = terms(text[:_LONGEST])
    known = sorted({"lead", "time"}.union(*map(_vocabulary, fields.values())))
    attempts = [" ".join(word if is_known(word) else _respelt(word, known) for word in label)]
    unknown = [word for word in label if word == "sum" or (len(word) > 2 and not is_known(word))]
    if loosely and 0 < len(unknown) < 3 and not mentions(text, "other"):
        attempts.append(" ".join(word for word in label if word not in unknown))
    for attempt, least in zip(attempts, (SUGGESTED, SURE), strict=False):
        if len(found := meanings(attempt, fields, least)) == 1:
            return found[0].field
    return None


def _respelt(word: str, known: list[str]) -> str:
    from difflib import get_close_matches

    swapped = [other for other in known if len(other) > 2 and sorted(other) == sorted(word)]
    alike = [other for other in get_close_matches(word, known, cutoff=0.8) if other[0] == word[0]]
    return next(iter(swapped + alike), word)


def named_period(text: str, field: Field) -> Period | None:
    """The period in a label, whatever else it says."""
    return _take_period(terms(text), field)[1]


def is_unit(text: str) -> bool:
    """Whether the text is no more than a unit, as in the second row of a header."""
    label = terms(text)
    known = ("unit", "units", "money", "percent", "order", "cost", "quantity", "average", "sd")
    return bool(label) and all(word in units.PERIODS or word in known for word in label)


def words(cell: Cell) -> str:
    """A header as plain words: "InvoiceDate" and "invoice_date" are "invoice date"."""
    return " ".join(plain_words(item_code(cell)))


def _fits(label: tuple[str, ...], field: Field) -> Iterator[tuple[int, Meaning]]:
    """Each spelling of the field that fits, with the number of words that it explains."""
    label = _singular(label, field)
    if _vocabulary(field).isdisjoint(label):
        return
    rest, period = _take_period(label, field)
    left = set(rest) - _filler(field)
    if field.name == "demand":  # "Demand 2024", "Annual demand (D)", "Sum of demand"
        years = set(filter(_YEAR.fullmatch, left))
        left -= {"d", "sum", *years}
        if len(years) == 1 and not period and "average" not in label:
            period = units.PERIODS["year"]
    for spelling, tier, place in _spellings(field):
        if left <= spelling <= set(label):
            yield len(spelling), Meaning(field, period, tier, place)


def _singular(label: Iterable[str], field: Field) -> tuple[str, ...]:
    """A column "Unit" holds words, and "Units" figures. Beside a figure, they are the same."""
    return tuple("unit" if w == "units" and field.measure != "text" else w for w in label)


def _take_period(label: tuple[str, ...], field: Field) -> tuple[tuple[str, ...], Period | None]:
    """The label without its period, and the period. Two different periods stay in the label."""
    if not field.has_period or not label:
        return label, None
    counted = (
        field.name == "demand" and label[-1] in units.PERIOD_LETTERS and label[-2:][0].isdecimal()
    )
    lettered = field.measure == "days" or (counted and not _YEAR.fullmatch(label[-2]))  # "Sold 30d"
    known = units.PERIODS | units.PERIOD_LETTERS if lettered else units.PERIODS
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
def _spellings(field: Field) -> list[tuple[Phrase, int, int]]:
    spelt = [(frozenset(english_terms(text)), SURE, 0) for text in (field.name, field.label)]
    for tier, table in enumerate(_TABLES):
        listed = [(one, tier, tier and at) for at, one in enumerate(phrases(table, field.name))]
        # A name that stands in a lower tier, such as "location", belongs there.
        spelt = [old for old in spelt if old[0] not in phrases(table, field.name)] + listed
    return [(frozenset(_singular(one, field)), tier, at) for one, tier, at in spelt if one]


@lru_cache(maxsize=256)
def _vocabulary(field: Field) -> frozenset[str]:
    return frozenset().union(*(spelling for spelling, _, _ in _spellings(field)))


@lru_cache(maxsize=256)
def _filler(field: Field) -> frozenset[str]:
    """The words that change nothing about this field."""
    unit = _singular(english_terms(field.unit), field)
    filler = {word for word in unit if not (field.has_period and word in units.PERIODS)}
    if field.measure == "text":
        return frozenset(filler)
    if field.measure == "yes_no":
        return frozenset({*filler, "y", "n", "j", "s", "o"})
    if field.name in (*STOCK, "open_quantity", "line_quantity", "received_quantity"):
        return frozenset({"unit", "quantity", "current", "total", "sum", "base"})
    filler |= {"average", "location"}  # NetSuite: "Location Reorder Point"
    if not field.name.startswith("current_"):  # MRP's "Planned order qty" is one order, not a rule
        filler |= {"expected", "estimated", "planned"}
    if field.is_money:
        filler |= {"money", "us", "item", "product"}
    if field.is_quantity:
        filler |= {"unit", "quantity", "kg", "litres", "liters", "metres", "meters"}
    if field.measure in ("rate", "share"):
        filler |= {"percent", "rate", "target", "fraction"}
    if field.measure == "days":
        filler |= {"supplier", "total", "number"}
    if field.name in ("lead_time", "setup_cost"):
        filler |= {"current"}
    return frozenset(filler)
