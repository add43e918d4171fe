"""Assemble the templates, with every formula's true value saved beside it."""

import io
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from functools import cache
from pathlib import Path

from xl import actions
from xl.cells import Cell
from xl.files import replacing
from xl.template.edition import AddInEdition, Edition
from xl.template.engine import Engine
from xl.template.portable import items as portable_items
from xl.template.portable.edition import PortableEdition
from xl.template.portable.lambdas import definitions
from xl.template.saved import SavedWorkbook
from xl.template.sheets import (
    check,
    help,
    history,
    items,
    offers,
    parameters,
    plan,
    rates,
    runs,
    sensitivity,
)
from xl.template.sheets.working import Working
from xl.vba.forwarders import vba_project
from xl.write.sheet import Book, Place

Saved = Mapping[Place, Cell]

_ALREADY_RUN = ("run_sensitivity", "run_tornado", "plan_items")


def write_template(path: Path, portable: bool = False, *, overwrite: bool = False) -> None:
    """Write the template: the .xlsm for the add-in, or the .xlsx that needs nothing."""
    with replacing(path, overwrite=overwrite) as temporary:
        temporary.write_bytes(template_bytes(portable))


@cache
def template_bytes(portable: bool) -> bytes:
    if portable:
        return _calculated(_portable, {})
    host = SavedWorkbook(_calculated(_with_add_in, {}))
    for name in _ALREADY_RUN:
        if not (outcome := actions.run(name, host)).ok:
            raise RuntimeError(f"{name} fails on the template: {outcome.message}")
    return _calculated(_with_add_in, host.written)


def _calculated(assemble: Callable[[Saved], Book], written: Saved) -> bytes:
    """Build a draft, calculate it, and build again with the results."""
    draft = assemble(written)
    results = Engine(draft.close()).calculate(draft.formulas)
    return assemble({**written, **dict(zip(draft.formulas, results, strict=True))}).close()


def _book(sheets: Sequence[str], values: Saved) -> Book:
    # The date is fixed, so that the same code gives the same file.
    return Book(sheets, values, title="qrla planner", created=datetime(2026, 1, 1))


def _with_add_in(values: Saved) -> Book:
    book = _book(
        (
            "Parameters",
            "Sensitivity",
            "Offers",
            "Items",
            "History",
            "Targets",
            "Plan",
            "Check",
            "Help",
            "Working",
        ),
        values,
    )
    working = _shared_sheets(book, AddInEdition())
    runs.fill(book.pages["Sensitivity"], working)
    items.fill(book.pages["Items"])
    history.fill(book.pages["History"])
    rates.fill(book.pages["Targets"])
    plan.fill(book.pages["Plan"])

    code_names = [f"Sheet{name}" for name in book.pages]
    book.workbook.set_vba_name("ThisWorkbook")
    for page, code_name in zip(book.pages.values(), code_names, strict=True):
        page.sheet.set_vba_name(code_name)
    book.workbook.add_vba_project(io.BytesIO(vba_project(code_names)), is_stream=True)
    return book


def _portable(values: Saved) -> Book:
    book = _book(
        ("Parameters", "Sensitivity", "Offers", "Items", "Check", "Help", "Steps", "Working"),
        values,
    )
    _shared_sheets(book, PortableEdition(book.pages["Steps"]))
    portable_items.fill(book.pages["Items"])
    for name, definition in definitions().items():
        book.workbook.define_name(name, f"={definition}")
    return book


def _shared_sheets(book: Book, edition: Edition) -> Working:
    working = Working(book.pages["Working"])
    parameters.fill(book.pages["Parameters"], working, edition)
    sensitivity.fill(book.pages["Sensitivity"], working, edition)
    offers.fill(book.pages["Offers"], working, edition)
    check.fill(book.pages["Check"], edition)
    help.fill(book.pages["Help"], portable=edition.portable)
    return working
