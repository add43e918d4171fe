"""Units of measure, and the plain factors between them."""

from functools import cache, lru_cache
from typing import NamedTuple

from xl.read.vocabulary.languages import ENGLISH, data_of, listed
from xl.read.vocabulary.translation import english_terms, folded, terms

PIECE = "piece"
CONTAINERS = frozenset({"case", "carton", "box", "pack", "pallet"})


class Measure(NamedTuple):
    base: str  # piece, gram, litre or metre; else the unit's own name, such as "box"
    size: float


@lru_cache(maxsize=4096)
def measure(text: str) -> Measure:
    """A dozen and a "Box of 12" are 12 pieces. A bare "Box" is one box, of no known size."""
    said = terms(text)
    if len(said) == 1 and said[0] in _plain():
        return _plain()[said[0]]
    counts = [int(word) for word in said if word.isdecimal()]
    names = {word for word in said if not word.isdecimal()}
    if len(counts) == 1 and counts[0] and names:
        inside = {_plain().get(name) for name in names - CONTAINERS} or {Measure(PIECE, 1)}
        if len(inside) == 1 and (one := inside.pop()):
            return Measure(one.base, counts[0] * one.size)
    name = " ".join(said) or folded(text)
    return Measure(name.removesuffix("s") if len(name) > 3 else name, 1)  # "Rolls" and "roll"


def is_measure(text: str) -> bool:
    base = measure(text).base
    return base in CONTAINERS or base in data_of(ENGLISH)["measures"]


def conversion(source: str, target: str) -> float | None:
    """How many of the target unit one source unit is, or None where that is not plain."""
    one, other = measure(source), measure(target)
    return one.size / other.size if one.base == other.base else None


@cache
def _plain() -> dict[str, Measure]:
    return {
        english_terms(name)[0]: Measure(base, float(size))
        for base, sizes in data_of(ENGLISH)["measures"].items()
        for size, names in sizes.items()
        for name in listed(names)
    }
