"""The .xlsx backtest: the comparison with its two charts, the items, and the notes."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from qrla.fields.history import BACKTEST_RESULTS
from qrla.fields.lists import COLUMNS
from qrla.planning.backtest_result import LABELS, SCORES, Backtest, Way
from xl.cells import Cell, column_letters
from xl.progress import Progress, quiet
from xl.write import style
from xl.write.charts import DIAMOND, Series, draw, scatter_chart
from xl.write.sheet import Book
from xl.write.tables import block, column_look, headed, heading, paragraphs, table

_WIDTHS = (30, *[17] * len(SCORES), 23, 23)
_COLOURS = {
    "qrla": style.NAVY,
    "uncalibrated": style.SERIES[-1],
    "textbook": style.AMBER,
    "current": style.TEAL,
}


def write_report(
    found: Backtest, read: Sequence[str], path: Path, progress: Progress = quiet
) -> None:
    """``read`` are the notes on how the list was read."""
    book = Book(title="Backtest")
    page = headed(book, "Backtest", "Backtest", found.scope, _WIDTHS)
    page.sheet.fit_to_pages(1, 1)
    for row, text in enumerate((found.verdict, found.headline), 3):
        page.at(row, 0, text, style.BANNER, {"text_wrap": False, "indent": 0})
    rows: list[list[Cell]] = [
        [label, *(totals[name] for name in SCORES)] for label, totals in found.summary()
    ]
    formats = [
        column_look(BACKTEST_RESULTS[name], np.array([row[column] for row in rows]))[1][
            "num_format"
        ]
        for column, name in enumerate(SCORES, 1)
    ]
    header = ["Policy", *(heading(BACKTEST_RESULTS[name]) for name in SCORES)]
    end = block(page, (5, 0), header, rows, ["", *formats])

    columns = found.columns
    columns["policy"] = [LABELS.get(str(name), "") for name in columns["policy"]]
    table(book, "Items", columns, COLUMNS | BACKTEST_RESULTS)
    notes = headed(book, "Notes", "Notes", "How the files were read and replayed", (130,))
    method = _method(found)
    paragraphs(notes, 3, [*read, *found.notes, *method], (130,))

    data = _ChartData(book)
    page.chart(f"A{end + 2}:D{end + 20}", *_cost_chart(found, data))
    page.chart(f"E{end + 2}:H{end + 20}", *_stock_chart(found, data))
    page.at(end + 21, 0, method[-1], style.SUBTITLE)
    book.save(path, progress)


def _method(found: Backtest) -> list[str]:
    aim = found.test.aim
    unmet = "backordered or lost" if aim.lost.any() else "backordered"
    costs = "holding and ordering. Shortages cost nothing in it, so compare"
    if aim.shortage_cost.any():
        costs = "holding, ordering and shortages. Compare"
    return [
        f"Only the last third of the history is scored. Shortages are {unmet}, a period's sales "
        "are spread evenly over it, and eight starting stocks are averaged.",
        "The textbook rule orders the EOQ, and sets the reorder point for normally distributed "
        "demand over the lead time and the review period, with the plain σ.",
        f"Annual cost is that of {costs} costs only at a like fill rate: the lower line in the "
        "chart is the cheaper policy.",
    ]


class _ChartData:
    """A sheet with a pair of columns for each series."""

    def __init__(self, book: Book) -> None:
        self.column = 0
        self.page = headed(book, "Chart data", "Chart data", "The points of each line", [16] * 20)

    def series(
        self, name: str, titles: Sequence[str], points: Sequence[Sequence[float]], x_format: str
    ) -> Series:
        x, self.column = self.column, self.column + 2
        self.page.at(3, x, name, {"bold": True})
        end = block(self.page, (4, x), titles, points, (x_format, "#,##0.0"))
        across, up = (self.page.ref(f"{c}6:{c}{end}") for c in map(column_letters, (x, x + 1)))
        return f"={self.page.ref(f'{column_letters(x)}4')}", across, up


def _shown(found: Backtest) -> list[Way]:
    """The ways that the charts show: of the product's own two, only the first."""
    ours, *others = found.ways
    whole = [way for way in others if len(way.items) == len(ours.items)]
    return [ours, *(way for way in whole if way.name != "uncalibrated")]


def _cost_chart(found: Backtest, data: _ChartData) -> tuple[Any, str]:
    chart, titles = scatter_chart(data.page.book), ("Delivered fill rate", "Annual cost")
    lowest = 1.0
    for way in _shown(found):
        colour, label = _COLOURS[way.name], LABELS[way.name]
        lines = [(label, [way.score], 0.0, DIAMOND)]
        if way.name != "current":
            curve = found.curve(way.name)
            name = f"{label}: targets {min(curve):.0%} to {max(curve):.0%}"
            lines.append((name, [*curve.values()], 1.5, ("circle", 4)))
        for name, scores, width, mark in lines:
            points = [(score.fill_rate, float(score.annual_cost.sum())) for score in scores]
            lowest = min(lowest, *(rate for rate, _ in points))
            draw(chart, data.series(name, titles, points, "0.00%"), colour, width, mark)
    span: dict[str, Any] = {"min": min(int(lowest * 20) / 20, 0.95), "max": 1, "num_format": "0%"}
    span |= {"major_unit": 0.01} if lowest >= 0.9 else {}
    chart.set_x_axis(style.chart_axis(titles[0], **span))
    chart.set_y_axis(style.chart_axis(titles[1], grid=True, num_format="#,##0"))
    return chart, "Cost against delivered fill rate"


def _stock_chart(found: Backtest, data: _ChartData) -> tuple[Any, str]:
    test, chart, first = found.test, scatter_chart(data.page.book), found.test.scored_from
    titles = (f"{found.history.unit.title()}s", "Stock")
    for way in _shown(found):
        key, points = found.stock(way)
        series = data.series(LABELS[way.name], titles, points, "0.00")
        draw(chart, series, _COLOURS[way.name], 1.25, None)
    span = {"min": 0, "max": test.sales.periods - first, "num_format": "General"}
    x_title = f"{titles[0]} from {found.history.periods[first]}"
    chart.set_x_axis(style.chart_axis(x_title, label_position="low", **span))
    y_title = "Units in stock (below 0: backorders)"
    chart.set_y_axis(style.chart_axis(y_title, grid=True, num_format="General"))
    return chart, f"Stock of item {key}"
