"""Lines of stock and purchases that must be converted or left out, with sums worked out by hand."""

import pytest

from tests.orders.test_stock_files import SITES, positions
from tests.read.sales.year import monthly

LIST = "item,unit,demand,sigma,unit_cost\nA,pcs,1000,10,8\n"


def table(text):
    return text.replace("|", "\n") + "\n"


@pytest.mark.parametrize(
    "stock",
    [
        "Item,Warehouse,On hand|A,N,10|A,S,5|A,,15",
        "Item,Location,On hand|A,All locations,15|A,N,10|A,S,5",
        "Item,Batch,On hand|A,X1,10|A,X2,5|A,Subtotal,15",
        "Item,Bin,On hand|A,R1,10|,R2,5|A Total,,15",
        "Item,Batch,On hand|A,X1,7.5|A,,7.5",
        "Item,Batch,On hand|A,X1,3|A,X2,4|A,,8",
        "Item,Stock status,On hand|A,Available,15|A,Damaged,50|A,Quality hold,7",
        "Item,Status,On hand|A,Blocked,15",
        "Artikel;Bestandsart;Menge|A;Frei verwendbar;15|A;Gesperrt;50",
        "Item,Warehouse,On hand|A,Broken Hill,10|A,Production,5|A,Quarantine,9",
        "Product,Location,Quantity|A,WH/Stock,15|A,Partners/Vendors,-110|A,Partners/Customers,85"
        "|A,Virtual Locations/Production,6|A,Virtual Locations/Inventory adjustment,4",
        "Item,Warehouse,Actual Qty|A,Stores - AB,15|A,Scrap - AB,9",
        "Item,On hand,Due in,B/O|A,10,25,20",
        "Item,Stock,Open POs,Qty on SO|A,10,25,20",
    ],
)
def test_only_stock_that_can_be_sold_is_added_up_and_only_once(command, stock):
    status, rows, _ = command("orders", LIST, stock=table(stock))
    assert (status, positions(rows)) == (0, [15])


def test_lines_of_what_is_owed_are_not_added_to_the_stock(command):
    stock = table("Item,Status,On hand|A,Free,100|A,Allocated,20")
    status, _, said = command("orders", LIST, stock=stock)
    assert status == 2
    assert 'is "Allocated" on some lines' in said


@pytest.mark.parametrize("title", ["To ship", "Commandes clients", "On order (cases)"])
def test_a_column_of_orders_is_not_just_ignored(command, title):
    stock = table(f"Item,On hand,{title}|A,100,20")
    assert f'"{title}" was not counted' in command("orders", LIST, stock=stock)[2]


def test_a_unit_in_a_title_is_converted(command):
    stock = table("Item,Shelf (dozen)|A,10")
    rows = command("orders", LIST, "--stock-column=Shelf (dozen)=on_hand", stock=stock)[1]
    assert positions(rows) == [120]


def test_stock_is_counted_in_the_unit_and_at_the_locations_of_the_sales(command):
    lines = "A,{0},100,Each,North", "A,{0},10,Each,South"
    history = "\n".join(monthly("Item,Date,Qty,Unit,Warehouse", *lines))
    stock = table("Item,Warehouse,UoM,On hand|A,North,Dozen,10|A,South,Each,500")
    for flags, position in (((), 620), (["--keep=Warehouse=North"], 120)):
        rows = command("orders", "item,unit_cost\nA,8\n", *flags, history=history, stock=stock)[1]
        assert positions(rows) == [position]


def test_locations_match_without_their_zeros_and_a_strange_one_is_pointed_out(command):
    items = SITES.replace("North", "0001")
    stock = table("Item,Plant,On hand|A,1,10|A,South WH,500")
    rows = command("orders", items, "--set=on_hand=0", stock=stock)[1]
    assert positions(rows) == [10, 0]
    assert '"South WH"' in rows[1]["warning"]


@pytest.mark.parametrize(
    ("purchases", "on_order"),
    [
        ("Material,Order Quantity,Order Unit|A,10,DZ", 120),
        ("Item,Quantity,Purchase UOM|A,10,Box", None),
        ("Item,Quantity,Unit of Measure Code,Qty. per Unit of Measure|A,10,BOX,12", 120),
        ("Item,Quantity (Base),Unit of Measure Code,Qty. per Unit of Measure|A,120,BOX,12", 120),
        ("Item,Quantity,Cancelled|A,10,Yes|A,5,No", 5),
        ("Item,Open quantity,Deletion indicator|A,10,L|A,5,", 5),
        ("Item,Open quantity,Delivery completed|A,10,X|A,5,", 5),
        ("Item,Open quantity,Cancelled|A,10,1|A,5,3", 15),
        ("Item,Quantity,Status|A,10,RFQ|A,5,Purchase Order|A,7,Pending Bill", 5),
        ("Item,Quantity,Order status,Line status|A,10,Open,Cancelled|A,5,Open,Open", 5),
    ],
)
def test_what_is_on_order(command, purchases, on_order):
    rows = command("orders", LIST + "B,pcs,9,1,8\n", "--set=on_hand=0", purchases=table(purchases))[
        1
    ]
    assert positions(rows) == [on_order, 0]
