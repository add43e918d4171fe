"""Streams the rows of long tables into a workbook that XlsxWriter has laid out.

XlsxWriter takes several microseconds a cell and keeps every one. Here it writes the header and one
blank row with each column's style, and that row becomes the pattern for the rest.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import IO
from zipfile import ZIP64_LIMIT, ZIP_DEFLATED, ZipFile

from qrla.arrays import Column
from xl.progress import Progress, slices
from xl.write.csv_file import number_texts

_PATTERN_ROW = re.compile(r'<row r="2".*?</row>')
_PATTERN_CELL = re.compile(r'<c r="([A-Z]+)2" s="(\d+)"/>')
_TEXT = ' t="inlineStr"><is><t xml:space="preserve">{}</t></is>'
# XML cannot hold control characters: the format spells them _x0007_, and so escapes that spelling.
_UNSAFE = re.compile(r"[&<>\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_LONGEST_TEXT = 32_767
_BYTES_A_CELL = 90  # at most, beside its text


def save_with_rows(
    workbook: IO[bytes], tables: Mapping[int, Sequence[Column]], path: Path, progress: Progress
) -> None:
    """``tables`` has the columns of each long sheet, by the sheet's number."""
    parts = {f"xl/worksheets/sheet{number}.xml": columns for number, columns in tables.items()}
    with ZipFile(workbook) as source, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            if name not in parts:
                target.writestr(name, source.read(name))
                continue
            with target.open(name, "w", force_zip64=_size(parts[name]) > ZIP64_LIMIT) as part:
                for text in _sheet(source.read(name).decode(), parts[name], progress):
                    part.write(text.encode())


def _size(columns: Sequence[Column]) -> int:
    text = sum(sum(map(len, column)) for column in columns if isinstance(column, list))
    return len(columns) * len(columns[0]) * _BYTES_A_CELL + 3 * text


def _sheet(xml: str, columns: Sequence[Column], progress: Progress) -> Iterator[str]:
    count = len(columns[0])
    (pattern,) = _PATTERN_ROW.findall(xml)
    before, _, after = xml.partition(pattern)
    yield re.sub(r'(<dimension ref="A1:[A-Z]+)2"', rf'\g<1>{count + 1}"', before)

    cells = []
    for index, (letters, style) in enumerate(_PATTERN_CELL.findall(pattern)):
        content = _TEXT if isinstance(columns[index], list) else "><v>{}</v>"
        cells.append(f'<c r="{letters}{{0}}" s="{style}"{content.format(f"{{{index + 1}}}")}</c>')
    row = ('<row r="{0}">' + "".join(cells) + "</row>").format
    for rows in slices(count, progress):
        numbers = map(str, range(rows.start + 2, rows.stop + 2))
        text = "".join(map(row, numbers, *(_contents(column[rows]) for column in columns)))
        yield text.replace("<v></v>", "").replace(_TEXT.format(""), ">")
    yield after


def _contents(cells: Column) -> list[str]:
    if not isinstance(cells, list):
        return number_texts(cells)
    if _UNSAFE.search(" ".join(cells)) or max(map(len, cells)) > _LONGEST_TEXT:
        return [_UNSAFE.sub(_escaped, cell[:_LONGEST_TEXT]) for cell in cells]
    return cells


def _escaped(match: re.Match[str]) -> str:
    return _ENTITIES.get(match[0]) or f"_x{ord(match[0]):04X}_"
