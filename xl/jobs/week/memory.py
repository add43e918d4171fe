"""The last plan as it was written. Against it show what was typed since, and what has changed."""

from math import nan

from qrla.planning.items import Key
from xl import names
from xl.cells import Cell
from xl.host import Host
from xl.read.codes import item_code

Memory = dict[Key, list[dict[str, float]]]  # a key may be listed more than once


def key_of(code: Cell, location: Cell) -> Key:
    return Key(item_code(code), item_code(location))


def read_memory(host: Host) -> Memory:
    """Its header holds names, so a later release may remember more."""
    block = host.read(names.MEMORY)
    (_, _, *header), *rows = block.rows if block else [[None, None]]
    memory: Memory = {}
    for code, location, *cells in rows:
        if (key := key_of(code, location)).code:
            figures = {
                str(name): float(cell) if isinstance(cell, int | float) else nan
                for name, cell in zip(header, cells, strict=True)
                if name
            }
            memory.setdefault(key, []).append(figures)
    return memory
