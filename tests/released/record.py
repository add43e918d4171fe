"""What the commands, functions and buttons give on the examples.

answers.json is this script's output with commit bfb9880 installed. Never record it again.
"""

import contextlib
import csv
import io
import json
import os
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

import openpyxl

from xl import actions, udfs
from xl.cli import main

try:
    from xl.template.saved import SavedWorkbook
except ImportError:  # where that commit has it
    from xl.workbook.saved import SavedWorkbook

HERE = Path(__file__).absolute().parent
WORKBOOK = HERE.parent / "data/format-1.xlsm"

_ITEM = "--demand 700 --sigma 5.67 --holding-cost 25 --setup-cost 300 --fill-rate 97.5"
_LEVERS = "--expedite-cost 1000 --expedite-exponent 3 --delta 0.0001 --gamma 10%"
_LIMITS = "--moq 130 --pack 12 --max-quantity 500 --min-lead-time 30 --min-setup-cost 200"
COMMANDS = (
    f"solve {_ITEM} {_LEVERS}",
    f"solve {_ITEM} {_LEVERS} {_LIMITS} --json",
    f"solve {_ITEM} --lead-time '3 weeks' --lead-time-sd 2 --review-period 7 --whole-units",
    f"solve {_ITEM}",
    "sensitivity planner.xlsm -o out.csv",
    "sensitivity planner.xlsm --vary demand --from 400 --to 1200 --steps 5 -o out.xlsx",
    "plan items.csv -o out.csv",
    "plan items.csv -o out.xlsx --whole-units",
    "plan items.csv --set 'review period=1 week' --column 'Fill rate=ignore' --set fill_rate=99% "
    "--decimal point --encoding utf-8 -o out.csv",
    "plan planner.xlsm -o out.csv",
    "plan planner.xlsm --sheet Items --set fill_rate=90 -o out.csv",
    "plan items.csv --history history.csv -o out.csv",
    "plan items.csv --history history.csv -o out.xlsx",
    "plan items.csv --history history.csv --no-calibrate --blanks-are-zero --period week "
    "--date-order day-first --history-column Item=item -o out.csv",
    "backtest items.csv --history history.csv -o out.csv",
    "backtest items.csv --history history.csv -o out.xlsx",
    "backtest items.csv --history history.csv --no-calibrate --set review_period=14 -o out.csv",
    "backtest items.csv",
)
_SUBCOMMANDS = "template solve sensitivity plan backtest install uninstall doctor"


def table(name):
    def typed(text):
        return float(text) if re.fullmatch(r"(0|[1-9]\d*)(\.\d+)?", text) else text or None

    with (HERE / name).open(newline="", encoding="utf-8-sig") as file:
        return [list(map(typed, row)) for row in csv.reader(file)]


_PAPER = (700, 15 / 7**0.5, 25, 300, 0.975, None, 1000, 3, 0.0001, 0.1)
_RANGES = ([[1000], [0], [-5], ["#N/A"]], 10, 2, 40, "95%", "2 weeks", *[None] * 4, 250, 60)
_OPTIONS = (*_PAPER, None, None, [["Review period (weeks)", 1], ["whole_units", "yes"]])
_BLOCK = [["demand", 1000], ["sigma", 10], ["holding_cost", 2], ["setup_cost", 40]]
_ONE_ITEM = "Q R L A K SS EAC LTCOST INVEST POLICY WHY"
CALLS = {
    **{f"QRLA_{name}": (_PAPER, _RANGES, _OPTIONS) for name in _ONE_ITEM.split()},
    **dict.fromkeys(("QRLA_COST", "QRLA_FILL"), ((150, 40, *_RANGES), (150, 40, *_PAPER))),
    "QRLA_SENSITIVITY": (("fill_rate", [0.9, 0.99], [*_BLOCK, ["lead_time", 14]]),),
    "QRLA_FIT_EXPEDITE": (([14, 28, 35], [100, 25, 16]),),
    "QRLA_DELTA": ((700, 120, [60, 30, 130]),),
    "QRLA_PLAN": ((table("items.csv"),), (table("items.csv"), [["whole_units", "yes"]])),
    **dict.fromkeys(
        ("QRLA_DEMAND", "QRLA_SIGMA"),
        (([row[1:] for row in table("history.csv")[1:]], "week"), ([3, None, 5, -1], "month")),
    ),
}
BUTTONS = {
    "run_sensitivity": ("sensitivity_results",),
    "run_tornado": ("tornado_results",),
    "plan_items": ("plan_table", "plan_summary"),
    "plan_items with a history": ("plan_table", "plan_summary"),
    "backtest with a history": (),
    "plan_selection": (),
}


def sheets(path):
    """The rows of each sheet of a file, without their blanks. A CSV gives its columns."""
    if path.suffix == ".csv":
        with path.open(newline="", encoding="utf-8-sig") as file:
            columns = zip(*csv.reader(file), strict=True)
            return {"csv": [list(map(_number, column)) for column in columns]}
    book = openpyxl.load_workbook(path, data_only=True)
    return {s.title: [[c for c in row if c is not None] for row in s.values] for s in book}


def _number(text):
    return float(text) if re.fullmatch(r"-?\d+\.\d+(e-?\d+)?", text) else text


def command(line):
    """The exit status, the lines printed, and the file written."""
    before, printed = Path.cwd(), io.StringIO()
    with tempfile.TemporaryDirectory() as folder:
        for name in ("items.csv", "history.csv"):
            shutil.copy(HERE / name, folder)
        shutil.copy(WORKBOOK, Path(folder, "planner.xlsm"))
        os.chdir(folder)
        try:
            with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
                status = main(shlex.split(line))
        finally:
            os.chdir(before)
        written = next(map(sheets, Path(folder).glob("out.*")), {})
    text = printed.getvalue()
    lines = json.loads(text).items() if "--json" in line else map(str.split, text.splitlines())
    return {"status": [[status]], "printed": list(map(list, lines))} | written


def flags(subcommand):
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        main([subcommand, "--help"])
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", text.getvalue())))


def function(name):
    results = (getattr(udfs, name)(*arguments) for arguments in CALLS[name])
    return {str(n): r if isinstance(r, list) else [[r]] for n, r in enumerate(results)}


def button(case):
    host = SavedWorkbook(WORKBOOK)
    host.selection = lambda: host.read("items_table")
    if case.endswith("history"):
        host.write("history_table", table("history.csv"))
    found = {"ok": [[actions.run(case.split()[0], host).ok]]}
    found |= {name: host.read(name).rows for name in BUTTONS[case]}
    for path in host.opened:
        found |= sheets(path)
        shutil.rmtree(path.parent)
    return found


if __name__ == "__main__":
    answers = {
        "commands": {line: command(line) for line in COMMANDS},
        "flags": {name: flags(name) for name in _SUBCOMMANDS.split()},
        "functions": {name: function(name) for name in CALLS},
        "buttons": {case: button(case) for case in BUTTONS},
    }
    json.dump(answers, sys.stdout, separators=(",", ":"))
