"""qrla template, solve and sensitivity, and what all commands share."""

import csv
import io
import json
import subprocess
import sys

import openpyxl
import pytest

import qrla
from tests.reference import EXAMPLE, PUBLISHED, ROOT, as_printed
from tests.workbooks import edited, filled_in
from xl.cli import COMMANDS, main
from xl.template.build import template_bytes

FLAGS = [word for name, x in EXAMPLE.items() for word in (f"--{name.replace('_', '-')}", str(x))]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "book.xlsm").write_bytes(template_bytes(False))
    return tmp_path


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)])
def test_help_has_examples(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([*command, "--help"])
    assert f"qrla {' '.join(command)}" in capsys.readouterr().out.partition("examples:")[2]


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"qrla {qrla.__version__}\n"


def test_solve_in_words_and_as_json(capsys):
    assert main(["solve", *FLAGS]) == 0
    text = capsys.readouterr().out
    assert all(words in text for words in ("Order 115.6 units", "3,342.4", "97.50%"))
    assert main(["solve", *FLAGS, "--json", "--whole-units", "--lead-time", "5 weeks"]) == 0
    results = json.loads(capsys.readouterr().out)
    assert (results["order_quantity"], results["reorder_point"], results["status"]) == (
        116,
        63,
        "ok",
    )


@pytest.mark.parametrize(
    ("flag", "value"), [("--fill-rate", "100"), ("--moq", "some"), ("--sigma", "-1")]
)
def test_solve_names_the_flag_at_fault(flag, value, capsys):
    assert main(["solve", *FLAGS, flag, value]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.partition(flag)[0]) == ("", "qrla solve: ")


def test_solve_loads_no_spreadsheet_library_and_the_model_nothing_of_xl():
    program = f"""
import sys, qrla
assert "xl" not in sys.modules
from xl.cli import main
main({["solve", *FLAGS]!r})
assert not {{"xlwings", "openpyxl", "xlsxwriter", "formualizer"}} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", program], check=True, cwd=ROOT, capture_output=True)


def test_template_replaces_a_file_only_when_asked(folder, capsys):
    (folder / "planner.xlsm").write_text("mine")
    assert main(["template"]) == 2
    assert "--force" in capsys.readouterr().err
    assert (folder / "planner.xlsm").read_text() == "mine"
    assert main(["template", "planner", "--force"]) == 0
    assert "in_demand" in openpyxl.load_workbook(folder / "planner.xlsm").defined_names


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["a.xlsx"], "add --portable"),
        (["a.xlsm", "--portable"], "end the name in .xlsx"),
        (["no/a.xlsm"], "does not exist"),
        (["."], "is a folder"),
    ],
)
def test_template_refuses_a_bad_path(arguments, words, folder, capsys):
    assert main(["template", *arguments]) == 2
    assert words in capsys.readouterr().err
    assert [path.name for path in folder.iterdir()] == ["book.xlsm"]


def table(capsys, *arguments):
    assert main(["sensitivity", *map(str, arguments), "-o", "-"]) == 0
    lines = csv.reader(io.StringIO(capsys.readouterr().out))
    return {name: [float(text) for text in row] for name, *row in lines}


@pytest.mark.parametrize("portable", [False, True])
def test_sensitivity_of_the_template_is_table_1(portable, folder, capsys):
    (folder / "book.xlsm").write_bytes(template_bytes(portable))
    rows = table(capsys, "book.xlsm")
    assert rows.pop("fill_rate") == [0.96, 0.97, 0.98, 0.99]
    for name, printed in PUBLISHED.items():
        expected = printed[:2] + printed[3:]
        assert tuple(map(as_printed, rows[name], expected)) == expected


def test_sensitivity_reads_a_filled_in_workbook_and_writes_a_new_one(folder, capsys):
    # The formulas have no saved value here, and must not pass for blanks.
    cells = dict(
        in_sigma=0,
        in_holding_cost="=1+1",
        in_lead_time="=2*7",
        in_setup_cost=40,
        in_expedite_cost=None,
        in_delta=None,
    )
    before = filled_in(folder / "mine.xlsm", **cells).read_bytes()
    arguments = ["--vary", "Demand", "--from", "1000", "--to", "4000", "--steps", "2"]
    assert main(["sensitivity", "mine.xlsm", *arguments, "-o", "out.xlsx"]) == 0
    assert "400.00" in capsys.readouterr().out
    sheet = openpyxl.load_workbook(folder / "out.xlsx").active
    assert [c.value for row in sheet["C4:D5"] for c in row] == pytest.approx([1000, 4000, 200, 400])
    assert len(sheet._charts) == 2
    assert (folder / "mine.xlsm").read_bytes() == before


def test_sensitivity_follows_names_to_a_renamed_sheet(folder, capsys):
    renamed = edited(template_bytes(False), "Parameters!", "'Jo''s item'!", part="xl/workbook.xml")
    renamed = edited(renamed, '"Parameters"', '"Jo\'s item"', part="xl/workbook.xml")
    (folder / "book.xlsm").write_bytes(renamed)
    assert table(capsys, "book.xlsm")["annual_cost"][0] == pytest.approx(3186.9, abs=0.05)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["nowhere.xlsm"], "cannot read nowhere.xlsm"),
        (["text.xlsx"], "not an .xlsx or .xlsm"),
        (["other.xlsx"], "needs the qrla planner workbook"),
        (["error.xlsm"], "(Minimum order quantity) shows #DIV/0!"),
        (["book.xlsm", "--vary", "demnd"], "demand"),
        (["book.xlsm", "--vary", "demand"], "--from is missing"),
        (["book.xlsm", "--steps", "1"], "from 2 to"),
        (["book.xlsm", "-o", "book.xlsm", "--force"], "must end in .csv or .xlsx"),
        (["other.xlsx", "-o", "other.xlsx", "--force"], "the file being read"),
        (["book.xlsm", "-o", "text.xlsx"], "--force"),
    ],
)
def test_sensitivity_refuses(arguments, words, folder, capsys):
    (folder / "text.xlsx").write_text("a,b")
    openpyxl.Workbook().save(folder / "other.xlsx")
    if "error.xlsm" in arguments:
        filled_in(folder / "error.xlsm", in_moq="=1/0")
    assert main(["sensitivity", *arguments]) == 2
    assert words in capsys.readouterr().err
