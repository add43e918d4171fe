"""The words of headers and cells, in seven languages: a data file each.

``terms`` turns any text into plain English words, and the rest says what those words mean.
"""

import re

from xl.read.vocabulary.languages import data_of, month_names, spellings_of
from xl.read.vocabulary.measures import Measure, conversion, measure
from xl.read.vocabulary.phrases import (
    Kind,
    answer,
    is_only,
    kind_of_line,
    mentions,
    rank,
    stage_of_sale,
)
from xl.read.vocabulary.translation import terms

__all__ = [
    "Kind",
    "Measure",
    "answer",
    "conversion",
    "is_only",
    "kind_of_line",
    "measure",
    "mentions",
    "month_names",
    "rank",
    "spellings_of",
    "stage_of_sale",
    "terms",
]


def any_word(*kinds: str) -> re.Pattern[str]:
    """Finds a word of these kinds in a header's ``words``."""
    known = (word for kind in kinds for word in data_of("en")["patterns"][kind].split())
    return re.compile(rf"\b(?:{'|'.join(known)})\b")
