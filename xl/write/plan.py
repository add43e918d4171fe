"""The .xlsx plan: a summary, the table, the problems and the settings."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from qrla.fields.history import FORECASTS
from qrla.fields.lists import COMPARISONS, LISTED, TARGET
from qrla.fields.model import SHORTAGE_RESULTS
from qrla.fields.offers import OFFER_COLUMNS
from qrla.fields.targets import CLASSES
from qrla.planning.plan import Plan
from qrla.planning.totals import Figure, Point, largest
from xl.cells import Cell, column_letters
from xl.jobs.plan import Planned
from xl.progress import Progress, quiet
from xl.write import offers, schedule, style
from xl.write.account import ProblemRow, add_problems, add_settings, problem_rows, readings_of
from xl.write.charts import DIAMOND, draw, scatter_chart
from xl.write.grid import SHEET_FIELDS
from xl.write.sheet import Book, Page
from xl.write.tables import block, headed, table
from xl.write.targets import write_targets

_INPUTS_SHOWN = ("demand", "sigma", "holding_cost", "setup_cost", "fill_rate", "lead_time")
_LEVER_RESULTS = {
    "expedite_cost": ("best_lead_time", "lead_time_cost", "annual_expedite_cost"),
    "delta": ("best_setup_cost", "investment", "annual_investment_cost"),
}
_SUMMARY_WIDTHS = (30, 14, 22, 3, 24, 14, 14, 3, 24, 14, 14)
_TOP = 10
_LONGEST_SCHEDULE = 100_000  # rows; more would make the report slow to open


def write_report(planned: Planned, path: Path, progress: Progress = quiet) -> None:
    book, plan = Book(title="Inventory plan"), planned.plan
    _summary(book, plan)
    _table(book, plan)
    add_problems(book, _attention(plan))
    notes = planned.notes
    if found := plan.study():
        write_targets(book, found)
    if plan.choice:
        offers.add_sheets(book, plan.choice)
    if plan.projection and plan.history:
        if len(plan.items) * plan.history.sales.periods_a_year > _LONGEST_SCHEDULE:
            notes.append("The schedule is too long for this report: write it with --schedule OUT.")
        elif coming := plan.schedule():
            schedule.add_sheet(book, coming)
    added = COMPARISONS | FORECASTS | OFFER_COLUMNS | SHORTAGE_RESULTS | CLASSES
    shown = (field for name, field in added.items() if name in plan.columns)
    add_settings(book, readings_of(planned), notes, shown)
    book.save(path, progress)


def _summary(book: Book, plan: Plan) -> None:
    page = headed(
        book, "Summary", "Inventory plan", f"From {plan.items.origin.title}", _SUMMARY_WIDTHS
    )
    page.sheet.fit_to_pages(1, 1)
    found, curve = plan.figures, plan.cost_curve()
    page.band("A4:C4", "The plan in figures", style.GROUP)
    for row, figure in enumerate(found.values(), 4):
        look = {"num_format": _format(figure), "bold": True}
        page.at(row, 0, figure.field.label, style.LABEL)
        page.at(row, 1, figure.value, style.VALUE, look)
        page.at(row, 2, figure.scope, style.HINT, {"text_wrap": False})
    row = 4 + len(found)
    if next(_attention(plan), None):
        text = "Some rows need your attention: see the Problems sheet."
        page.put(f"A{row + 1}:C{row + 1}", text, style.LABEL, style.BAD)

    row = max(row + 2, 22)
    if curve:
        header = ("With one target for all", "Fill rate", "Annual cost")
        rows = [(f"{point.target:.1%}", point.fill_rate, point.cost) for point in curve]
        block(page, (row, 0), header, rows, ("", "0.00%", _format(found["cost"])))
        page.sheet.ignore_errors({"number_stored_as_text": "A1:K100"})
        _chart(page, found, curve, row + 2)
    if "saving" in found:
        header = ("Largest savings", "Cost today", "Saving a year")
        ranked = _ranked(plan, "saving_rank", "current_annual_cost", "saving")
        block(page, (row, 4), header, ranked, ("", *[_format(found["cost"])] * 2))
        header = ("Most at risk today", "Fill rate today", "Target")
        ranked = _ranked(plan, "risk_rank", "current_fill_rate", "fill_rate")
        block(page, (row, 8), header, ranked, ("", "0.00%", "0.00%"))
    note = (
        "Fill rates are the worst case for any demand with the given mean and standard deviation. "
        "They hold as long as those two do."
    )
    if plan.projection:
        note = (
            "The guaranteed fill rates are the worst case at the forecast's measured error, and "
            "may be below the target. The replay shows what to expect."
        )
    page.at(row + _TOP + 2, 0, note, style.SUBTITLE)


def _format(figure: Figure) -> str:
    measure = figure.field.measure
    if abs(figure.value) >= 1e11:
        return "0.000E+00"
    small = measure == "money" and abs(figure.value) < 100
    return "#,##0.00" if small else style.TOTAL_FORMATS[measure]


def _ranked(plan: Plan, rank: str, *names: str) -> list[list[Cell]]:
    columns = plan.inputs | plan.numbers
    if "shortage_cost" in columns:  # such an item's target is what its plan chose
        chosen, own = columns["guaranteed_fill_rate"], columns["fill_rate"]
        columns["fill_rate"] = np.where(columns["shortage_cost"] > 0, chosen, own)
    rows: list[list[Cell]] = [
        [str(plan.items.keys[item]), *(columns[name][item] for name in names)]
        for item in largest(columns[rank], _TOP)
    ]
    return rows or [["none", None, None]]


def _chart(page: Page, found: dict[str, Figure], curve: list[Point], row: int) -> None:
    chart, lowest = scatter_chart(page.book), curve[0].fill_rate
    x, y = (page.ref(f"{column}{row}:{column}{row + len(curve) - 1}") for column in "BC")
    draw(chart, ("One target for all items", x, y), style.NAVY)
    for name, rate, cost, colour, mark in (
        ("This plan", "fill_rate", "cost", style.TEAL, DIAMOND),
        ("Today", "current_fill_rate", "current_cost", style.AMBER, ("square", 9)),
    ):
        if rate in found and not found[rate].scope:  # part of the list is not like the whole
            x, y = (page.ref(f"B{5 + list(found).index(key)}") for key in (rate, cost))
            lowest = min(lowest, found[rate].value)
            draw(chart, (name, x, y), colour, 0, mark)
    start, ticks = int(lowest * 20) / 20, "0%" if lowest < 0.95 else "0.0%"
    across = "Guaranteed fill rate, weighted by demand"
    chart.set_x_axis(style.chart_axis(across, min=start, max=1, num_format=ticks))
    chart.set_y_axis(style.chart_axis("Annual cost", grid=True, num_format="#,##0"))
    page.chart("E4:K21", chart, "What service costs")


def _table(book: Book, plan: Plan) -> None:
    inputs = plan.inputs
    refused = np.isnan(inputs["demand"])
    order = list(SHEET_FIELDS)
    after = order.index("status") + 1
    order[after:after] = "plain_sigma", "sigma"
    order[after:after] = "total_cost", "offer_saving", "pattern", *CLASSES
    order[1:2] = *sorted(plan.items.labels, key=list(LISTED).index), "offer"
    columns = {name: plan.columns[name] for name in order if name in plan.columns} | plan.columns
    for name in _INPUTS_SHOWN:
        if name in inputs:
            columns.setdefault(name, np.where(refused, np.nan, inputs[name]))
    columns.pop(TARGET.name, None)  # the fill rate among the inputs is the same
    for switch, results in _LEVER_RESULTS.items():
        if switch not in inputs or not (inputs[switch] > 0).any():
            columns = {name: values for name, values in columns.items() if name not in results}

    page = table(book, "Plan", columns, plan.fields)
    count, names = len(refused), list(columns)
    status = column_letters(names.index("status"))
    page.highlight(f"A2:{status}{count + 1}", f'LEFT(${status}2,5)="error"', style.BAD)
    if "shortfall" in names:
        today, short = (column_letters(names.index(n)) for n in ("current_fill_rate", "shortfall"))
        page.highlight(f"{today}2:{today}{count + 1}", f"${short}2>0", style.BAD)
    printed = next(name for name in ("risk_rank", "sigma", "status") if name in plan.columns)
    page.sheet.print_area(0, 0, count, names.index(printed))


def _attention(plan: Plan) -> Iterator[ProblemRow]:
    """The rows of the Problems sheet."""
    keys = plan.items.keys
    yield from problem_rows(keys, plan.problems(), "not planned")
    for place, offer, cause in plan.choice.problems if plan.choice else ():
        yield offer, f"offers, {place}", "offer not used", cause
    for item, text in enumerate(plan.columns.get("history_warning", ())):
        if text:
            yield str(keys[item]), plan.items.place(item), "warning", str(text)
