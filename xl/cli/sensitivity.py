"""qrla sensitivity."""

import argparse
import math
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from qrla import InputError
from qrla.fields import Field
from qrla.fields.model import RESULTS, TABLE_1
from qrla.model.analysis import Sweep
from xl import paper
from xl.actions import check_format
from xl.actions import sensitivity as sheet
from xl.actions.parameters import read_parameters
from xl.cli import output
from xl.errors import UserError
from xl.read.values import read_value
from xl.template.saved import SavedWorkbook
from xl.write import style
from xl.write import sweep as sweep_report

EXAMPLES = """\
  qrla sensitivity planner.xlsm --vary fill_rate --from 0.96 --to 0.99 --steps 4
  qrla sensitivity planner.xlsm --vary demand --from 400 --to 1200 --steps 9 -o demand.xlsx
"""

_MOST_STEPS = 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "workbook",
        type=Path,
        metavar="WORKBOOK",
        help="a filled-in template of either edition; it is only read",
    )
    parser.add_argument(
        "--vary",
        default="fill_rate",
        metavar="INPUT",
        help="the input to vary (default: fill_rate, over the paper's range)",
    )
    parser.add_argument("--from", dest="start", metavar="N", help="its first value")
    parser.add_argument("--to", dest="stop", metavar="N", help="its last value")
    parser.add_argument(
        "--steps",
        type=int,
        default=len(paper.TABLE_1_FILL_RATES),
        metavar="N",
        help="how many values (default: %(default)s)",
    )
    output.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    field = sheet.variable(args.vary)
    start = _end("--from", args.start, field, paper.FILL_RATES[0])
    stop = _end("--to", args.stop, field, paper.FILL_RATES[-1])
    if not 2 <= args.steps <= _MOST_STEPS:
        raise UserError(f"--steps is {args.steps}: give a number from 2 to {_MOST_STEPS}")
    target = output.target(args, args.workbook)
    host = SavedWorkbook(args.workbook)
    check_format(host)
    sweep = sheet.sweep_workbook(host, field, start, stop, args.steps)
    report = partial(sweep_report.write_report, sweep, read_parameters(host), args.workbook.name)
    output.deliver(target, partial(sweep_report.as_columns, sweep), report, force=args.force)
    if target:
        output.sum_up(target, *_bands(sweep))
    return 0


def _end(flag: str, text: str | None, field: Field, paper_rate: float) -> float:
    try:
        value = read_value(field, text)
    except InputError as error:
        raise UserError(f"{flag}: {error}") from None
    if math.isnan(value) and field.name != "fill_rate":
        raise UserError(f"{flag} is missing: give the range of {field.name} with --from and --to")
    return paper_rate if math.isnan(value) else value


def _bands(sweep: Sweep) -> Iterator[str]:
    rows = {sweep.field.heading: [f"{value:g}" for value in sweep.values]}
    for name in TABLE_1:
        rows[RESULTS[name].heading] = [
            style.number_text(RESULTS[name], x) for x in getattr(sweep.policy, name)
        ]
    left = max(map(len, rows))
    width = 2 + max(len(text) for row in rows.values() for text in row)
    fit = max(1, (100 - left) // width)
    for start in range(0, len(sweep.values), fit):
        for label, row in rows.items():
            yield label.ljust(left) + "".join(
                text.rjust(width) for text in row[start : start + fit]
            )
        yield ""
