"""The report's Targets sheet: the plan beside its alternatives, and where stock moves."""

from collections.abc import Iterator, Sequence

from qrla.planning.frontier import Move, Study, Way
from qrla.words import counted
from xl.write import style
from xl.write.charts import DIAMOND, draw, scatter_chart
from xl.write.sheet import Book, Page
from xl.write.tables import block, headed, paragraphs

_NAMES: dict[Way, str] = {
    "plan": "This plan",
    "optimum": "The optimum",
    "uniform": "One target for all",
    "today": "Today",
}
_WIDTHS = (30, 13, 13, 13, 13, 13, 3, 24, 13, 13, 3, 24, 13, 13)
_SHARE = "0.00%"
_TOP = 3  # row of the first tables, counted from 0
_CURVES = 27  # and of the curves' points, under the chart


def write_targets(book: Book, study: Study) -> None:
    subtitle = "The optimum puts stock where it buys the most, with no item under its floor."
    page = headed(book, "Targets", "Where stock buys service", subtitle, _WIDTHS)
    page.sheet.fit_to_pages(1, 1)
    page.sheet.ignore_errors({"number_stored_as_text": "A1:A100"})
    page.heights({_TOP + 1: 42})
    stock = "Stock value" if study.valued else "Cost of holding stock a year"
    money = "#,##0" if study.standings["plan"].stock >= 1000 else "#,##0.00"
    header = (
        "",
        "Fill rate by units",
        "Fill rate by value",
        stock,
        "Annual cost",
        "Items on their floor",
    )
    rows = [(_NAMES[way], *standing) for way, standing in study.standings.items()]
    row = block(page, (_TOP, 0), header, rows, ("", _SHARE, _SHARE, money, money, "#,##0"))
    row = paragraphs(page, row + 1, _remarks(study), _WIDTHS[:6])

    start, end = (_NAMES[way] for way in study.moved)
    page.band(
        f"A{row + 2}:F{row + 2}",
        f"Stock moves from {start.lower()} to {end.lower()}",
        style.SECTION,
    )
    row += 2
    for title, moves in (
        ("By ABC class", study.by_class),
        ("Less stock", study.less),
        ("More stock", study.more),
    ):
        row = _moves(page, row, title, moves, money) + 1
    _chart(page, study, stock, money)


def _remarks(study: Study) -> Iterator[str]:
    if "optimum" in study.standings:
        yield (
            f"The optimum has this plan's overall fill rate by {study.weigh_by}. To plan it, set "
            "overall_fill_rate to that."
        )
    if study.weigh_by == "units":
        yield "Counting by units favours cheap items. To count by value, set weigh_by to value."
    if study.narrowed:
        yield (
            "All fill rates here are at the calibrated σ, at which the plan is chosen. They are "
            "estimates. The Summary has the guaranteed ones, which are lower."
        )
    if study.unvalued:
        yield f"Stock value leaves out {counted(study.unvalued, 'item')} with no unit cost."
    if study.not_compared:
        yield f"Today counts {counted(study.not_compared, 'item')} with no policy yet as planned."


def _moves(page: Page, row: int, title: str, moves: Sequence[Move], money: str) -> int:
    header = (title, "Stock before", "Stock after", "Change", "Fill rate before", "Fill rate after")
    rows = [(*move[:3], move.change, *move[3:]) for move in moves]
    formats = ("", money, money, f"+{money};-{money};0", _SHARE, _SHARE)
    page.heights({row + 1: 28})
    return block(page, (row, 0), header, rows or [("none", *[None] * 5)], formats)


def _chart(page: Page, study: Study, stock: str, money: str) -> None:
    chart, rates = scatter_chart(page.book), []
    curves: tuple[tuple[Way, int, str, str], ...] = (
        ("uniform", 7, "HI", style.NAVY),
        ("optimum", 11, "LM", style.TEAL),
    )
    for way, left, letters, colour in curves:
        points = study.curves[way]
        header = (f"{_NAMES[way]}: fill rate", "Stock")
        last = block(page, (_CURVES, left), header, points, (_SHARE, money))
        x, y = (page.ref(f"{column}{_CURVES + 2}:{column}{last}") for column in letters)
        draw(chart, (_NAMES[way], x, y), colour)
        rates += [rate for rate, _ in points]
    marks = {"plan": (style.SERIES[3], DIAMOND), "today": (style.AMBER, ("square", 9))}
    for row, (way, standing) in enumerate(study.standings.items(), _TOP + 2):
        if way in marks:
            across = "B" if study.weigh_by == "units" else "C"
            point = (_NAMES[way], page.ref(f"{across}{row}"), page.ref(f"D{row}"))
            draw(chart, point, marks[way][0], 0, marks[way][1])
            rates.append(standing.by_units if across == "B" else standing.by_value)
    title = f"Overall fill rate, by {study.weigh_by}"
    chart.set_x_axis(style.chart_axis(title, min=int(min(rates) * 20) / 20, max=1, num_format="0%"))
    chart.set_y_axis(style.chart_axis(stock, grid=True, num_format=money))
    page.chart(f"H{_TOP + 1}:N{_CURVES - 1}", chart, "What service ties up")
