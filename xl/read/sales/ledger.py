"""Histories of order lines: an item, a date and a quantity in each row."""

import re
from collections.abc import Iterable

import numpy as np

from qrla.arrays import Floats, Indices
from qrla.words import counted, some
from xl.cells import Cell, is_blank
from xl.errors import UserError
from xl.read.codes import has_total, is_total, item_code, item_codes
from xl.read.labels import words
from xl.read.numbers import read_numbers
from xl.read.sales import headers, kinds
from xl.read.sales.grid import SHIFTED
from xl.read.sales.layout import Down
from xl.read.sales.options import Options
from xl.read.sales.periods import is_period, read_when, without_time
from xl.read.sales.record import Figures
from xl.read.sales.timeline import Labels
from xl.read.sheet import SEARCHED, Sheet
from xl.read.values import digits_of

_SKU = re.compile(r"\bsku$")
_MONEY = re.compile(r"\b(?:net|gross|(?:sub)?total|sales amount)\b")


class Ledger:
    """The columns of a table whose periods run down it."""

    def __init__(self, sheet: Sheet, down: Down, options: Options) -> None:
        self.sheet, self.down = sheet, down
        self.body = sheet.rows[down.first :]
        self.titles = item_codes(sheet.rows[down.header])
        self.roles = [headers.role([title], options) for title in self.titles]
        self.free = [
            j
            for j, title in enumerate(self.titles)
            if j != down.column and not (self.roles[j] or headers.is_calendar(title))
            if any(self._sample(j)) or headers.field_named(title) == "item"
        ]

    def holds_lines(self) -> bool:
        """Order lines, rather than a column for each item."""
        if {"item", "quantity"} & set(self.roles) or self._named_items():
            return True
        dates = [text for text in self._sample(self.down.column) if read_when(text)]
        repeats = 2 * len(set(dates)) <= len(dates) and not self._years()
        quantity = self._worded(headers.QUANTITY) or self._worded(headers.SALES)
        one_figure = len([j for j in self.free if self._numeric(j)]) == 1
        texts = [j for j in self.free if not self._numeric(j)]
        return len(self.free) > 1 and bool(
            (len(quantity) == 1 and (texts or repeats or self._headed(quantity, "quantity", "qty")))
            or (texts and (repeats or one_figure))
        )

    def figures(self) -> Figures:
        quantity = self._quantity_column()
        item = self._item_column(quantity)
        codes = item_codes(self._cells(item))
        dates = self._dates()
        spare = (self._cells(j) for j in self.free if j not in (item, quantity))
        units, unread = read_numbers(self.sheet, [self._cells(quantity)], spare=spare)[0]
        used = (item, self.down.column, quantity)
        notes = [
            'Item, date and quantity were read from "{}", "{}" and "{}".'.format(
                *(self.titles[j] for j in used)
            )
        ]
        if ignored := [f'"{t}"' for j, t in enumerate(self.titles) if t and j not in used]:
            notes.append(f"Ignored in the history: {some(ignored)}.")
        lines = self._lines(codes, dates, self._cells(quantity), notes)
        self._check_not_money(quantity, units[lines])
        for j in self._titled(kinds.KIND):
            cells = item_codes(self._cells(j))
            kinds.check_all_sales(self.sheet, self.titles[j], [cells[i] for i in lines])
            notes += kinds.sign_returns(self.titles[j], cells, units)

        places = {code: i for i, code in enumerate(dict.fromkeys(codes[i] for i in lines))}
        causes = self._causes(lines, dates, unread)
        for j in self._titled(kinds.MEASURE):
            causes = kinds.other_units(lines, codes, item_codes(self._cells(j))) | causes
        causes = {i: f"{self.sheet.title}, {self._row(i)}{cause}" for i, cause in causes.items()}
        faults = {places[codes[i]]: cause for i, cause in sorted(causes.items(), reverse=True)}
        lines = [i for i in lines if i not in causes]
        labels, when = self._labels(lines, dates)
        items = np.array([places[codes[i]] for i in lines], dtype=np.intp)
        _check_one_year(labels, items, when)
        return Figures(
            "order lines", labels, list(places), items, when, units[lines], faults, notes
        )

    def _cells(self, column: int) -> list[Cell]:
        return [row[column] for row in self.body]

    def _dates(self) -> list[Cell]:
        """A day of the month is joined to its month and year, where they have columns."""
        dates = list(map(without_time, self._cells(self.down.column)))
        titled = (pair for pair in enumerate(self.titles) if headers.is_calendar(pair[1]))
        calendar = {headers.unit_named(title): j for j, title in titled}
        own = headers.unit_named(self.titles[self.down.column])
        if "month" not in calendar or calendar.get(own) != self.down.column or not own:
            return dates
        texts = {unit: item_codes(self._cells(j)) for unit, j in calendar.items()}

        def highest(unit: str) -> int:
            return max((int(t) for t in set(texts.get(unit, ())) if t.isdecimal()), default=0)

        # A "Day" that ends at 7 is the day of the week.
        if (years := self._years()) and 7 < highest("day") <= 31:
            parts = item_codes(self._cells(years[0])), texts["month"], texts["day"]
            return [" ".join(day).strip() for day in zip(*parts, strict=True)]
        most, months = {"day": (31, 1), "week": (6, 2)}.get(own, (0, 0))
        if 0 < highest(own) <= most and len(set(texts["month"])) > months:
            raise UserError(
                f'{self.sheet.title}: "{self.titles[self.down.column]}" starts again each month. '
                'Add a column "Date", with dates like 2024-03-15'
            )
        return dates

    def _titled(self, pattern: re.Pattern[str]) -> list[int]:
        return [j for j in self.free if pattern.search(words(self.titles[j]))]

    def _sample(self, column: int) -> list[str]:
        return [item_code(row[column]) for row in self.body[:SEARCHED]]

    def _numeric(self, column: int) -> bool:
        texts = list(filter(None, self._sample(column)))
        figures = [t for t in texts if digits_of(t) and not t[0].isalpha() and not is_period(t)]
        return 2 * len(figures) > len(texts)

    def _named_items(self, field: str = "item") -> list[int]:
        return [j for j in self.free if headers.field_named(self.titles[j]) == field]

    def _worded(self, pattern: re.Pattern[str]) -> list[int]:
        """The columns of figures whose header has such a word, and none that rules sales out."""
        others = {*self._titled(headers.NOT_SALES), *self._titled(re.compile("stock"))}
        return [j for j in self._titled(pattern) if j not in others and self._numeric(j)]

    def _headed(self, columns: Iterable[int], *titles: str) -> list[int]:
        return [j for j in columns if words(self.titles[j]) in titles]

    def _years(self) -> list[int]:
        return [j for j, t in enumerate(self.titles) if headers.names_year(t)]

    def _quantity_column(self) -> int:
        unnamed = [
            j for j in self._worded(re.compile("")) if not headers.field_named(self.titles[j])
        ]
        named = {*self._worded(headers.QUANTITY), *self._worded(headers.SALES)}
        found = (
            self._headed(named, "quantity")
            or sorted(named)
            or self._worded(headers.LOOSELY_SALES)
            or unnamed
        )
        return self._choose("quantity", found)

    def _item_column(self, quantity: int) -> int:
        others = [j for j in self.free if j != quantity]
        texts = [j for j in others if not self._numeric(j)]
        named = self._named_items() or self._titled(_SKU) or self._named_items("description")
        return self._choose("item", self._headed(named, "item") or named or texts or others)

    def _choose(self, role: str, found: list[int]) -> int:
        found = [j for j, told in enumerate(self.roles) if told == role] or found
        if len(found) == 1:
            return found[0]
        titles = [f'"{self.titles[j]}"' for j in found]
        cause = f"{some(titles)} could each be" if found else "no column seems to be"
        example = self.titles[found[0]] if found else "HEADER"
        mend = self.sheet.mend(
            f'head the right one "{role.title()}"', f'--history-column "{example}={role}"'
        )
        raise UserError(f"{self.sheet.title} holds order lines, but {cause} the {role}: {mend}")

    def _check_not_money(self, column: int, units: Floats) -> None:
        """Neither "Net sales" nor an "Amount" with cents is a count of units."""
        text = words(title := self.titles[column])
        named = self.roles[column] or headers.QUANTITY.search(text) or headers.SALES.search(text)
        if not named and (_MONEY.search(text) or 2 * (units % 1 > 0).sum() > len(units)):
            mend = self.sheet.mend('head it "Quantity"', f'--history-column "{title}=quantity"')
            raise UserError(
                f'{self.sheet.title}: "{title}" looks like money, and the plan needs the units '
                f"sold. If it holds units, {mend}"
            )

    def _lines(
        self, codes: list[str], dates: list[Cell], units: list[Cell], notes: list[str]
    ) -> list[int]:
        """The rows that are order lines, and no totals, remarks or the header again."""
        lines, totals, nameless = list[int](), list[int](), list[int]()
        for i, (code, day, quantity) in enumerate(zip(codes, dates, units, strict=True)):
            if is_blank(quantity):
                continue
            if read_when(day):
                (lines if code else nameless).append(i)
            elif not code or any(is_total(t) or has_total(t) for t in item_codes(self.body[i])):
                totals.append(i)
            elif item_code(day) != self.titles[self.down.column]:
                lines.append(i)
        if 10 * len(nameless) > len(lines):
            raise UserError(
                f"{self.sheet.title}: {counted(len(nameless), 'order line')} without an item, from "
                f"{self._row(nameless[0])} on. Fill in the code on every line"
            )
        for why, rows in (("totals", totals), ("no item", nameless)):
            if rows:
                notes.append(f"Skipped in the history ({why}): {some(list(map(self._row, rows)))}.")
        return lines

    def _row(self, line: int) -> str:
        return self.sheet.row_name(self.down.first + line)

    def _causes(
        self, lines: list[int], dates: list[Cell], unread: dict[int, str]
    ) -> dict[int, str]:
        """Why some lines cannot be read. Each spoils only its own item."""
        causes = {i: f": the quantity is {unread[i]}" for i in lines if i in unread}
        for i in lines:
            if not read_when(dates[i]):
                shown = f'"{dates[i]}"' if item_code(dates[i]) else "blank"
                causes[i] = f": the date is {shown}. Write it like 2024-03-15"
        shifted = set(self.sheet.overlong(self.down.header, self.down.first))
        return causes | {i: f" {SHIFTED}" for i in lines if i in shifted}

    def _labels(self, lines: list[int], dates: list[Cell]) -> tuple[Labels, Indices]:
        """Each different date once, and which of them each line has."""
        # The April of a fiscal year may be in the calendar year before.
        named = bool(lines) and item_code(dates[lines[0]]).isalpha()
        columns = [j for j in self._years() if not (named and self.titles[j][0] in "Ff")]
        years = headers.filled_years([self.body[i][columns[0]] for i in lines]) if columns else None
        keys = list(zip((dates[i] for i in lines), years or [0] * len(lines), strict=True))
        first = dict(zip(reversed(keys), reversed(lines), strict=True))
        distinct = {key: place for place, key in enumerate(dict.fromkeys(keys))}
        rows = [first[key] for key in distinct]
        labels = Labels(
            self.sheet,
            [cell for cell, _ in distinct],
            lambda index: self._row(rows[index]),
            [year for _, year in distinct] if years else None,
            headers.unit_named(self.titles[self.down.column]),
            ledger=True,
        )
        return labels, np.array([distinct[key] for key in keys], dtype=np.intp)


def _check_one_year(labels: Labels, items: Indices, when: Indices) -> None:
    """Without years, the week 3 of one year would be added to that of the next."""
    periods = [label.first or label.second for cell in labels.cells if (label := read_when(cell))]
    if labels.years or any(p and (p.year or p.unit == "day" or p.number > 53) for p in periods):
        return
    latest: dict[int, int] = {}
    seen = set()
    for item, label in zip(items.tolist(), when.tolist(), strict=True):
        if (item, label) in seen and latest[item] != label:
            cause = "comes round again for the same item: add a column with the calendar year"
            raise labels.refusal(label, cause)
        seen.add((item, label))
        latest[item] = label
