"""A table's columns by their titles, and the planner's choices as the readers take them."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from xl.cells import is_blank
from xl.errors import UserError
from xl.read.codes import item_code, item_codes
from xl.read.items.header import Header, find_header, plain
from xl.read.items.hints import Hints
from xl.read.labels import Meaning, meanings
from xl.read.offers.columns import find_offers
from xl.read.sales.layout import Across, find_layout
from xl.read.sales.options import Options
from xl.read.sheet import SEARCHED, Sheet
from xl.read.values import digits_of
from xl.read.workbook.choices import Said
from xl.read.workbook.kinds import HISTORY, ITEMS, QUOTES, SALES_ROLES, Kind

_SHOWN, _LONGEST = 3, 13  # values of a column, and characters of each


class Column(NamedTuple):
    at: int
    place: str  # as "column C", or "row 3" in a table that lies on its side
    title: str
    sample: str

    @property
    def letter(self) -> str:
        return self.place.split()[1]


@dataclass(frozen=True)
class Titled:
    """A choice is kept by title, so it follows its column through a change of the export."""

    sheet: Sheet
    header: int  # its row
    columns: list[Column]
    chosen: dict[Column, Said]
    dormant: list[Said]  # for titles that this table lacks

    @property
    def changed(self) -> dict[Column, Meaning | None]:
        return {column: said.meaning for column, said in self.chosen.items() if said.change}

    @property
    def hints(self) -> Hints:
        titles = [plain(column.title) for column in self.columns]
        return {
            one.title if one.title and titles.count(plain(one.title)) == 1 else one.letter: meaning
            for one, meaning in self.changed.items()
        }

    @property
    def item_hints(self) -> Hints:
        """Of a history: what it says of its items, for a plan with no list."""
        return {key: m for key, m in self.hints.items() if m and m.field.name not in SALES_ROLES}

    def sales_options(self, options: Options) -> Options:
        roles = [
            (column.title, meaning.field.name if meaning else "ignore")
            for column, meaning in self.changed.items()
            if meaning is None or meaning.field.name in SALES_ROLES
        ]
        keep = [(one.title, value) for one, said in self.chosen.items() for value in said.kept]
        return replace(options, columns=(*options.columns, *roles), keep=options.keep or (*keep,))

    def as_offers(self) -> Sheet:
        """Their reader takes no hints, so it is given the titles that it would ask for."""
        turned = any(one.place != self.sheet.column_name(one.at) for one in self.columns)
        sheet = self.sheet.transposed() if turned else self.sheet
        rows = list(map(list, sheet.rows))
        for column, meaning in self.changed.items():
            for row in () if meaning else rows:
                row[column.at] = None
            rows[self.header][column.at] = meaning and _title_for(meaning)
        return replace(sheet, rows=rows).transposed() if turned else replace(sheet, rows=rows)


def _title_for(meaning: Meaning) -> str:
    period = f" ({meaning.period.name}s)" if meaning.period else ""
    return meaning.field.label + period


def titled(kind: Kind, sheet: Sheet, said: Iterable[Said]) -> Titled:
    choices = [one for one in said if one.kind == kind and (one.kept or one.change)]
    hints = {one.title: one.meaning for one in choices if one.change and one.title}
    main, columns = _sales_columns(sheet) if kind == HISTORY else _columns(kind, sheet, hints)
    chosen, dormant = {}, []
    for one in choices:
        same = [column for column in columns if plain(column.title) == plain(one.title)]
        if len(same) > 1 or not one.title:
            same = [column for column in same if column.letter == one.letter]
        if same and same[0] not in chosen:
            chosen[same[0]] = one
        else:
            dormant.append(one)
    return Titled(sheet, main, columns, chosen, dormant)


def _columns(kind: Kind, sheet: Sheet, hints: Hints) -> tuple[int, list[Column]]:
    header: Header | None = None
    if kind == QUOTES:
        with suppress(UserError):
            header = find_offers([sheet])
    else:
        header = find_header(
            sheet, hints, None if kind == ITEMS else lambda text: meanings(text, kind.known)
        )
    likely = _wordiest(sheet)
    titles = [heading.title for heading in header.headings] if header else []
    # A report's title may be all that is understood, above a header in an unknown language.
    if header and (header.sheet.turned or 2 * sum(map(bool, titles)) > _words(sheet, likely)):
        return header.main, _listed(header.sheet, titles, header.end)
    return likely, _listed(sheet, item_codes(sheet.rows[likely]), likely + 1)


def _sales_columns(sheet: Sheet) -> tuple[int, list[Column]]:
    main = _wordiest(sheet)
    with suppress(UserError):
        if layout := find_layout(sheet, Options()):
            main = layout.row if isinstance(layout, Across) else layout.header
    titles = item_codes(sheet.rows[main])
    for near in sheet.rows[main + 1 : main + 2] + sheet.rows[max(main - 1, 0) : main]:
        if not any(map(digits_of, item_codes(near))):  # a header in two rows
            titles = [own or other for own, other in zip(titles, item_codes(near), strict=True)]
    return main, [column for column in _listed(sheet, titles, main + 1) if column.title]


def _words(sheet: Sheet, row: int) -> int:
    return len({text for text in item_codes(sheet.rows[row]) if any(map(str.isalpha, text))})


def _wordiest(sheet: Sheet) -> int:
    return max(range(min(len(sheet.rows), SEARCHED)), key=lambda row: _words(sheet, row))


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…"


def _listed(sheet: Sheet, titles: list[str], first: int) -> list[Column]:
    columns, rows = [], sheet.rows[first : first + SEARCHED]
    for at, title in enumerate(titles):
        values = dict.fromkeys(_short(item_code(row[at])) for row in rows if not is_blank(row[at]))
        if title or values:
            sample = "  |  ".join(list(values)[:_SHOWN])
            columns.append(Column(at, sheet.column_name(at), title, sample))
    return columns
