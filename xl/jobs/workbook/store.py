"""A workbook's sheets of data, and what it remembers of the files that they came from."""

import hashlib
import platform
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from qrla.words import counted
from xl import names
from xl.cells import Block, Grid, is_blank
from xl.errors import UserError
from xl.host import Host
from xl.read.codes import item_code
from xl.read.sheet import Sheet
from xl.read.workbook import marks, storage
from xl.read.workbook.kinds import KINDS, Kind
from xl.read.workbook.marks import Content
from xl.read.workbook.storage import Form

_LONGEST_NAME = 30  # characters of a file's name beside its button


class Origin(NamedTuple):
    """A row of the workbook's list of files. It may come from anyone, so it is only text."""

    path: str = ""
    seal: str = ""
    form: str = ""
    notes: str = ""  # of the file's decoding

    @property
    def chosen_here(self) -> bool:
        """Whether this user picked the file on this computer, and not whoever sent the workbook."""
        return self.seal == _seal(self.path)


def _seal(path: str) -> str:
    here = f"{platform.node()}\n{Path.home()}\n{path}"
    return "by " + hashlib.sha256(here.encode(errors="replace")).hexdigest()[:16]


class Store:
    """Each sheet is read once, when it is first asked for."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._blocks: dict[Kind, Block] = {}
        self._contents: dict[Kind, Content] = {}
        self._sheets: dict[Kind, Sheet] = {}
        files = host.read(names.IMPORT_FILES)
        self.origins = dict.fromkeys(KINDS, Origin())
        for kind, row in zip(KINDS, files.rows if files else (), strict=False):
            self.origins[kind] = Origin(*map(item_code, row[: len(Origin._fields)]))

    def content(self, kind: Kind) -> Content:
        if kind not in self._contents:
            self._contents[kind] = marks.content(self._block(kind).rows)
        return self._contents[kind]

    def holding(self, *contents: Content) -> list[Kind]:
        return [kind for kind in KINDS if self.content(kind) in contents]

    def sheet(self, kind: Kind) -> Sheet | None:
        """As its file gave it; None if it is empty."""
        if self.content(kind) is Content.EMPTY:
            return None
        if kind not in self._sheets:
            block = self._block(kind)
            origin = self.origins[kind] if self.is_imported(kind) else Origin()
            if self.content(kind) is Content.EXAMPLE:
                block = block._replace(rows=marks.unmarked(block.rows))
            sheet = storage.from_cells(block, Form.read(origin.form))
            self._sheets[kind] = replace(sheet, notes=origin.notes.splitlines())
        return self._sheets[kind]

    def is_imported(self, kind: Kind) -> bool:
        """Rows may have been edited since, but nothing else was pasted in its place."""
        origin = self.origins[kind]
        start = storage.checksum(self._block(kind).rows)
        return bool(origin.path) and Form.read(origin.form).start == start

    def check_unmixed(self) -> None:
        if mixed := self.holding(Content.MIXED):
            raise UserError(
                f"The {self.sheet_names(mixed)} holds your data together with what is left of the "
                "invented example, and the plan would use both. Click Clear example, and then "
                "import or paste yours again."
            )
        example, own = self.holding(Content.EXAMPLE), self.holding(Content.OWN)
        if example and own:
            raise UserError(
                f"Your data is on the {self.sheet_names(own)}, but the invented example is still "
                f"on the {self.sheet_names(example)}. Click Clear example: it keeps yours."
            )

    def sheet_names(self, kinds: list[Kind]) -> str:
        *others, last = (self._block(kind).sheet for kind in kinds)
        return f"{', '.join(others)} and {last} sheets" if others else f"{last} sheet"

    def put_file(self, kind: Kind, sheet: Sheet, path: Path) -> None:
        cells, form = storage.to_cells(sheet)
        name = path.name
        if len(name) > _LONGEST_NAME:
            name = f"{name[: _LONGEST_NAME - 13]}…{name[-12:]}"
        # The seconds tell two imports apart, so that the plan shows as out of date.
        source = f"{name}: {_lines(sheet.rows)}, {datetime.now():%d %b %H:%M:%S}"
        origin = Origin(str(path), _seal(str(path)), str(form), "\n".join(sheet.notes))
        self._put(kind, cells, origin, source)
        self._sheets[kind] = replace(sheet, title=f"sheet {self._block(kind).sheet}")

    def put_example(self, kind: Kind, table: Grid) -> None:
        self._put(kind, marks.marked(table), Origin(), f"Example: {counted(len(table) - 1, 'row')}")

    def clear(self, kind: Kind) -> None:
        self._put(kind, [], Origin(), "")

    def update_labels(self) -> None:
        """After a paste, the workbook must not go on naming the file or the example."""
        for kind in self.holding(Content.OWN):
            if not self.is_imported(kind):
                self._label(kind, Origin(), f"Pasted or typed: {_lines(self._block(kind).rows)}")
        for kind in self.holding(Content.EMPTY):
            if not self.origins[kind].path:
                self._label(kind, Origin(), "")
        example = self.holding(Content.EXAMPLE, Content.MIXED)
        self._set(names.EXAMPLE, "yes" if example else "")

    def _put(self, kind: Kind, cells: Grid, origin: Origin, source: str) -> None:
        self._host.replace(kind.table, cells)
        if known := self._blocks.get(kind):
            self._blocks[kind] = known._replace(rows=cells)
        self._contents.pop(kind, None)
        self._sheets.pop(kind, None)
        self._label(kind, origin, source)

    def _label(self, kind: Kind, origin: Origin, source: str) -> None:
        if origin != self.origins[kind]:
            self.origins[kind] = origin
            self._host.write(names.IMPORT_FILES, [list(one) for one in self.origins.values()])
        self._set(names.source_name(kind.table), source)

    def _set(self, name: str, text: str) -> None:
        """A label that the planner has deleted is no reason to stop."""
        if (block := self._host.read(name)) and item_code(block.rows[0][0]) != text:
            self._host.write(name, [[text or None]])

    def _block(self, kind: Kind) -> Block:
        if kind not in self._blocks:  # a sheet that the planner has deleted is an empty one
            self._blocks[kind] = self._host.read(kind.table) or Block([], kind.sheet)
        return self._blocks[kind]


def _lines(table: Grid) -> str:
    """With the header, which may be of any height."""
    return counted(sum(not all(map(is_blank, row)) for row in table), "line")
