"""The ways in which people and ERPs write a day, a week or a month."""

import re
from collections import Counter
from collections.abc import Callable
from datetime import date, datetime, timedelta
from functools import cache, lru_cache
from typing import NamedTuple

from xl.cells import Cell
from xl.read.codes import folded
from xl.read.vocabulary import month_names, terms


class When(NamedTuple):
    unit: str  # day, week or month; "" for a bare number
    number: int  # the week or month; for a day with a year, its ordinal
    year: int | None = None


class Label(NamedTuple):
    """What a cell may mean. The other cells of its line decide between two readings."""

    first: When | None  # 03/04/2024 day first; 2024-03 and 24-Jan as a month
    second: When | None  # month first; as a week; as a day
    sure: bool = True  # not something that could as well be a quantity or an item code
    partial: bool = False  # marked as unfinished


_UNIT_WORDS = {
    "week": "week weeks wk ww cw w",
    "month": "month months mth mo m",
    "day": "day days d",
    "": "period per p t",
}
PERIOD_WORDS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
_PARTIAL = re.compile(r"\b(?:[mw]td|to date|partial|so far|incomplete)\b")
_TIME = re.compile(
    r"(?<=\d)(?:t|,? +)\d\d?[:h]\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.? ?m\.?)?"
    r" ?(?:z|utc|[a-z]{1,3}t)? ?(?:[+-]\d\d(?::?\d\d)?)?(?: \(.*\))?$",  # its zone
    re.IGNORECASE,
)
_FILLER = re.compile(
    r"\b(?:sales|sold|qty|quantity|units?|pcs|demand|usage|actuals?|shipped|issues|of|del?"
    r"|w/?[ceb]|week (?:ending|commencing|starting|beginning|of)"
    r"|(?:mon|tues|wednes|thurs|fri|satur|sun)day|mon|tues?|wed|thu|thurs?|fri|sat|sun)\b"
    r"|(?<=\d)(?:st|nd|rd|th|er)\b"
)
_SALES = {"sales", "sold", "quantity", "units", "demand", "consumption", "weekday"}
_LATEST = re.compile(r"(?:latest|last|most recent|(?:current|n)(?=.))(?: ?[-–] ?(\d{1,3}))?")
_AGO = re.compile(
    r"(\d{1,3}) (day|week|month)s? ago|last (week|month)|(day|week|month) [-–](\d{1,3})"
)
_FRENCH_WEEK = re.compile(r"(\d{4}\W?)s(\d\d?)|s(\d\d?)(\W\d{4})")
_SEPARATORS = re.compile(r"_|(?<=\d)[年月日년월일]")  # 2024年3月15日
_LETTERS = re.compile(r"[^\W\d]{2,}")
_TOKENS = re.compile(r"\d+|[^\W\d]+")
_PUNCTUATION = re.compile(r"[\w\s.,:/'’()\[\]#*–-]*")
_EXCEL_EPOCH = date(1899, 12, 30)
_SERIALS = range(25_569, 73_051)  # Excel's numbers for 1970 to 2099
YEARS = range(1900, 2200)
_LEAP_YEAR = 2000


def is_period(cell: Cell) -> bool:
    """Whether a header names a day, a week or a month."""
    label = read_when(cell)
    return label is not None and label.sure


def names_its_year(cell: Cell) -> bool:
    label = read_when(cell)
    return bool(label and (period := label.first or label.second) and period.year)


def read_when(cell: Cell) -> Label | None:
    if isinstance(cell, date):
        return _only(When("day", cell.toordinal(), cell.year))
    if isinstance(cell, str):
        return _read_text(cell) if len(cell) < 60 else None
    if type(cell) in (int, float) and isinstance(cell, int | float) and 0 <= cell < 1e8:
        return _read_text(f"{cell:.10g}")
    return None


def without_time(cell: Cell) -> Cell:
    """The day alone, so that a million time stamps leave only a few hundred labels to read."""
    if isinstance(cell, str):
        return _TIME.sub("", cell) if ":" in cell else cell
    if isinstance(cell, float) and _SERIALS.start < cell < _SERIALS.stop:
        return int(cell)
    return cell.date() if isinstance(cell, datetime) else cell


@lru_cache(maxsize=16_384)
def _read_text(text: str) -> Label | None:
    text, partial = _PARTIAL.subn("", folded(_SEPARATORS.sub(" ", text)))
    text = _LETTERS.sub(_in_english, _FILLER.sub("", _TIME.sub("", text))).strip()
    if counted_back := _counted_back(text):
        return counted_back
    if _FRENCH_WEEK.fullmatch(text):
        text = text.replace("s", "w")
    if serial := re.fullmatch(r"(\d{5})[.,]\d+", text):  # with its time of day
        text = serial[1]
    if not _PUNCTUATION.fullmatch(text):
        return None
    tokens = _TOKENS.findall(text)
    shape = "".join(map(_kind, tokens))
    if shape not in _SHAPES:
        return None
    label = _SHAPES[shape](*(_value(token) for token in tokens))
    if label is None or not (label.first or label.second):
        return None
    if shape == "Un" and re.search(r"[a-z] ?[-–] ?\d", text) and len(tokens[0]) == 1:
        label = _only(When(PERIOD_WORDS[tokens[0]], -int(tokens[1])))  # M-1 is last month
    doubtful = re.fullmatch(r"-?\d+([.,]\d+)?|[a-z][ -]?\d+", text)
    return label._replace(sure=label.sure and not doubtful, partial=bool(partial))


def _in_english(match: re.Match[str]) -> str:
    """A word for a period, or nothing for one such as "Absatz" or "lundi"."""
    word = match[0]
    if word in _months() or word in PERIOD_WORDS or not (said := terms(word)):
        return word
    if len(said) == 1 and said[0] in PERIOD_WORDS:
        return said[0]
    return "" if _SALES.issuperset(said) else word


def _counted_back(text: str) -> Label | None:
    """Such as "latest, last -1, last -2", or "3 months ago"."""
    if latest := _LATEST.fullmatch(text):
        return _only(When("", -int(latest[1] or 0)), sure=False)
    if running := re.fullmatch("(?:this|current) (week|month)", text):
        return _only(When(running[1], 0), sure=False)._replace(partial=True)
    if ago := _AGO.fullmatch(text):
        return _only(When(ago[2] or ago[3] or ago[4], -int(ago[1] or ago[5] or 1)), sure=False)
    return None


@cache
def _months() -> dict[str, int]:
    """Each name, and its first three or four letters where they fit one month: not "jui"."""
    spelt = {(folded(name)[:n], month) for name, month in month_names() for n in (3, 4, None)}
    counts = Counter(name for name, _ in spelt)
    return {name: month for name, month in spelt if counts[name] == 1}


def _kind(token: str) -> str:
    """n: a small number, Y: a year, N: a longer number, M: a month's name, U: a unit's."""
    if token.isdecimal():
        return "n" if len(token) < 4 else "Y" if len(token) == 4 and int(token) in YEARS else "N"
    return "M" if token in _months() else "U" if token in PERIOD_WORDS else "?"


def _value(token: str) -> int | str:
    return int(token) if token.isdecimal() else _months().get(token) or PERIOD_WORDS[token]


def _only(period: When | None, *, sure: bool = True) -> Label:
    return Label(period, period, sure)


def _year(number: int) -> int:
    return number if number > 99 else number + (2000 if number < 70 else 1900)


def _day(year: int, month: int, day: int) -> When | None:
    try:
        found = date(_year(year), month, day)
    except (ValueError, OverflowError):
        return None
    return When("day", found.toordinal(), found.year) if found.year in YEARS else None


def _day_of_year(month: int, day: int) -> When | None:
    found = _day(_LEAP_YEAR, month, day)
    return found and When("day of year", found.number - date(_LEAP_YEAR, 1, 1).toordinal() + 1)


def within(year: int, unit: str, number: int) -> When | None:
    """A week or a month of a year, if there is such a one."""
    valid = 1 <= number <= {"week": 53, "month": 12}.get(unit, 0) and _year(year) in YEARS
    return When(unit, number, _year(year)) if valid else None


def _in_year(year: int, unit: str, number: int) -> Label:
    """With no unit named, a month or a week."""
    return Label(within(year, unit or "month", number), within(year, unit or "week", number))


def _long_number(number: int, unit: str = "") -> Label | None:
    if number in _SERIALS:
        day = _EXCEL_EPOCH + timedelta(number)
        return _only(_day(day.year, day.month, day.day))
    if number // 100 in YEARS:
        return _in_year(number // 100, unit, number % 100)
    if number // 10_000 in YEARS:
        return _only(_day(number // 10_000, number // 100 % 100, number % 100))
    return _only(When(unit, number), sure=False) if number < 10_000 else None


def _either_order(a: int, b: int, year: int) -> Label:
    return Label(_day(year, b, a), _day(year, a, b))


_SHAPES: dict[str, Callable[..., Label | None]] = {
    "Ynn": lambda year, month, day: _only(_day(year, month, day)),
    "YMn": lambda year, month, day: _only(_day(year, month, day)),
    "nMY": lambda day, month, year: _only(_day(year, month, day)),
    "nMn": lambda day, month, year: _only(_day(year, month, day)),
    "MnY": lambda month, day, year: _only(_day(year, month, day)),
    "Mnn": lambda month, day, year: _only(_day(year, month, day)),
    "nnY": _either_order,
    "nnn": _either_order,
    "Yn": lambda year, number: _in_year(year, "", number),
    "nY": lambda number, year: _in_year(year, "", number),
    "nn": lambda number, year: Label(within(year, "month", number), None, sure=False),
    "MY": lambda month, year: _in_year(year, "month", month),
    "YM": lambda year, month: _in_year(year, "month", month),
    "Mn": lambda month, n: Label(within(n, "month", month), _day_of_year(month, n)),
    "nM": lambda n, month: Label(within(n, "month", month), _day_of_year(month, n)),
    "M": lambda month: _only(When("month", month)),
    "YUn": _in_year,
    "nUn": _in_year,
    "UnY": lambda unit, number, year: _in_year(year, unit, number),
    "Unn": lambda unit, number, year: _in_year(year, unit, number),
    "UYn": lambda unit, year, number: _in_year(year, unit, number),
    "Un": lambda unit, number: _only(When(unit, number)),
    "UY": lambda unit, number: _only(When(unit, number)) if unit == "day" else None,
    "UN": lambda unit, number: _long_number(number, unit),
    "N": _long_number,
    "n": lambda number: _only(When("", number), sure=False),
}
