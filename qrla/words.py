"""Numbers and lists as a person would say them."""

import math
from collections.abc import Sequence

MOST_LISTED = 8


def amount(value: float) -> str:
    """5,970 and 115.6 and 0.0123."""
    if value >= 1000 or value == 0:
        return f"{value:,.0f}"
    digits = 1 if value >= 10 else 2 - math.floor(math.log10(abs(value)))
    return f"{value:,.{digits}f}".rstrip("0").rstrip(".") if digits > 0 else f"{value:,.0f}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def some(names: Sequence[object], most: int = MOST_LISTED) -> str:
    """A list that stays short."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(str, names[:most])) + more
