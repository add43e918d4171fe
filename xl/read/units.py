"""The units that headers and cells name, and what they do to a value."""

import math
import re
from typing import NamedTuple

from qrla.fields import DAYS_A_WEEK, DAYS_A_YEAR, PERIOD_DAYS, Field

CURRENCY_SIGNS = "$€£¥₹₩₽₺₪₫฿₱₦₴"
CURRENCY_WORDS = (
    "aed", "aud", "brl", "cad", "chf", "cny", "czk", "dkk", "dollar", "dollars", "eur", "euro",
    "euros", "gbp", "hkd", "huf", "idr", "ils", "inr", "jpy", "kr", "krw", "mxn", "myr", "nok",
    "nzd", "php", "pln", "rmb", "ron", "rs", "sar", "sek", "sgd", "thb", "twd", "usd", "zar",
)  # fmt: skip
PIECE_WORDS = ("ea", "each", "pc", "pce", "pces", "pcs", "piece", "pieces", "stk", "unit", "units")


class Period(NamedTuple):
    name: str
    days: float


_SPELLINGS = {
    Period("hour", 1 / 24): "hour hours hourly hr hrs",
    Period("day", 1.0): "day days daily dy dys",
    Period("working day", DAYS_A_WEEK / 5): "workday workdays wd",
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

# German, Dutch, French, Spanish and Italian. Such a header is named with --column, and its period
# must not then go unnoticed. German joins it to the next word: Monatsbedarf.
_FOREIGN = {
    "workdays": r"arbeitstagen?|werktagen?|werkdagen|jours ouvr[eé]s|d[ií]as h[aá]biles",
    "days": r"(?:kalender)?tagen?|dagen|jours|d[ií]as|giorni",
    "day": r"pro tag|tages\w+|dag|jour|d[ií]a|diari[oa]|giorno",
    "weeks": r"wochen|weken|semaines|semanas|settimane",
    "week": r"woche|wochen\w+|semaine|hebdo\w*|semanal?|settimana(?:le)?",
    "months": r"monaten?|maanden|meses|mesi",
    "month": r"monat|monat[sl]\w+|maand|mois|mensuel(?:le)?|mese?|mensual|mensile",
    "year": r"jahr|jahres\w+|jaar|annuel(?:le)?|a[ñn]o|anual|annu[oa]",
}
_ANY_FOREIGN = re.compile("|".join(rf"\b(?P<{to}>{words})\b" for to, words in _FOREIGN.items()))
_WORKING = re.compile(r"\b(?:working|business|work)[ -]?days?\b")
_PER_ANNUM = re.compile(r"\bp[. ] ?a\b\.?")


def join_periods(text: str) -> str:
    """Lower-case text, with each period spelt as one word of PERIODS."""
    text = _ANY_FOREIGN.sub(lambda match: match.lastgroup or "", text)
    return _PER_ANNUM.sub("pa", _WORKING.sub("workday", text)).replace("calendar ", "")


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
