""".xlsx and .xlsm.

calamine reads the values fast, but gives a blank for an error and for a formula with no saved
value, and knows no number formats. A scan of the sheet's XML finds those cells, and measures the
sheet before calamine allocates it.
"""

import io
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any
from xml.etree import ElementTree
from zipfile import ZipFile

from python_calamine import CalamineError, CalamineWorkbook

from xl.cells import Cell, Grid, column_letters, error_cell
from xl.read.files.formats import Shown, reading_of
from xl.read.sheet import check_size, squared
from xl.read.values import UNSAVED, Percentage

_CHUNK = 1 << 22
_CELL = rb'<c r="([A-Z]+)(\d+)"'
_ERROR = re.compile(_CELL + rb'[^>]* t="e"[^>]*(?<!/)>(.*?)</c>', re.DOTALL)
_FORMULA = re.compile(_CELL + rb"([^>]*)(?<!/)>\s*<f\b(.*?)</c>", re.DOTALL)
_VALUE = re.compile(rb"<v(?: [^>]*)?>([^<]+)")
_ERROR_VALUE = re.compile(rb'( t="e"[^>]*(?<!/)>(?:(?!c>).)*?v>)#[^<]*', re.DOTALL)
_FAR_COLUMN = re.compile(rb'<c r="([A-Z]{2,})\d+"[^>]*(?<!/)>')
_TAG = re.compile(rb"<(row|c)\b([^>]*)>")
_REFERENCE = re.compile(rb""" r=["']([A-Z]*)(\d+)["']""")

Place = tuple[int, int]


@dataclass
class _Scan:
    rows: int = 0
    columns: int = 26
    faults: dict[Place, Cell] = field(default_factory=dict)
    formatted: list[tuple[int, int, Shown]] = field(default_factory=list)
    zeros: list[Place] = field(default_factory=list)  # formulas saved as 0
    calculated: bool = False  # some formula has another value
    newer_errors: bool = False


class Xlsx:
    def __init__(self, path: Path, archive: ZipFile) -> None:
        self._path, self._archive = path, archive
        main = self._related("")["officeDocument"]
        parts, book = self._related(main), self._xml(main)
        sheets = {
            sheet: parts[next(v for key, v in sheet.items() if key.endswith("}id"))]
            for sheet in book.iterfind("{*}sheets/{*}sheet")
        }
        self._parts = {s.attrib["name"]: p for s, p in sheets.items() if "chartsheets/" not in p}
        hidden = {s.attrib["name"] for s in sheets if s.get("state", "visible") != "visible"}
        self.visible = {name: name not in hidden for name in self._parts}
        self.defined_names = {
            name.attrib["name"]: name.text or "" for name in book.iterfind(".//{*}definedName")
        }
        self._asks_to_calculate = book.find("{*}calcPr[@fullCalcOnLoad]") is not None
        self._readings = self._styles(parts["styles"]) if "styles" in parts else {}

    def rows(self, name: str, title: str) -> Grid:
        with self._archive.open(self._parts[name]) as xml:
            scan = self._scan(xml, title)
        try:
            with self._file(name, scan) as file, CalamineWorkbook.from_filelike(file) as book:
                rows: list[Any] = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        except CalamineError as error:
            raise ValueError(error) from error
        for row, column, reading in scan.formatted:
            if row < len(rows) and column < len(rows[row]) and type(rows[row][column]) is float:
                rows[row][column] = reading(rows[row][column])
        if self._asks_to_calculate and not scan.calculated:
            # A program that cannot calculate saves 0 for every formula, and asks Excel to.
            scan.faults |= dict.fromkeys(scan.zeros, UNSAVED)
        for (row, column), cell in scan.faults.items():
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = cell
        return squared(rows, title)

    def _file(self, name: str, scan: _Scan) -> IO[bytes]:
        """The file for calamine. Its last release for Python 3.10 fails on #SPILL!."""
        if not scan.newer_errors:
            return self._path.open("rb")
        copy = io.BytesIO()
        with ZipFile(copy, "w") as archive:
            for part in self._archive.namelist():
                content = self._archive.read(part)
                if part == self._parts[name]:
                    content = _ERROR_VALUE.sub(rb"\1#N/A", content)
                archive.writestr(part, content)
        copy.seek(0)
        return copy

    def _xml(self, part: str) -> ElementTree.Element:
        return ElementTree.fromstring(self._archive.read(part))

    def _related(self, part: str) -> dict[str, str]:
        """The parts that a part links to, by their id and by their kind."""
        folder, name = posixpath.split(part)
        related = {}
        for link in self._xml(posixpath.join(folder, "_rels", f"{name}.rels")):
            target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            related[link.attrib["Id"]] = related[posixpath.basename(link.attrib["Type"])] = target
        return related

    def _styles(self, part: str) -> dict[bytes, Shown]:
        styles = self._xml(part)
        readings: dict[str | None, Shown | None] = {"9": Percentage, "10": Percentage}
        for custom in styles.iterfind("{*}numFmts/{*}numFmt"):
            readings[custom.get("numFmtId")] = reading_of(custom.get("formatCode", ""))
        return {
            b"%d" % index: reading
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if (reading := readings.get(style.get("numFmtId")))
        }

    def _scan(self, xml: IO[bytes], title: str) -> _Scan:
        scan = _Scan()
        styled = re.compile(_CELL + rb'[^>]* s="(%b)"[^>]*(?<!/)>' % b"|".join(self._readings))
        for chunk in _whole_rows(xml):
            _measure(scan, chunk)
            check_size(title, scan.rows, scan.columns)
            _find_faults(scan, chunk)
            if self._readings:
                scan.formatted += [
                    (*_place(letters, row), self._readings[style])
                    for letters, row, style in styled.findall(chunk)
                ]
        return scan


def _measure(scan: _Scan, chunk: bytes) -> None:
    last_filled = chunk.rfind(b'<c r="', 0, max(chunk.rfind(b"</c>"), 0))
    if last_filled >= 0 and (reference := _REFERENCE.search(chunk, last_filled)):
        scan.rows = max(scan.rows, int(reference[2]))
    for letters in set(_FAR_COLUMN.findall(chunk)):
        scan.columns = max(scan.columns, _place(letters, b"1")[1] + 1)


def _find_faults(scan: _Scan, chunk: bytes) -> None:
    if b"<f" in chunk:
        for letters, row, attributes, content in _FORMULA.findall(chunk):
            value = _VALUE.search(content)
            if value and value[1] == b"0":
                scan.zeros.append(_place(letters, row))
            elif value or b"<is>" in content or (b't="str"' in attributes and b"<v" in content):
                scan.calculated = True
            else:
                scan.faults[_place(letters, row)] = UNSAVED
    if b't="e"' in chunk:
        for letters, row, content in _ERROR.findall(chunk):
            value = _VALUE.search(content)
            text = value[1].decode() if value else ""
            scan.faults[_place(letters, row)] = error = error_cell(text)
            scan.newer_errors |= error.value != text


def _place(letters: bytes, row: bytes) -> Place:
    column = 0
    for letter in letters:
        column = column * 26 + letter - ord("A") + 1
    return int(row) - 1, column - 1


def _whole_rows(xml: IO[bytes]) -> Iterator[bytes]:
    """The XML in pieces that end with a row, every cell spelt ``<c r="A1" ...`` as Excel does."""
    rest = xml.read(_CHUNK)
    prefixed = re.search(rb"<(\w+:)worksheet\b", rest)
    prefix = prefixed[1] if prefixed else b""
    row = column = 0

    def addressed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        given = _REFERENCE.search(tag[2])
        if tag[1] == b"row":
            row, column = int(given[2]) if given else row + 1, 0
            return tag[0]
        column = _place(*given.groups())[1] + 1 if given else column + 1
        others = _REFERENCE.sub(b"", tag[2]).replace(b"'", b'"')
        return b'<c r="%b%d"%b>' % (column_letters(column - 1).encode(), row, others)

    while rest:
        more = xml.read(_CHUNK)
        chunk, end, rest = rest.rpartition(b"</%brow>" % prefix) if more else (rest, b"", b"")
        chunk, rest = chunk + end, rest + more
        if prefix:
            chunk = chunk.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</")
        if chunk.count(b'<c r="') != chunk.count(b"<c ") + chunk.count(b"<c>"):
            chunk = _TAG.sub(addressed, chunk)
        yield chunk
