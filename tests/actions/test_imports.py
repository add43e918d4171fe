"""Importing, correcting and refreshing, against what the command makes of the same files."""

import re
from datetime import date
from pathlib import Path

import openpyxl
import pytest

from tests import desk as desks
from tests import exports
from tests.desk import Desk
from tests.exports import files_orders, save
from tests.reference import ROOT
from xl import names
from xl.jobs import invented
from xl.jobs.workbook import Planner
from xl.read.workbook import storage
from xl.read.workbook.kinds import KINDS
from xl.read.workbook.wording import Wording

IMPORTS = ("import_items", "import_history", "import_stock")
LIST = [["Item", "Annual demand", "Std dev (weekly)", "Unit cost", "Lead time (days)"]]


@pytest.fixture
def files(tmp_path):
    return exports.write(tmp_path)


@pytest.fixture
def desk():
    return desks.empty()


@pytest.fixture
def filled(desk, files):
    for action, file in zip(IMPORTS, files, strict=True):
        assert desk.click(action, file) == ""
    return desk


def test_three_imports_give_the_commands_orders(filled, files):
    orders = filled.orders()
    assert set(orders) == {code for code, *_ in exports.GOODS}
    assert orders == files_orders(*files)
    assert [row[:3] for row in filled.rows(names.ITEMS)[1:]] == [[*g[:3]] for g in exports.GOODS]
    assert filled.value("source_history").startswith("Verkäufe.csv: 101 lines, ")
    assert filled.read_as("Sales") == {
        "Datum": "Date",
        "Artikelnummer": "Item",
        "Menge": "Quantity",
    }
    assert filled.read_as("Stock") == {"Artikelnummer": "Item", "Bestand": "On hand"}


def test_a_packed_history_gives_the_same_and_needs_no_file(desk, files, monkeypatch):
    monkeypatch.setattr(storage, "MOST_CELLS", 100)
    expected = files_orders(*files)
    for action, file in zip(IMPORTS, files, strict=True):
        desk.click(action, file)
        file.unlink()
    assert "101 rows is too large" in desk.value(names.HISTORY)
    assert desk.orders() == expected


def test_an_import_replaces_the_old_table_whole_and_cancelling_nothing(filled, tmp_path):
    before = dict(filled.written)
    assert filled.click("import_items", None) == ""
    assert "is empty" in filled.click("import_items", save(tmp_path / "none.csv", []), ok=False)
    assert filled.written == before
    filled.click("import_items", save(tmp_path / "few.csv", [["Item", "Lead time"], ["A", "7"]]))
    assert filled.rows(names.ITEMS) == [["Item", "Lead time"], ["A", 7]]


def test_of_several_sheets_the_commands_is_taken_or_the_cell_says_which(desk, tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "all.xlsx"
    book.active.append(["Read me first"])
    for title, rows in (
        ("List", [*LIST, ["A", 800, 0, 100, 7]]),
        ("Sold", [["Date", "Item", "Quantity"], *([date(2024, m, 1), "A", 9] for m in (1, 2, 3))]),
    ):
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    desk.click("import_items", path)
    desk.click("import_history", path)
    assert desk.rows(names.ITEMS)[0] == LIST[0]
    assert str(desk.rows(names.HISTORY)[1][0]).startswith("2024-01-01")
    book.copy_worksheet(book["List"])["A2"] = "B"
    book.save(path)
    message = desk.click("import_items", path, ok=False)
    assert desk.say_of_file("Items", "sheet", "list copy") in message and '"List Copy"' in message
    desk.click("import_items", path)
    assert desk.rows(names.ITEMS)[1][0] == "B"


# The example


def test_the_first_import_clears_all_of_the_example(files):
    desk = desks.with_example()
    assert desk.value(names.EXAMPLE) == "yes" and Planner(desk).today == invented.TODAY
    desk.choose("Items", "Unit cost", "Ignore")
    desk.click("import_stock", files[2])
    for name in (names.ITEMS, names.HISTORY, names.QUOTES, names.EXAMPLE, names.MEMORY):
        assert desk.rows(name) == []
    assert len(desk.rows(names.PLAN)) == len(desk.rows(names.ORDERS)) == 1
    assert {row[0] for row in desk.rows(names.COLUMNS)[1:]} == {"Stock"}
    assert Planner(desk).today == date.today()


def test_a_list_pasted_over_the_example_is_never_planned():
    desk = desks.with_example()
    rows = desk.read(names.ITEMS).rows
    for row, mine in zip(rows, [*LIST, ["A", 800, 0, 100, 7]], strict=False):
        row[:5] = mine
    desk.write(names.ITEMS, rows)
    assert "Clear example" in desk.click("plan_items", ok=False)
    desk.click("clear_example", answer=False)
    assert desk.rows(names.ITEMS)[1][0] == "A" and "Items sheet" in desk.questions[0]
    desk.click("clear_example", answer=True)
    assert desk.rows(names.ITEMS) == []


def test_clearing_the_example_keeps_a_list_that_replaced_its_own():
    desk = desks.with_example()
    desk.replace(names.ITEMS, [*LIST, ["A", 800, 0, 100, 7]])
    assert "History, Stock and Quotes sheets" in desk.click("plan_items", ok=False)
    desk.click("clear_example")
    desk.set("Order cost", 100)
    desk.set("Holding rate", 0.25)
    desk.click("plan_items")
    assert desk.questions == [] and desk.value("source_items") == "Pasted or typed: 2 lines"
    assert 80 in desk.rows(names.PLAN)[1]  # √(2·800·100/25)


def test_the_example_never_replaces_data_unasked(filled):
    filled.click("load_example", answer=False)
    assert filled.rows(names.ITEMS)[1][0] == "00123"
    filled.click("load_example", answer=True)
    items = filled.rows(names.ITEMS)[1:]
    assert len(items) == 200 and {row[1] for row in items} == {"North", "South"}
    assert "no file" in filled.click("refresh", ok=False)


def test_the_example_has_seasons():
    header, *rows = invented.tables()[names.HISTORY]
    shovel = next(row for row in rows if row[0] == "EX-200")
    sold = {
        m: sum(n for t, n in zip(header, shovel, strict=True) if t.endswith(m))
        for m in ("-12", "-06")
    }
    assert sold["-12"] > 3 * sold["-06"]


# Refresh


def test_refresh_reads_the_same_files_and_plans(filled, files):
    before = filled.orders()
    exports.write_stock(files[0].parent, 50)
    assert filled.orders() == before
    assert filled.click("refresh") == "" and filled.questions == []
    assert exports.sheets_orders(filled.rows(names.ORDERS)) == files_orders(*files) != before


def test_a_file_that_is_gone_is_named_and_nothing_changes(filled, files):
    files[2].unlink()
    before = dict(filled.written)
    message = filled.click("refresh", ok=False)
    assert str(files[2]) in message and "Import stock" in message
    assert filled.written == before


def test_a_mailed_workbooks_files_are_not_touched_without_a_yes(filled, files, monkeypatch):
    monkeypatch.setattr("platform.node", lambda: "another computer")
    touched = []

    def watched(real):
        return lambda path, *more, **named: touched.append(path) or real(path, *more, **named)

    for method in ("stat", "open"):
        monkeypatch.setattr(Path, method, watched(getattr(Path, method)))
    for action in ("plan_items", "read_columns", "refresh"):
        filled.click(action, answer=False)
    assert all(str(file) in filled.questions[0] for file in files)
    assert not {*touched} & {*files}
    filled.click("refresh", answer=True)
    assert {*touched} >= {*files}
    filled.click("refresh")
    assert filled.questions == []


def test_a_path_that_was_changed_in_its_cell_is_asked_about(filled, tmp_path):
    filled.put(names.IMPORT_FILES, 0, 0, str(tmp_path / "private.txt"))
    filled.click("refresh")
    assert "private.txt" in filled.questions[0] and "Bestand" not in filled.questions[0]


# Cells for flags


def test_a_choice_is_a_hint_and_follows_its_column_through_imports(desk, tmp_path):
    rows = [["Kód", "Fogy", "Szórás", "Ár", "Idő"], ["A", "200", "0", "100", "1"]]
    desk.click("import_items", save(tmp_path / "a.csv", rows, encoding="utf-8"))
    meanings = ("Item", "demand per quarter", "Standard deviation of demand per week", "Unit cost")
    for title, meant in zip(rows[0], (*meanings, "Lead time in weeks"), strict=True):
        desk.choose("Items", title, meant)
    desk.set("Order cost", 100)
    for table in (rows, [row[::-1] for row in rows]):
        assert desk.click("import_items", save(tmp_path / "a.csv", table, encoding="utf-8")) == ""
        desk.click("plan_items")
        assert desk.rows(names.PLAN)[1][6:8] == [80, 16]  # a week's demand is 15.3
    assert desk.read_as("Items")["Idő"] == "Lead time (weeks, × 7 to days)"
    desk.click("import_items", save(tmp_path / "b.csv", [*LIST, ["A", 800, 0, 100, 7]]))
    desk.click("plan_items")
    assert desk.read_as("Items")["Fogy"] == "not in this file"
    assert '"Fogy" on the Columns sheet was not used' in str(desk.rows(names.NOTES))


def test_a_question_names_the_cell_that_settles_it(filled, files, tmp_path):
    lines = [line.split(";") for line in files[1].read_text().splitlines()[1:]]
    rows = [[*row, 2 * int(row[2]), "web" if n % 3 else "shop"] for n, row in enumerate(lines)]
    sales = save(tmp_path / "two.csv", [["Date", "Item", "Foo", "Bar", "Channel"], *rows])
    message = filled.click("import_history", sales)
    cell = filled.choose("Sales", "Bar", "Quantity")
    assert "--" not in message and "Columns" in message
    flags = ["--history-column", "Bar=quantity"]
    assert filled.orders() == files_orders(files[0], sales, files[2], *flags)
    filled.choose("Sales", "Channel", keep="web")
    filled.write("setting_forecast", [["no"]])
    filled.write("setting_calibrate", [["no"]])
    flags += ["--keep", "Channel=web", "--no-forecast", "--no-calibrate"]
    assert filled.orders() == files_orders(files[0], sales, files[2], *flags)
    assert (
        Wording(filled)('add --history-column "Bar=quantity"')
        == f'set "Bar" ({cell}) to "Quantity"'
    )


def test_each_file_has_its_own_decimal_mark(desk, tmp_path):
    desk.click("import_items", save(tmp_path / "a.csv", [*LIST, ["A", "800", "0", "1,000", "7"]]))
    desk.set("Order cost", 10)
    message = desk.click("plan_items", ok=False)
    for mark, quantity in (("point", 8), ("comma", 253)):  # √(2·800·10/250) and √(2·800·10/0.25)
        assert desk.say_of_file("Items", "decimal", mark) in message
        desk.click("plan_items")
        assert desk.rows(names.PLAN)[1][6] == quantity


def test_offers_and_purchases_are_read_as_their_flags_are(filled, files, tmp_path):
    offers = [["Item", "Offer", "Unit cost", "MOQ"], ["00123", "Bulk", "0,50", "3000"]]
    lines = [["Item", "Quantity", "Due date"], ["MAR-1", "5000", "10.03.2025"]]
    flags = [
        "--offers",
        save(tmp_path / "o.csv", offers),
        "--purchases",
        save(tmp_path / "p.csv", lines),
    ]
    offers[0][2] = "Foo"
    filled.click("import_quotes", save(tmp_path / "odd.csv", offers))
    filled.choose("Offers", "Foo", "Unit cost")
    assert filled.click("import_purchases", flags[3]) == ""
    orders = filled.orders()
    assert orders == files_orders(*files, *flags)
    assert (orders["00123"][1], orders["MAR-1"][0]) == (3000, 0)


def test_a_missing_cost_and_a_bad_cell_are_named(filled):
    cell = filled.set("Order cost", None)
    assert f'Type "Order cost" ({cell}) for all' in filled.click("plan_items", ok=False)
    filled.set("Order cost", "soon")
    assert filled.click("plan_items", ok=False).startswith(cell)
    filled.set("Order cost", 50)
    for name, bad in (("today", "03/04"), ("period", "hour"), ("span", -1), ("forecast", "maybe")):
        other = filled.fork()
        cell = other.put(f"setting_{name}", 0, 0, bad)
        assert other.click("plan_items", ok=False).startswith(cell)
    cell = filled.choose("Stock", "Bestand", "Fill rate")
    assert filled.click("plan_items", ok=False).startswith(cell)


def test_a_bad_setting_does_not_stop_an_import(desk, files):
    desk.set("Order cost", "soon")
    desk.click("import_items", files[0])
    assert len(desk.rows(names.ITEMS)) == 6


def test_every_entry_of_a_drop_down_means_something_else():
    for kind in KINDS:
        meanings = [m and (m.field.name, m.period) for m in kind.meanings.values()]
        assert len(set(meanings)) == len(meanings) > len(kind.listed)


def test_every_flag_that_a_message_names_has_a_cell(desk):
    folders = (ROOT / "qrla", ROOT / "xl/read", ROOT / "xl/jobs")
    code = "".join(path.read_text("utf-8") for f in folders for path in f.rglob("*.py"))
    flags = set(re.findall(r"(?<![\w-])--[a-z][a-z-]+", code)) - {"--set"}
    assert len(flags) > 10
    assert [flag for flag in flags if "--" in Wording(desk)(f"or add {flag}.")] == []


def test_the_first_format_is_told_where_the_buttons_are():
    desk = Desk(ROOT / "tests/data/format-1.xlsm")
    assert "New planner workbook" in desk.click("import_items", ok=False)
