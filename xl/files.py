"""Write a file so that whatever goes wrong, what was there before stays intact."""

import os
import shutil
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import chain, count
from pathlib import Path

from xl.errors import UserError


def check_target(path: Path, *, overwrite: bool) -> None:
    """Refuse a path that cannot or may not be written. Call it before any long work."""
    if path.is_dir():
        raise UserError(f"{path} is a folder: give the name of a file")
    if not path.parent.is_dir():
        raise UserError(f"the folder {path.parent} does not exist: create it, or choose another")
    if path.exists() and not overwrite:
        raise UserError(f"{path} already exists: choose another name, or add --force to replace it")


def unused(path: Path) -> Path:
    """The path, or the first of "name 2", "name 3" and so on that is free."""
    numbered = (path.with_stem(f"{path.stem} {number}") for number in count(2))
    return next(name for name in chain([path], numbered) if not name.exists())


@contextmanager
def _unwinding() -> Iterator[None]:
    """Asked to end, or left without its terminal, Python would skip every ``finally``."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    known = [getattr(signal, name) for name in names if hasattr(signal, name)]
    fatal = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    for number in fatal:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)


@contextmanager
def replacing(path: Path, *, overwrite: bool) -> Iterator[Path]:
    """Give a temporary path to write to, and rename it to ``path`` if the block succeeds."""
    with _unwinding(), _temporary(path, overwrite=overwrite) as temporary:
        yield temporary


@contextmanager
def _temporary(path: Path, *, overwrite: bool) -> Iterator[Path]:
    check_target(path, overwrite=overwrite)
    target = path.resolve()  # write through a link, not over it
    temporary = target.with_name(f".qrla-{os.urandom(6).hex()}{path.suffix}")
    try:
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())  # a full disk must show before the old file goes
        check_target(path, overwrite=overwrite)
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except PermissionError as error:
        raise UserError(
            f"cannot write {path}: it is open in Excel or another program, or the folder is "
            "read-only. Close it, or choose another name. Nothing was changed"
        ) from error
    except OSError as error:
        raise UserError(
            f"cannot write {path}: {error.strerror or error}. Free some space, or choose another "
            "folder. Nothing was changed"
        ) from error
    finally:
        with suppress(OSError):
            temporary.unlink()
