"""Which lines are demand. Whatever is left out is listed, and whatever is unknown is asked."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from qrla.arrays import Floats, Indices, Mask
from qrla.words import amount, counted, some
from xl.errors import UserError
from xl.read.codes import folded
from xl.read.sales import headers
from xl.read.sales.kinds import DEMAND, Kinds, Verdict
from xl.read.sales.table import Coded, Table
from xl.read.vocabulary import mentions, stage_of_sale

SIGNS = ("negative", "positive")  # what --keep may say of the quantity
_STAGES = ("order", "delivery", "invoice")
_SAME_SALES = 0.8  # the share of their units that two documents have in common, item by item
_MOST_VALUES = 30


@dataclass
class Sorted:
    sales: Mask
    returns: Mask
    forecasts: Mask
    stockouts: Mask
    typed: Mask  # a column of types says what the line is


class Sorter:
    """``units`` has the quantity of each line, or the sum of each row of periods."""

    def __init__(self, table: Table, units: Floats, notes: list[str], noun: str = "line") -> None:
        self.table, self.notes, self.noun = table, notes, noun
        self.units = np.nan_to_num(units)
        self.kept = _kept_values(table)

    def filtered(self, live: Mask, quantity: int | None = None) -> Mask:
        """The lines that --keep asks for."""
        for column, values in self.kept.items():
            if column == quantity and values <= set(SIGNS):
                continue
            texts = self.table.texts(column)
            if absent := values - set(map(folded, texts.values)):
                found = some([_shown(text) for text in texts.only(live).values], _MOST_VALUES)
                raise self.table.refusal(
                    f"{self.table.quoted(column)} is never {_shown(min(absent))}, as --keep "
                    f"has it. It holds {found}"
                )
            wanted = texts.mapped(folded).where(values.__contains__)
            self.leave_out("as you asked", column, texts, live & ~wanted)
            self.table.read.add(column)
            live = live & wanted
        if not live.any():
            raise self.table.refusal(f"no {self.noun} has all the values that --keep asks for")
        return live

    def sort(self, columns: list[Kinds], live: Mask, items: Indices) -> Sorted:
        columns = list(map(self._settled, columns))
        none = np.zeros(len(live), dtype=bool)
        forecasts, stockouts, returns, typed, vouched = (none.copy() for _ in range(5))
        for kinds in (kinds for kinds in columns if not kinds.is_status):
            returns |= kinds.where("return")
            typed |= kinds.where("sale", "return")
            vouched |= kinds.where("sale", "return") & kinds.vouches
        for kinds in columns:
            other = live & ~kinds.where(*DEMAND, None)
            if kinds.is_direction:
                other &= ~(returns & kinds.where("receipt"))
            stockouts |= other & kinds.where("stockout")
            forecasts |= other & kinds.where("forecast") & kinds.texts.where(_is_forecast)
            self.leave_out("as not demand", kinds.column, kinds.texts, other & ~stockouts)
            live = live & ~other
        self.table.read.update(kinds.column for kinds in columns)
        self._check_known(columns, live, vouched, returns)
        if columns and not live.any():
            raise self._question(columns[0], "none of which is a sale", ~none)
        for kinds in columns:
            live = self._each_sale_once(kinds, live, returns, items)
            if (marked := live & kinds.where("return") & kinds.texts.where("yes".__eq__)).any():
                title = self.table.quoted(kinds.column)
                self.notes.append(f"Netted as returns: {title} is yes ({self.total(marked)}).")
        return Sorted(live & ~returns, live & returns, forecasts, stockouts, typed)

    def leave_out(self, why: str, column: int, texts: Coded[str], lines: Mask) -> None:
        if lines.any():
            totals = some(list(self._totals(texts, lines)), _MOST_VALUES)
            self.notes.append(f"Left out, {why}: {self.table.quoted(column)} is {totals}.")

    def point_out(self, column: int, texts: Coded[str], lines: Mask) -> None:
        totals = some(list(self._totals(texts, lines)), _MOST_VALUES)
        flag = f'--keep "{self.table.titles[column]}=VALUE" for each value that is'
        mend = self.table.sheet.mend(f"delete those {self.noun}s", flag)
        self.notes.append(
            f"Counted as sales: {self.table.quoted(column)} is {totals}. If some are not demand, "
            f"{mend}."
        )

    def total(self, lines: Mask) -> str:
        return self._in_words(int(lines.sum()), float(abs(self.units[lines]).sum()))

    def _in_words(self, lines: int, units: float) -> str:
        return f"{counted(lines, self.noun)}, {amount(units)} unit{'s' * (units != 1)}"

    def _totals(self, texts: Coded[str], lines: Mask) -> Iterator[str]:
        some_texts = texts.only(lines)
        counts = np.bincount(some_texts.of).tolist()
        sums = np.bincount(some_texts.of, abs(self.units[lines])).tolist()
        for text, count, units in zip(some_texts.values, counts, sums, strict=True):
            yield f"{_shown(text)} ({self._in_words(count, units)})"

    def _settled(self, kinds: Kinds) -> Kinds:
        """What the planner keeps is demand, whatever it is called. A return stays one."""
        if kinds.column not in self.kept:
            return kinds
        verdicts: dict[str, Verdict] = {
            text: verdict if verdict in ("return", "stockout") else "sale"
            for text, verdict in kinds.verdicts.items()
        }
        return kinds._replace(verdicts=verdicts)

    def _check_known(self, columns: list[Kinds], live: Mask, vouched: Mask, returns: Mask) -> None:
        """One column of types may vouch for another, as "Entry type" does for "Order type"."""
        questions = []
        for kinds in columns:
            unknown = live & kinds.where(None)
            excused = returns if kinds.is_reason else vouched & (not kinds.is_status)
            if (asked := unknown & ~excused).any():
                names = some([_shown(text) for text in kinds.texts.only(asked).values])
                doubt = f"and qrla does not know whether to count {names} as demand"
                questions.append(str(self._question(kinds, doubt, live | ~kinds.where(*DEMAND))))
            elif (unknown & ~returns).any():
                self.point_out(kinds.column, kinds.texts, unknown & ~returns)
        if questions:
            raise UserError("\n".join(questions))

    def _question(
        self, kinds: Kinds, doubt: str, lines: Mask, drop: Mask | None = None
    ) -> UserError:
        table, title = self.table, self.table.titles[kinds.column]
        offered = kinds.texts.only(lines if drop is None else lines & ~drop).values
        sales = [text for text in offered if kinds.verdicts[text] in DEMAND]
        flags = " ".join(f'--keep "{title}={text}"' for text in sales[:_MOST_VALUES])
        flags += ", and the same for any other that is demand" if sales else ""
        keep = table.sheet.mend(
            f"Delete the {self.noun}s that are not demand and then that column",
            flags or f'--keep "{title}=VALUE" for each value that is demand',
        )
        everything = f". If all are, add {table.flag(kinds.column, 'ignore')}"
        found = some(list(self._totals(kinds.texts, lines)), _MOST_VALUES)
        return table.refusal(
            f"{table.quoted(kinds.column)} holds {found}, {doubt}. {keep}"
            + everything * table.sheet.from_file
        )

    def _each_sale_once(self, kinds: Kinds, live: Mask, returns: Mask, items: Indices) -> Mask:
        """An order, its delivery and its invoice are one sale. In a stock ledger only one moves."""
        sales = live & ~returns & kinds.where("sale")
        if kinds.is_status or kinds.column in self.kept or not sales.any():
            return live
        stage = kinds.texts.mapped(stage_of_sale)
        stages = {name: sales & stage.where({name}.__contains__) for name in _STAGES}
        stages = {name: lines for name, lines in stages.items() if lines.any()}
        if len(stages) < 2 or 2 * (self.units[sales] < 0).sum() > sales.sum():
            return live
        sums = [np.bincount(items[m], abs(self.units[m]), items.max() + 1) for m in stages.values()]
        later: Mask = np.logical_or.reduce(list(stages.values())[1:])
        for one, other in combinations(sums, 2):
            if np.minimum(one, other).sum() < _SAME_SALES * np.maximum(one, other).sum():
                doubt = "and one sale may be among them more than once"
                raise self._question(kinds, doubt, live, later)
        self.leave_out("as the same sales again", kinds.column, kinds.texts, later)
        return live & ~later


def _kept_values(table: Table) -> dict[int, set[str]]:
    kept: dict[int, set[str]] = {}
    for name, value in table.options.keep:
        called = (j for j, lines in enumerate(table.headings) if headers.is_called(lines, name))
        if (column := next(called, None)) is None:
            titles = some([f'"{title}"' for title in table.titles if title], _MOST_VALUES)
            raise UserError(
                f'{table.sheet.title} has no column "{name}" for --keep: it has {titles}'
            )
        kept.setdefault(column, set()).add(folded(value))
    return kept


def _is_forecast(text: str) -> bool:
    """A budget or a target is a wish."""
    return mentions(text, "own_forecast")


def _shown(text: str) -> str:
    return f'"{text}"' if text else "blank"
