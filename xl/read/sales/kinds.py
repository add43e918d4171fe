"""What the columns of types and statuses say that each line is."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from qrla.arrays import Indices, Mask
from xl.read.codes import folded
from xl.read.labels import words
from xl.read.sales import headers
from xl.read.sales.periods import is_period
from xl.read.sales.places import Route, kind_of_move
from xl.read.sales.table import Coded, Table
from xl.read.vocabulary import (
    Kind,
    answer,
    direction,
    is_only,
    kind_of_line,
    mentions,
    stage_of_sale,
    terms,
)
from xl.read.vocabulary.translation import is_known

# None: the cell is not known. "": it says nothing.
Verdict: TypeAlias = Kind | Literal["", "stockout", "other_figure"] | None
DEMAND: tuple[Verdict, ...] = ("sale", "return", "")
_FLAGGED = ("cancelled", "return", "write_off", "transfer")  # a "Received" of yes says less
_SOLD = ("sale", "")
_FEW = 12  # different values, in a column that only its cells show to be one of kinds
_FEW_UNKNOWN = 8  # with more, and none of them known, a "Type" is of something else


class Kinds(NamedTuple):
    """A column, and the verdict on each of its values."""

    column: int
    texts: Coded[str]
    verdicts: dict[str, Verdict]
    is_status: bool = False  # how far a line has come, rather than what it is
    is_reason: bool = False

    @property
    def is_direction(self) -> bool:
        """It says only whether goods came or went, and not why."""
        ways = ("inward", "outward")
        said = (text for text, verdict in self.verdicts.items() if verdict in ("sale", "receipt"))
        return all(direction(text) or any(is_only(text, way) for way in ways) for text in said)

    @property
    def vouches(self) -> bool:
        """It tells sales from other lines, so what it calls a sale is one."""
        sorts = len(set(self.verdicts.values()) - {None, ""}) > 1
        return sorts and not (self.is_status or self.is_direction)

    def where(self, *verdicts: Verdict) -> Mask:
        return self.texts.where(lambda text: self.verdicts[text] in verdicts)


def of_route(table: Table, route: Route) -> Kinds:
    moves = table.texts(route.source).beside(table.texts(route.destination))
    verdicts: dict[str, Verdict] = {" to ".join(ends): kind_of_move(*ends) for ends in moves.values}
    return Kinds(route.destination, moves.mapped(" to ".join), verdicts)


def find_kinds(table: Table, items: Indices, live: Mask, *, in_grid: bool) -> Iterator[Kinds]:
    """A column that never changes within an item, as a product's type, may not be one of them."""
    for column in table.free:
        kinds = _flag(table, column) or _by_title(table, column, in_grid)
        if kinds is None and not _may_hold_kinds(table, column, in_grid):
            continue
        titled = kinds is not None
        kinds = kinds or _judged(table, column, in_grid)
        texts = kinds.texts.only(live)
        verdicts = [kinds.verdicts[text] for text in texts.values if text]
        known = [verdict for verdict in verdicts if verdict is not None]
        sales = "sale" in known or ("forecast" in known and "" in texts.values)
        telling = sales and set(known) != {"sale"} and 2 * len(known) > len(verdicts)
        if not titled and not telling:
            continue
        if _varies(texts, items[live]):
            coded = mentions(table.titles[column], "movement")
            if known or coded or not (len(verdicts) > _FEW_UNKNOWN or _in_address(table, column)):
                yield kinds
        elif in_grid:
            if "forecast" in known and len(known) == len(verdicts):
                yield kinds
        elif titled and _speak_of_lines(texts.values, verdicts):
            yield kinds


def doubtful(table: Table, items: Indices, live: Mask) -> Iterator[int]:
    """The unread columns that may tell sales from other lines, in words that are not known."""
    for column in (j for j in table.free if j not in table.read):
        title, sample = table.titles[column], set(table.sample(column))
        if not 0 < len(sample) <= _FEW_UNKNOWN or not table.holds_words(column):
            continue
        foreign = not any(map(is_known, terms(title))) and not any(map(answer, sample))
        alarming = mentions(title, "remark") and {*map(kind_of_line, sample)} - {None, "sale"}
        marked = mentions(title, "returned") and "yes" in map(answer, sample)
        if foreign or alarming or marked:
            texts = table.texts(column).only(live)
            if len(texts.values) <= _FEW_UNKNOWN and _varies(texts, items[live]):
                yield column


def _in_address(table: Table, column: int) -> bool:
    """The "Estado" beside the "Ciudad" is no status."""
    title, near = table.titles[column], table.titles[max(column - 1, 0) : column + 2]
    translated = terms(title) == ("status",) and folded(title) != "status"
    return translated and any(mentions(other, "address") for other in near)


def _speak_of_lines(texts: list[str], verdicts: list[Verdict]) -> bool:
    if any(answer(text) == "discontinued" for text in texts):
        return False
    unknown = verdicts.count(None)
    return not unknown or ("sale" in verdicts and 2 * unknown <= len(verdicts))


def _varies(texts: Coded[str], items: Indices) -> bool:
    some = np.zeros(items.max(initial=0) + 1, dtype=np.intp)
    some[items] = texts.of
    return bool((some[items] != texts.of).any())


def _flag(table: Table, column: int) -> Kinds | None:
    """A column "Is return" of yes and no, Shopify's "Cancelled at", SAP's reason for rejection."""
    title = table.titles[column]
    spelt = words(title).split()
    asks = spelt[:1] in (["is"], ["ist"]) or "flag" in spelt
    cancels = headers.says_only(title, "cancelled", "date", "of_line", "reason")
    kind = "cancelled" if cancels else _named_alone(title)
    if kind in (None, "sale") or not (asks or kind in _FLAGGED):
        return None
    if headers.field_named(title) == "discontinued":  # said of the item
        return None
    texts, why = table.texts(column), mentions(title, "reason")
    meant = {t: answer(t) or ("yes" if why or is_period(t) else None) for t in texts.values if t}
    if not meant or not set(meant.values()) <= {"yes", "no"}:
        return None
    if kind != "cancelled" and not asks and (table.is_numeric(column) or _was_returned(spelt)):
        return None  # "Returns" of 0 and 1 are units
    verdicts: dict[str, Verdict] = {"yes": kind, "no": "", "": ""}
    table.take(column)
    return Kinds(column, texts.mapped(lambda text: meant.get(text) or ""), verdicts, cancels)


def _was_returned(spelt: list[str]) -> bool:
    """Like the status "Returned", it marks the sale itself."""
    return not {"returned", "refunded"}.isdisjoint(spelt)


def _named_alone(text: str) -> Kind | None:
    """The kind of line, if the text says no more than that."""
    rest = (word for word in terms(text) if not mentions(word, "of_line", "remark"))
    return kind_of_line(text) if all(map(kind_of_line, rest)) else None


def _by_title(table: Table, column: int, in_grid: bool) -> Kinds | None:
    title = table.titles[column]
    if mentions(title, "returned") or not mentions(title, "kind"):
        return None
    if mentions(title, "status") and mentions(title, "progress"):
        # Whether a sale is billed or on its way has many names, and none of them matters.
        kinds = _judged(table, column, in_grid)
        going = (text for text, its in kinds.verdicts.items() if its not in ("cancelled", "quote"))
        return kinds._replace(verdicts=kinds.verdicts | dict.fromkeys(going, ""))
    entry = mentions(title, "movement") or "entry" in terms(title)
    if terms(title) == ("state",) or not (entry or headers.says_only(title, "kind", "of_line")):
        return None
    sample = table.sample(column)
    numbering = mentions(title, "identifier") and len(set(sample)) > min(_FEW, len(sample) / 2)
    if numbering or mentions(title, "date", "quantity", "money"):
        return None
    return _judged(table, column, in_grid)


def _may_hold_kinds(table: Table, column: int, in_grid: bool) -> bool:
    title = table.titles[column]
    if headers.field_named(title) not in ("", "description") or mentions(title, "not_kind"):
        return False
    sample = set(table.sample(column))
    if len(sample) > _FEW or any(re.search(r"\d", text) for text in sample):
        return False
    known = any(_verdict(text, False, in_grid) or direction(text) for text in sample)
    return known and len(table.texts(column).values) <= _FEW + 1


def _judged(table: Table, column: int, in_grid: bool) -> Kinds:
    title, texts = table.titles[column], table.texts(column)
    is_status = mentions(title, "status")
    numbered = mentions(title, "movement") or "601" in texts.values
    said = {text: _verdict(text, numbered, in_grid) for text in texts.values}
    if any(is_only(text, "cash") for text in said):  # then "Credit" and "Transfer" pay too
        said |= {text: "" for text in said if headers.says_only(text, "payment")}
    if mentions(title, "remark", "share") and not mentions(title, "kind"):
        said |= {
            text: None
            for text, its in said.items()
            if its not in _SOLD and not _opens_with_kind(text)
        }
    said |= _directions(texts.values)
    if not is_status:
        said |= _by_their_company(said, title)
    if is_status:
        # "Returned" marks the sale itself. "Received" may be said of an order, or of the goods.
        changed: dict[Verdict, Verdict] = {"return": "sale", "receipt": None, "count": None}
        said = {text: changed.get(verdict, verdict) for text, verdict in said.items()}
    return Kinds(column, texts, said, is_status, mentions(title, "reason"))


def _opens_with_kind(remark: str) -> bool:
    """As "Received from Acme" does, and neither "Replaces a damaged one" nor the shop "Target"."""
    told = [word for word in terms(remark) if not mentions(word, "of_line", "item")]
    kind = kind_of_line(told[0]) if told else None
    return kind is not None and (kind != "forecast" or mentions(remark, "own_forecast"))


def _by_their_company(said: dict[str, Verdict], title: str) -> Iterator[tuple[str, Verdict]]:
    """Beside "Sale", a bare "Delivery" or "Order" may be the supplier's.

    A bare "Abgang" is the demand where nothing else is, and an adjustment in Business Central.
    """
    sales = [text for text, verdict in said.items() if verdict == "sale"]
    stages = {stage_of_sale(text) for text in sales if mentions(text, "actual", "used")}
    for text in said:
        if terms(text) in (("delivery",), ("order",)) and stages & {None, stage_of_sale(text)}:
            yield text, None
        elif terms(text) == ("outflow",) and (not sales or "entry" in terms(title)):
            yield text, "count" if sales else "sale"


def _directions(texts: list[str]) -> dict[str, Verdict]:
    """A single letter says too little beside other values, such as the sizes S and M."""
    ways = {text: direction(text) for text in texts if text}
    if None in ways.values():
        ways = {text: way for text, way in ways.items() if way and len(text) > 1}
    if len(set(ways.values())) < 2:
        return {}
    return {text: "sale" if way == "out" else "receipt" for text, way in ways.items()}


def _verdict(text: str, numbered: bool, in_grid: bool) -> Verdict:
    if not text:
        return ""
    if in_grid and mentions(text, "stockout"):
        return "stockout"
    kind = kind_of_line(text) if numbered else None
    kind = kind or kind_of_line(re.sub(r"\d+", " ", text))
    if in_grid and kind in ("sale", None) and headers.is_not_sales(text):
        return "other_figure"
    return "sale" if in_grid and not kind and mentions(text, "quantity") else kind
