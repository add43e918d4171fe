"""Stock as ERPs export it. Every position here is worked out by hand."""

import pytest

LIST = "item,demand,sigma,unit_cost\nA,1000,10,8\nB,1000,10,8\n"
SITES = "item,warehouse,demand,sigma,unit_cost\nA,North,1000,10,8\nA,South,1000,10,8\n"


def positions(rows):
    return [float(row["stock_position"]) if row["stock_position"] else None for row in rows]


# Item A has 100 on hand, 50 on order and 30 owed. B has 5 on hand, 20 on order and 12 owed.
EXPORTS = {
    "ours": ("item,on_hand,on_order,backorders", "100,50,30", "5,20,12"),
    "net alone": ("item,stock_position", "120", "13"),
    "net beside its parts": ("Item,On hand,Backorders,Stock position", "100,30,120", "5,12,13"),
    "odoo": ("Internal Reference,Quantity On Hand,Incoming,Outgoing", "100,50,30", "5,20,12"),
    "odoo, all of it": (
        "Internal Reference,Quantity On Hand,Free To Use Quantity,Incoming,Outgoing,"
        "Forecasted Quantity", "100,70,50,30,120", "5,0,20,12,13",
    ),
    "odoo, free to use": (
        "Product,On Hand,Free to Use,Incoming,Outgoing", "100,70,50,30", "5,0,20,12",
    ),
    "odoo's field names": (
        "default_code,qty_available,free_qty,incoming_qty,outgoing_qty",
        "100,70,50,30", "5,0,20,12",
    ),
    "shopify": (
        "SKU,Incoming (not editable),Unavailable (not editable),Committed (not editable),"
        "Available (not editable),On hand (current),On hand (new)",
        "50,4,26,70,100,", "20,0,12,-7,5,",
    ),
    "quickbooks": ("Item,On Hand,Sales Order,Available,On PO", "100,30,70,50", "5,12,-7,20"),
    "zoho": (
        "SKU,Quantity Ordered,Quantity In,Quantity Out,Stock on Hand,Committed Stock,"
        "Available for Sale", "50,400,300,100,30,70", "20,9,4,5,12,-7",
    ),
    "dashes": ("Item,Stock,On order,Backlog,Transit", "100,50,30,-", "5,20,12,-"),
    "odoo's rules": ("Product,On Hand,Forecast,Min,Max,To Order", "100,120,1,2,0", "5,13,1,2,0"),
    "erpnext": (
        "Item Code,Actual Qty,Planned Qty,Requested Qty,Ordered Qty,Reserved Qty,"
        "Reserved for Production,Reserved for Production Plan,Reserved for Sub Contracting",
        "100,5,15,30,20,6,3,1", "5,0,0,20,12,0,0,0",
    ),
    "erpnext, projected": (
        "Item Code,Actual Qty,Ordered Qty,Reserved Qty,Projected Qty,Shortage Qty",
        "100,30,30,120,0", "5,20,12,13,0",
    ),
    "business central": (
        "No.,Inventory,Qty. on Purch. Order,Qty. on Prod. Order,Qty. on Sales Order,"
        "Reserved Qty. on Inventory", "100,40,10,30,25", "5,20,0,12,0",
    ),
    "netsuite": (
        "Item,Quantity On Hand,Quantity On Order,Quantity Committed,Quantity Backordered,"
        "Quantity Available", "100,50,30,0,70", "5,20,5,7,0",
    ),
    "netsuite, available": (
        "Item,Quantity Available,Quantity On Order,Quantity Committed,Quantity Back Ordered",
        "70,50,30,0", "0,20,5,7",
    ),
    "netsuite, nothing on committed": (
        "Item,Location On Hand,Location Available,Location On Order,Location Back Ordered",
        "100,70,50,0", "5,0,20,7",
    ),
    "sap": ("Material,Unrestricted,On-Order Stock,Reserved,Blocked", "100,50,30,9", "5,20,12,0"),
    "available is less backorders": (
        "Item,Stock,Backorders,Available,On order", "100,30,70,50", "5,12,-7,20",
    ),
    "available is negative": ("Item,Available,Backorders,On order", "70,0,50", "-7,7,20"),
    "available counts orders": ("Item,On hand,On order,Available", "100,50,120", "5,20,13"),
    "in transit": ("SKU,SOH,Open PO,In transit,Allocated", "100,20,30,30", "5,20,,12"),
    "german": ("Artikel,Lagerbestand,Bestellt,Reserviert", "100,50,30", "5,20,12"),
    "french": ("Article,Stock physique,En commande,Réservé", "100,50,30", "5,20,12"),
    "spanish": ("Artículo,Existencias,Pendiente de recibir,Reservado", "100,50,30", "5,20,12"),
    "italian": ("Articolo,Giacenza,Ordinato,Impegnato", "100,50,30", "5,20,12"),
    "portuguese": ("Produto,Estoque,A receber,Reservado", "100,50,30", "5,20,12"),
    "dutch": ("Artikel,Voorraad,In bestelling,Gereserveerd", "100,50,30", "5,20,12"),
}  # fmt: skip


@pytest.mark.parametrize("header, a, b", EXPORTS.values(), ids=EXPORTS)
def test_nothing_is_subtracted_twice_or_forgotten(command, header, a, b):
    status, rows, notes = command("orders", LIST, stock=f"{header}\nA,{a}\nB,{b}\n")
    assert (status, positions(rows)) == (0, [120, 13]), notes
    sales = "item,2025-01,2025-02,2025-03\nA,5,6,7\nB,5,6,7\n"
    items = f"{header}\nA,{a}\nB,{b}\n"
    status, rows, notes = command("orders", items, "--set=unit_cost=8", history=sales)
    assert (status, positions(rows)) == (0, [120, 13]), notes


def test_figures_that_could_be_dates_are_figures(command):
    stock = 'item,on hand,on order\nA,45000.0,"1,012.20"\nB,20250331,0\n'
    assert positions(command("orders", LIST, stock=stock)[1]) == [46012.2, 20250331]


def test_free_stock_beside_outgoing_is_taken_as_net_with_a_warning(command):
    _, rows, _ = command("orders", LIST, stock="Product,Free To Use,Outgoing\nA,70,30\nB,4,0\n")
    assert positions(rows) == [70, 4]
    assert ["taken as reserved" in row["warning"] for row in rows] == [True, False]


@pytest.mark.parametrize(
    "stock",
    [
        "Item,Opening stock,Incoming,Outgoing,Closing stock\nA,90,40,30,100\nB,5,0,0,5\n",
        "Producto,Entradas,Salidas,Stock\nA,130,30,100\nB,9,4,5\nC,7,1,6\n",
    ],
)
def test_past_movements_are_not_on_order(command, stock):
    assert positions(command("orders", LIST, stock=stock)[1]) == [100, 5]


def test_rows_add_up_by_item_and_location_and_totals_do_not(command):
    stock = (
        "Stock report\n\nItem;Warehouse;Bin;Qty\nA;North;1;10,5\nA;south;1;7\nA;North;2;-3\n"
        "A;North/Shelf 2;;1\nA;West;1;500\nTotal;;;515,5\n"
    )
    status, rows, notes = command("orders", SITES, stock=stock)
    assert (status, positions(rows)) == (0, [8.5, 7])
    assert "not in the list (1): A at West" in notes


def test_a_list_without_locations_pools_them_and_says_so(command):
    stock = "Product,Location,Quantity\n[A] Bolt,WH/Stock,4\n[A] Bolt,W2/Stock,6\nb,WH/Stock,1\n"
    _, rows, notes = command("orders", LIST, stock=stock)
    assert positions(rows) == [10, 1] and "added up: W2/Stock, WH/Stock" in notes


def test_codes_that_differ_by_zeros_stay_apart_where_the_file_has_both(command):
    items = "item,demand,sigma,unit_cost\n7,1000,10,8\n0042,1000,10,8\n"
    assert positions(command("orders", items, stock="item,stock\n7,1\n007,50\n42,3\n")[1]) == [1, 3]


def test_stock_that_could_be_at_either_location_is_refused(command):
    items = SITES + "B,North,1000,10,8\n"
    status, rows, _ = command("orders", items, stock="item,on hand\nA,10\nB,3\n")
    assert (status, positions(rows)) == (1, [None, None, 3])
    assert "stock.csv, row 2: it names no location" in rows[0]["status"]


@pytest.mark.parametrize(
    "line, cause",
    [
        ("", "it is not in stock.csv"),
        ("B,,20", "no stock figure"),
        ("B,n/a,20", "no stock figure"),
        ("B,lots,20", 'stock.csv, row 3, column B: "on hand" is "lots"'),
        ("B,4,-20", "cannot be negative"),
        ("B,4,0\nB,#N/A,0", "row 4"),
        ("B,1,250,0", "more cells than the header"),
    ],
)
def test_an_item_with_no_sound_figure_is_refused_in_its_row(command, line, cause):
    status, rows, _ = command("orders", LIST, stock=f"item,on hand,on order\nA,-3,\n{line}\n")
    assert (status, positions(rows)) == (1, [-3, None])
    assert rows[1]["order_now"] == "" and cause in rows[1]["status"]


def test_sums_that_may_be_wrong_get_a_warning(command):
    stock = "item,on hand,on order,min order value\nA,4,20,9\nA,5,20,\nB,n/a,,\nB,3,0,much\n"
    status, rows, _ = command("orders", LIST, stock=stock)
    assert (status, positions(rows)) == (0, [49, 3])
    assert "same on order" in rows[0]["warning"] and "no figure" not in rows[0]["warning"]
    assert "has no figure" in rows[1]["warning"] and "no minimum was read" in rows[1]["warning"]


def test_zero_for_the_missing_has_to_be_asked_for(command):
    status, rows, _ = command("orders", LIST, "--set=on_hand=0", stock="item,qty\nA,9\n")
    assert (status, positions(rows)) == (0, [9, 0])


def test_the_file_replaces_the_lists_figures_and_keeps_the_rest(command):
    items = "item,demand,sigma,unit_cost,on hand,on order,committed\nA,1000,10,8,1,50,30\n"
    items += "B,1000,10,8,5,0,0\n"
    assert positions(command("orders", items, stock="item,available\nA,70\n")[1]) == [120, 5]


def test_units_are_converted_or_refused(command):
    items = "item,uom,demand,sigma,unit_cost\nA,pcs,1000,10,8\nB,pcs,1000,10,8\n"
    _, rows, _ = command("orders", items, stock="item,uom,on hand\nA,Dozen,2\nA,EA,1\nB,Box,3\n")
    assert positions(rows) == [25, None] and '"Box"' in rows[1]["status"]


def test_an_item_listed_twice_is_not_ordered_twice(command):
    status, rows, _ = command("orders", LIST + "A,1000,10,8\n", stock="item,qty\nA,0\nB,0\n")
    assert status == 1 and [row["order_now"] for row in rows] == ["", "200.0", ""]


@pytest.mark.parametrize(
    "stock, cause",
    [
        (None, "has no column of stock"),
        ("item,colour\nA,red\n", "has no column of stock"),
        ("item,on hand\nX,1\n", "no item of the list"),
        ("item,on hand,SOH\nA,1,2\n", "could each be on_hand"),
        ("date,item,balance qty\n2025-01-01,A,5\n2025-01-02,A,4\n", "Keep only today's stock"),
        ("item,qty,due date\nA,5,2025-01-01\n", "--purchases"),
    ],
)
def test_a_file_that_gives_no_stock_stops_the_run(command, stock, cause):
    status, rows, notes = command("orders", LIST, **({"stock": stock} if stock else {}))
    assert (status, rows) == (2, []) and cause in notes


def test_columns_can_be_named(command):
    stock = "Ref,Shelf,Forecast\nA,4,1\nB,5,1\n"
    _, rows, _ = command("orders", LIST, "--stock-column=Shelf=on_hand", stock=stock)
    assert positions(rows) == [4, 5]
    items = "item,demand,sigma,unit_cost,Shelf\nA,1000,10,8,6\n"
    assert positions(command("orders", items, "--column=Shelf=on_hand")[1]) == [6]
