"""The flags of every command that makes a plan."""

import argparse

from xl.cli import item_list
from xl.jobs.plan import Request


def add_arguments(parser: argparse.ArgumentParser, *, forecast: bool = False) -> None:
    """``forecast`` says whether the command forecasts unless it is told not to."""
    item_list.add_arguments(parser)
    group = parser.add_argument_group("planning")
    group.add_argument(
        "--forecast",
        action=argparse.BooleanOptionalAction,
        default=None,
        help="plan on a forecast of the history, which follows season and trend (default: "
        f"{'yes' if forecast else 'no'})",
    )
    parser.set_defaults(usually_forecasts=forecast)


def request(args: argparse.Namespace) -> Request:
    """What the flags ask of the plan, with the files that they name."""
    return Request(forecast=args.forecast if args.forecast is not None else args.usually_forecasts)
