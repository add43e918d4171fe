"""A table too large for a sheet, compressed into a few cells of one.

Nothing is summed or left out, so it is read just as its file would be, and the workbook needs no
file beside it.
"""

import base64
import json
import zlib
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np

from xl.cells import Cell, CellError, Grid
from xl.errors import UserError
from xl.read.sheet import MAX_BYTES, Sheet, check_size

_LEAD = "qrla packed 1:"  # starts each piece; saved workbooks hold it
_PIECE = 7900  # characters
_INDEX = "<u4"
_MOMENTS: dict[str, type[date] | type[time]] = {"date": date, "datetime": datetime, "time": time}


def is_packed(rows: Grid) -> bool:
    """Even in part, as after a paste over the first rows."""
    return any(_is_piece(row[0]) for row in rows if row)


def pack(sheet: Sheet) -> Grid:
    """Each column as its different values, and which of them each row has."""
    values, indices = [], []
    for at in range(sheet.width):
        places: dict[tuple[type, Cell], int] = {}  # the type keeps TRUE apart from 1
        cells = (row[at] for row in sheet.rows)
        found = (places.setdefault((type(cell), cell), len(places)) for cell in cells)
        indices.append(np.fromiter(found, _INDEX, len(sheet.rows)).tobytes())
        values.append([cell for _, cell in places])
    about = [len(sheet.rows), sheet.comma_separated, sheet.lengths, values]
    data = b"".join([json.dumps(about, default=_tagged).encode(), b"\n", *indices])
    text = base64.b64encode(zlib.compress(data, 3)).decode()
    notice = (
        f"This table of {len(sheet.rows):,} rows is too large to show, so all of it is packed into "
        "the cells below."
    )
    advice = "Leave them as they are. To change the table, change its file and click Refresh."
    pieces = (_LEAD + text[start : start + _PIECE] for start in range(0, len(text), _PIECE))
    return [[line] for line in (notice, advice, *pieces)]


def unpack(rows: Grid, title: str) -> Sheet:
    pieces = [str(row[0]).removeprefix(_LEAD) for row in rows if _is_piece(row[0])]
    try:
        if sum(cell not in (None, "") for row in rows for cell in row) > len(pieces) + 2:
            raise ValueError("something was typed beside it")
        stream = zlib.decompressobj()
        data = stream.decompress(base64.b64decode("".join(pieces)), MAX_BYTES)
        if not stream.eof:
            raise ValueError("its end is missing")
        about, _, indices = data.partition(b"\n")
        height, commas, lengths, values = json.loads(about, object_hook=_untagged)
        check_size(title, height, len(values))
        places = np.frombuffer(indices, _INDEX).reshape(len(values), height)
        columns = [
            list(map(its.__getitem__, of.tolist())) for its, of in zip(values, places, strict=True)
        ]
    except (ValueError, TypeError, LookupError, zlib.error):
        raise UserError(
            f"{title} holds a packed table, and its cells have been changed: import the file "
            "again. To paste a table there instead, delete all of the sheet's cells first"
        ) from None
    table = list(map(list, zip(*columns, strict=True)))
    return Sheet(table, title, comma_separated=commas, lengths=lengths)


def _is_piece(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.startswith(_LEAD)


def _tagged(cell: Cell) -> dict[str, str | float]:
    if isinstance(cell, timedelta):
        return {"seconds": cell.total_seconds()}
    if isinstance(cell, date | time):
        return {type(cell).__name__: cell.isoformat()}
    return {"error": str(cell)}


def _untagged(tagged: dict[str, Any]) -> Cell:
    [(tag, value)] = tagged.items()
    if tag in _MOMENTS:
        return _MOMENTS[tag].fromisoformat(value)
    return timedelta(seconds=value) if tag == "seconds" else CellError(value)
