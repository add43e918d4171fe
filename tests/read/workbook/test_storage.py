"""A table comes back from a sheet as its file gave it."""

from datetime import date, datetime, time, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xl.cells import Block, CellError
from xl.errors import UserError
from xl.read.files.sources import read_sheets
from xl.read.sheet import Sheet
from xl.read.workbook import marks, packing, storage
from xl.read.workbook.marks import Content

TEXTS = st.sampled_from(
    [
        "0",
        "7",
        "-3",
        "007",
        "-0",
        "1,250",
        "1.250",
        "1E5",
        "=A1",
        "'x",
        "03/04/2024",
        "",
        "٣",
        "123456789012345",
        "1234567890123456789",
        "TRUE",
        "#N/A",
        "Item",
    ]
)
CELLS = TEXTS | st.sampled_from(
    [
        None,
        True,
        1,
        1.0,
        0.1,
        date(2024, 3, 1),
        datetime(2024, 3, 1, 6),
        time(6),
        timedelta(2),
        *CellError,
    ]
)
QUICK = settings(max_examples=150, deadline=None, derandomize=True)


def as_a_host_keeps(cells):
    """Every number is a float, and there is no empty text."""
    width = max(map(len, cells))
    rows = [[None if c == "" else float(c) if type(c) is int else c for c in row] for row in cells]
    return Block([row + [None] * (width - len(row)) for row in rows], "Items")


def through_a_sheet(sheet):
    cells, form = storage.to_cells(sheet)
    return storage.from_cells(as_a_host_keeps(cells), storage.Form.read(str(form)))


@QUICK
@given(st.lists(st.lists(TEXTS, min_size=3, max_size=3), max_size=5), st.booleans())
def test_text_comes_back_letter_for_letter(rows, commas):
    rows = [["a", "b", "c"], *rows, ["1", "", "2"]]
    back = through_a_sheet(Sheet(rows, "x", comma_separated=commas))
    assert (back.rows, back.comma_separated, back.lengths) == (rows, commas, None)


def test_only_columns_of_plain_whole_numbers_become_numbers():
    rows = [["Code", "Sold", "Price"], ["007", "12", "1,5"], ["8", "-3", "2"]]
    assert storage.to_cells(Sheet(rows, "x"))[0][1:] == [["007", 12, "1,5"], ["8", -3, "2"]]


def test_a_shifted_line_stays_known_when_the_sheet_is_sorted(tmp_path):
    path = tmp_path / "items.csv"
    path.write_text("Report\n\nItem,Name,Note\nA,Nut,\nB,Bolt, long,\nC,Pin,x\nD,Cap,y\n")
    [sheet] = read_sheets(path)
    assert list(through_a_sheet(sheet).overlong(2, 3)) == list(sheet.overlong(2, 3)) == [1]
    cells, form = storage.to_cells(sheet)
    cells[3:] = cells[:2:-1]
    assert list(storage.from_cells(as_a_host_keeps(cells), form).overlong(2, 3)) == [2]


@QUICK
@given(st.lists(st.lists(CELLS, min_size=2, max_size=2), min_size=1, max_size=6))
def test_a_packed_table_keeps_every_cell_and_its_type(rows):
    back = packing.unpack(packing.pack(Sheet(rows, "x", lengths=[2] * len(rows))), "y")
    assert (repr(back.rows), back.lengths) == (repr(rows), [2] * len(rows))


def test_more_rows_than_a_sheet_has_fit_in_a_few():
    rows = [["A", "1"], ["B", "2"], ["C", "3"]] * 350_000
    cells, form = storage.to_cells(Sheet(rows, "x"))
    assert len(cells) < 100 and "1,050,000 rows" in cells[0][0]
    assert storage.from_cells(as_a_host_keeps(cells), form).rows == rows


@pytest.mark.parametrize("damage", ["cut", "typed beside", "changed"])
def test_a_damaged_packed_table_is_refused(damage):
    cells = packing.pack(Sheet([[str(n**3)] for n in range(5000)], "x"))
    if damage == "cut":
        cells.pop()
    elif damage == "changed":
        cells[2][0] = cells[2][0][:100] + "AAAA" + cells[2][0][104:]
    else:
        cells[0].append("Item")
    with pytest.raises(UserError, match="import the file again"):
        storage.from_cells(as_a_host_keeps(cells), storage.Form())


@pytest.mark.parametrize("top", [0, 1, 3])
@pytest.mark.parametrize("width", range(1, 7))
@pytest.mark.parametrize("height", range(2, 8))
def test_no_paste_over_the_example_goes_unnoticed(top, width, height):
    table = marks.marked([["Item", "a", "b"], *([f"EX-{n}", 1, 2] for n in range(4))])
    assert marks.content(table) is Content.EXAMPLE
    sheet = [row + [None] * 3 for row in table] + [[None] * 7 for _ in range(6)]
    for row in sheet[top : top + height]:
        row[:width] = ["mine"] * width
    covered = top == 0 and width >= 4 and height >= 5
    assert marks.content(sheet) is (Content.OWN if covered else Content.MIXED)
