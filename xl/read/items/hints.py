"""What the planner has said that a column is."""

from collections.abc import Iterable, Iterator, Mapping

from qrla import InputError
from qrla.errors import suggestion
from qrla.fields import Field
from xl.errors import UserError
from xl.read.items.header import Header, plain
from xl.read.items.known import NAMEABLE
from xl.read.labels import Meaning, named_period, one_meaning
from xl.read.vocabulary.phrases import mentions

Hints = Mapping[str, Meaning | None]  # by title or column letter; None: ignore the column

Z_VALUE = (
    '"{}" holds a z value, which is no fill rate: it counts standard deviations of safety stock. '
    "Give the share of demand to serve from stock, such as 95%"
)


def read_hints(
    pairs: Iterable[tuple[str, str]], fields: Mapping[str, Field] = NAMEABLE
) -> dict[str, Meaning | None]:
    try:
        return {
            title: None if plain(name) == "ignore" else Meaning(*one_meaning(name, fields)[:2])
            for title, name in pairs
        }
    except InputError as error:
        raise UserError(f"in --column, {error}") from None


def hinted_columns(header: Header, hints: Hints) -> dict[int, Meaning | None]:
    hinted: dict[int, Meaning | None] = {}
    for key, meaning in hints.items():
        indices = list(_called(header, plain(key)))
        if not indices:
            titles = {plain(heading.title): heading.title for heading in header.headings}
            close = suggestion(plain(key), list(titles))
            for folded in sorted(titles, key=len, reverse=True):
                if folded and folded in close:
                    close = titles[folded].join(close.rsplit(folded, 1))
                    break
            raise UserError(
                f'--column names "{key}", but {header.sheet.title} has no such column{close}: '
                "give its title or its letter"
            )
        for index in indices:
            title = header.headings[index].title
            if meaning and meaning.field.name == "fill_rate" and is_z_value(title):
                raise UserError(f"{header.sheet.title}: {Z_VALUE.format(title)}")
            hinted[index] = meaning
            if meaning and not meaning.period:  # the title may still give the unit
                hinted[index] = Meaning(meaning.field, named_period(title, meaning.field))
    return hinted


def is_z_value(title: str) -> bool:
    return mentions(title, "z_value") or "(Z)" in title


def _called(header: Header, key: str) -> Iterator[int]:
    titled = [
        index
        for index, heading in enumerate(header.headings)
        if key in map(plain, (heading.title, " ".join(heading.lines), *heading.lines))
    ]
    yield from titled or (
        index for index in range(header.sheet.width) if key == header.letter(index).lower()
    )
