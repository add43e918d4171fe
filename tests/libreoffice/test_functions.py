"""The worksheet functions, typed into a real LibreOffice."""

import math
import random

import openpyxl
import pytest
import xlsxwriter

from tests.office import needs_libreoffice
from tests.reference import EXAMPLE, FILL_RATES, PUBLISHED, as_printed, cases
from xl.cells import column_letters
from xl.functions import FUNCTIONS
from xl.functions.item import FUNCTION_FOR, POSITIONAL

pytestmark = needs_libreoffice

# With no spread, the reorder point is the demand until delivery: 2 a day here.
STEADY = "730,0,25,300,0.975"
MISSING = "#VALUE!"


def reorder_point(lead_time):
    return f"=QRLA_R({STEADY},{lead_time})"


def api(formula):
    """As ``fill`` and ``array`` want it."""
    return formula.replace(",", ";")


def column(calc, place):
    return [round(x, 9) if isinstance(x, float) else x for (x,) in calc.values(place)]


def test_the_wizard_explains_every_function_and_argument(calc):
    for name, function in FUNCTIONS.items():
        arguments = [[argument.name, argument.help] for argument in function.arguments]
        assert calc.function_help(name) == [function.help, arguments]


def test_reference_cases_a_cell_at_a_time_with_blanks_for_what_is_not_given(calc):
    chosen = cases()[::10]
    others = sorted({name for inputs, _ in chosen for name in inputs} - set(POSITIONAL))
    calc.add_sheet("Options")
    calc.fill("Options.A1", [[n, inputs.get(n)] for inputs, _ in chosen for n in others])
    rows = []
    for row, (inputs, _) in enumerate(chosen, 1):
        cells = ";".join(f"{column_letters(i)}{row}" for i in range(len(POSITIONAL)))
        options = f"Options.A{(row - 1) * len(others) + 1}:B{row * len(others)}"
        formulas = [f"={function}({cells};{options})" for function in FUNCTION_FOR.values()]
        rows.append([*map(inputs.get, POSITIONAL), *formulas])
    calc.fill("A1", rows)
    for (_, expected), row in zip(chosen, calc.values(f"M1:U{len(rows)}"), strict=True):
        shown = {name: x for name, x in zip(FUNCTION_FOR, row, strict=True) if name in expected}
        assert len(shown) >= 6
        assert shown == pytest.approx({name: expected[name] for name in shown}, 1e-8, 1e-8)


def test_an_array_formula_gives_table_1(calc):
    calc.fill("A1", [*map(list, EXAMPLE.items())])
    calc.fill("D1", [list(FILL_RATES)])
    calc.array("A12:F20", '=QRLA_SENSITIVITY("fill_rate";D1:H1;A1:B9)')
    for row, printed in zip(calc.values("B13:F20"), PUBLISHED.values(), strict=True):
        assert tuple(map(as_printed, row, printed)) == printed


@pytest.mark.parametrize(
    ("lead_time", "expected"),
    [
        ("B1", MISSING),
        ("B2", 0),
        ("B3", 42),
        ("0", 0),
        ("", MISSING),
        ("$B$1", MISSING),
        ("(B1)", MISSING),
        ("+B1", MISSING),
        ("B1:B1", MISSING),
        ("B3-21", 0),
        ("B4", 0),  # a formula's result is never blank, in Excel either
        ("$'Bob''s (a;b).c'.B2", MISSING),
        ("$'Bob''s (a;b).c'.B1", 0),
        ("blank", MISSING),
        ("zero", 0),
        ("alias", MISSING),
        ("Über.local", MISSING),
        ('IF(ISBLANK(B2),"",B2)', 0),
        ("IF(TRUE(),B1,5)", MISSING),
        ("VLOOKUP(1,A1:B3,2,0)", MISSING),
        ('VLOOKUP(1,A1:B3,2,0)&""', MISSING),
        ('VLOOKUP(2,A1:B3,2,0)&""', 0),
        ("VLOOKUP(3,A1:B3,2,0)", 42),
        ("INDEX(B1:B3,1)", MISSING),
        ("B1:B3!A1:C1", MISSING),
        ("B1:B3!A3:C3", 42),
    ],
)
def test_a_blank_is_not_a_zero(kinds_of_cell, lead_time, expected):
    kinds_of_cell.type("D1", reorder_point(lead_time))
    assert column(kinds_of_cell, "D1") == [expected]


@pytest.fixture(scope="module")
def kinds_of_cell(running):
    running.open()
    running.fill("A1", [[1, None], [2, 0], [3, 21], [4, "=B1"]])
    running.add_sheet("Bob's (a;b).c")
    running.add_sheet("Über")
    running.fill("Bob's (a;b).c.B1", [[0]])
    running.define("blank", "$Sheet1.$B$1")
    running.define("zero", "$Sheet1.$B$2")
    running.define("alias", "blank")
    running.define("local", "$Sheet1.$B$1", "Über")
    return running


def test_formulas_that_differ_only_in_blank_and_zero_stay_right_through_edits(calc):
    rng = random.Random(1)
    leads = [rng.choice([None, 0, 21]) for _ in range(30)]
    calc.fill("A1", [[x, api(reorder_point(f"A{row}"))] for row, x in enumerate(leads, 1)])
    for step in range(15):
        row, lead = rng.randrange(30), rng.choice([None, 0])
        leads[row] = lead
        if step % 3:
            calc.type(f"A{row + 1}", "" if lead is None else lead)
        else:
            calc.fill(f"A{row + 1}", [[lead]])
        if step % 5 == 4:
            calc.recalculate()
        assert column(calc, "B1:B30") == [MISSING if x is None else 2 * x for x in leads]


def test_blank_and_zero_in_array_formulas_filtered_rows_and_manual_calculation(calc):
    calc.calculate_automatically(False)
    calc.fill("A1", [["x", None], [None, 730], [0, 730], [None, None]])
    calc.array("C2:C3", "=QRLA_R(B2:B3;0;25;300;0.975;A2)")
    calc.array("D2:D3", "=QRLA_R(B2:B3;0;25;300;0.975;A3)")
    calc.fill("E2", [[api(reorder_point("A2"))], [api(reorder_point("A3"))]])
    calc.filter_out("A1:E3")
    calc.recalculate()
    assert calc.values("C2:E3") == [[MISSING, 0, MISSING], [MISSING, 0, 0]]


def test_blank_and_zero_in_an_excel_table(calc, tmp_path):
    formula = reorder_point("Items[[#This Row],[lead time]]")
    with xlsxwriter.Workbook(tmp_path / "table.xlsx") as book:
        columns = [{"header": "lead time"}, {"header": "r", "formula": formula}]
        table = {"name": "Items", "data": [[None], [0], [21]], "columns": columns}
        book.add_worksheet().add_table("A1:B4", table)
    calc.open(tmp_path / "table.xlsx")
    calc.recalculate()
    assert column(calc, "B2:B4") == [MISSING, 0, 42]


def test_blank_and_zero_while_a_file_loads(calc, tmp_path):
    book = openpyxl.Workbook()  # it saves no results, so LibreOffice calculates as it loads
    for row, lead in enumerate([None, 0, 21], 1):
        book.active.append([lead, reorder_point(f"A{row}")])
    book.save(tmp_path / "fresh.xlsx")
    calc.open(tmp_path / "fresh.xlsx")
    assert column(calc, "B1:B3") == [MISSING, 0, 42]


def test_blank_in_a_named_formula(calc):
    calc.define("point", api(reorder_point("$Sheet1.$A$1"))[1:])
    calc.type("B1", "=point")
    assert calc.value("B1") == MISSING
    calc.type("A1", 0)
    assert calc.value("B1") == 0


def test_a_zero_that_may_be_a_blank_is_refused_only_where_it_matters(calc):
    calc.fill("A1", [[1, 0]])
    looked_up = "VLOOKUP(1,A1:B1,2,0)"
    calc.type("C1", reorder_point(looked_up))
    calc.type("C2", reorder_point(f"21,,,,,{looked_up}"))  # no minimum order either way
    calc.type("C3", f"=QRLA_WHY({STEADY},{looked_up})")
    refused, harmless, why = column(calc, "C1:C3")
    assert (refused, harmless) == (MISSING, 42)
    assert "whether lead_time is 0 or an empty cell" in why


def test_where_the_caller_cannot_be_found_a_blank_is_still_no_zero(calc):
    calc.set("IsIterationEnabled", True)
    calc.fill("A1", [[None, api(reorder_point("A1"))], [0, api(reorder_point("A2"))]])
    calc.recalculate()
    assert calc.value("B1") == MISSING


def test_a_zero_that_feeds_a_like_formula_with_a_blank_gives_no_wrong_number(calc):
    calc.fill("A1", [[None, "=QRLA_R(B2+730;0;25;300;0.975;A1)"]])
    calc.fill("A2", [[0, "=QRLA_R(730;0;25;300;0.975;A2)"]])
    calc.recalculate()
    assert isinstance(calc.value("B1"), str)
    assert calc.value("B2") in (0, MISSING)
    calc.type("B2", reorder_point('A2&""'))
    assert column(calc, "B1:B2") == [MISSING, 0]


def test_errors_are_real_errors_and_pass_through(calc):
    leads = ["=1/0", "=NA()", -1, "soon", "'21"]
    calc.fill("A1", [[x, api(reorder_point(f"A{row}"))] for row, x in enumerate(leads, 1)])
    assert column(calc, "B1:B5") == ["#DIV/0!", "#N/A", "#NUM!", "#VALUE!", 42]


def test_in_a_range_a_bad_row_spoils_only_itself(calc):
    calc.fill("A1", [[21], [None], [0], [-1], ["soon"], ["=NA()"]])
    calc.array("B1:B5", api(reorder_point("A1:A5")))
    assert column(calc, "B1:B5") == [42, MISSING, 0, "#NUM!", "#VALUE!"]
    # LibreOffice itself stops a call whose range holds an error, unless that is made text.
    calc.array("C1:C6", api(reorder_point("A1:A6")))
    assert set(column(calc, "C1:C6")) == {"Err:504"}
    calc.array("D1:D6", api(reorder_point('IFERROR(A1:A6&"","error")')))
    assert column(calc, "D1:D6") == [42, MISSING, 0, "#NUM!", "#VALUE!", "#VALUE!"]


def test_in_a_planned_table_an_error_passes_through_to_its_row_alone(calc):
    header = ["item", "demand", "sigma", "holding_cost", "setup_cost", "fill_rate", "lead_time"]
    leads = {"'00123": 21, "b": "=1/0", "c": None, "d": "=3*7"}
    calc.fill("A1", [header, *([c, 730, 0, 25, 300, 0.975, x] for c, x in leads.items())])
    calc.array("J1:M5", "=QRLA_PLAN(A:G)")
    head, *rows = calc.values("J1:M5")
    at = next(i for i, title in enumerate(head) if title.startswith("Order quantity"))
    eoq = pytest.approx(math.sqrt(2 * 730 * 300 / 25))
    assert [row[at] for row in rows] == [eoq, "#DIV/0!", "#VALUE!", eoq]
    assert rows[0][0] == "00123"


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_formulas_survive_a_save(calc, tmp_path, kind):
    calc.fill("A1", [[21, api(reorder_point("A1"))]])
    calc.save(tmp_path / f"mine.{kind}")
    calc.open(tmp_path / f"mine.{kind}")
    calc.type("A1", 10)
    assert column(calc, "B1") == [20]
