"""CSV and its kin: the separator and the cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any

from xl.errors import UserError
from xl.progress import Progress, quiet
from xl.read.files.encoding import decode_text
from xl.read.sheet import Sheet, check_size, squared

_SEPARATORS = "\t;|,"  # of two that fit equally well, the comma is likelier to be in the data
_DECLARED = re.compile(r'"?sep=([^\r\n])"?[,; \t]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE = 200  # lines
_PIECE = 1_000_000  # characters
_BATCH = 20_000  # rows
_MOST_KNOWN = 200_000  # cells
_BYTES_A_CELL = 60  # beside its text; a row takes as much as two more
_ROOMY = 720_000_000  # bytes, up to which cells are not worth sharing


def read_text(path: Path, encoding: str | None, progress: Progress = quiet) -> Sheet:
    text, notes = decode_text(path, encoding)
    check_size(path.name, max(text.count("\n"), text.count("\r")), 1)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]  # its line still counts as row 1
    else:
        separator = max(_SEPARATORS, key=lambda one: _agreement(text[:1_000_000], one))
    check_size(path.name, 1, text.count(separator) // (text.count("\n") + text.count("\r") + 1))
    rows = _split(path, text, separator, progress)
    lengths = list(map(len, rows))
    return Sheet(
        squared(rows, path.name),
        path.name,
        comma_separated=separator == ",",
        lengths=lengths if len(set(lengths)) > 1 else None,
        notes=notes,
    )


def _reader(text: str, separator: str, *, strict: bool) -> Iterator[list[str]]:
    lines = chain.from_iterable(io.StringIO(piece, newline="") for piece in _pieces(text))
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _pieces(text: str) -> Iterator[str]:
    """Whole lines. As a stream, a text takes four bytes for each character."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield text[start:end]
        start = end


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


def _batches(reader: Iterator[list[str]], *, shared: bool) -> Iterator[list[list[str]]]:
    """``shared`` makes equal cells one object, which takes time: order lines repeat most cells."""
    known: dict[str, str] = {}
    while batch := list(islice(reader, _BATCH)):
        for row in batch if shared else ():
            row[:] = map(known.setdefault, row, row)
        if len(known) > _MOST_KNOWN:  # the numbers of orders do not come again
            known.clear()
        yield batch


def _split(path: Path, text: str, separator: str, progress: Progress) -> list[Any]:
    rows: list[Any] = []
    lines = max(text.count("\n"), text.count("\r")) + 1
    shared = _BYTES_A_CELL * (text.count(separator) + 3 * lines) + 2 * len(text) > _ROOMY
    try:
        for batch in _batches(_reader(text, separator, strict=True), shared=shared):
            rows += batch
            if lines > _BATCH:
                progress(f"reading row {len(rows):,} of {path.name}", len(rows) / lines)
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
