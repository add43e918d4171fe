"""Refresh the tables of reference.md from the lists of fields, functions and commands."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from qrla.fields import Field
from qrla.fields.history import ESTIMATES, FORECASTS
from qrla.fields.lists import COMPARISONS, LISTED, TARGET
from qrla.fields.model import INPUTS, RESULTS, SHORTAGE_RESULTS
from qrla.fields.offers import OFFER_COLUMNS
from qrla.fields.orders import STOCK
from qrla.fields.targets import CLASSES, ITEM_TARGETS, LIST_TARGETS
from xl.cli import COMMANDS
from xl.functions import FUNCTIONS
from xl.functions.spec import Function

PAGE = Path(__file__).with_name("reference.md")


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def fields(named: Mapping[str, Field]) -> str:
    rows = (
        (f"`{f.name}`", f.symbol, f.label, f.unit, "Required. " * f.required + f.help)
        for f in named.values()
    )
    return table(("name", "symbol", "label", "unit", "meaning"), rows)


def listed(named: Mapping[str, Field]) -> str:
    rows = ((f"`{f.name}`", f.label, f.unit, f.help) for f in named.values())
    return table(("name", "label", "unit", "meaning"), rows)


def arguments(function: Function) -> str:
    return ", ".join(f"[{a.name}]" if a.optional else a.name for a in function.arguments)


def refreshed(page: str) -> str:
    item = arguments(FUNCTIONS["QRLA_Q"])
    calls = (
        (f"`{f.name}({arguments(f).replace(item, 'ITEM')})`", f.help) for f in FUNCTIONS.values()
    )
    parts = {
        "inputs": fields(INPUTS),
        "results": fields(RESULTS),
        "listed": listed(LISTED | ITEM_TARGETS | STOCK),
        "targets": listed(LIST_TARGETS),
        "planned": listed(
            COMPARISONS
            | ESTIMATES
            | FORECASTS
            | OFFER_COLUMNS
            | {TARGET.name: TARGET}
            | SHORTAGE_RESULTS
            | CLASSES
        ),
        "item": f"`{item}`",
        "functions": table(("function", "gives"), calls),
        "commands": table(("command", "does"), ((f"`qrla {c}`", s) for c, s in COMMANDS.items())),
    }
    return re.sub(
        r"<!-- (\w+) -->\n.*?<!-- end -->",
        lambda match: f"<!-- {match[1]} -->\n{parts[match[1]]}\n<!-- end -->",
        page,
        flags=re.DOTALL,
    )


if __name__ == "__main__":
    PAGE.write_text(refreshed(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
