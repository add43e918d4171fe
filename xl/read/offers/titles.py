"""What the titles of a table of offers mean, and the quantity that a price break starts at."""

import re
from typing import NamedTuple

from qrla.fields import Field, by_name
from qrla.fields.lists import COLUMNS
from qrla.fields.offers import OFFER_LABELS, OFFER_TERMS
from xl.read.labels import LAST_RESORT, Meaning, meanings, nearest
from xl.read.vocabulary.translation import terms

PRICES, STARTS = ("unit_cost", "discount"), ("break_quantity", "moq")
FIELDS = (OFFER_LABELS | OFFER_TERMS) | by_name(
    Field("break_quantity", "From quantity", "units", "units"),
    Field("quoted_price", "Quoted price", "per unit", "money"),
    Field("unit_freight", "Freight per unit", "per unit", "money"),
    Field("price_basis", "Price basis", "", "text"),
    COLUMNS["unit_of_measure"],
)

_BASIS = re.compile(r"per|price ?(?:unit|per)|peinh")
_COUNT = re.compile(r"(?<![\w.,])(\d{1,3}(?:[.,' ]\d{3})+(?!\d)|\d+)(k\b)?(?![.,]\d)")
_GLUED = re.compile(r"(?<=[^\W\d_]{3})(?=\d)|_")  # Price1, price_100
_PER = re.compile(r"(?:\b(?:per|pro|je|par|por|pour)|/) ?$")
_UP_TO = re.compile(r"[<≤]|\b(?:up to|under|below|less|bis|jusqu|hasta|fino|tot|até)\b")
_ABOVE = re.compile(r">(?!=)|\b(?:over|above|more than|über) ?\d")
_BOUND_WORDS = re.compile(rf"{_UP_TO.pattern}|\b(?:and|or|up|more|than|over|above|über|à|a)\b")
_MARKED = re.compile(r"[+@>≥]|\d ?(?:-|–|to) ?\d")
_COUNTING = {"from", "quantity", "unit", "units", "min"}


class Numbered(NamedTuple):
    """A title or a cell with a number in it: "Price 500+", "100-499", "up to 99", "Qty 2"."""

    rest: str  # its other words
    number: float
    is_start: bool  # it says that the number is a quantity from which a price holds
    is_end: bool  # the price holds below it
    is_basis: bool  # the price is for that many units


def numbered(text: str) -> Numbered | None:
    text = _GLUED.sub(" ", text.lower())
    found = list(_COUNT.finditer(text))
    is_start = bool(_MARKED.search(text) or _ABOVE.search(text))
    if len(found) != 1 and not (len(found) == 2 and is_start):
        return None
    number = float(re.sub(r"\D", "", found[0][1])) * (1000 if found[0][2] else 1)
    rest = _BOUND_WORDS.sub(" ", _COUNT.sub(" ", text))
    is_end = len(found) == 1 and bool(_UP_TO.search(text))
    if _ABOVE.search(text) or (is_end and not re.search("<(?!=)|under|below|less", text)):
        number += 1
    is_start |= "from" in terms(rest) or bool(re.search(r"\b(?:at|more|above|up)\b", text))
    is_basis = bool(_PER.search(text[: found[0].start()]))
    return Numbered(rest, number, is_start and not is_end, is_end, is_basis)


def interpret(title: str) -> list[Meaning]:
    if found := _plain(title):
        return found
    if not (parts := numbered(title)):
        return []
    said = terms(parts.rest)
    rest = " ".join(word for word in said if word not in _COUNTING)
    if not (parts.is_start or parts.is_end) and (found := _plain(parts.rest)):
        return [one for one in found if one.field.name in (*PRICES, *STARTS)]
    if not rest:
        return [Meaning(FIELDS["unit_cost"])]
    return [one for one in _plain(rest) if one.field.name in PRICES]


def resembled(title: str) -> Field | None:
    """What an unread title may be meant for, such as "Price excl. VAT" or "Transit time"."""
    telling = {"price": "unit_cost", "time": "lead_time", "freight": "lead_time_cost"}
    named = next((telling[word] for word in terms(title) if word in telling), None)
    return FIELDS[named] if named else nearest(title, FIELDS)


def _plain(title: str) -> list[Meaning]:
    said = terms(title)
    if _BASIS.fullmatch(title.lower()):
        return [Meaning(FIELDS["price_basis"])]
    if said == ("name",):
        return [Meaning(FIELDS["offer"], tier=LAST_RESORT)]
    if {"unit", "units"} & set(said):
        rest = " ".join(word for word in said if word not in ("unit", "units"))
        if [one.field.name for one in meanings(rest, FIELDS)] == ["lead_time_cost"]:
            return [Meaning(FIELDS["unit_freight"])]
    found = meanings(title, FIELDS)
    price = {"quoted_price": FIELDS["unit_cost"]}
    same = [one._replace(field=price.get(one.field.name, one.field)) for one in found]
    return list({one.field.name: one for one in same}.values())
