"""From one cell, as people fill it in, to a number in the field's own unit."""

import math
import re
import unicodedata
from datetime import date, time, timedelta

from qrla import InputError
from qrla.fields import Field
from xl.cells import Cell, CellError
from xl.read import units
from xl.read.vocabulary import answer
from xl.read.vocabulary.translation import terms

# Stands in the cells of a file for a formula that was never calculated.
UNSAVED = "#UNSAVED!"


class Percentage(float):
    """A number that its workbook shows as a percentage."""


class Unreadable(Exception):
    """A cell that gives no number. The message continues "<field> is "."""


class Ambiguous(Unreadable):
    """A number such as 1,250, which depends on a decimal mark that nothing has settled."""


_CODES = "|".join((*units.CURRENCY_WORDS, "kč", "zł"))
_CURRENCY = rf"(?:[a-z]{{0,2}}[{units.CURRENCY_SIGNS}]|(?:{_CODES})(?![a-z])\.?)"
_QUANTITY = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<inner>-?)"
    r"(?P<digits>[.,]?\d(?:[\d.,]|[ '](?=\d))*)(?P<exponent>e[-+]?\d+)?(?P<trailing>-?)"
    rf" ?(?P<percent>%)? ?(?P<after>{_CURRENCY})?(?P<unit>.*)",
    re.ASCII,
)
_PLAIN = re.compile(r"\d+", re.ASCII)
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
# Thousands in threes, or in the twos of lakh and crore.
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])(?:\d{3}\1|\d\d\1)*\d{3}")
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "’": "'", "\u200b": None, "\ufeff": None})
_FRACTION = re.compile(r"([1-9]\d?) ?[/⁄] ?([1-9]\d?)")
_WORDS = re.compile(r"(?:[^\W\d_]|[\s./]|\(e?[sn]\))*|\s*(?:working|business|work)-days?")
_A_RATE = re.compile(r"/|\b(?:per|an?|pro|je|par|por|al)\b|(?:ly|p\.?a\.?)$")
_DATE_FORMULA = re.compile(r"<?\+?(\d{1,4}) ?(j|(?<=\d)[DWMYSTGJ])>?")
_YES_NO = {"yes": 1.0, "no": 0.0}


def read_value(field: Field, cell: Cell, factor: float = 1.0) -> float:
    """One lone cell as a number in the field's unit, or NaN for a blank.

    ``factor`` is that of the unit in the cell's label. A unit in the cell itself wins over it.
    """
    if field.choices:
        return _choice(field, cell)
    if type(cell) is float and field.measure != "rate":
        return cell * factor
    try:
        return convert(field, cell, factor, None, lone=True)
    except Unreadable as fault:
        raise InputError(f"{field.name} is {fault}", field.name, out_of_range=False) from None


def _choice(field: Field, cell: Cell) -> float:
    word = tidy(str(cell)).removeprefix("by ").removesuffix("s")
    for place, choice in enumerate(field.choices):
        if word == choice.removesuffix("s"):
            return place
    cause = f'{field.name} is "{cell}": give {" or ".join(field.choices)}'
    raise InputError(cause, field.name, out_of_range=False)


def convert(
    field: Field, cell: Cell, factor: float, decimal: str | None, *, lone: bool = False
) -> float:
    """The cell's number, or Unreadable. ``decimal`` is the decimal mark, where it is known."""
    if cell is None:
        return math.nan
    if isinstance(cell, CellError):
        raise Unreadable(f"{cell}: mend the formula that gives it")
    if cell is UNSAVED:
        raise Unreadable(
            "a formula with no saved value: open the workbook in your spreadsheet program, let "
            "it calculate, and save it"
        )
    if field.measure == "yes_no":
        return _yes_no(cell)
    if isinstance(cell, str):
        return _from_text(field, cell, factor, decimal, lone)
    if isinstance(cell, bool):
        raise Unreadable(f"{str(cell).upper()}: it must be a number")
    if isinstance(cell, date | time | timedelta):
        raise Unreadable(
            f"a date or time ({str(cell).removesuffix(' 00:00:00')}): type it again, in a cell "
            "formatted as a number"
        )
    if isinstance(cell, Percentage):
        _check_percentage(field, f"{cell * 100:.10g}%")
        if float(cell) <= 1:  # as shown; 2500% is a 25 that was given the format afterwards
            return float(cell) * factor
    return _bare(field, float(cell), factor)


def tidy(text: str) -> str:
    """Lower case, with plain digits, signs and single spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)
    return " ".join(text.lower().split())


def currency_of(text: str) -> str:
    """The currency that an amount names, or ""."""
    match = _QUANTITY.fullmatch(tidy(text))
    return (match["before"] or match["after"] or "").upper() if match else ""


def digits_of(text: str) -> str | None:
    """The digits and separators of text that starts like a number."""
    match = _QUANTITY.fullmatch(tidy(text).strip("'()"))
    return match["digits"] if match else None


def marks_shown(digits: str) -> str:
    """The decimal mark that these digits prove, or ""."""
    if _TWO_WAYS.fullmatch(digits) or _plain_digits(digits, None) is None:
        return ""
    if grouped := _GROUPED.fullmatch(digits):
        return {".": ",", ",": "."}.get(grouped[1], "")
    return next((mark for mark in reversed(digits) if mark in ".,"), "")


def _yes_no(cell: Cell) -> float:
    word = tidy(str(cell)).removesuffix(".0")
    said = (answer(word) or "") if word.isalnum() else ""
    if word and said not in _YES_NO:
        raise Unreadable(f'"{cell}": give yes or no')
    return _YES_NO.get(said, math.nan)


def _fraction(text: str) -> float | None:
    """A pack of 1/3. Neither 6/12 nor 12/1 is a fraction: they count packs in a case."""
    match = _FRACTION.fullmatch(text)
    over, under = map(int, match.groups()) if match else (1, 1)
    return over / under if over < under and math.gcd(over, under) == 1 else None


def _bare(field: Field, number: float, factor: float) -> float:
    """A number with no percent sign. No yearly rate is 2500%, so there 25 means 25%."""
    value = number * factor
    if math.isinf(value):
        raise Unreadable("too large to be a number: check the cell")
    if field.measure != "rate" or not value > 1:
        return value
    if value <= 2:
        raise Unreadable(
            f"{number:.10g}, which could be {number:.10g}% or {number * 100:.10g}%: write it as "
            "text with a percent sign"
        )
    return value / 100


def _from_text(field: Field, cell: str, factor: float, decimal: str | None, lone: bool) -> float:
    text = tidy(cell).removeprefix("'")
    if not text:
        return math.nan
    shown = f'"{_shortened(cell.strip())}"'
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = "-" + text[1:-1]
    if field.measure == "units" and (fraction := _fraction(text)):
        return fraction
    formula = _DATE_FORMULA.fullmatch(cell.strip()) if field.measure == "days" else None
    # In German, a shelf life of 1J is a year.
    if formula and (formula[2].upper(), field.name) != ("J", "shelf_life"):
        return int(formula[1]) * units.FORMULA_LETTERS[formula[2].lower()].days
    match = _QUANTITY.fullmatch(text)
    if match is None:
        if field.name == "review_period" and text.endswith("ly") and text in units.PERIODS:
            return units.PERIODS[text].days
        if text.startswith(("#", "err:")):
            raise Unreadable(f"{shown}: mend the formula that gives it")
        raise Unreadable(f"{shown}: it must be a number")

    digits = match["digits"]
    if decimal is None and (two_ways := _TWO_WAYS.fullmatch(digits)):
        if not match["percent"] and not match["exponent"] and not (lone and two_ways[1] == "."):
            whole, _, rest = digits.partition(two_ways[1])
            small = f"{float(f'{whole}.{rest}'):g}"
            raise Ambiguous(f"{shown}, which could be {whole}{rest} or {small}: retype it")
        decimal = two_ways[1]
    plain = _plain_digits(digits, decimal)
    if plain is None:
        raise Unreadable(f"{shown}: it must be a number")
    if (match["before"] or match["after"]) and not field.is_money:
        raise Unreadable(f"{shown}, an amount of money: give it in {field.unit or 'plain digits'}")

    period = _period(field, match["unit"], shown)
    if period is not None:
        factor = units.period_factor(field, period)
    sign = "-" if "-" in (match["sign"], match["inner"], match["trailing"]) else ""
    number = sign + plain + (match["exponent"] or "")
    if not match["percent"]:
        return _bare(field, float(number), factor)
    _check_percentage(field, shown)
    # Shifting the exponent, unlike dividing, makes 97.3% exactly 0.973.
    return (float(number) / 100 if match["exponent"] else float(number + "e-2")) * factor


def _plain_digits(digits: str, decimal: str | None) -> str | None:
    """The digits as Python writes them, or None where the separators make no sense."""
    if _PLAIN.fullmatch(digits):
        return digits
    grouped = _GROUPED.fullmatch(digits)
    if grouped and not (grouped[1] == decimal and _TWO_WAYS.fullmatch(digits)):
        return digits.replace(grouped[1], "")
    cut = max(digits.rfind("."), digits.rfind(","))
    whole, fraction = digits[:cut], digits[cut + 1 :]
    if cut < 0 or (fraction and not fraction.isdigit()):
        return None
    if (grouped := _GROUPED.fullmatch(whole)) and grouped[1] != digits[cut]:
        whole = whole.replace(grouped[1], "")
    return f"{whole}.{fraction}" if whole.isdigit() or not whole else None


def _period(field: Field, unit: str, shown: str) -> units.Period | None:
    """The period in the words after a number, which must suit the field."""
    if not unit:
        return None
    said = terms(unit) if _WORDS.fullmatch(unit) else ("?",)
    named = [word for word in said if word not in ("order", "unit", "units")]
    if not named and said and (field.is_money or field.is_quantity):
        return None
    if len(named) == 1 and field.has_period:
        period = units.PERIODS.get(named[0]) or units.PERIOD_LETTERS.get(named[0])
        # A demand of "3 weeks" is a stock cover, not a rate.
        a_rate = len(said) > 1 or _A_RATE.search(unit)
        if period and (field.measure == "days" or a_rate):
            return period
    raise Unreadable(f"{shown}: it must be a number" + (f" ({field.unit})" if field.unit else ""))


def _check_percentage(field: Field, shown: str) -> None:
    if field.measure in ("share", "number", "rate"):
        return
    if field.name == "holding_cost":
        raise Unreadable(
            f"{shown}, a percentage: give money per unit per year, or in an item list call it "
            "holding_rate and give unit_cost"
        )
    raise Unreadable(f"{shown}, a percentage: it must be a number ({field.unit})")


def _shortened(text: str) -> str:
    return text if len(text) <= 40 else text[:39] + "…"
