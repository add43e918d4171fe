"""Titles that mean one thing or another, by their cells and by the columns beside them."""

import re
from itertools import permutations

from xl.read import units
from xl.read.items.header import Header
from xl.read.items.hints import is_z_value
from xl.read.items.known import KNOWN
from xl.read.labels import LAST_RESORT, Meaning, meanings
from xl.read.vocabulary.measures import PIECE, is_measure, measure
from xl.read.vocabulary.translation import plain_words, terms

_NAMED_UNIT = re.compile(r"[(\[]([^)\]]+)[)\]]|(?i:\b(?:in|en|em) (\w+)$|[ _]([a-z]+s)$)")
_BOUNDS = (("current_min", "moq"), ("current_max", "max_quantity"))
_FLAGS = ("discontinued", "lost_sales", "order_up_to")
_COUNT = re.compile(r"[\d.,/½ ]+")


def lot_in_a_unit(title: str) -> tuple[str, list[Meaning]]:
    """The unit in a title such as "MOQ (cases)", and what the rest of it means."""
    match = _NAMED_UNIT.search(title)
    unit = match[match.lastindex or 0] if match else ""
    if not match or not is_measure(unit) or measure(unit) == measure("each"):
        return "", []
    found = meanings(title.replace(match[0], " "), KNOWN)
    lots = [one for one in found if one.field.name in ("moq", "pack")]
    return (unit, lots) if lots else ("", [])


def stock_or_order(found: list[Meaning], header: Header, named: set[str]) -> list[Meaning]:
    """A "Min qty" beside a "Max qty" is a rule for the stock. Beside a "Min stock" it is an MOQ."""
    both = {one.field.name: one for one in found}
    for (stock, order), (other_stock, other_order) in permutations(_BOUNDS):
        if both.keys() != {stock, order}:
            continue
        if stock in named or (other_order in named and order not in named):
            return [both[order]]
        pair = any(
            {one.field.name for one in heading.meanings} == {other_stock, other_order}
            for heading in header.headings
        )
        if named & {order, other_stock} or (pair and "current_reorder_point" not in named):
            return [both[stock]]
    return found


def by_its_cells(header: Header, index: int, meaning: Meaning, named: set[str]) -> Meaning | None:
    """The meaning, unless the column's cells or its neighbours speak against it."""
    name, said = meaning.field.name, terms(header.headings[index].title)
    cells, figures = header.sample(index), header.holds_figures(index)
    if name in ("moq", "pack") and "unit" in said and cells and all(map(is_measure, cells)):
        return Meaning(KNOWN[f"{name}_uom"])
    if name == "pack" and "pack" not in plain_words(header.headings[index].title):
        counts = [c for c in cells if _COUNT.fullmatch(c) or measure(c).base == PIECE]
        if 2 * len(counts) < len(cells):  # "Package size" and "Gebinde" may be "0.5 l bottle"
            return None
    if name == "fill_rate" and is_z_value(header.headings[index].title):
        return None
    if name == "unit_of_measure":  # "weeks" would be the unit of another column
        periods = {" ".join(terms(cell)) for cell in cells} <= units.PERIODS.keys()
        return None if figures or periods else meaning
    if name in _FLAGS and figures:  # "Blocked", "Lost sales" and "Order up to" may be quantities
        counted = {cell.removesuffix(".0") for cell in cells} - {"0", "1", "-1"}
        return None if counted or (said == ("blocked",) and "on_hand" in named) else meaning
    if said == ("forecast",) and "on_hand" in named and "sigma" not in named:
        # In Odoo's reordering rules, the "Forecast" is the stock to come.
        rules = any(one.field.name == "current_min" for h in header.headings for one in h.meanings)
        return (
            None
            if rules or any(terms(h.title) == ("toorder",) for h in header.headings)
            else meaning
        )
    new = meaning.tier == LAST_RESORT and meaning.field.measure != "text"
    return None if new and not figures else meaning
