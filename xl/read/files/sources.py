"""From a file of any supported kind to its sheets. The content decides the kind, not the name."""

import gc
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Protocol
from zipfile import BadZipFile, ZipFile

from xl.cells import Grid
from xl.errors import UserError
from xl.progress import Progress, quiet
from xl.read.files.text import read_text
from xl.read.sheet import Sheet, check_bytes

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WEB_PAGES = (b"<!doctype", b"<html", b"<?xml", b"<table", b"<meta", b"mime-version")


class _Book(Protocol):
    visible: dict[str, bool]  # by sheet name, in the workbook's order

    def rows(self, name: str, title: str) -> Grid: ...


def read_sheets(
    path: Path,
    name: str | None = None,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    progress: Progress = quiet,
) -> Iterator[Sheet]:
    """The named sheet, or else each visible one, read as it is asked for."""
    with _explained(path), ExitStack() as stack:
        book = _open(path, stack)
        if book is None:
            with no_collection():
                sheet = read_text(path, encoding, progress)
            yield replace(sheet, decimal=decimal)
            return
        for chosen in _choose(path, book, name):
            title = f"{path.name}, sheet {chosen}"
            with no_collection():
                rows = book.rows(chosen, title)
            yield Sheet(rows, title, decimal=decimal)


def sheet_of(path: Path, defined_name: str) -> str | None:
    """The sheet that a defined name of an .xlsx or .xlsm workbook points to."""
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        return None
    with _explained(path), ExitStack() as stack:
        names: dict[str, str] = getattr(_open(path, stack), "defined_names", {})
    sheet, _, cells = names.get(defined_name, "").partition("!")
    return sheet.strip("'").replace("''", "'") if cells and "#REF" not in sheet + cells else None


def _open(path: Path, stack: ExitStack) -> _Book | None:
    """The workbook, or None for a text file."""
    if path.is_dir():
        raise UserError(f"{path} is a folder: give the name of a file")
    if path.exists() and not path.is_file():
        return None  # a pipe, which can be read only once
    check_bytes(path.name, path.stat().st_size)
    with path.open("rb") as file:
        start = file.read(512)
    if start.startswith(_OLE):
        return _old_workbook(path)
    if start.lstrip(b"\xef\xbb\xbf \t\r\n").lower().startswith((*_WEB_PAGES, b"%pdf")):
        raise UserError(
            f"{path.name} is a web page, XML or PDF, whatever its name says: open it in your "
            "spreadsheet program and save it as .xlsx or .csv"
        )
    if not start.startswith(_ZIP):
        return None
    archive = stack.enter_context(ZipFile(path))
    check_bytes(path.name, sum(part.file_size for part in archive.infolist()))
    names = archive.namelist()
    if "content.xml" in names:
        from xl.read.files.ods import Ods

        return Ods(archive, path.name)
    if not any(name.endswith("workbook.xml") for name in names):
        raise UserError(f"{path.name} is no .xlsx, .xlsm, .xls or .ods workbook: save it as .xlsx")
    from xl.read.files.xlsx import Xlsx

    return Xlsx(path, archive)


def _old_workbook(path: Path) -> _Book:
    from xl.read.files.xls import Xls

    try:
        return Xls(path)
    except Exception as error:  # xlrd meets damage with whatever error comes first
        raise _damaged(path) from error


def _choose(path: Path, book: _Book, name: str | None) -> list[str]:
    if name is None:
        return [sheet for sheet, visible in book.visible.items() if visible]
    chosen = [sheet for sheet in book.visible if sheet.strip().lower() == name.strip().lower()]
    if not chosen:
        raise UserError(f'{path.name} has no sheet "{name}": it has {", ".join(book.visible)}')
    return chosen


def _damaged(path: Path) -> UserError:
    return UserError(
        f"{path.name} is damaged or has a password: open it in your spreadsheet program and save "
        "a copy as .xlsx, without a password"
    )


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise UserError(f"{path} does not exist: check the name and the folder") from None
    except OSError as error:
        raise UserError(
            f"cannot read {path}: {error.strerror or error}. If another program has it open, "
            "close it"
        ) from error
    except (BadZipFile, zlib.error, EOFError, LookupError, SyntaxError, ValueError) as error:
        raise _damaged(path) from error


@contextmanager
def no_collection() -> Iterator[None]:
    """Rows hold no cycles, yet the collector would walk them again and again as they pile up."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
