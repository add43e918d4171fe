"""What a cell's number format adds to its value: 00123, 25%, 3 weeks."""

import re
from collections.abc import Callable

from xl.cells import Cell
from xl.read.units import PERIODS
from xl.read.values import Percentage

Shown = Callable[[float], Cell]

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')
_PADDED = re.compile(r"0[0-]*0")


def reading_of(number_format: str) -> Shown | None:
    """How to read the numbers shown in this format, or None to take them as they are."""
    positive = number_format.partition(";")[0]
    code = _LITERAL.sub("", positive).strip()
    literal = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(positive))
    if "%" in code:
        return Percentage
    if reading := with_period(literal):
        return reading
    pattern = positive.replace("\\-", "-").replace('"-"', "-")
    if _PADDED.fullmatch(pattern):
        return lambda number: _padded(number, pattern)
    return None


def with_period(literal: str) -> Shown | None:
    """How to read the numbers shown with this text, if it names a period."""
    if PERIODS.keys().isdisjoint(re.findall(r"[a-z]+", literal.lower())):
        return None
    # The exponent keeps the text from being taken for thousands.
    return lambda number: f"{number:.16e} {literal.strip()}"


def _padded(number: float, pattern: str) -> Cell:
    if number < 0 or number != int(number):
        return number
    digits = list(str(int(number)).zfill(pattern.count("0")))
    shown = [digits.pop() if place == "0" else place for place in reversed(pattern)]
    return "".join(digits + shown[::-1])
