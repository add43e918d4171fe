"""``qrla plan``: a policy for every item of a list."""

import argparse
from functools import partial
from pathlib import Path

from qrla.arrays import Column
from qrla.planning.plan import Plan, Problem
from qrla.planning.totals import Figure
from xl.cli import item_list, output
from xl.cli.output import say
from xl.errors import UserError
from xl.jobs.plan import Planned, run_plan
from xl.progress import Progress, terminal_bar
from xl.read.files.sources import no_collection
from xl.write.csv_file import guarded_codes

EXAMPLES = """\
  qrla plan items.csv -o plan.xlsx --whole-units
  qrla plan export.xlsx --sheet Stock --set fill_rate=97% --set holding_rate=25%
  qrla plan export.csv --column "Verbrauch=demand per month" --column "Preis=unit_cost"
  qrla plan items.csv --history sales.csv -o plan.xlsx
  qrla plan items.csv -o - > plan.csv
"""

_FORMATS = {"count": ",.0f", "money": ",.2f", "share": ".2%"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    output.add_arguments(parser)
    item_list.add_arguments(parser)


@no_collection()
def run(args: argparse.Namespace) -> int:
    target = output.target(args, args.items, args.history)
    sources = item_list.read(args)
    with terminal_bar() as progress:
        progress(f"planning {len(sources.items):,} items", 0)
        items, plan = planned = run_plan(sources)
    say(*plan.notes)
    if len(plan.errors) == len(items):
        _show_problems(plan)
        raise UserError("no item could be planned, so nothing was written")

    def columns() -> dict[str, Column]:
        if guarded_codes(items.codes):
            say("In the CSV, codes that start with = + - or @ have a ' in front, to stay text.")
        return plan.columns

    output.deliver(target, columns, partial(_report, planned), force=args.force)
    output.sum_up(target, *map(_line, plan.figures.values()))
    _show_problems(plan)
    return 1 if plan.errors else 0


def _report(planned: Planned, path: Path, progress: Progress) -> None:
    from xl.write.plan import write_report  # XlsxWriter is slow to import

    write_report(planned, path, progress)


def _line(figure: Figure) -> str:
    text = format(figure.value, _FORMATS[figure.field.measure])
    return f"{figure.field.label:<28}{text:>16}  {figure.scope}".rstrip()


def _show_problems(plan: Plan) -> None:
    def line(problem: Problem) -> str:
        key, outcome = (
            plan.items.keys[problem.item],
            "Not planned" if problem.refused else "Warning",
        )
        return f"{outcome}: {problem.place}{f' ({key})' if key.code else ''}: {problem.cause}"

    count = len(plan.errors) + sum(map(len, plan.warnings.values()))
    output.say_some(map(line, plan.problems()), count, " problems")
