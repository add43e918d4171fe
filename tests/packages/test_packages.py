"""Every kind of file that qrla writes for Excel is valid, and each check can fail."""

import re
from zipfile import ZipFile

import pytest
import xlsxwriter
from openxml_audit import FileFormat, OpenXmlValidator

from tests.packages import checks
from tests.reference import ROOT
from xl.cli import main
from xl.vba.forwarders import vba_project

ITEMS, HISTORY = (str(ROOT / "templates" / name) for name in ("items.csv", "history.csv"))
COMMANDS = {
    "qrla.xlam": ["install", "excel", "--dest"],
    "planner.xlsm": ["template"],
    "portable.xlsx": ["template", "--portable"],
    "plan.xlsx": ["plan", ITEMS, "-o"],
    "plan-from-history.xlsx": ["plan", ITEMS, "--history", HISTORY, "-o"],
    "backtest.xlsx": ["backtest", ITEMS, "--history", HISTORY, "-o"],
}


def schema_errors(path):
    result = OpenXmlValidator(file_format=FileFormat.MICROSOFT_365).validate(path)
    return [str(error) for error in result.errors if error.severity.value == "error"]


def assert_valid(path):
    assert checks.faults(path) + schema_errors(path) == []


def build(name, folder):
    path = folder / name
    assert main([*COMMANDS[name], str(folder if path.suffix == ".xlam" else path)]) == 0
    return path


@pytest.mark.parametrize("name", COMMANDS)
def test_what_the_commands_write_is_valid(tmp_path, name):
    assert_valid(build(name, tmp_path))


def test_a_sensitivity_report_is_valid(tmp_path):
    source, path = build("planner.xlsm", tmp_path), tmp_path / "sensitivity.xlsx"
    sweep = ["--vary", "demand", "--from", "500", "--to", "900", "--steps", "3"]
    assert main(["sensitivity", str(source), *sweep, "-o", str(path)]) == 0
    assert_valid(path)


@pytest.mark.parametrize("good_row", ["", "fine,700,15,25,300,0.975,21\n"])
def test_a_plan_of_awkward_rows_is_valid(tmp_path, good_row):
    source, path = tmp_path / "items.csv", tmp_path / "plan.xlsx"
    source.write_text(
        f"item,demand,sigma,holding_cost,setup_cost,fill_rate,lead_time\n{good_row}"
        "=A1(,0,0,25,300,0.975,21\n<b>&\x07,lots,15,25,300,0.975,21\n"
        f"{'x' * 40_000},nan,15,25,300,0.975,21\n"
    )
    assert main(["plan", str(source), "-o", str(path)]) == 1
    assert_valid(path)


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    """The add-in, and a small workbook with one of everything, for planting faults in."""
    folder = tmp_path_factory.mktemp("sound")
    (folder / "vba.bin").write_bytes(vba_project(["Only"]))
    with xlsxwriter.Workbook(folder / "book.xlsm") as book:
        sheet = book.add_worksheet("Data")
        sheet.set_vba_name("Only")
        book.add_vba_project(str(folder / "vba.bin"))
        sheet.insert_button("H1", {"macro": "QrlaRunTornado"})
        sheet.write("A1", 1234.5, book.add_format({"bold": True}))
        sheet.write("A2", '=SUM(A1,rate)&"text"')
        sheet.merge_range("B1:C1", "one")
        sheet.merge_range("B2:C2", "two")
        sheet.add_table("E1:E3", {"columns": [{"header": "Item"}]})
        sheet.data_validation("A1", {"validate": "any", "input_title": "Title"})
        book.define_name("rate", "=Data!$A$1")
        book.define_name(
            "twice",
            "=_xlfn.LAMBDA(_xlpm.x,_xlop.k,_xlfn.LET(_xlpm.y,_xlpm.x*2,"
            "IF(_xlfn.ISOMITTED(_xlpm.k),_xlpm.y,0)))",
        )
    paths = folder / "book.xlsm", build("qrla.xlam", folder)
    assert [checks.faults(path) for path in paths] == [[], []]
    return paths


def planted(paths, good, bad, folder):
    """A copy of the first file that holds ``good``, with ``bad`` there instead."""
    for path in paths:
        with ZipFile(path) as package:
            parts = {name: package.read(name) for name in package.namelist()}
        for name in parts:
            if name != "docProps/app.xml" and good.encode() in parts[name]:
                parts[name] = parts[name].replace(good.encode(), bad.encode(), 1)
                with ZipFile(folder / path.name, "w") as package:
                    for part in parts.items():
                        package.writestr(*part)
                return folder / path.name
    raise LookupError(good)


# fmt: off
FAULTS = [
    ("SUM(A1,rate)", "SUM(A1,rate", "syntax"),
    ("SUM(A1,rate)", "SUM(A1*,rate)", "syntax"),
    ("SUM(A1,rate)", "SUMM(A1,rate)", "unknown function"),
    ("SUM(A1,rate)", "QRLA_QQ(A1,rate)", "unknown function"),
    ("SUM(A1,rate)", "XLOOKUP(A1,rate,rate)", "wrong prefix"),
    ("SUM(A1,rate)", "_xlfn.FILTER(A1,rate)", "wrong prefix"),
    ("SUM(A1,rate)", "SUM(A1,rates)", "undefined name"),
    ("SUM(A1,rate)", "+".join(["SUM(" + "1000000," * 200 + "1)"] * 6), "formula is too long"),
    ("SUM(A1,rate)", "ABS(" * 65 + "1" + ")" * 65, "nested"),
    ('"text"', f'"{"x" * 256}"', "text in a formula"),
    ("Data!$A$1", "Date!$A$1", "no sheet"),
    ("_xlfn.LAMBDA", "LAMBDA", "wrong prefix"),
    ("LAMBDA(_xlpm.x", "LAMBDA(x", "bad parameter"),
    ("_xlop.k", "[_xlpm.k]", "bad parameter|syntax"),
    ("_xlop.k", "_xlop.x", "bad parameter"),
    ("LET(_xlpm.y", "LET(_xlpm.y1", "bad parameter"),
    ("(_xlpm.k)", "(_xlop.k)", "bad use"),
    ("_xlpm.x*2", "_xlpm.y*2", "bad use"),
    ("_xlpm.x*2", "x*2", "undefined name"),
    ("_xlpm.x*2", "1,2", "LET has 4"),
    ('name="twice"', 'name="tw1"', "bad name"),
    ('name="twice"', 'name="R1C1"', "bad name"),
    ('name="twice"', 'name="RATE"', "bad name"),
    ('name="twice"', 'name="QRLA_Q"', "bad name"),
    ('name="twice"', f'name="twice" comment="{"x" * 256}"', "longer than 255"),
    ('ref="B2:C2"', 'ref="C1:C2"', "merges overlap"),
    ('name="Item"', 'name="Items"', "table headers"),
    ('r="A1" s="1"', 'r="A1" s="99"', "style index"),
    ("1234.5", "nan", "not a number"),
    ("1234.5", "inf", "not a number"),
    ('promptTitle="Title"', f'promptTitle="{"x" * 33}"', "longer than 32"),
    ("<t>one</t>", f"<t>{'x' * 32768}</t>", "longer than 32767"),
    ('<sheet name="Data"', f'<sheet name="{"x" * 32}"', "longer than 31"),
    ("[0]!QrlaRunTornado", "[0]!QrlaTornado", "no macro"),
    ('codeName="Only"', 'codeName="Sheet1"', "code names"),
    ('onAction="QrlaRibbon"', 'onAction="QrlaRibon"', "no macro"),
    ("onAction=", "onaction=", "bad button"),
    ('size="large"', 'size="big"', "bad button"),
    ('id="qrla_help"', 'id="qrla"', "repeated id"),
    ("2006/01/customui", "2006/01/customUI", "ribbon has a bad"),
    ("ui/extensibility", "ui/extension", "not linked"),
]
# fmt: on


@pytest.mark.parametrize(("good", "bad", "fault"), FAULTS, ids=[fault for *_, fault in FAULTS])
def test_a_planted_fault_is_found(sound, tmp_path, good, bad, fault):
    assert re.search(fault, "\n".join(checks.faults(planted(sound, good, bad, tmp_path))))


def test_the_schema_validator_finds_a_planted_fault(sound, tmp_path):
    assert schema_errors(sound[0]) == []
    assert schema_errors(planted(sound, "<sheetData>", "<unknown/><sheetData>", tmp_path))
