"""Item codes, which stay as typed, and the labels that mark a row as no item."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from typing import Any

from xl.cells import Cell

_TOTAL_WORDS = (
    "total", "totals", "totaal", "totale", "sum", "summe", "somme", "gesamt", "ergebnis",
    "gesamtergebnis", "result", "average",
)  # fmt: skip
_TOTAL = rf"(?:(?:grand|sub|overall)[ -]?)?(?:{'|'.join(_TOTAL_WORDS)})"
_IS_TOTAL = re.compile(rf"\W*(?:{_TOTAL})\W*(?:\(.*\)\W*)?|\*+", re.IGNORECASE)  # SAP: *
_HAS_TOTAL = re.compile(rf"\W*(?:{_TOTAL})[ :].*|.* (?:{_TOTAL})\W*", re.IGNORECASE)
# The two ways in which a CSV keeps a code from becoming a number or a formula.
_GUARDED = re.compile(r"""="(.*)"|'([=+\-@].*)""", re.DOTALL)
_NEEDS_CARE = re.compile("[=\u200b\ufeff']")


def item_code(cell: Cell) -> str:
    """The cell as text, as its sheet shows it."""
    if isinstance(cell, str):
        text = cell.strip().strip("\u200b\ufeff")
        guarded = _GUARDED.fullmatch(text) if text.startswith(("=", "'")) else None
        return guarded[guarded.lastindex or 0] if guarded else text
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e21 else f"{cell:.15g}"
    return str(cell).removesuffix(" 00:00:00") if isinstance(cell, datetime) else str(cell)


def item_codes(cells: Sequence[Any]) -> list[str]:
    with suppress(TypeError):  # the fast path, for nothing but ordinary text
        if not _NEEDS_CARE.search("".join(cells)):
            return list(map(str.strip, cells))
    return list(map(item_code, cells))


def is_total(text: str) -> bool:
    """Whether the text is nothing but a word for a total."""
    return _IS_TOTAL.fullmatch(text) is not None


def mentions_total(text: str) -> bool:
    """A quick first test, for a million codes at once."""
    text = text.lower()
    return any(word in text for word in (*_TOTAL_WORDS, "*"))


def has_total(text: str) -> bool:
    """Whether it starts or ends with one, as "Bearings total" does, but "Total Care 50" too."""
    return " " in text and _HAS_TOTAL.fullmatch(text) is not None


def folded(cell: Cell) -> str:
    """A cell's text in lower case, without accents."""
    text = unicodedata.normalize("NFKD", "" if cell is None else str(cell)).casefold()
    return "".join(c for c in text if unicodedata.category(c) not in ("Mn", "Cf")).strip()
