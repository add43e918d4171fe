"""The account that every run gives of a table: what was read, what was not, and what is missing."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from qrla.arrays import Inputs
from qrla.fields.lists import COLUMNS
from qrla.fields.model import INPUTS
from qrla.words import MOST_LISTED, some
from xl.errors import UserError
from xl.read import units
from xl.read.codes import item_code
from xl.read.items.columns import Found, unread
from xl.read.items.header import Header
from xl.read.items.rows import BLANK
from xl.read.labels import terms
from xl.read.values import currency_of

_SAMPLE = 2000  # rows
_IN_A_WORKBOOK = " in the Plan sheet's settings or QRLA_PLAN's inputs"
_EXAMPLES = {"fill_rate": "95%", "setup_cost": "50", "lead_time": "14", "holding_rate": "25%"}


class Reading(NamedTuple):
    source: str  # a column, or what a setting fills
    title: str  # or the setting's value
    name: str
    unit: str

    def __str__(self) -> str:
        return f"{self.title} → {self.name}" + (f" [{self.unit}]" if self.unit else "")


class _SettingReading(Reading):
    def __str__(self) -> str:
        return f"{self.name} = {self.title} for {self.source}"


def readings(
    header: Header, columns: Mapping[str, Found], settings: Mapping[str, float]
) -> list[Reading]:
    read = []
    for name, column in columns.items():
        field, period = column.meaning
        unit = units.unit_text(field, period)
        if field.has_period and not period and column.title != name:
            unit += " (assumed, unless a cell names its period)"
        read.append(Reading(header.sheet.column_name(column.at), column.title, name, unit))
    for name, value in settings.items():
        field = COLUMNS[name]
        shown, unit = f"{value:.10g}", field.unit
        if field.measure == "yes_no":
            shown, unit = "yes" if value else "no", ""
        source = "blank cells" if name in columns else "all items"
        read.append(_SettingReading(source, shown, name, unit))
    return read


def notes(
    header: Header,
    columns: Mapping[str, Found],
    misses: Mapping[str, str],
    skipped: Mapping[int, str],
) -> Iterator[str]:
    sheet = header.sheet
    if sheet.turned:
        yield "The items were read from columns, side by side."
    if header.end - header.main > 1:
        last = sheet.row_name(header.end - 1)
        yield f"The header runs from {sheet.row_name(header.main)} to {last}."
    ignored = [f'"{heading.title}"' for heading in unread(header, columns).values()]
    dated = [title for title in ignored if any(map(str.isdigit, title))]
    if len(dated) > MOST_LISTED:
        ignored = [title for title in ignored if not any(map(str.isdigit, title))]
        yield f"{len(dated):,} columns, from {dated[0]} to {dated[-1]}, were not read as item data."
    if ignored:
        yield f"Ignored: {some(ignored, 50)}."
    for name, title in misses.items():
        mend = sheet.mend(f'rename it "{COLUMNS[name].heading}"', f'--column "{title}={name}"')
        yield f'"{title}" was not read. If it is {name}, {mend}.'
    for kind in sorted(set(skipped.values()) - {BLANK}):
        rows = [sheet.row_name(row) for row, its_kind in skipped.items() if its_kind == kind]
        yield f"Skipped ({kind}): {some(rows)}."
    if "fill_rate" in columns and "service" in terms(title := columns["fill_rate"].title):
        yield (
            f'"{title}" was read as a fill rate: the share of demand served from stock. That is '
            "not the chance of no stock-out in a cycle, which is usually lower."
        )


def doubts(header: Header, columns: Mapping[str, Found], values: Inputs) -> Iterator[str]:
    """What was read as it stands, but may not be what was meant."""
    if "holding_cost" in columns and "unit_cost" in columns:
        holding, price = (values[name] for name in ("holding_cost", "unit_cost"))
        costs = np.unique(holding[holding > 0])
        if costs.size == 1 and costs[0] < 1 and np.unique(price[price > 0]).size > 1:
            yield (
                f'"{columns["holding_cost"].title}" is {costs[0]:g} whatever the unit cost, and '
                'was read as money. If it is a share of the unit cost, call it "Holding rate".'
            )
        if 2 * (holding > price).sum() > holding.size:
            yield (
                f'"{columns["holding_cost"].title}" is mostly above the unit cost, and was read as '
                "money for one unit. Check that it is not a percentage, or the item's total."
            )
    money = [column.at for column in columns.values() if column.meaning.field.is_money]
    rows = header.sheet.rows[header.end : header.end + _SAMPLE]
    sample = (row[at] for row in rows for at in money)
    texts = {cell for cell in sample if isinstance(cell, str) and cell.strip("0123456789.,")}
    currencies = set(map(currency_of, texts))
    for at, heading in unread(header, columns).items():
        if money and "currency" in heading.title.lower():
            currencies.update(item_code(row[at]).upper() for row in rows)
    if len(currencies := currencies - {""}) > 1:
        yield f"The amounts are in {some(sorted(currencies))}, and none was converted."
    given = {name.removeprefix("current_") for name in columns if name.startswith("current_")}
    if given and not (given & {"reorder_point", "min"} and given & {"order_quantity", "max"}):
        yield (
            "Today's policy was not compared: that takes an order quantity and a reorder point, "
            "or a min and a max."
        )


def check_complete(
    header: Header,
    columns: Mapping[str, Found],
    settings: Collection[str],
    misses: Mapping[str, str],
    with_history: bool,
) -> None:
    """Refuse a table that lacks an input for every one of its items."""
    given = {*columns, *settings}
    if with_history:
        given |= {"demand", "sigma"}
    if "expedite_cost" in given:
        given.add("lead_time")
    needed = [name for name, field in INPUTS.items() if field.required or name == "lead_time"]
    if "holding_cost" not in given and given & {"unit_cost", "holding_rate"}:
        needed[needed.index("holding_cost")] = (
            "holding_rate" if "unit_cost" in given else "unit_cost"
        )
    if not (missing := [name for name in needed if name not in given]):
        return
    sheet = header.sheet
    lines = [
        f"{sheet.title} has no column for {', '.join(missing)} "
        f"(its header is {sheet.row_name(header.main)})."
    ]
    for name in missing:
        heading = COLUMNS[name].heading
        if title := misses.get(name):
            rename = f'if "{title}" is that, and in the same unit, rename it "{heading}"'
            mend = sheet.mend(rename, f'--column "{title}={name}"')
        elif name in ("demand", "sigma"):
            mend = sheet.mend(f'add a column "{heading}"', "--history FILE to estimate it")
        else:
            mend = f'add a column "{heading}", or give one value for all items'
            example = f" with --set {name}={_EXAMPLES.get(name, '2.50')}"
            mend += example if sheet.from_file else _IN_A_WORKBOOK
        lines.append(f"  {name}: {mend}")
    if ignored := [f'"{heading.title}"' for heading in unread(header, columns).values()]:
        mend = sheet.mend("If one of them is meant, rename it", f'--column "TITLE={missing[0]}"')
        lines.append(f"Not read: {some(ignored)}. {mend}.")
    raise UserError("\n".join(lines))
