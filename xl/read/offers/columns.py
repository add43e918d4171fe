"""Finding the table of offers, and which column is which. Price breaks may stand side by side."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from qrla.fields.lists import COLUMNS
from qrla.fields.offers import OFFER_TERMS
from xl.cells import Cell, is_blank
from xl.errors import UserError
from xl.read.codes import item_code
from xl.read.items.columns import Choice, Found, Needs, called
from xl.read.items.header import Header, find_header, plain
from xl.read.items.questions import ask
from xl.read.labels import meanings
from xl.read.offers.titles import FIELDS, PRICES, STARTS, Numbered, interpret, numbered
from xl.read.sheet import SEARCHED, Sheet
from xl.read.values import digits_of
from xl.read.vocabulary.measures import is_measure
from xl.read.vocabulary.translation import terms

_YEARS = range(1990, 2100)
_IN_A_UNIT = re.compile(r"(?i)(.+?) ?(?:[(\[/]|\b(?:per|in) )(?:per |in )?([^()\[\]]+)[)\]]?")


class Break(NamedTuple):
    """A column of prices or discounts."""

    column: Found
    start: float | Found | None = None  # the quantity from which it holds, or a column of them
    per: float = 1.0  # units that a price is for


def find_offers(sheets: Iterable[Sheet]) -> Header:
    """The header on the sheet that looks most like offers, and least like an item list."""

    def rank(header: Header) -> tuple[bool, bool, int]:
        titles = (heading.title for heading in header.headings)
        listed = any(meanings(title, {"demand": COLUMNS["demand"]}) for title in titles)
        tab = header.sheet.title.partition(", sheet ")[2]
        return not listed, bool(re.search("(?i)offer|quot", tab)), len(header.names)

    searched = list(sheets)
    found = [header for header in map(_header, searched) if header]
    found = [header for header in found if header.names & {*OFFER_TERMS, *STARTS, "unit_freight"}]
    if not found:
        where = " or ".join(sheet.title for sheet in searched) or "a workbook of hidden sheets"
        raise UserError(
            f"no header of offers was found in the first {SEARCHED} rows of {where}. Give the "
            'columns titles such as "Item", "Offer", "Unit cost", "MOQ" and "Lead time (days)"'
        )
    top = max(map(rank, found))
    if len(best := [header for header in found if rank(header) == top]) > 1:
        names = " and ".join(header.sheet.title for header in best)
        raise UserError(f"{names} could each be the offers: put them all on one sheet")
    return best[0]


def _header(sheet: Sheet) -> Header | None:
    """An offer to all of a supplier's items has no code, and must not pass for more header."""
    if not (header := find_header(sheet, {}, interpret)):
        return None
    rows, main = header.sheet.rows, header.main
    below = rows[main + 1] if main + 1 < len(rows) else []
    if titles := _over_breaks(rows[main], below):
        top, end = [*rows[:main], titles], main + 2
    else:
        under = range(main + 1, header.end)
        offers = (at for at in under if any(map(_is_content, rows[main], rows[at])))
        if (end := next(offers, header.end)) == header.end:
            return header
        top = rows[:end]
    alone = find_header(replace(header.sheet, rows=top, lengths=None), {}, interpret)
    return replace(alone, sheet=header.sheet, end=end) if alone else header


def _over_breaks(names: list[Cell], below: list[Cell]) -> list[Cell] | None:
    """The titles, where one merged "Price" stands over the quantities of its breaks."""
    titles, merged, spans = list(names), "", False
    for at, cell in enumerate(map(item_code, below)):
        merged = item_code(names[at]) or merged
        if cell and not (numbered(cell) and {m.field.name for m in interpret(merged)} & {*PRICES}):
            return None
        if cell:
            titles[at] = f"{merged} {cell}{'+' * cell.isdecimal()}"
            spans |= is_blank(names[at])
    return titles if spans else None


def _is_content(title: Cell, cell: Cell) -> bool:
    """A figure, or a word that is no unit and makes no sense as more of the title above it."""
    name, text = item_code(title), item_code(cell)
    if not any(map(str.isalnum, text)) or re.match(r"(?i)[(\[/]|(?:per|in) ", text):
        return False
    if digits_of(text) is not None:
        return True
    return bool(interpret(name)) and not interpret(f"{name} {text}") and not is_measure(text)


def choose_columns(header: Header) -> tuple[Choice, list[Break]]:
    """The columns that hold for a whole row, and its prices. Asks where that is unclear."""
    # These titles cannot be named by a flag, so no message may suggest one.
    choice = Choice(replace(header, sheet=replace(header.sheet, from_file=False)), {})
    found: dict[str, list[Found]] = {}
    for at, heading in enumerate(header.headings):
        if len(heading.meanings) > 1:
            titles = " or ".join(f'"{one.field.label}"' for one in heading.meanings)
            choice.questions.append(f"{header.described(at)} could be {titles}: rename it")
        for meaning in heading.meanings[:1]:
            found.setdefault(meaning.field.name, []).append(Found(at, heading.title, meaning))
        if not heading.meanings and header.holds_figures(at):
            choice.questions += _in_another_unit(header, at)

    breaks = _side_by_side(choice, found)
    for name, rivals in found.items():
        if rivals:
            choice.columns[name] = _best(choice, rivals)
    if breaks:
        starts = [one.start for one in breaks if isinstance(one.start, Found)]
        choice.beside += [*(one.column for one in breaks), *starts]
    choice.columns = dict(sorted(choice.columns.items(), key=lambda pair: pair[1].at))
    ask(choice, Needs(), COLUMNS)
    return choice, breaks


def _in_another_unit(header: Header, at: int) -> list[str]:
    """Left unread, a "Price per case" would make the offer lose unnoticed."""
    match = _IN_A_UNIT.fullmatch(header.headings[at].title)
    if not match or not is_measure(match[2]) or not interpret(match[1]):
        return []
    return [
        f'{header.described(at)} counts in "{match[2]}". If the items do too, call it '
        f'"{match[1]}". If not, convert it to their own unit first'
    ]


def _best(choice: Choice, rivals: list[Found]) -> Found:
    header, meant = choice.header, rivals[0].meaning.field
    rivals = [rival for rival in rivals if header.sample(rival.at)] or rivals
    tier = min(rival.meaning.tier for rival in rivals)
    if meant.name != "unit_cost":  # of two prices, one may be today's
        rivals = [rival for rival in rivals if rival.meaning.tier == tier]
    if meant.name == "item":  # "Product" beside "SKU"
        return min(rivals, key=lambda one: sum(" " in cell for cell in header.sample(one.at)))
    if meant.measure == "text":  # "Supplier name" beside "Supplier number"
        return min(rivals, key=lambda one: (one.meaning.tier, header.holds_figures(one.at)))
    if len(rivals) > 1:
        listed = " and ".join(header.described(rival.at) for rival in rivals[:4])
        mend = "Rename all but the offer's"
        if meant.name in PRICES:
            mend += ', or give each the quantity that it starts at, such as "Price from 500"'
        choice.questions.append(f"{listed} could each be {called(meant)}. {mend}")
    return rivals[0]


def _side_by_side(choice: Choice, found: dict[str, list[Found]]) -> list[Break]:
    """Takes the columns of the breaks out of ``found``."""
    starts = sorted(column for name in STARTS for column in found.get(name, ()))
    for name in PRICES:
        prices = found.get(name, [])
        breaks = _paired(prices, starts) or _titled(choice, prices, starts)
        if breaks:
            taken = {one.column for one in breaks} | {one.start for one in breaks}
            taken_at = {column.at for column in taken if isinstance(column, Found)}
            for key, columns in found.items():
                found[key] = [column for column in columns if column.at not in taken_at]
            return breaks
    return []


def _paired(prices: list[Found], starts: list[Found]) -> list[Break]:
    """As in "Qty 1", "Price 1", "Qty 2", "Price 2"; or the same two titles again and again."""

    def number(column: Found) -> float | None:
        return parts.number if (parts := numbered(column.title)) else None

    by_number = {number(start): start for start in starts}
    if len(prices) > 1 and len({plain(price.title) for price in prices}) == 1:
        same = [start for start in starts if plain(start.title) == plain(starts[-1].title)]
        return list(map(Break, prices, same)) if len(same) == len(prices) else []
    pairs = [Break(price, by_number.get(number(price) or 0)) for price in prices]
    unpaired = [one for one in pairs if not one.start]
    # The first price may go without a quantity.
    return pairs if len(unpaired) < len(pairs) and unpaired in ([], pairs[:1]) else []


def _titled(choice: Choice, prices: list[Found], starts: list[Found]) -> list[Break]:
    """As in "Price 100+", "100-499", "Qty 500", "up to 99". "Price per 100" is no break."""
    price = FIELDS["unit_cost"]
    counts = [one._replace(meaning=one.meaning._replace(field=price)) for one in starts]
    columns = sorted([*prices, *(one for one in counts if numbered(one.title))])
    parts = {one: said for one in columns if (said := numbered(one.title))}
    bare = [said for said in parts.values() if _is_bare(said)]
    if not parts or (len(bare) == len(parts) and all(said.number in _YEARS for said in bare)):
        return []
    numbers = [said.number for said in bare]
    unclear = len(parts) == 1 or numbers == list(range(1, len(numbers) + 1))
    if (bare and unclear and numbers != [1]) or len(columns) > len(parts) + 1:
        listed = " and ".join(choice.header.described(column.at) for column in columns[:4])
        choice.questions.append(
            f"{listed} may be price breaks. Say where each starts, such as "
            '"Price from 500", or how many units it is for, such as "Price per 100"'
        )
    breaks, end = [], 0.0
    for column in columns:
        if not (said := parts.get(column)):
            breaks.append(Break(column))
        elif said.is_basis:
            breaks.append(Break(column, per=said.number or 1))
        else:
            breaks.append(Break(column, end if said.is_end else said.number))
            end = said.number if said.is_end else end
    return breaks


def _is_bare(said: Numbered) -> bool:
    """A "Price 2" may be a second price, and "Price 2026" a year's."""
    counts = bool({"units", "quantity"} & set(terms(said.rest))) and said.number > 9
    return not (said.is_start or said.is_end or said.is_basis or counts)
