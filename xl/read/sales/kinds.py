"""What a column of types, statuses or units of measure says about order lines."""

import re
from collections.abc import Iterator

import numpy as np

from qrla.arrays import Floats
from qrla.words import some
from xl.errors import UserError
from xl.read.labels import words
from xl.read.sheet import Sheet
from xl.read.vocabulary import any_word

# The type of a payment or of a product says nothing about the line.
KIND = re.compile(
    r"^(?!pay|tender|customer|account|product|item|material)"
    r".*\b(?:type|kind|movement|mv ?t|status)\b"
)
MEASURE = re.compile(r"\b(?:uo ?m|unit of measure)\b|^unit(?: of entry)?$")

_RETURN = any_word("return")
_NO_SALE = any_word("no_sale")
_STAGES = ("order", "invoice", "fulfil|shipment|delivery")  # of one and the same sale


def check_all_sales(sheet: Sheet, title: str, cells: list[str]) -> None:
    """Receipts, cancelled orders and the invoice of an order would all be counted as demand."""
    kinds = [kind for kind in dict.fromkeys(cells) if kind and not _RETURN.search(words(kind))]
    text = " ".join(map(words, kinds))
    coded = re.search("movement|mv ?t", words(title))
    staged = "type" in words(title) and sum(bool(re.search(s, text)) for s in _STAGES) > 1
    if len(kinds) > 1 and (coded or staged or _NO_SALE.search(text)):
        listed = some([f'"{kind}"' for kind in kinds])
        mend = sheet.mend("delete that column", f'--history-column "{title}=ignore"')
        raise UserError(
            f'{sheet.title}: "{title}" holds {listed}. Keep only the lines that are sales, each '
            f"sale once. If they all are, {mend}"
        )


def sign_returns(title: str, cells: list[str], units: Floats) -> Iterator[str]:
    """Make negative the returns that an export keeps positive, and say so."""
    kinds = {kind for kind in set(cells) if _RETURN.search(words(kind))}
    returns = np.array([cell in kinds for cell in cells])
    # A status "returned" marks the sale itself. Beside negative sales, returns have their sign.
    if "status" not in words(title) and (units[returns] > 0).any() and (units[~returns] > 0).any():
        units[returns] = -abs(units[returns])
        yield f'Lines that "{title}" calls returns or credits are returns.'


def other_units(lines: list[int], codes: list[str], measures: list[str]) -> dict[int, str]:
    """The lines whose unit is not their item's first: boxes and pieces do not add up."""
    first: dict[str, str] = {}
    return {
        i: f': the unit is "{measures[i]}", but "{first[codes[i]]}" on an earlier line. Give all '
        "of an item's sales in one unit"
        for i in lines
        if measures[i] and first.setdefault(codes[i], measures[i]).lower() != measures[i].lower()
    }
