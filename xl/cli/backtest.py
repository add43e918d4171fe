"""``qrla backtest``: the fill rate that each way of planning would have delivered."""

import argparse
from functools import partial

from qrla.fields.history import BACKTEST_RESULTS
from qrla.planning.backtest import SCORES, Backtest
from qrla.words import amount
from xl.cli import item_list, output
from xl.cli.output import say
from xl.errors import UserError
from xl.jobs.backtest import run_backtest
from xl.write.backtest import write_report

EXAMPLES = """\
  qrla backtest items.csv --history sales.csv
  qrla backtest items.csv --history sales.csv -o backtest.xlsx
  qrla backtest items.csv --history order-lines.csv --period week --set fill_rate=98%
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    output.add_arguments(parser)
    item_list.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    target = output.target(args, args.items, args.history)
    items, history = item_list.read(args)
    if history is None:
        raise UserError("there are no sales to replay: add --history FILE")
    found = run_backtest(items, history)
    say(*found.notes)
    refusals = (
        f"Not replayed: {items.keys[item]}: {cause}" for item, cause in found.errors.items()
    )
    output.say_some(refusals, len(found.errors))
    report = partial(write_report, found, items.notes)
    output.deliver(target, partial(found.table, with_totals=True), report, force=args.force)
    output.sum_up(target, "", found.scope, found.verdict, "", *_summary(found))
    return 1 if found.errors else 0


def _summary(found: Backtest) -> list[str]:
    def shown(name: str, value: float) -> str:
        if value != value:
            return "no demand"
        return f"{value:.1%}" if BACKTEST_RESULTS[name].measure == "share" else amount(value)

    titles = {"orders": "Orders a year"}
    rows = [["Policy", *(titles.get(name, BACKTEST_RESULTS[name].label) for name in SCORES)]]
    rows += [[label, *(shown(n, totals[n]) for n in SCORES)] for label, totals in found.summary()]
    return output.lined_up(rows)
