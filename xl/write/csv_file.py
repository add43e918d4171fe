"""Columns as CSV, at full precision."""

import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np

from qrla.arrays import Column, Floats
from qrla.planning.upload import FORMULA
from xl.progress import Progress, quiet, slices

_SPECIAL = re.compile(r'[",;\t\r\n]')  # Excel splits at ; where the decimal mark is a comma
_ANY_CARE = re.compile(r'[",;\t\r\n]|\0[=+\-@]')


def save_csv(columns: Mapping[str, Column], path: Path, progress: Progress = quiet) -> None:
    """Without a byte-order mark Excel garbles accents; with one, some scripts miss "item"."""
    plain = all(
        "".join(column).isascii() for column in columns.values() if isinstance(column, list)
    )
    with path.open("w", encoding="utf-8" if plain else "utf-8-sig", newline="") as file:
        write_csv(columns, file.write, progress)


def write_csv(
    columns: Mapping[str, Column], write: Callable[[str], object], progress: Progress = quiet
) -> None:
    write(",".join(columns) + "\n")
    for rows in slices(len(next(iter(columns.values()))), progress):
        cells = [
            _texts(c[rows]) if isinstance(c, list) else number_texts(c[rows])
            for c in columns.values()
        ]
        write("\n".join(map(",".join, zip(*cells, strict=True))) + "\n")


def for_a_system(columns: Mapping[str, Column]) -> dict[str, Column]:
    """Whole numbers without their ".0", which a field for days or pieces may not take."""

    def texts(values: Floats) -> list[str]:
        return [text.removesuffix(".0") for text in number_texts(values)]

    return {name: c if isinstance(c, list) else texts(c) for name, c in columns.items()}


def save_upload(columns: Mapping[str, Column], path: Path, progress: Progress = quiet) -> None:
    """With no byte-order mark, which an importer may take for a part of the first title."""
    with path.open("w", encoding="utf-8", newline="") as file:
        write_csv(for_a_system(columns), file.write, progress)


def guarded_codes(codes: Sequence[str]) -> int:
    """How many of the codes are written with an apostrophe in front."""
    return sum(1 for code in codes if code[:1] in "=+-@" and FORMULA.match(code))


def number_texts(values: Floats) -> list[str]:
    """The shortest text that gives each float back, and "" for NaN."""
    distinct, places = np.unique(values, return_inverse=True)  # repr is the slowest step of all
    if distinct.size > values.size / 2 and not np.isnan(distinct[-1]):
        return list(map(repr, values.tolist()))
    texts = np.array(list(map(repr, distinct.tolist())), dtype=object)
    texts[np.isnan(distinct)] = ""
    cells: list[str] = texts[places].tolist()
    return cells


def _texts(cells: list[str]) -> list[str]:
    return list(map(_text, cells)) if _ANY_CARE.search("\0" + "\0".join(cells)) else cells


def _text(cell: str) -> str:
    if FORMULA.match(cell):
        cell = f"'{cell}"
    return '"' + cell.replace('"', '""') + '"' if _SPECIAL.search(cell) else cell
