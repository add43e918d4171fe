"""End to end: a planner's week in a real LibreOffice, through its file dialog and buttons."""

from datetime import date, datetime

import openpyxl
import pytest

from tests import exports
from tests.exports import commands_orders, files_orders, sheets_orders
from tests.office import needs_libreoffice
from xl import names
from xl.jobs.week import layout
from xl.template.saved import SavedWorkbook

pytestmark = needs_libreoffice

DATA = ("Items", "History", "Stock", "Quotes")


def take(planner, button, file):
    planner.will_choose(file)
    return planner.choose(button)


def row_of(planner, name, *start):
    """The sheet's row whose first cells are these; None is any."""
    for at, row in enumerate(planner.values(name)):
        if all(wanted in (None, cell) for wanted, cell in zip(start, row, strict=False)):
            return planner.cell_row(name) + at
    raise LookupError(start)


def type_costs(planner):
    for label, value in (("Order cost", 50), ("Holding rate (per year)", "25%")):
        planner.type(f"Settings.C{row_of(planner, names.SETTINGS, label)}", value)
    planner.type("setting_today", exports.TODAY)


def orders(planner):
    return sheets_orders(planner.values(names.ORDERS))


def test_the_whole_week(planner, tmp_path):
    files = exports.write(tmp_path)
    assert take(planner, "Import items", None) == [] and planner.value(names.EXAMPLE) == "yes"

    planner.will_choose(files[0])
    assert planner.click("Import items") == []
    assert [row[:3] for row in planner.used("Items")[1:]] == [[*g[:3]] for g in exports.GOODS]
    assert planner.used("History") == [[""]] and planner.value(names.EXAMPLE) == ""
    assert take(planner, "Import sales", files[1]) == take(planner, "Import stock", files[2]) == []
    assert "Settings!C" in planner.choose("Today's orders")[0]

    type_costs(planner)
    unplanned = [planner.used(sheet) for sheet in ("Plan", "Orders", "Memory")]
    planner.choose("Plan items")
    planner.undo()  # it must empty the cells that were empty
    assert [planner.used(sheet) for sheet in ("Plan", "Orders", "Memory")] == unplanned
    assert planner.choose("Today's orders") == []
    assert orders(planner) == files_orders(*files)
    view, top = planner.view(names.ORDERS), planner.cell_row(names.ORDERS)
    assert view["front"] == "Orders" and view["filter"].endswith(f"${top + 5}")
    assert list(layout.ORDERS.columns).index("supplier") in view["hidden columns"]
    assert "Out of date" not in planner.value(names.PLANNED.flag)

    # The next week: an override, a corrected column, a filter left on, and new stock.
    planner.type(f"Plan.G{row_of(planner, names.PLAN, 'MAR-1')}", 777)
    at = row_of(planner, names.COLUMNS, "Items", None, "Lieferzeit (Tage)")
    planner.type(f"Columns.F{at}", "Lead time in weeks")
    planner.filter_for(names.PLAN, 0, "1E5")
    assert planner.view(names.PLAN)["hidden rows"] == 4
    exports.write_stock(tmp_path, 10)
    assert planner.choose("Refresh") == []
    expected = files_orders(*files, "--column", "Lieferzeit (Tage)=lead_time in weeks")
    got = orders(planner)
    assert got["MAR-1"][1] == 777 and {**got, "MAR-1": 0} == {**expected, "MAR-1": 0}
    assert planner.view(names.PLAN)["hidden rows"] == 0

    saved = tmp_path / "saved.xlsm"
    planner.save(saved)
    assert commands_orders(tmp_path, saved) == got

    planner.type(names.SYSTEM, "odoo17")
    assert "Saved 5 rules" in planner.choose("Export to ERP")[0]

    # Opened again, the workbook still knows its files, and that they were chosen here.
    planner.open(saved)
    files[2].unlink()
    assert "Bestand.csv is not there" in planner.choose("Refresh")[0]
    planner.type(f"Working.B{planner.cell_row(names.IMPORT_FILES)}", "by another")
    planner.will_answer("No")
    assert "another computer" in planner.choose("Refresh")[0]
    assert orders(planner) == got


@pytest.mark.parametrize("fails", [True, False])
def test_an_import_is_taken_back_whole_by_a_failure_or_by_undo(planner, tmp_path, fails):
    def state():
        tables = [planner.used(sheet) for sheet in (*DATA, "Plan", "Orders", "Columns")]
        return tables, planner.value(names.EXAMPLE), planner.conditional_formats("Plan")

    before = state()
    if fails:
        planner.protect("Columns")  # it is written after the example has been cleared
    messages = take(planner, "Import items", exports.write(tmp_path)[0])
    if fails:
        assert '"Columns" is protected' in messages[0] and planner.steps()[1] == []
    else:
        assert state() != before
        planner.undo()
    assert state() == before


def test_every_kind_of_cell_arrives_and_no_old_format_stays(planner, tmp_path):
    cells = ["0012", "=A1", "'x", " 1", "#N/A ", "a\nb", 0.1 + 0.2, 1e-7, True]
    cells += [datetime(2024, 3, 1), datetime(2024, 3, 1, 18, 30)]
    book = openpyxl.Workbook()
    for row in (["Item", "On hand", *"abcdefghi"], cells, ["B", date(2024, 1, 2)]):
        book.active.append(row)
    book.active["B2"].data_type = "s"
    book.save(path := tmp_path / "odd.xlsx")

    def stock():
        planner.save(saved := tmp_path / "saved.xlsx")
        return SavedWorkbook(saved).read(names.STOCK).rows

    take(planner, "Import stock", path)
    assert stock()[1][:11] == [*cells[:6], 0.3, *cells[7:]]  # a saved file keeps 15 digits
    take(planner, "Import stock", exports.write_stock(tmp_path, 1))
    assert stock()[2][:2] == ["123", 9]


def test_the_function_wizard_calls_only_the_optional_so(calc):
    optional = calc.optional_arguments("QRLA_Q")
    assert "moq" in optional and not {"demand", "sigma", "holding_cost"} & {*optional}
