"""A planner's week through the template's macros and the add-in's VBA, in the simulated Excel."""

from tests import desk, exports
from tests.excel.test_buttons import named
from tests.exports import files_orders, sheets_orders
from xl import names
from xl.actions import ACTIONS


def test_the_whole_week(excel, tmp_path):
    def click(action, *files):
        excel.files = list(files)
        excel.run(template.name, ACTIONS[action].macro)
        return excel.take_messages()

    def cell(name, first, letter):
        cells = named(book, name)
        at = [row[0] for row in cells.Value2].index(first)
        return cells.Worksheet.Range(f"{letter}{cells.Row + at}")

    def orders():
        return sheets_orders(named(book, names.ORDERS).Value2)

    # Without the example, whose cells would take the interpreter minutes.
    template = desk.empty().save(tmp_path / "planner.xlsm")
    book, files = excel.com.Workbooks.Open(str(template)), exports.write(tmp_path)
    excel.com.Calculation = -4135  # manual: the model would calculate after every cell typed
    for action, file in zip(("import_items", "import_history", "import_stock"), files, strict=True):
        assert click(action, file) == []
    listed = named(book, names.ITEMS).Worksheet.Range("A2:C6").Value2
    assert list(listed) == [good[:3] for good in exports.GOODS]

    assert click("orders") == []
    assert orders() == files_orders(*files) and excel.com.ActiveSheet.Name == "Orders"

    cell(names.PLAN, "MAR-1", "G").Value2 = 777
    exports.write_stock(tmp_path, 3)
    assert click("refresh") == []
    got = orders()
    assert got["MAR-1"][1] == 777 and {**got, "MAR-1": 0} == {**files_orders(*files), "MAR-1": 0}
    assert any("reading Bestand.csv" in str(status) for status in excel.statuses)
    assert excel.statuses[-1] is False

    exports.write_stock(tmp_path, 50)
    cell(names.SETTINGS, "Order cost", "C").Value2 = None
    stock = named(book, names.STOCK).Worksheet.Range("A1:B6")
    before = stock.Value2
    assert "Settings!C" in click("refresh")[0]
    assert (stock.Value2, orders()) == (before, got)
