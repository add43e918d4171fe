"""How actions read and write a workbook in a real LibreOffice."""

from datetime import date, datetime, time, timedelta

import pytest

from tests.office import needs_libreoffice
from xl.cells import CellError
from xl.libreoffice import wire

HEADER = ["Item", "Annual demand", "Std dev (weekly)", "Holding cost", "Order cost", "Fill rate"]
HEADER += ["Lead time (days)"]


@pytest.fixture
def planner(first_format):
    """The format in which lists are pasted. test_week.py has the later one."""
    return first_format


def items(*codes):
    """Each has an economic order quantity of 80."""
    return [HEADER, *([code, 800, 0, 25, 100, 0.95, 7] for code in codes)]


def plan_column(planner, title):
    header, *rows = planner.values("plan_table")
    at = [heading.startswith(title) for heading in header].index(True)
    return [row[at] for row in rows]


@needs_libreoffice
def test_text_stays_text_and_formats_stay(planner):
    codes = ["00123", "=A1", "1E5", "MAR-1", "Größe 5 €"]
    planner.paste_over("items_table", items(*(f"'{code}" for code in codes)))
    formats = planner.formats("plan_table")
    planner.click("Plan items")
    assert plan_column(planner, "Item") == codes + [""] * (len(formats) - 1 - len(codes))
    # LibreOffice gives the format Text to a code that looks like a number.
    assert [row[1:] for row in planner.formats("plan_table")] == [row[1:] for row in formats]


@needs_libreoffice
def test_an_error_or_a_date_spoils_only_its_row(planner):
    rows = items("A", "B", "C", "D")
    rows[2][6] = "=NA()"
    planner.paste_over("items_table", rows)
    planner.type("Items.G4", "2024-03-01")
    assert "Planned 2 of 4" in planner.click("Plan items")[0]
    assert plan_column(planner, "Order quantity")[:4] == [80, "", "", 80]
    statuses = plan_column(planner, "Status")
    assert "#N/A" in statuses[1]
    assert "date" in statuses[2]


@needs_libreoffice
def test_one_undo_takes_a_whole_action_back(planner):
    before = planner.values("plan_table"), planner.values("plan_summary")
    planner.paste_over("items_table", items(*(f"A{n}" for n in range(30))))
    planner.click("Plan items")
    assert plan_column(planner, "Order quantity") == [80] * 30
    planner.undo()
    assert (planner.values("plan_table"), planner.values("plan_summary")) == before


@needs_libreoffice
def test_undo_leaves_no_good_row_red(planner):
    before = planner.conditional_formats("Plan")
    planner.type("Items.C6", "x")
    planner.click("Plan items")
    planner.undo()
    assert planner.conditional_formats("Plan") == before != []


@needs_libreoffice
def test_a_growing_plan_does_not_overwrite_the_planners_cells(planner):
    before = planner.values("plan_table")
    planner.paste_over("items_table", items(*(f"A{n}" for n in range(50))))
    planner.type("Plan.B50", "my note")
    assert "Plan.B50 is not empty" in planner.click("Plan items")[0]
    assert planner.value("Plan.B50") == "my note"
    assert planner.values("plan_table") == before


@needs_libreoffice
def test_an_action_that_fails_halfway_leaves_nothing_behind(planner):
    before = planner.values("plan_table")
    planner.add_sheet("Locked")
    planner.define("plan_summary", "$Locked.$A$1:$B$9")  # written after the table
    planner.protect("Locked")
    planner.paste_over("items_table", items("A"))
    assert '"Locked" is protected' in planner.click("Plan items")[0]
    assert planner.values("plan_table") == before


@needs_libreoffice
def test_a_list_pasted_after_deleting_the_examples_rows_and_columns(planner):
    planner.delete_cells("Items.D1:Z30")
    planner.fill("Items.A1", items("A", "B"))
    assert "Planned 2 of 2" in planner.choose("Plan items")[0]


@needs_libreoffice
def test_a_deleted_sheet_gets_a_message(planner):
    planner.delete_sheet("Plan")
    assert "no range named plan_table" in planner.choose("Plan items")[0]


@needs_libreoffice
def test_a_click_takes_what_was_typed_even_without_enter(planner):
    planner.start_typing("sensitivity_steps", "3")
    planner.click("Run sensitivity")
    assert sum(isinstance(x, float) for x in planner.values("sensitivity_results")[0]) == 3


@needs_libreoffice
def test_with_manual_calculation_an_action_reads_current_values(planner):
    planner.paste_over("items_table", items("A"))
    planner.add_sheet("Mine")
    planner.type("Items.B2", "=2*Mine.A1")
    planner.calculate_automatically(False)
    planner.type("Mine.A1", 1600)
    planner.click("Plan items")
    assert plan_column(planner, "Order quantity")[0] == 160


@needs_libreoffice
@pytest.mark.parametrize("selected", ["D6", "C4:I6", "C1:I1048576"])
def test_a_selected_table_is_planned_in_a_new_workbook(calc, selected):
    calc.fill("C4", items("A", "B"))
    calc.select(selected)
    assert "Planned 2 of 2" in calc.choose("Plan selected table")[0]
    calc.switch()
    cells = [x for row in calc.values("Plan.A1:F12") for x in row]
    assert cells.count(80) == 2


@needs_libreoffice
def test_scattered_cells_are_no_table(calc):
    calc.select("A1", "C3")
    assert "Select one block" in calc.choose("Plan selected table")[0]


def test_formats_say_what_a_number_means():
    meanings = ["date", "date", "date", "date", "time", "time", "duration", "boolean", "date"]
    block = {
        "rows": [[45352.0, 45352.75, "n/a", 1e300, 0.5, 1.5, 2.0, 1.0, {"error": "#REF!"}, 3.0]],
        "sheet": "Data",
        "top": 4,
        "left": 2,
        "meanings": [(m, 4, 4, column, column) for column, m in enumerate(meanings, 2)],
        "day_zero": [1899, 12, 30],
    }
    dates = [date(2024, 3, 1), datetime(2024, 3, 1, 18), "n/a", 1e300]
    others = [time(12), timedelta(1.5), timedelta(2), True, CellError.REF, 3.0]
    assert wire.decode_block(block) == ([dates + others], "Data", 4, 2)
