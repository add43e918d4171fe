"""The Steps sheet: a row of working for each item on Parameters, Sensitivity and Check."""

from collections.abc import Mapping

from qrla.fields.model import INPUTS, RESULTS, SHORTAGE_RESULTS
from xl.advice import NO_DEMAND, UP_TO
from xl.cells import column_letters
from xl.template.edition import ADVICE
from xl.template.portable import checks
from xl.template.portable.columns import WIDTH, Columns
from xl.template.portable.routine import rename
from xl.template.sheets.working import copy_of
from xl.write import style
from xl.write.sheet import Formula, Page, quoted

_HEADER = 4
_SHOWN = RESULTS | SHORTAGE_RESULTS


def _said(value: str) -> str:
    # FIXED, because TEXT's format codes differ between languages.
    whole = f"OR({value} >= 1000, {value} = INT({value}))"
    return f"FIXED({value}, IF({whole}, 0, IF({value} >= 10, 1, IF({value} >= 1, 2, 4))))"


_LOT = f"IF(N(pack) = INT(N(pack)), {_said('order_quantity')}, order_quantity)"
_SENTENCE = f"""IF(status = "ok",
    IF({checks.UP_TO},
       "At every review, order " & IF(order_quantity = 0, "{UP_TO} ",
           "enough lots of " & {_LOT} & " to lift the stock position above ")
       & {_said("reorder_point")},
       "Order " & {_LOT} & " units whenever the stock position is "
       & {_said("reorder_point")} & " or less")
    & IF(lead_time_cost > 0, ", pay " & {_said("lead_time_cost")} & " an order for a lead time of "
         & {_said("best_lead_time")} & " days", "")
    & IF(investment > 0, ", and invest " & {_said("investment")} & " to cut the setup cost to "
         & {_said("best_setup_cost")}, "")
    & ": that costs " & {_said("annual_cost")} & " a year and guarantees a "
    & INT(guaranteed_fill_rate * 10000 + 1E-6) / 100 & "% fill rate."
    & IF(N(shortage_cost) > 0,
         " Shortages cost at most " & {_said("annual_shortage_cost")} & " a year more.", ""),
    IF(status = "no demand", {quoted(NO_DEMAND)}, "No answer" & MID(status, 6, 250) & "."))"""


class PortableEdition:
    portable = True

    def __init__(self, page: Page) -> None:
        self._page, self._row = page, _HEADER
        self._inputs = {name: column_letters(index) for index, name in enumerate(INPUTS, 1)}
        self._columns = Columns(
            {name: f"${letters}{{row}}" for name, letters in self._inputs.items()}, len(INPUTS) + 1
        )
        first = self._columns.last + 1
        numbers = (name for name in _SHOWN if name != "status")
        self._results = {
            name: column_letters(index) for index, name in enumerate([*numbers, "status"], first)
        }

        page.begin("Steps", "", (24, *[WIDTH] * len(INPUTS)), column="A")
        page.put(
            "B2",
            "The calculation from left to right: inputs, working, results. Numbers in brackets are "
            "the paper's equations. Blank steps are not needed for that row.",
            style.SUBTITLE,
        )
        page.sheet.set_column(first, first + len(_SHOWN) - 1, WIDTH)
        page.heights({_HEADER: 54})
        page.put(f"A{_HEADER}", "Item", style.GROUP)
        for fields, letters in ((INPUTS, self._inputs), (_SHOWN, self._results)):
            for name, field in fields.items():
                page.put(
                    f"{letters[name]}{_HEADER}", field.heading, style.STEP_HEADER, style.INVERSE
                )
        self._columns.write_header(page, _HEADER)
        page.sheet.freeze_panes(_HEADER, 1)
        page.sheet.fit_to_pages(6, 1)
        page.sheet.repeat_columns(0)
        page.protect()

    def results(self, title: str, inputs: Mapping[str, str]) -> Mapping[str, Formula]:
        self._row += 1
        page, row = self._page, self._row
        page.put(f"A{row}", title, style.LABEL)
        for name, cell in inputs.items():
            page.put(f"{self._inputs[name]}{row}", copy_of(cell), style.WORKING)
        self._columns.write_row(page, row)
        cells = {
            name: page.put(f"{letters}{row}", self._columns.result(name, row), style.WORKING)
            for name, letters in self._results.items()
        }
        given = {name: page.ref(f"{letters}{row}") for name, letters in self._inputs.items()}
        cells[ADVICE] = rename(_SENTENCE, (cells | given).__getitem__)
        return {name: Formula(text) for name, text in cells.items()}
