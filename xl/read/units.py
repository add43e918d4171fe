"""The units that headers and cells name, and what they do to a value."""

import math
from typing import NamedTuple

from qrla.fields import DAYS_A_WEEK, DAYS_A_YEAR, PERIOD_DAYS, Field

CURRENCY_SIGNS = "$€£¥₹₩₽₺₪₫฿₱₦₴"
CURRENCY_WORDS = (
    "aed", "aud", "brl", "cad", "chf", "cny", "czk", "dkk", "dollar", "dollars", "eur", "euro",
    "euros", "gbp", "hkd", "huf", "idr", "ils", "inr", "jpy", "kr", "krw", "mxn", "myr", "nok",
    "nzd", "php", "pln", "rmb", "ron", "rs", "sar", "sek", "sgd", "thb", "twd", "usd", "zar",
)  # fmt: skip


class Period(NamedTuple):
    name: str
    days: float


_SPELLINGS = {
    Period("hour", 1 / 24): "hour hours hourly hr hrs",
    Period("day", 1.0): "day days daily dy dys",
    Period("working day", DAYS_A_WEEK / 5): "workday wd",
    Period("week", DAYS_A_WEEK): "week weeks weekly wk wks wkly",
    Period("fortnight", 2 * DAYS_A_WEEK): "fortnight fortnights fortnightly",
    Period("month", PERIOD_DAYS["month"]): "month months monthly mo mos mth mths mthly",
    Period("quarter", DAYS_A_YEAR / 4): "quarter quarters quarterly qtr",
    Period("year", DAYS_A_YEAR): "year years yearly yr yrs annual annually annum annualised "
    "annualized pa",
}
PERIODS = {word: period for period, words in _SPELLINGS.items() for word in words.split()}
# A letter is a period only where nothing else could be meant: "3 w", "per d".
PERIOD_LETTERS = {"d": PERIODS["day"], "w": PERIODS["week"], "y": PERIODS["year"]}
# Business Central writes a length of time as 2W or 1M, with the letters of its user's language.
FORMULA_LETTERS = PERIOD_LETTERS | {"m": PERIODS["month"], "s": PERIODS["week"]}
FORMULA_LETTERS |= dict.fromkeys("tgj", PERIODS["day"])


def period_factor(field: Field, period: Period | None) -> float:
    """What turns a value given for this period into the field's own unit."""
    if period is None:
        return 1.0
    if field.measure not in ("spread", "days"):
        return DAYS_A_YEAR / period.days
    if field.measure == "spread":
        return math.sqrt(DAYS_A_WEEK / period.days)
    return period.days


def unit_text(field: Field, period: Period | None) -> str:
    """The unit that a column was read in, and how it was converted."""
    factor = period_factor(field, period)
    if period is None or factor == 1:
        return field.unit
    if field.measure == "days":
        return f"{period.name.removesuffix('s')}s, × {factor:.4g} to days"
    wanted = "one week" if field.measure == "spread" else "a year"
    return f"per {period.name}, × {factor:.4g} to {wanted}"
