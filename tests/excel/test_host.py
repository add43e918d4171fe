"""ExcelHost and the add-in's VBA for it, on the model of Excel's cells."""

from datetime import date, datetime, time, timedelta

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from xl.cells import Block, CellError
from xl.errors import UserError
from xl.excel.host import ExcelHost
from xl.host import FIRST_ADDIN


@pytest.fixture
def host(excel, sheet):
    sheet.Name = "Zoë's sheet"
    sheet.Parent.Names.Add("block", "='Zoë''s sheet'!$B$3:$C$4")
    return ExcelHost(excel.com)


def test_read_gives_each_kind_of_value_and_the_place(host, sheet):
    sheet.Range("B3:C4").Formula = [["=1/0", 0.000123456], [45000, "'#N/A"]]
    sheet.Range("C3").NumberFormat = "$#,##0.00"
    sheet.Range("B4").NumberFormat = "m/d/yyyy"
    rows = [[CellError.DIV0, 0.000123456], [datetime(2023, 3, 15), "#N/A"]]
    assert host.read("block") == Block(rows, "Zoë's sheet", 2, 1)


def test_a_name_that_is_absent_or_broken_reads_as_none(host, sheet):
    assert host.read("absent") is None
    sheet.Range("3:4").Delete()
    assert host.read("block") is None
    with pytest.raises(UserError, match="block are gone"):
        host.write("block", [[1]])


def test_without_a_workbook_nothing_is_found(excel):
    assert ExcelHost(excel.com).read("block") is None
    with pytest.raises(UserError, match="Click a cell"):
        ExcelHost(excel.com).selection()


def test_a_copied_sheets_own_name_is_not_taken_for_the_workbooks(host, sheet):
    other = sheet.Parent.Worksheets.Add()
    other.Names.Add("block", f"={other.Name}!$A$1")
    assert host.read("block").sheet == "Zoë's sheet"


@pytest.mark.parametrize("rows", ["$1:$1048576", "$1:$1048570"])
def test_a_whole_sheet_is_cut_to_its_used_part(host, sheet, rows):
    sheet.Parent.Names.Add("everything", f"='Zoë''s sheet'!{rows}")
    assert host.read("everything").rows == [[None]]
    sheet.Range("B2").Value2 = 5
    assert host.read("everything").rows == [[None, None], [None, 5]]


CELLS = st.one_of(
    st.none(),
    st.booleans(),
    st.floats(-1e12, 1e12, allow_subnormal=False),
    st.sampled_from(CellError),
    st.sampled_from(["=A1", "00123", "1E5", "MAR-1", "'quoted", "#N/A", "TRUE", "+1", "5%", "李"]),
)


@settings(max_examples=25, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(st.lists(st.lists(CELLS, min_size=2, max_size=2), min_size=2, max_size=2))
def test_what_is_written_is_read_back(host, rows):
    host.write("block", rows)
    assert host.read("block").rows == rows


def test_dates_times_and_numbers_that_a_cell_cannot_hold(host, sheet):
    host.write("block", [[date(2023, 3, 15), time(6)], [timedelta(hours=36), float("nan")]])
    assert sheet.Range("B3:C3").Value2 == ((45000, 0.25),)
    assert host.read("block").rows[1] == [1.5, CellError.NUM]


def test_the_name_grows_and_a_shorter_block_leaves_nothing_behind(host, sheet):
    sheet.Range("B3").NumberFormat = "0.000"
    host.write("block", [[1, 2, 3], [4], [5, 6, 7]])
    assert host.read("block").rows == [[1, 2, 3], [4, None, None], [5, 6, 7]]
    host.write("block", [[9]])
    assert host.read("block").rows == [[9, None, None], [None] * 3, [None] * 3]
    assert sheet.Range("B3").NumberFormat == "0.000"
    host.write("block", [])
    assert host.read("block").rows == [[None] * 3] * 3


def test_growing_never_overwrites_the_planners_cells(host, sheet):
    host.write("block", [[1]])
    sheet.Range("C6").Value2 = "my note"
    with pytest.raises(UserError, match="B3:C6"):
        host.write("block", [[2]] * 4)
    assert (sheet.Range("B3").Value2, sheet.Range("C6").Value2) == (1, "my note")


def test_a_filter_is_lifted_before_writing(host, sheet):
    host.write("block", [["item"], ["a"], ["b"], ["c"]])
    sheet.Range("B3:B6").AutoFilter(1, "c")
    host.write("block", [["item"], ["x"], ["y"]])
    assert [row[0] for row in host.read("block").rows] == ["item", "x", "y", None]


def test_a_protected_sheet_is_named(host, sheet):
    sheet.Protect()
    with pytest.raises(UserError, match="Zoë's sheet is protected"):
        host.write("block", [[1]])


def test_selection_is_the_table_around_one_cell_or_else_the_cells_chosen(host, sheet):
    host.write("block", [["a", "b"], [1, 2]])
    sheet.Range("C4").Select()
    assert host.selection() == Block([["a", "b"], [1, 2]], "Zoë's sheet", 2, 1)
    sheet.Range("C:C").Select()
    assert host.selection() == Block([[None], [None], ["b"], [2]], "Zoë's sheet", 0, 2)
    sheet.Range("B3,C4").Select()
    with pytest.raises(UserError, match="several pieces"):
        host.selection()


def act(excel, monkeypatch, work, *, ok=True):
    """Run a function of the host as the add-in runs an action, and give the messages."""

    def action(host):
        work(host)
        if not ok:
            raise UserError("no")
        return ""

    monkeypatch.setattr("xl.actions.start.show_help", action)
    excel.run("qrla.xlam", "QrlaAction", "help")
    return excel.take_messages()


@pytest.fixture
def everything(host, sheet):
    sheet.Parent.Names.Add("everything", "='Zoë''s sheet'!$1:$1048576")


def test_a_replaced_table_keeps_no_cell_and_no_format(host, sheet, everything):
    host.replace("everything", [["a", "b", "c"], [date(2023, 3, 15), 1, 2], [3, 4, 5]])
    assert host.read("everything").rows[1][0] == datetime(2023, 3, 15)
    host.replace("everything", [["007", "=A1"], [45000]])
    cells = [cell for row in host.read("everything").rows for cell in row]
    assert [cell for cell in cells if cell is not None] == ["007", "=A1", 45000]


def test_a_failed_action_is_taken_back(excel, host, sheet, everything, monkeypatch):
    sheet.Range("B3:C5").Formula = [["=1+1", "'=1+1"], ["'007", 0.25], ["=1/0", 45000]]
    sheet.Range("C5").NumberFormat = "m/d/yyyy"
    sheet.Range("A2:A5").NumberFormat = "0.0%"

    def state():
        cells = sheet.Range("A1:F9")
        return cells.Formula, cells.Value, sheet.Range("A3").NumberFormat, host.read("block")

    def work(host):
        host.write("block", [[1, 2, 3]])
        host.replace("everything", [["x"] * 6] * 8)
        host.write("block", [[4]])

    before = state()
    assert act(excel, monkeypatch, work, ok=False) == ["no"]
    assert state() == before


def test_a_table_is_fitted_and_shown_only_after_a_success(excel, host, sheet, monkeypatch):
    def work(host):
        host.write("block", [["a", "b", "c"], [1, None, 2], [3, None, 4]])
        host.fit("block")
        host.show("block")
        host.progress("planning", 0.5)

    other = sheet.Parent.Worksheets.Add()
    act(excel, monkeypatch, work, ok=False)
    assert not sheet.AutoFilterMode and excel.com.ActiveSheet.Name == other.Name
    assert act(excel, monkeypatch, work) == []
    assert sheet.AutoFilter.Range().Address == "$B$3:$D$5"
    hidden = [sheet.Range(f"{letter}1").EntireColumn.Hidden for letter in "BCD"]
    assert hidden == [False, True, False] and excel.com.ActiveSheet.Name == sheet.Name
    assert excel.statuses[-2:] == ["qrla, 50%: planning", False]


def test_the_dialogs_and_the_cursor(excel, host, sheet):
    excel.files = [r"C:\Zoë\a.csv", None]
    assert (str(host.choose_file("x")), host.choose_file("x")) == (r"C:\Zoë\a.csv", None)
    assert host.confirm("Sure?") and excel.take_messages() == ["Sure?"]  # the model says Yes
    excel.visible = False
    assert not host.confirm("Sure?") and host.choose_file("x") is None
    sheet.Range("C4").Select()
    assert host.cursor() == Block([[None]], "Zoë's sheet", 3, 2)


def test_the_first_add_in_is_asked_for_nothing_that_it_lacks(excel, host):
    old = ExcelHost(excel.com, FIRST_ADDIN)
    old.progress("planning", 0)
    old.write("block", [[1]])
    old.show("block")
    old.finish()
    assert excel.statuses == []
    with pytest.raises(UserError, match="qrla install"):
        old.choose_file("x")
