"""The charts that the sheets share."""

from collections.abc import Mapping
from typing import Any

from qrla.fields import Field
from qrla.fields.model import RESULTS
from xl.write import style
from xl.write.sheet import Book

Series = tuple[str, str, str]  # a name, or "=" and a cell; the range of x; the range of y
Mark = tuple[str, int]  # a shape and its size

DOT, DIAMOND = ("circle", 5), ("diamond", 11)
COST_AXIS = "Cost a year"


def scatter_chart(book: Book) -> Any:
    return book.workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})


def draw(
    chart: Any, series: Series, colour: str, width: float = 2, mark: Mark | None = DOT
) -> None:
    """A line, or with a width of 0 its points alone."""
    name, x, y = series
    fill = {"fill": {"color": colour}, "border": {"color": colour}}
    marker = {"type": mark[0], "size": mark[1], **fill} if mark else {"type": "none"}
    line = {"color": colour, "width": width} if width else {"none": True}
    chart.add_series(
        {"name": name, "categories": f"={x}", "values": f"={y}", "line": line, "marker": marker}
    )


def bars(chart: Any, series: Series, colour: str, **options: object) -> None:
    name, x, y = series
    ranges = {"name": name, "categories": f"={x}", "values": f"={y}"}
    chart.add_series({**ranges, "fill": {"color": colour}, **options})


def line_chart(
    book: Book,
    x: str,
    lines: Mapping[str, str],
    axes: tuple[str, str],
    *,
    x_format: str = "General",
    mark: Mark | None = DOT,
) -> Any:
    """Lines over a numeric axis. ``lines`` maps a name to a range."""
    chart = scatter_chart(book)
    for (name, y), colour in zip(lines.items(), style.SERIES, strict=False):
        draw(chart, (name, x, y), colour, mark=mark)
    chart.set_x_axis(style.chart_axis(axes[0], num_format=x_format))
    chart.set_y_axis(style.chart_axis(axes[1], grid=True, num_format="[<10]General;#,##0"))
    return chart


def policy_charts(book: Book, rows: Mapping[str, str], varied: Field) -> tuple[Any, Any]:
    """Annual cost, and q and r, against an input. ``rows`` has the range of each, by name."""
    share = varied.measure == "share"

    def chart(results: tuple[str, ...], unit: str) -> Any:
        lines = {RESULTS[name].label: rows[name] for name in results}
        axes = (varied.label if share else varied.heading, unit)
        return line_chart(
            book, rows[varied.name], lines, axes, x_format="0.0%" if share else "General"
        )

    return chart(("annual_cost",), COST_AXIS), chart(("order_quantity", "reorder_point"), "Units")
