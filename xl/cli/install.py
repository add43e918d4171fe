"""``qrla install``: add the functions and buttons to a spreadsheet program."""

import argparse
from importlib import import_module
from pathlib import Path

from xl.errors import UserError
from xl.excel import windows

EXAMPLES = """\
  qrla install
  qrla install libreoffice
  qrla install excel --dest build
"""

PACKAGES = {"excel": "xl.excel", "libreoffice": "xl.libreoffice"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "program",
        nargs="?",
        choices=PACKAGES,
        type=str.lower,
        help="default: excel on Windows or with --dest, otherwise libreoffice",
    )
    parser.add_argument(
        "--dest",
        type=Path,
        metavar="DIR",
        help="only write the add-in's file into this folder; works on any system",
    )


def run(args: argparse.Namespace) -> int:
    if args.dest is not None:
        _make_folder(args.dest)
    if args.program or args.dest or windows.is_windows():
        lines = _install(args.program or "excel", args.dest)
    else:
        lines = _install_without_excel()
    print(*lines, sep="\n")
    return 0


def _install(program: str, dest: Path | None) -> list[str]:
    lines: list[str] = import_module(f"{PACKAGES[program]}.install").install(dest)
    return lines


def _install_without_excel() -> list[str]:
    try:
        return [*_install("libreoffice", None), windows.ELSEWHERE]
    except UserError as error:
        raise UserError(f"{error}\n{windows.ELSEWHERE}") from None


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if folder.exists() else error.strerror
        raise UserError(f"cannot use {folder} as a folder: {cause}. Choose another") from None
