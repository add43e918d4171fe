""".ods. Read here because calamine gives a blank for an error cell."""

import re
from datetime import datetime
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from xl.cells import Cell, Grid, error_cell
from xl.read.files.formats import with_period
from xl.read.sheet import check_size, squared
from xl.read.values import UNSAVED, Percentage

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DIGITS = re.compile(r"-?\d[\d.,'\s]*")
_PADDED = re.compile(r"0[\d-]+")


class Ods:
    def __init__(self, archive: ZipFile, title: str) -> None:
        self.visible: dict[str, bool] = {}
        self._sheets: dict[str, Grid] = {}
        hidden_styles = set()
        rows: Grid = []
        blank_rows = width = 0
        with archive.open("content.xml") as xml:
            for _, element in iterparse(xml):
                if element.tag == f"{_TABLE}table-row":
                    repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
                    if cells := _cells(element, title):
                        width = max(width, len(cells))
                        check_size(title, len(rows) + blank_rows + repeats, width)
                        rows += [[]] * blank_rows + [cells] * repeats
                    blank_rows = 0 if cells else blank_rows + repeats
                    element.clear()
                elif element.tag == f"{_TABLE}table":
                    name = element.attrib[f"{_TABLE}name"]
                    self.visible[name] = element.get(f"{_TABLE}style-name") not in hidden_styles
                    self._sheets[name], rows, blank_rows, width = rows, [], 0, 0
                    element.clear()
                elif element.tag == f"{_STYLE}style" and any(
                    part.get(f"{_TABLE}display") == "false" for part in element
                ):
                    hidden_styles.add(element.get(f"{_STYLE}name"))

    def rows(self, name: str, title: str) -> Grid:
        return squared(self._sheets[name], title)


def _cells(row: Element, title: str) -> list[Cell]:
    """The row up to its last filled cell: formats repeat blanks to the edge of the sheet."""
    cells: list[Cell] = []
    blanks = 0
    for element in row:
        repeats = int(element.get(f"{_TABLE}number-columns-repeated", 1))
        if (cell := _cell(element)) == "":
            blanks += repeats
            continue
        check_size(title, 1, len(cells) + blanks + repeats)
        cells += [*[""] * blanks, *[cell] * repeats]
        blanks = 0
    return cells


def _cell(cell: Element) -> Cell:
    kind, paragraphs = cell.get(f"{_OFFICE}value-type"), cell.findall(f"{_TEXT}p")
    shown = "\n".join(map(_text, paragraphs))
    if cell.get(_CALC_TYPE) == "error" or kind == "error":
        return error_cell(shown)
    if kind in ("float", "currency", "percentage") and not _PADDED.fullmatch(shown):
        if (number := cell.get(f"{_OFFICE}value")) is not None:
            if kind == "percentage":
                return Percentage(number)
            reading = with_period(_DIGITS.sub("", shown))
            return reading(float(number)) if reading else float(number)
    elif kind == "date":
        return datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"][:19])
    elif kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if not paragraphs and kind != "string" and cell.get(f"{_TABLE}formula"):
        return UNSAVED
    return shown or cell.get(f"{_OFFICE}string-value", "")


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), 255)
    if element.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
