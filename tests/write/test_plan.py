import csv

import openpyxl
import pytest
from openpyxl.utils.escape import unescape
from openxml_audit import OpenXmlValidator

from tests.office import needs_libreoffice, recalculate
from tests.reference import EXAMPLE, PUBLISHED, ROOT
from xl import progress
from xl.cli import main
from xl.write import long_tables, tables

CODES = ["00123", "1E5", "=A1", "MAR-1", "<b>&{0}", "_x0041_", "bell\x07", "00123", "bad"]


def report_of(folder, source, *flags):
    main(["plan", str(source), "-o", str(folder / "plan.xlsx"), *flags])
    return openpyxl.load_workbook(folder / "plan.xlsx")


def columns(sheet):
    return {column[0].partition("\n")[0]: column[1:] for column in zip(*sheet.values, strict=True)}


def summary(book):
    return {row[0]: row[1] for row in book["Summary"].values}


@pytest.fixture
def odd(tmp_path):
    """The paper's example under awkward codes, with a duplicate and a bad row."""
    with (tmp_path / "list.csv").open("w", newline="") as file:
        rows = [[code, *EXAMPLE.values(), "x" * (code == "bad")] for code in CODES]
        csv.writer(file).writerows([["item", *EXAMPLE, "moq"], *rows])
    return report_of(tmp_path, tmp_path / "list.csv")


def test_the_table_is_ready_to_filter_and_holds_no_formulas(odd):
    sheet = odd["Plan"]
    assert odd.sheetnames == ["Summary", "Plan", "Problems", "Targets", "Settings"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B2", sheet.dimensions)
    assert [unescape(code) for code in columns(sheet)["Item"]] == CODES
    assert all(cell.data_type != "f" for page in odd for row in page.rows for cell in row)
    assert [x and round(x, 2) for x in columns(sheet)["Order quantity"]] == [115.59] * 8 + [None]
    formats = {top.value: cell.number_format for top, cell in zip(sheet[1], sheet[9], strict=True)}
    assert formats["Guaranteed fill rate"] == "0.00%"


def test_problems_have_their_source_rows(odd):
    assert [row[:3] for row in odd["Problems"].values][1:] == [
        ("bad", "row 10, column K", "not planned"),
        ("00123", "row 2", "warning"),
        ("00123", "row 9", "warning"),
    ]
    assert ("column B", "demand", "demand", "units a year") in odd["Settings"].values


def test_the_chart_is_table_1_for_the_whole_list(odd):
    rows = {row[0]: row[1:3] for row in odd["Summary"].values}
    for target, column in (("97.0%", 1), ("98.0%", 3), ("99.0%", 4)):
        expected = (float(target[:-1]) / 100, 8 * float(PUBLISHED["annual_cost"][column]))
        assert rows[target] == pytest.approx(expected, rel=2e-5)
    (chart,) = odd["Summary"]._charts
    cells = [series.yVal.numRef.f.partition("!")[2] for series in chart.series]
    assert [cell.value for (cell,) in odd["Summary"][cells[0]]][-2] == rows["99.0%"][1]
    assert odd["Summary"][cells[1]].value == pytest.approx(8 * 3342.4, rel=2e-5)


def test_the_file_is_valid(odd, tmp_path):
    assert [
        str(error) for error in OpenXmlValidator().validate(tmp_path / "plan.xlsx").errors
    ] == []


@needs_libreoffice
def test_libreoffice_reads_the_same_cells(odd, tmp_path):
    recalculate(tmp_path / "plan.xlsx", tmp_path / "saved.xlsx")
    saved = columns(openpyxl.load_workbook(tmp_path / "saved.xlsx")["Plan"])
    assert saved["Item"][:5] == tuple(CODES[:5])
    assert saved["Annual cost"][:8] == pytest.approx([3342.4] * 8, rel=2e-5)


@pytest.mark.parametrize("zip64_from", [0, 1 << 31])
def test_the_summary_adds_up_the_table_which_is_the_csv(tmp_path, monkeypatch, zip64_from):
    monkeypatch.setattr(progress, "_SLICE", 5)
    monkeypatch.setattr(long_tables, "ZIP64_LIMIT", zip64_from)
    source = ROOT / "templates/items.csv"
    book = report_of(tmp_path, source)
    main(["plan", str(source), "-o", str(tmp_path / "plan.csv")])
    with (tmp_path / "plan.csv").open() as plan, source.open() as items:
        rows = [a | b for a, b in zip(csv.DictReader(plan), csv.DictReader(items), strict=True)]

    def total(one, other=None):
        return sum(float(row[one]) * (float(row[other]) if other else 1) for row in rows)

    assert columns(book["Plan"])["Reorder point"] == tuple(float(r["reorder_point"]) for r in rows)
    expected = {
        "Annual cost": total("annual_cost"),
        "Stock value": total("average_stock", "Unit cost"),
        "Fill rate, demand-weighted": total("guaranteed_fill_rate", "Annual demand")
        / total("Annual demand"),
        "Saving a year against today": total("current_annual_cost") - total("annual_cost"),
    }
    assert {label: summary(book)[label] for label in expected} == pytest.approx(expected)


def test_a_list_without_any_demand_still_gets_a_report(tmp_path):
    (tmp_path / "list.csv").write_text(f"{','.join(EXAMPLE)}\n0,0,1,1,0.9,,,,\n")
    assert summary(report_of(tmp_path, tmp_path / "list.csv"))["Items with no demand"] == 1


def test_more_items_than_a_sheet_holds_are_sent_to_csv(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(tables, "MAX_TABLE_ROWS", 11)
    assert main(["plan", str(ROOT / "templates/items.csv"), "-o", str(tmp_path / "p.xlsx")]) == 2
    assert "write a .csv" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
