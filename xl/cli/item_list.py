"""The item list and sales history that ``plan`` and ``backtest`` read, and their flags."""

import argparse
from pathlib import Path

from qrla.words import counted
from xl.cli import history_flags, workbook
from xl.cli.output import lined_up, say
from xl.errors import UserError
from xl.host import Host
from xl.jobs.sources import NO_FILES, Also, Files, Sources, from_files
from xl.progress import terminal_bar
from xl.read.items.hints import read_hints
from xl.read.items.reader import ItemList
from xl.read.settings import read_settings
from xl.read.sheet import DECIMAL_MARKS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "items",
        metavar="ITEMS",
        type=Path,
        nargs="?",
        help="the item list: CSV, TSV, .xlsx, .xlsm, .xls or .ods. Without one, every item of "
        "the history is planned",
    )
    group = parser.add_argument_group("reading the list")
    group.add_argument(
        "--set",
        metavar="NAME=VALUE",
        type=pair,
        action="append",
        default=[],
        help="fill an absent column and blank cells, such as fill_rate=97%% or lead_time=3w",
    )
    group.add_argument(
        "--column",
        metavar="HEADER=NAME",
        type=pair,
        action="append",
        default=[],
        help='say what a column is, by its title or letter: "Usage=demand per month", "F=ignore"',
    )
    group.add_argument(
        "--fill-rates",
        metavar="FILE",
        type=Path,
        help="a small table of fill rates by ABC/XYZ class, category or supplier",
    )
    group.add_argument("--sheet", metavar="NAME", help="the sheet that holds the list")
    group.add_argument(
        "--whole-units",
        action="store_true",
        help="order whole units or packs, and round reorder points up",
    )
    group.add_argument(
        "--decimal",
        choices=DECIMAL_MARKS,
        help="the decimal mark, where the file does not show whether 1,250 is 1250 or 1.25",
    )
    group.add_argument(
        "--encoding", metavar="NAME", help="the code page of a text file that is not Unicode"
    )
    history_flags.add_arguments(parser)


def paths(args: argparse.Namespace) -> tuple[Path, Path | None, Path | None]:
    """The files that are read. The first gives an output its name."""
    if not (first := args.items or args.history):
        raise UserError(NO_FILES)
    return first, args.history, args.fill_rates


def read(args: argparse.Namespace, also: Also | None = None) -> Sources:
    """Read what the flags describe, and say how the list was read."""
    flags = [*args.set, *([("whole_units", "yes")] if args.whole_units else [])]
    settings, hints = read_settings(flags, "--set"), read_hints(args.column)
    options = history_flags.options(args)
    files = Files(
        args.items,
        args.history,
        options,
        _saved,
        args.sheet,
        settings,
        hints,
        also,
        args.fill_rates,
    )
    with terminal_bar() as progress:
        sources = workbook.sources(args, files, progress) or from_files(files, progress)
    _say_how_read(sources.items)
    return sources


def _saved(path: Path) -> Host:
    from xl.template.saved import SavedWorkbook  # slow to import, and seldom needed

    return SavedWorkbook(path)


def _say_how_read(items: ItemList) -> None:
    say(f"Read {counted(len(items), 'item')} from {items.origin.title}:")
    say(*(f"  {line}" for line in lined_up(items.readings, left=4)))
    say(*items.notes)


def pair(text: str) -> tuple[str, str]:
    name, _, value = text.rpartition("=")
    if not name.strip() or not value.strip():
        raise argparse.ArgumentTypeError(f'"{text}" needs a name on each side of an = sign')
    return name.strip(), value.strip()
