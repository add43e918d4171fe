"""Which column is which field, in which unit; and the question to ask where that is unclear."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from qrla import InputError
from qrla.errors import suggestion
from qrla.fields.lists import COLUMNS
from xl.cells import is_blank
from xl.errors import UserError
from xl.read import units
from xl.read.codes import item_code
from xl.read.items.header import Header, Heading, plain
from xl.read.labels import Meaning, named_period, nearest, one_meaning, terms
from xl.read.sheet import SEARCHED

Hints = Mapping[str, Meaning | None]  # by title or column letter; None: ignore the column

# SAP and Dynamics give a price for as many units as such a column says.
_PRICE_UNIT = re.compile(r"per|price ?(?:unit|per|quantity|qty)|(?:cost|price) (?:uom|basis)|peinh")
_ONE_UNIT = re.compile(r"(?:per )?(?:[01](?:[.,](?:00?|0{4,}))?(?!\d))?\D*")


class Found(NamedTuple):
    """A column that was recognised."""

    at: int  # its index in a row
    title: str
    meaning: Meaning
    hinted: bool = False


def read_hints(pairs: Iterable[tuple[str, str]]) -> dict[str, Meaning | None]:
    try:
        return {
            plain(title): None if plain(name) == "ignore" else one_meaning(name, COLUMNS)
            for title, name in pairs
        }
    except InputError as error:
        raise UserError(f"in --column, {error}") from None


def choose_columns(header: Header, hints: Hints) -> dict[str, Found]:
    """One column for each field that the table has, in the table's order."""
    hinted = _hinted(header, hints)
    per = [i for i, h in enumerate(header.headings) if _PRICE_UNIT.fullmatch(plain(h.title))]
    per = [i for i in per if i not in hinted]
    claimed = {meaning.field.name for meaning in hinted.values() if meaning}
    candidates: dict[str, list[Found]] = {}
    for index, heading in enumerate(header.headings):
        if index in hinted:
            found = [meaning] if (meaning := hinted[index]) else []
        elif index in per:
            continue
        else:
            found = [one for one in heading.meanings if one.field.name not in claimed]
        if len(found) > 1:
            raise _two_fields(header, index, found)
        if found:
            column = Found(index, heading.title, found[0], index in hinted)
            candidates.setdefault(found[0].field.name, []).append(column)

    columns = {name: _only(header, name, rivals) for name, rivals in candidates.items()}
    if "item" not in columns and (index_of_codes := _unnamed_codes(header, columns, hinted)):
        title = header.headings[index_of_codes[0]].title
        columns["item"] = Found(index_of_codes[0], title, Meaning(COLUMNS["item"]))
    for index in per if "unit_cost" in columns else ():
        _check_price_unit(header, index, columns["unit_cost"])
    _check_periods(header, columns)
    bare = [
        column
        for name, column in columns.items()
        if name in ("demand", "lead_time") and not column.hinted and not _period(header, column)
    ]
    _check_unit_columns(header, bare, unread(header, columns).keys() - hinted.keys())
    for column in bare:
        _check_titles(header, column)
    return dict(sorted(columns.items(), key=lambda pair: pair[1].at))


def unread(header: Header, columns: Mapping[str, Found]) -> dict[int, Heading]:
    """The columns that have a title and were not read."""
    read = {column.at for column in columns.values()}
    return {i: h for i, h in enumerate(header.headings) if h.title and i not in read}


def near_misses(header: Header, columns: Mapping[str, Found], hints: Hints) -> dict[str, str]:
    """For a field that has no column, the title of an unread one that resembles it."""
    misses: dict[str, str] = {}
    dismissed = _hinted(header, hints)
    for index, heading in list(unread(header, columns).items())[:SEARCHED]:
        field = None if index in dismissed else nearest(heading.title, COLUMNS)
        if field and field.name not in columns and field.measure != "text":
            misses.setdefault(field.name, heading.title)
    return misses


def _hinted(header: Header, hints: Hints) -> dict[int, Meaning | None]:
    hinted: dict[int, Meaning | None] = {}
    for key, meaning in hints.items():
        indices = list(_called(header, key))
        if not indices:
            titles = [plain(heading.title) for heading in header.headings]
            raise UserError(
                f'--column names "{key}", but {header.sheet.title} has no such '
                f"column{suggestion(key, titles)}: give its title or its letter"
            )
        for index in indices:
            hinted[index] = meaning
            if meaning and not meaning.period:  # the title may still give the unit
                period = named_period(header.headings[index].title, meaning.field)
                hinted[index] = Meaning(meaning.field, period)
    return hinted


def _called(header: Header, key: str) -> Iterator[int]:
    titled = [
        index
        for index, heading in enumerate(header.headings)
        if key in map(plain, (heading.title, " ".join(heading.lines), *heading.lines))
    ]
    yield from titled or (
        index for index in range(header.sheet.width) if key == _letter(header, index).lower()
    )


def _letter(header: Header, index: int) -> str:
    return header.sheet.column_name(index).split()[1]


def _described(header: Header, index: int) -> str:
    return f'"{header.headings[index].title}" ({header.sheet.column_name(index)})'


def _two_fields(header: Header, index: int, found: list[Meaning]) -> UserError:
    names, title = [one.field.name for one in found], header.headings[index].title
    mend = header.sheet.mend("Give it one of those names", f'--column "{title}={names[0]}"')
    return UserError(
        f"{header.sheet.title}: {_described(header, index)} could be {' or '.join(names)}. {mend}"
    )


def _only(header: Header, name: str, rivals: list[Found]) -> Found:
    # No figure depends on the choice between "Material" and "Part number": take the more varied.
    if len(rivals) == 1 or COLUMNS[name].measure == "text":
        return max(rivals, key=lambda rival: len(set(_sample(header, rival.at))))
    first = rivals[0]
    twins = sum(plain(rival.title) == plain(first.title) for rival in rivals) > 1
    key = _letter(header, first.at) if twins else first.title
    mend = header.sheet.mend("Rename all but the right one", f'--column "{key}={name}"')
    listed = " and ".join(_described(header, rival.at) for rival in rivals[:4])
    raise UserError(f"{header.sheet.title}: {listed} could each be {name}. {mend}")


def _sample(header: Header, index: int) -> list[str]:
    rows = header.sheet.rows[header.end : header.end + SEARCHED]
    return [str(row[index]) for row in rows if not is_blank(row[index])]


def _unnamed_codes(
    header: Header, columns: Mapping[str, Found], hinted: Mapping[int, object]
) -> list[int]:
    """The columns left of the figures whose cells could tell the items apart."""
    figures = [c.at for c in columns.values() if c.meaning.field.measure != "text"]
    samples = {i: _sample(header, i) for i in range(min(figures, default=0)) if i not in hinted}
    most = max(map(len, samples.values()), default=0)
    return [index for index, cells in samples.items() if 2 * len(set(cells)) > most]


def _check_price_unit(header: Header, index: int, cost: Found) -> None:
    for at, row in enumerate(header.sheet.rows[header.end :], header.end):
        if not _ONE_UNIT.fullmatch(text := plain(item_code(row[index]))):
            flag = f'--column "{header.headings[index].title}=ignore"'
            raise UserError(
                f"{header.sheet.title}: {_described(header, index)} is {text} in "
                f"{header.sheet.row_name(at)}, so {_described(header, cost.at)} may not be for one "
                "unit. Divide the cost by it, then " + header.sheet.mend("delete that column", flag)
            )


def _check_periods(header: Header, columns: Mapping[str, Found]) -> None:
    """Beside "Demand (per month)", a bare "Std dev" could be monthly as well as weekly."""
    for one, other in (("demand", "sigma"), ("sigma", "demand"), ("lead_time", "lead_time_sd")):
        if one not in columns or other not in columns:
            continue
        named, bare = _period(header, columns[one]), columns[other]
        if not named or bare.hinted or _period(header, bare):
            continue
        field = bare.meaning.field
        if units.period_factor(field, named) == 1 or bare.title == "demand":
            continue
        mend = _name_the_period(header, bare, named)
        raise UserError(
            f"{header.sheet.title}: {_described(header, columns[one].at)} names a period, but "
            f"{_described(header, bare.at)} does not, and the plan depends on it. {mend}"
        )


def _check_unit_columns(header: Header, bare: list[Found], spare: Iterable[int]) -> None:
    """A column of "weeks" and "days" may hold the unit of a bare "Lead time" beside it."""
    for index in sorted(spare)[:SEARCHED] if bare else ():
        cells = {
            units.join_periods(plain(cell)).removeprefix("per ") for cell in _sample(header, index)
        }
        if cells and cells <= units.PERIODS.keys():
            column = min(bare, key=lambda one: abs(one.at + 0.5 - index))
            mend = header.sheet.mend(
                "Put the period in the title or in each cell",
                f'--column "{header.headings[index].title}=ignore" if it has nothing to do with it',
            )
            raise UserError(
                f"{header.sheet.title}: {_described(header, index)} holds periods, and "
                f"{_described(header, column.at)} names none. {mend}"
            )


def _check_titles(header: Header, bare: Found) -> None:
    """A line above the table may hold a bare column's unit: "All lead times are in weeks"."""
    field, subject = bare.meaning.field, set(terms(bare.title)) - {"average", "unit"}
    for at, row in enumerate(header.sheet.rows[: header.main]):
        for text in (cell for cell in row if isinstance(cell, str)):
            period = named_period(text, field) if subject & set(terms(text)) else None
            if period and units.period_factor(field, period) != 1:
                mend = _name_the_period(header, bare, period)
                raise UserError(
                    f'{header.sheet.title}: {header.sheet.row_name(at)} says "{text.strip()}", but '
                    f"{_described(header, bare.at)} names no period. {mend}"
                )


def _name_the_period(header: Header, bare: Found, likely: units.Period) -> str:
    field = bare.meaning.field
    unit = f"in {likely.name}s" if field.measure == "days" else f"per {likely.name}"
    unit = "per month" if likely.name[0].isdigit() else unit
    return header.sheet.mend(
        f'Put its period in its title, such as "{bare.title} ({unit})"',
        f'--column "{bare.title}={field.name} {unit}"',
    )


def _period(header: Header, column: Found) -> units.Period | None:
    """The period in the column's title, or else in every one of its first cells."""
    if column.meaning.period:
        return column.meaning.period
    periods = [named_period(cell, column.meaning.field) for cell in _sample(header, column.at)]
    return periods[0] if periods and all(periods) else None
