import re
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import openpyxl
import pytest
import xlsxwriter

from tests.read.lists import causes, read_file, save_workbook
from xl.errors import UserError
from xl.read.files import xlsx

SHEET = "xl/worksheets/sheet1.xml"


def rewritten(path, change):
    with ZipFile(path) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    with ZipFile(path, "w") as target:
        for name, content in parts.items():
            target.writestr(name, change(content.decode()) if name == SHEET else content)
    return path


@pytest.mark.parametrize("name", ["odd.xls", "odd.ods"])
def test_a_workbook_saved_by_libreoffice(name):
    """It has a cover sheet, a hidden list, and the list itself from B3 of a third sheet."""
    items = read_file(Path(__file__).parent / "data" / name)
    assert items.origin.title == f"{name}, sheet Stock"
    assert items.codes == ["00123", "a  b", "2023-03-15", "4711", "=A1"]
    assert (items.values["demand"][0], items.values["fill_rate"][0]) == (1200.5, 0.975)
    np.testing.assert_array_equal(items.values["moq"][[0, 2]], [10, np.nan])
    assert [cause.split(":")[0] for cause in causes(items).values()] == [
        "moq is #DIV/0!",
        "moq is TRUE",
        "demand is #N/A",
    ]
    assert items.place(1, "moq") == "row 5, column F"
    assert "has become a date" in items.warnings[2][0]


WRITERS = {
    "as excel": lambda xml: xml,
    "newer error": lambda xml: xml.replace("#N/A", "#SPILL!"),
    "prefixed": lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    "no references": lambda xml: re.sub(r' r="\w+"', "", xml),
    "reference last": lambda xml: re.sub(r'<c( r="\w+")([^>/]*)', r"<c\2\1", xml),
}


@pytest.mark.parametrize("chunk", [400, 1 << 20])
@pytest.mark.parametrize("writer", WRITERS.values(), ids=WRITERS)
def test_errors_and_unsaved_formulas_refuse_their_row_even_in_an_optional_column(
    tmp_path, monkeypatch, writer, chunk
):
    monkeypatch.setattr(xlsx, "_CHUNK", chunk)
    book = openpyxl.Workbook()
    for row in (["Item", "Demand", "MOQ"], ["A", 1, 5], ["B", 2, "#N/A"], ["C", 3, "=2*5"]):
        book.active.append(row)
    book.active.append(["D", 4])
    book.save(tmp_path / "list.xlsx")
    items = read_file(rewritten(tmp_path / "list.xlsx", writer))
    assert items.values["demand"].tolist() == [1, 2, 3, 4]
    assert list(causes(items)) == ["B", "C"]
    assert "no saved value" in causes(items)["C"]


@pytest.mark.parametrize(("other", "refused"), [(0, ["A", "B"]), (10, [])])
def test_the_zeros_that_a_script_saves_for_its_formulas_are_no_values(tmp_path, other, refused):
    with xlsxwriter.Workbook(tmp_path / "list.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["Item", "A", "B"])
        sheet.write_column(0, 1, ["Demand", "=1-1"])
        sheet.write_formula(2, 1, "=2*5", None, other)
    assert list(causes(read_file(tmp_path / "list.xlsx"))) == refused


def test_a_number_format_can_carry_meaning(tmp_path):
    rows = [
        ["Item", "Lead time", "Holding cost", "Fill rate"],
        [(123, "00000"), (1.125, '0.0 "weeks"'), (2, '"$"0.00'), (0.975, "0.0%")],
        [(1234567, r"000\-0000"), 3, (0.25, "0%"), 0.9],
        [12345678901234, (45000, "d-mmm"), 2, 0.9],
    ]
    items = read_file(save_workbook(tmp_path / "list.xlsx", Items=rows))
    assert items.codes == ["00123", "123-4567", "12345678901234"]
    assert (items.values["lead_time"][0], items.values["fill_rate"][0]) == (7.875, 0.975)
    assert list(items.faults) == [1, 2]
    assert "holding_rate" in str(items.faults[1])
    assert "a date" in str(items.faults[2])


def test_an_ods_cell_shown_in_weeks_is_in_weeks(tmp_path):
    def cell(shown, value=None):
        number = f' office:value-type="float" office:value="{value}"' if value else ""
        return f"<table:table-cell{number}><text:p>{shown}</text:p></table:table-cell>"

    rows = [("Item", "Lead time", None), ("A", "1,1 weeks", 1.125), ("B", "3", 3)]
    body = "".join(f"<table:table-row>{cell(a)}{cell(*b)}</table:table-row>" for a, *b in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with ZipFile(tmp_path / "list.ods", "w") as file:
        file.writestr("content.xml", f'<table:table {spaces} table:name="S">{body}</table:table>')
    assert read_file(tmp_path / "list.ods").values["lead_time"].tolist() == [7.875, 3]


def test_the_list_is_found_on_a_later_sheet_unless_two_are_alike(tmp_path):
    north, south = ([["Item", "Demand", "MOQ"], [code, 1, 1]] for code in "NS")
    notes = [["Demand", 5], ["Fill rate", 0.9], ["Lead time", 3], ["Order cost", 9]]
    assert read_file(save_workbook(tmp_path / "a.xlsx", Notes=notes, North=north)).codes == ["N"]
    path = save_workbook(tmp_path / "b.xlsx", North=north, South=south)
    with pytest.raises(UserError, match="--sheet"):
        read_file(path)
    assert read_file(path, name="south").codes == ["S"]
    with pytest.raises(UserError, match="it has North, South"):
        read_file(path, name="East")


def test_the_content_decides_the_kind_of_file(tmp_path):
    assert read_file(save_workbook(tmp_path / "a.csv", S=[["Item", "MOQ"], ["A", 1]])).codes == [
        "A"
    ]
    (tmp_path / "b.xls").write_text("Item\tMOQ\nB\t1\n")
    assert read_file(tmp_path / "b.xls").codes == ["B"]


def test_a_stray_cell_in_the_far_corner_is_refused_before_the_sheet_is_loaded(tmp_path):
    path = save_workbook(tmp_path / "list.xlsx", Items=[["Item", "MOQ"], ["A", 1]])
    stray = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    with pytest.raises(UserError, match="17,179,869,184 cells"):
        read_file(rewritten(path, lambda xml: xml.replace("</sheetData>", stray)))


def test_a_sheet_cut_short_is_damage(tmp_path):
    path = save_workbook(tmp_path / "list.xlsx", Items=[["Item", "MOQ"], ["A", 1], ["B", 2]])
    with pytest.raises(UserError, match="damaged"):
        read_file(rewritten(path, lambda xml: xml.partition('<row r="3"')[0]))
