"""CSV and its kin: the encoding, the separator and the cells."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice
from pathlib import Path
from typing import Any

from xl.errors import UserError
from xl.read.sheet import Sheet, check_size, squared

_MARKS = (  # UTF-32's mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SEPARATORS = "\t;|,"  # of two that fit equally well, the comma is likelier to be in the data
_DECLARED = re.compile(r'"?sep=([^\r\n])"?[,; \t]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE = 200  # lines


def read_text(path: Path, encoding: str | None) -> Sheet:
    text, notes = _decode(path, encoding)
    check_size(path.name, max(text.count("\n"), text.count("\r")), 1)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]  # its line still counts as row 1
    else:
        separator = max(_SEPARATORS, key=lambda one: _agreement(text[:1_000_000], one))
    check_size(path.name, 1, text.count(separator) // (text.count("\n") + text.count("\r") + 1))
    rows = _split(path, text, separator)
    lengths = list(map(len, rows))
    return Sheet(
        squared(rows, path.name),
        path.name,
        comma_separated=separator == ",",
        lengths=lengths if len(set(lengths)) > 1 else None,
        notes=notes,
    )


def _decode(path: Path, encoding: str | None) -> tuple[str, list[str]]:
    data, notes = path.read_bytes(), []
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data[:4096])
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise UserError(
            f'--encoding {encoding} is not a known encoding: give one such as "cp1250" or "utf-8"'
        ) from None
    except UnicodeError as error:
        if known:
            raise UserError(
                f"{path.name} is not valid {known} ({error}): save it again as CSV UTF-8, or name "
                "its encoding with --encoding"
            ) from None
        text, note = _not_utf8(path, data)
        notes.append(note)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # DOS programs mark the end of a file
    if "\0" in text:
        raise _not_text(path, text.count("\n", 0, text.index("\0")))
    if not text or text.isspace():
        raise UserError(f"{path.name} is empty: export it again")
    return text, notes


def _unmarked_utf16(start: bytes) -> str | None:
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 4:
            return name
    return None


def _not_utf8(path: Path, data: bytes) -> tuple[str, str]:
    """The text, and a note on the doubt. Figures are ASCII, so only names can be affected."""
    if b"\0" in data:
        raise _not_text(path, data.count(b"\n", 0, data.index(b"\0")))
    text = data.decode("utf-8", "replace")
    if len(re.findall(r"[^\0-\x7f]", text)) > 3 * text.count("\ufffd"):
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        return text, f"{path.name}, line {line}, has a damaged character, shown as \ufffd."
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise UserError(
            f"{path.name}, line {line}, is neither UTF-8 nor Western European text: save it again "
            "as CSV UTF-8, or name its encoding, such as --encoding cp1250 or --encoding shift_jis"
        ) from None
    word = next(re.finditer(r"[A-Za-z]{0,20}[^\0-\x7f]{1,20}[A-Za-z]{0,20}", text))[0]
    return text, (
        f"{path.name} is not UTF-8, so it was read as Western European (cp1252). If "
        f'"{word}" looks wrong, add --encoding, such as --encoding cp1250.'
    )


def _not_text(path: Path, lines_before: int) -> UserError:
    return UserError(
        f"{path.name} is damaged, or is neither text nor a workbook (line {lines_before + 1} holds "
        "a NUL character): save it again as .csv or .xlsx"
    )


def _reader(text: str, separator: str, *, strict: bool) -> Any:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _agreement(text: str, separator: str) -> tuple[int, bool]:
    """How many of the first lines this separator cuts into the same number of cells."""
    try:
        rows = list(islice(_reader(text, separator, strict=False), _SAMPLE))
    except csv.Error:
        return 0, False
    counts = Counter(len(row) for row in rows if len(row) > 1)
    if separator != "," and counts.total() > 0.8 * sum(map(bool, rows)):
        return counts.total(), True  # on nearly every line, so no accident, even if ragged
    return max(counts.values(), default=0), separator == "," and not counts


def _split(path: Path, text: str, separator: str) -> list[Any]:
    rows: list[Any] = []
    try:
        rows.extend(_reader(text, separator, strict=True))
        return rows
    except csv.Error:
        pass
    # Text after a closing quote is harmless. A quote that swallows the next lines is not.
    rows, reader = [], _reader(text + "\n", separator, strict=False)
    try:
        for row in reader:
            if any("\n" in cell and separator in cell for cell in row):
                break
            rows.append(row)
        else:
            return rows
    except csv.Error:
        pass
    raise UserError(
        f'{path.name}, row {len(rows) + 1}, opens a quote (") that is not closed on that row: '
        "remove it, or export the file again"
    )
