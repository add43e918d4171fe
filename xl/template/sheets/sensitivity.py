"""The Sensitivity sheet's live part: the paper's Table 1 and its Figures 1 and 2."""

from typing import Any

from qrla.fields import DAYS_A_WEEK
from qrla.fields.model import INPUTS, RESULTS, TABLE_1
from xl import names, paper
from xl.template import validation
from xl.template.edition import PARAMETERS, Edition
from xl.template.sheets.working import Working
from xl.write import style
from xl.write.charts import draw, line_chart, policy_charts
from xl.write.sheet import Formula, Page, quoted

LAST_ROW = 31
_COLUMNS = "CDEF"
_HEADER = 5
_POINTS = 16  # on each curve


def fill(page: Page, working: Working, edition: Edition) -> None:
    page.begin(
        "Sensitivity",
        "How the best policy for the item on the Parameters sheet changes with its inputs.",
        (1.5, 38, *[10.5] * 12),
    )
    page.heights({3: 18, 4: 22} | dict.fromkeys(range(_HEADER, 16), 20))
    page.band(
        "B4:N4", "What a higher fill rate costs (the paper's Table 1; always live)", style.SECTION
    )
    rows = _table(page, edition)

    cost, policy = policy_charts(page.book, rows, INPUTS["fill_rate"])
    page.chart(f"H{_HEADER}:N15", cost, "Annual cost against fill rate", legend=False)
    page.chart(f"B16:D{LAST_ROW}", policy, "Policy against fill rate")
    page.chart(f"E16:I{LAST_ROW}", _figure_1(working), "Figure 1: the cost of a lead time")
    page.chart(f"J16:N{LAST_ROW}", _figure_2(working), "Figure 2: the investment for a setup cost")
    page.sheet.set_selection(f"C{_HEADER}")


def _table(page: Page, edition: Edition) -> dict[str, str]:
    """Write Table 1, and return the range of each of its rows."""
    fill_rate, last = INPUTS["fill_rate"], _HEADER + len(TABLE_1)
    page.put(f"B{_HEADER}", f"{fill_rate.symbol}  {fill_rate.label}", style.LABEL, {"bold": True})
    for row, name in enumerate(TABLE_1, _HEADER + 1):
        page.put(f"B{row}", style.result_label(name), style.LABEL, {"bold": row == last})
    for number, (column, rate) in enumerate(
        zip(_COLUMNS, paper.TABLE_1_FILL_RATES, strict=True), 1
    ):
        cell = page.put(f"{column}{_HEADER}", rate, style.INPUT, validation.input_format(fill_rate))
        results = edition.results(f"Sensitivity, column {number}", PARAMETERS | {"fill_rate": cell})
        for row, name in enumerate(TABLE_1, _HEADER + 1):
            page.put(f"{column}{row}", results[name], style.result(name, bold=row == last))
    page.sheet.data_validation(f"C{_HEADER}:F{_HEADER}", validation.rule(fill_rate))
    page.define("table1_fill_rates", f"C{_HEADER}:F{_HEADER}")
    page.define("table1_results", f"C{_HEADER + 1}:F{last}")
    page.highlight(f"C{_HEADER + 1}:F{last}", f"ISERROR(C{_HEADER + 1})", style.FADED)

    fine = quoted("Type other fill rates in the yellow cells, lowest first.")
    broken = quoted("No answer in a column: check its fill rate, and the message on Parameters.")
    complete = f"COUNT($C${last}:$F${last})={len(_COLUMNS)}"
    note = f"B{last + 1}:F{last + 1}"
    page.put(note, Formula(f"IF({complete},{fine},{broken})"), style.NOTE, {"valign": "vcenter"})
    page.highlight(note, f"NOT({complete})", style.BAD)
    return {
        name: page.ref(f"C{row}:F{row}")
        for row, name in enumerate(("fill_rate", *TABLE_1), _HEADER)
    }


def _figure_1(working: Working) -> Any:
    """R(L), from half the best lead time to twice it."""
    a, b = PARAMETERS["expedite_cost"], PARAMETERS["expedite_exponent"]
    best = names.output_name("best_lead_time")
    return _curve(
        working,
        ("best_lead_time", "lead_time_cost"),
        ("Lead time (days)", "R(L): extra cost per order"),
        span=(f"{best}/2", f"{best}*2"),
        y=f"IF(N({a})>0,{a}*({{x}}/{DAYS_A_WEEK:g})^-{b},0)",
    )


def _figure_2(working: Working) -> Any:
    """I(A), from a quarter of the best setup cost to today's."""
    today, delta = PARAMETERS["setup_cost"], PARAMETERS["delta"]
    return _curve(
        working,
        ("best_setup_cost", "investment"),
        ("Setup cost per order", "I(A): investment"),
        span=(f"{names.output_name('best_setup_cost')}/4", today),
        y=f"IF(N({delta})>0,LN({today}/{{x}})/{delta},0)",
    )


def _curve(
    working: Working, results: tuple[str, str], axes: tuple[str, str], span: tuple[str, str], y: str
) -> Any:
    """A cost curve with the optimum marked; flat where the decision is switched off."""
    page = working.page
    first = working.section(f"Chart points: {axes[0]}, and {axes[1]}", _POINTS + 1)
    last = first + _POINTS - 1
    shown = {"num_format": "#,##0.00"}
    for step, row in enumerate(range(first, last + 1)):
        # Points are evenly spaced in the logarithm, so they crowd where the curve is steep.
        x = f"{span[0]}*(({span[1]})/({span[0]}))^({step}/{_POINTS - 1})"
        page.put(f"A{row}", f"Point {step + 1}", style.LABEL)
        page.put(f"B{row}", Formula(f"IFERROR({x},0)"), style.VALUE, shown)
        page.put(f"C{row}", Formula(f"IFERROR({y.format(x=f'B{row}')},0)"), style.VALUE, shown)
    page.put(f"A{last + 1}", "Optimum", style.LABEL)
    optimum = [
        page.put(
            f"{column}{last + 1}",
            Formula(f"IFERROR(N({names.output_name(name)}),0)"),
            style.VALUE,
            shown,
        )
        for column, name in zip("BC", results, strict=True)
    ]
    line = {RESULTS[results[1]].label: page.ref(f"C{first}:C{last}")}
    chart = line_chart(page.book, page.ref(f"B{first}:B{last}"), line, axes, mark=None)
    draw(chart, ("Optimum", optimum[0], optimum[1]), style.AMBER, 0, ("circle", 9))
    return chart
