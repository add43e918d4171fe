"""What a text says, by the tables of en.toml. Phrases are sets of words: their order is free."""

import re
from functools import cache, lru_cache
from typing import Literal, cast

from xl.read.vocabulary.languages import ENGLISH, data_of, listed
from xl.read.vocabulary.translation import english_terms, terms

Phrase = frozenset[str]
Kind = Literal[
    "sale", "return", "cancelled", "quote", "forecast", "write_off", "count", "transfer", "receipt"
]
Answer = Literal["yes", "no", "discontinued", "active"]


@cache
def phrases(table: str, key: str) -> tuple[Phrase, ...]:
    spelt = listed(data_of(ENGLISH)[table].get(key, ""))
    return tuple(frozenset(english_terms(phrase)) for phrase in spelt)


def mentions(text: str, *classes: str) -> bool:
    """Whether the text holds a phrase of one of these classes, whatever else it says."""
    return any(rank(text, name) is not None for name in classes)


def rank(text: str, name: str) -> int | None:
    """The place in its class of the first phrase that the text holds."""
    held = set(terms(text))
    return next((at for at, phrase in enumerate(_class(name)) if phrase <= held), None)


def is_only(text: str, name: str, besides: str = "") -> bool:
    """Whether the text is a phrase of the class and nothing more, besides some of these words."""
    held = set(terms(text))
    rest = held - set(besides.split())
    return any(rest <= phrase <= held for phrase in _class(name))


@lru_cache(maxsize=4096)
def kind_of_line(text: str) -> Kind | None:
    """What a cell of a type or status column says of its line, or None if that is not known."""
    held = set(terms(text))
    if "not" in held:
        return None
    kinds = data_of(ENGLISH)["kinds"]
    hits = [(kind, phrase) for kind in kinds for phrase in phrases("kinds", kind) if phrase <= held]
    # A "sales receipt" is no receipt.
    found = (kind for kind, phrase in hits if not any(phrase < longer for _, longer in hits))
    return cast("Kind | None", next(found, None))


def direction(text: str) -> str | None:
    """Whether the text says no more than "in" or "out". Such words are too small to be terms."""
    spelt = " ".join(re.findall(r"[^\W\d_]+", text.lower())) or text
    return next(
        (way for way, its in data_of(ENGLISH)["directions"].items() if spelt in listed(its)), None
    )


def stage_of_sale(text: str) -> str | None:
    """Which document of a sale the text names: "order", "delivery" or "invoice"."""
    held = set(terms(text))
    stages = reversed(data_of(ENGLISH)["stages"])  # an "order invoice" is an invoice
    return next((s for s in stages if any(phrase <= held for phrase in phrases("stages", s))), None)


@lru_cache(maxsize=4096)
def answer(text: str) -> Answer | None:
    """What a cell says, if it is no more than a yes, a no or an item's status."""
    held = frozenset(terms(text)) - {"item", "product"}
    found = (key for key in data_of(ENGLISH)["answers"] if held in phrases("answers", key))
    return cast("Answer | None", next(found, None))


def _class(name: str) -> tuple[Phrase, ...]:
    if not (found := phrases("classes", name)):
        raise KeyError(name)
    return found
