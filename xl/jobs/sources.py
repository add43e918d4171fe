"""What a job works on: an item list and perhaps a history, from files or from a workbook."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from xl.cells import Block
from xl.errors import UserError
from xl.host import Host
from xl.progress import Progress, quiet
from xl.read.files.sources import read_sheets, sheet_of
from xl.read.items.hints import Hints
from xl.read.items.reader import ItemList, read_items
from xl.read.sales.options import Options
from xl.read.sales.reader import read_file, read_sheet
from xl.read.sales.record import Record
from xl.read.settings import block_settings
from xl.read.sheet import Sheet


class Sources(NamedTuple):
    items: ItemList
    record: Record | None = None


@dataclass(frozen=True)
class Files:
    """The files, and what the planner has said about them."""

    items: Path
    history: Path | None
    options: Options
    open_workbook: Callable[[Path], Host]
    sheet: str | None = None
    settings: Mapping[str, float] = field(default_factory=dict)
    hints: Hints = field(default_factory=dict)


def from_files(files: Files, progress: Progress = quiet) -> Sources:
    """A planner's workbook is read as its buttons read it."""
    ours = sheet_of(files.items, "items_settings") or sheet_of(files.items, "history_table")
    workbook, options = files.open_workbook(files.items) if ours else None, files.options
    progress(f"reading {(files.history or files.items).name}", 0)
    record = _history(files, workbook)
    settings = (settings_from_host(workbook) if workbook else {}) | dict(files.settings)
    name = files.sheet or sheet_of(files.items, "items_table")
    sheets = read_sheets(files.items, name, encoding=options.encoding, decimal=options.decimal)
    return Sources(read_items(sheets, settings, files.hints, with_history=bool(record)), record)


def _history(files: Files, workbook: Host | None) -> Record | None:
    """The history that was named, or else the one in the planner's workbook."""
    path, options = files.history, files.options
    if path is None:
        record = read_sheet(workbook, options) if workbook else None
        if not record and replace(options, encoding=None, decimal=None) != Options():
            raise UserError(
                "a flag for the sales history was given, but no history: add --history FILE"
            )
        return record
    if options.sheet or not sheet_of(path, "history_table"):
        return read_file(path, options)
    if record := read_sheet(files.open_workbook(path), options):
        return record
    raise UserError(f"the History sheet of {path.name} is empty: paste your sales there")


def from_host(host: Host, record: Record | None) -> Sources:
    """The template's Items sheet, with what its History sheet gave."""
    block = host.read("items_table")
    if block is None:
        raise no_range("items_table")
    return from_block(block, settings_from_host(host), record)


def from_block(
    block: Block, settings: Mapping[str, float], record: Record | None = None
) -> Sources:
    items = read_items([Sheet.from_block(block)], settings, with_history=bool(record))
    return Sources(items, record)


def settings_from_host(host: Host) -> dict[str, float]:
    block = host.read("items_settings")
    return block_settings(block.rows, f"the settings at {block.address()}") if block else {}


def no_range(name: str) -> UserError:
    return UserError(
        f"This workbook has no range named {name}. Use the Items and Plan sheets of a new planner "
        'workbook, or select your table and choose "Plan selected table".'
    )
