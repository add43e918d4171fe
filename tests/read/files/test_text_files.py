import codecs

import pytest

from tests.read.lists import causes, read_file, read_text
from xl.errors import UserError
from xl.read import sheet

CLEAN = "Item,Demand,Unit cost\nKäse,1250,3.5\n00123,80,1200.25\n"
GERMAN = "Item;Demand;Unit cost\nKäse;1.250;3,5\n00123;80;1.200,25\n"

SAVED = {
    "clean": CLEAN,
    "bom": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "cp1252": CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "dos end": CLEAN + "\x1a",
    "pipes": CLEAN.replace(",", " | "),
    "sep line": "sep=~\r\n" + CLEAN.replace(",", "~"),
    "decimal commas": GERMAN,
    "commas in every line": GERMAN.replace("Unit cost", "Unit cost, EUR"),
    "quoted commas": 'Item,Demand,Unit cost\nKäse,"1.250","3,5"\n00123,80,"1.200,25"\n',
    "thousands": 'Item,Demand,Unit cost\nKäse,"1,250",$3.50\n="00123", 80 ,"$1,200.25"\n',
    "titles": "Stock list; by supplier\nPrinted,2024-03-01\n\n" + CLEAN + "\nEnd of report\n",
    "spacers": ",,,,\n,Item,,Demand,Unit cost,\n,,,,\n,Käse,,1250,3.5,\n\n,00123,,80,1200.25,\n",
    "total": CLEAN + "Grand total:,1330,\n",
    "subtotal": CLEAN.replace("00123", "Dairy total,1250,\n00123"),
    "unlabelled total": CLEAN + ",1330,\n",
    "page break": CLEAN.replace("00123", "Item,Demand,Unit cost\n00123"),
    "ruled": CLEAN.replace("Käse", "----,------,---------\nKäse"),
    "split header": CLEAN.replace("Item,Demand,Unit cost", "Item,Annual,Unit\ncode,demand,cost"),
    "header on the lower row": CLEAN.replace("Item,Demand,Unit cost", ",,Unit\nItem,Demand,cost"),
    "units row": CLEAN.replace("Käse", "text,units/year,€\nKäse"),
    "group row": "Product,Inputs,\n" + CLEAN,
    "items as columns": ",Käse,00123\nDemand,1250,80\nUnit cost,3.5,1200.25\nMOQ,,\n",
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_every_ordinary_way_of_saving_gives_the_clean_list(tmp_path, content):
    items = read_text(tmp_path, content)
    assert items.codes == ["Käse", "00123"]
    assert items.values["demand"].tolist() == [1250, 80]
    assert items.values["unit_cost"].tolist() == [3.5, 1200.25]
    assert (items.faults, items.warnings) == ({}, {})


@pytest.mark.parametrize(
    "content",
    [
        'Item,Demand\nA,"1,250"\nB,7',
        "Item;Demand\nA;1.250\nB;7",
        "Item;Demand;Month\nA;1.250;03.2024\nB;7;04.2024",
        "Item;Demand\n1.5;1.250\n2.5;7",
        "Item;Demand;MOQ;Pack\nA;1,250;1,5;2.5\nB;7;;",
    ],
)
def test_1250_is_refused_where_the_file_does_not_settle_it(tmp_path, content):
    items = read_text(tmp_path, content)
    assert list(items.faults) == [0]
    assert "could be 1250 or 1.25" in str(items.faults[0])
    assert "--decimal" in str(items.faults[0])


@pytest.mark.parametrize(
    ("content", "decimal", "demand"),
    [
        ("Item;Demand\nA;1,250", ",", 1.25),
        ("Item;Demand\nA;1,250", ".", 1250),
        ("Item;Demand\nA;1.250", ",", 1250),
        ("Item,Demand\nA,1.250", None, 1.25),
        ("Item;Demand\nA;1,250\nB;0,125", None, 1.25),
        ("Item;Demand\nA;1,250\nB;1,000,000", None, 1250),
        ("Item;Demand;Weight\nA;1.250;0,5", None, 1250),
    ],
)
def test_1250_is_settled_by_the_flag_or_the_rest_of_the_file(tmp_path, content, decimal, demand):
    assert read_text(tmp_path, content, decimal=decimal).values["demand"][0] == demand


def test_a_guessed_code_page_is_noted_and_can_be_named(tmp_path):
    content = "Item,Demand\nŁożysko,5\n".encode("cp1250")
    assert "--encoding" in read_text(tmp_path, content).notes[0]
    assert read_text(tmp_path, content, encoding="cp1250").codes == ["Łożysko"]
    with pytest.raises(UserError, match="not a known encoding"):
        read_text(tmp_path, content, encoding="polish")


def test_one_damaged_byte_does_not_garble_the_other_names(tmp_path):
    items = read_text(tmp_path, "Item,Demand\nKäse,1\nÖl-Füße,2\n".encode() + b"X\xff,3\n")
    assert items.codes == ["Käse", "Öl-Füße", "X\ufffd"]
    assert "line 4" in items.notes[0]


def test_a_row_shifted_by_an_unquoted_comma_is_refused(tmp_path):
    items = read_text(tmp_path, "Item,Demand,MOQ\nA,5,\nB,1,250,\nC,7,1\n")
    assert list(causes(items)) == ["B"]
    assert "more cells than the header" in causes(items)["B"]


def test_a_row_cut_short_is_flagged(tmp_path):
    assert list(read_text(tmp_path, "Item,Demand,MOQ\nA,5,\nB,6,2\nC,7").warnings) == [2]


def test_inch_marks_are_text(tmp_path):
    assert read_text(tmp_path, 'Item,Demand\n5" pipe,1\n"A"x,2\n').codes == ['5" pipe', "Ax"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("Item,Demand\n", "no items"),
        ("1,2,3\n4,5,6\n", "no header"),
        ('Item,Demand\nA,1\n"B,2\nC,3\n', "row 3, opens a quote"),
        ("Item,Demand\nA,1\0\nB,2", "line 2 holds a NUL"),
        ("Item,Demand,MOQ\nA,1,2\n\nItem,MOQ,Demand\nB,3,4\n", "row 4 starts a second table"),
        ("<html><table>", "web page"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "password"),
    ],
)
def test_a_file_that_cannot_be_read_names_the_cause(tmp_path, content, cause):
    with pytest.raises(UserError, match=cause):
        read_text(tmp_path, content)


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(UserError, match="does not exist"):
        read_file(tmp_path / "gone.csv")
    with pytest.raises(UserError, match="is a folder"):
        read_file(tmp_path)


@pytest.mark.parametrize("limit", ["MAX_ROWS", "MAX_COLUMNS", "MAX_CELLS", "MAX_BYTES"])
def test_a_file_past_a_limit_is_refused(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(sheet, limit, 2)
    with pytest.raises(UserError, match="the limit is"):
        read_text(tmp_path, CLEAN)
