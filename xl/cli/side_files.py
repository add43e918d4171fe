"""What ``orders`` and ``export`` share: their further files, and how they tell of them."""

import argparse
from pathlib import Path

from xl.cli import workbook
from xl.cli.item_list import pair
from xl.cli.output import lined_up, say
from xl.cli.planning import say_how_planned
from xl.jobs.export import Exported
from xl.jobs.orders import Ordered
from xl.jobs.stock import SideFiles
from xl.read.items.hints import read_hints
from xl.read.items.known import STOCK_COLUMNS
from xl.read.sheet import DECIMAL_MARKS
from xl.read.stock.purchases import PURCHASE_COLUMNS
from xl.read.stock.table import LABELS


def add_arguments(group: "argparse._ArgumentGroup") -> None:
    group.add_argument(
        "--purchases",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help="purchase order lines: open ones with due dates, and past ones to measure lead times",
    )
    group.add_argument(
        "--stock-column",
        metavar="HEADER=NAME",
        type=pair,
        action="append",
        default=[],
        help='name a column of a stock or purchase file: "Shelf=on_hand", "Came=receipt_date"',
    )


def files(args: argparse.Namespace) -> SideFiles:
    hints = read_hints(args.stock_column, LABELS | STOCK_COLUMNS | PURCHASE_COLUMNS)
    order, decimal = args.date_order or "", DECIMAL_MARKS.get(args.decimal)
    book = workbook.named(args)
    if not (args.history or book):  # the flag is then for these files alone
        args.date_order = None
    named = SideFiles(
        getattr(args, "stock", None), args.purchases, hints, order, args.encoding, decimal
    )
    return book.side_files(named) if book else named


def say_how_read(result: Ordered | Exported) -> None:
    for title, readings, notes in result.accounts:
        say(
            f"Also read from {title}:",
            *(f"  {line}" for line in lined_up(readings, left=4)),
            *notes,
        )
    say_how_planned(result.planned)
    say(*result.notes)
