"""The table of fill rates, as planners lay it out."""

import pytest

from tests.reference import ROOT
from xl.cells import CellError
from xl.errors import UserError
from xl.read.files.sources import read_sheets
from xl.read.rates import rates_from_host, read_rates
from xl.read.sheet import Sheet
from xl.template.build import template_bytes
from xl.template.saved import SavedWorkbook


def shown(table):
    return {str(row): {n: x / 100 if x > 1 else x for n, x in row.rates.items()} for row in table}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("class,fill_rate\nA,0.98\nbz,90%\n,85\n", {"A": 0.98, "B, Z": 0.9, "all items": 0.85}),
        ("Our targets\n\nXYZ;ABC class;Service level;Notes\nX;A;97,5 %;why\n", {"A, X": 0.975}),
        (
            "Vendor,Category,Fill rate (%)\n007,,99\nAcme,Seals,90\n",
            {"007": 0.99, "Seals, Acme": 0.9},
        ),
        (",X,Y,Z\nA,99%,98%,\nC,,,80%\n", {"A, X": 0.99, "A, Y": 0.98, "C, Z": 0.8}),
        ("Fill rate,A,B,C\nZ,95,90,\n", {"A, Z": 0.95, "B, Z": 0.9}),
        ("A,B,C\n98,95,90\n", {"A": 0.98, "B": 0.95, "C": 0.9}),
    ],
)
def test_layouts(tmp_path, text, expected):
    (tmp_path / "rates.csv").write_text(text)
    table = read_rates(read_sheets(tmp_path / "rates.csv"))
    assert shown(table) == {row: {"fill_rate": pytest.approx(x)} for row, x in expected.items()}


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (
            [["Class", "Location", "Fill rate"], ["A", "Leeds", 0.9]],
            'row 2, column B, the header "Location"',
        ),
        ([["Class", "Fill rate"], ["A", "high"]], "row 2, column B"),
        ([["Class", "Fill rate"], ["A", CellError.NA]], "row 2, column B shows #N/A"),
        ([["Class", "Fill rate"], ["Fast", 0.9]], 'row 2, the class is "Fast"'),
        ([["Class", "Fill rate", "Service level"], ["A", 0.9, 0.8]], "a second time"),
        ([["Class", "Days"], ["A", 30]], "has no table of fill rates"),
    ],
)
def test_what_could_be_misread_is_refused_with_its_place(rows, words):
    with pytest.raises(UserError, match=words):
        read_rates([Sheet(rows, "rates.csv")])


def test_a_workbooks_table_is_optional():
    assert rates_from_host(SavedWorkbook(ROOT / "tests/data/format-1.xlsm")) == ()
    host = SavedWorkbook(template_bytes(False))
    assert rates_from_host(host) == ()
    host.written |= {("Targets", 4, 0): "A", ("Targets", 4, 4): 0.9}
    assert shown(rates_from_host(host)) == {"A": {"min_fill_rate": 0.9}}
