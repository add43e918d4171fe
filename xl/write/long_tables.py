"""Streams the rows of long tables into a workbook that XlsxWriter has laid out.

XlsxWriter takes several microseconds a cell and keeps every one. Here it writes the header and one
blank row with each column's style, and that row becomes the pattern for the rest. A table with
several kinds of row has a pattern for each.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import repeat
from pathlib import Path
from typing import IO, NamedTuple
from zipfile import ZIP64_LIMIT, ZIP_DEFLATED, ZipFile

from qrla.arrays import Column
from xl.progress import Progress, slices
from xl.write.csv_file import number_texts

_PATTERN_ROW = re.compile(r"<row .*?</row>")
_HEIGHT = re.compile(r' ht="[\d.]+" customHeight="1"')
_PATTERN_CELL = re.compile(r'<c r="([A-Z]+)\d+" s="(\d+)"/>')
_TEXT = ' t="inlineStr"><is><t xml:space="preserve">{}</t></is>'
# XML cannot hold control characters: the format spells them _x0007_, and so escapes that spelling.
_UNSAFE = re.compile(r"[&<>\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_LONGEST_TEXT = 32_767
_BYTES_A_CELL = 90  # at most, beside its text


class Rows(NamedTuple):
    """The rows that take the place of a sheet's patterns, which are its last rows."""

    columns: Sequence[Column]
    top: int = 1  # the first pattern's row, counted from 0
    kinds: Sequence[int] = ()  # each row's pattern, where there are several


def save_with_rows(
    workbook: IO[bytes], tables: Mapping[int, Rows], path: Path, progress: Progress
) -> None:
    """``tables`` has the rows of each long sheet, by the sheet's number."""
    parts = {f"xl/worksheets/sheet{number}.xml": rows for number, rows in tables.items()}
    with ZipFile(workbook) as source, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            if name not in parts:
                target.writestr(name, source.read(name))
                continue
            large = _size(parts[name].columns) > ZIP64_LIMIT
            with target.open(name, "w", force_zip64=large) as part:
                for text in _sheet(source.read(name).decode(), parts[name], progress):
                    part.write(text.encode())


def _size(columns: Sequence[Column]) -> int:
    text = sum(sum(map(len, column)) for column in columns if isinstance(column, list))
    return len(columns) * len(columns[0]) * _BYTES_A_CELL + 3 * text


def _sheet(xml: str, table: Rows, progress: Progress) -> Iterator[str]:
    columns, top, kinds = table
    count, start, end = len(columns[0]), xml.index(f'<row r="{top + 1}"'), xml.index("</sheetData>")
    yield re.sub(r'(<dimension ref="A1:[A-Z]+)\d+"', rf'\g<1>{top + count}"', xml[:start])

    patterns = [_pattern(row, columns) for row in _PATTERN_ROW.findall(xml[start:end])]
    for rows in slices(count, progress):
        numbers = map(str, range(top + rows.start + 1, top + rows.stop + 1))
        chosen = map(patterns.__getitem__, kinds[rows]) if kinds else repeat(patterns[0])
        contents = (_contents(column[rows]) for column in columns)
        text = "".join(map(str.format, chosen, numbers, *contents))
        yield text.replace("<v></v>", "").replace(_TEXT.format(""), ">")
    yield xml[end:]


def _pattern(row: str, columns: Sequence[Column]) -> str:
    """The row with a place for its number and for each cell's content."""
    cells = []
    for index, (letters, style) in enumerate(_PATTERN_CELL.findall(row)):
        content = _TEXT if isinstance(columns[index], list) else "><v>{}</v>"
        cells.append(f'<c r="{letters}{{0}}" s="{style}"{content.format(f"{{{index + 1}}}")}</c>')
    return f'<row r="{{0}}"{"".join(_HEIGHT.findall(row))}>{"".join(cells)}</row>'


def _contents(cells: Column) -> list[str]:
    if not isinstance(cells, list):
        return number_texts(cells)
    if _UNSAFE.search(" ".join(cells)) or max(map(len, cells)) > _LONGEST_TEXT:
        return [_UNSAFE.sub(_escaped, cell[:_LONGEST_TEXT]) for cell in cells]
    return cells


def _escaped(match: re.Match[str]) -> str:
    return _ENTITIES.get(match[0]) or f"_x{ord(match[0]):04X}_"
