"""Invented sales in the columns that various systems export, read with no flags."""

# ruff: noqa: E501

import pytest

from tests.read.sales.year import ACROSS, monthly, row

# In each, BOLT's customers take 60 a month, net of what they return.
EXPORTS = {
    "SAP material documents": monthly(
        "Material;Material Description;Plant;Storage Location;Movement Type;Movement Type Text;"
        "Material Document;Item;Posting Date;Entry Date;Qty in unit of entry;Unit of Entry;"
        "Quantity;Base Unit of Measure;Amount in LC",
        "BOLT;Hex bolt;1000;0001;601;GD goods issue:delvy;49{0:%m}1;1;{0:%d.%m.%Y};02.01.2026;5-;KAR;50-;ST;125,00-",
        "BOLT;Hex bolt;1000;0002;261;GI for order;49{0:%m}2;2;{0:%d.%m.%Y};02.01.2026;15-;ST;15-;ST;37,50-",
        "BOLT;Hex bolt;1000;0001;602;RE goods deliv. rev.;49{0:%m}3;1;{0:%d.%m.%Y};02.01.2026;5;ST;5;ST;12,50",
        "BOLT;Hex bolt;1000;0001;101;GR goods receipt;50{0:%m}4;1;17.{0:%m.%Y};02.01.2026;1.000;ST;1.000;ST;2.500,00",
        "BOLT;Hex bolt;1000;0001;551;GI scrapping;49{0:%m}5;1;20.{0:%m.%Y};02.01.2026;7-;ST;7-;ST;17,50-",
    ),
    "Business Central item ledger": monthly(
        "Posting Date,Entry Type,Document Type,Document No.,Item No.,Description,Location Code,"
        "Quantity,Invoiced Quantity,Remaining Quantity,Sales Amount (Actual),Cost Amount (Actual),"
        "Open,Order Type,Entry No.",
        "{0:%m/%d/%Y},Sale,Sales Shipment,S1{0:%m},BOLT,,MAIN,-40,-40,0,400,-100,No,,1",
        "{0:%m/%d/%Y},Sale,Sales Invoice,S2{0:%m},BOLT,,MAIN,-15,-15,0,150,-37.5,No,,2",
        "{0:%m/%d/%Y},Consumption,,P{0:%m},BOLT,,MAIN,-8,-8,0,0,-20,No,Production,3",
        "{0:%m/%d/%Y},Sale,Sales Return Receipt,R{0:%m},BOLT,,MAIN,3,3,3,-30,7.5,Yes,,4",
        "{0:%m}/20/2025,Purchase,Purchase Receipt,B{0:%m},BOLT,,MAIN,90,90,5,0,225,Yes,,5",
        "{0:%m}/21/2025,Negative Adjmt.,,J{0:%m},BOLT,,MAIN,-9,-9,0,0,-22.5,No,,6",
    ),
    "Business Central invoice lines": monthly(
        "Document No.,Sell-to Customer No.,Type,No.,Description,Quantity,Unit of Measure Code,"
        "Qty. per Unit of Measure,Unit Price,Line Amount,Shipment Date",
        "I1{0:%m},C1,Item,BOLT,Hex bolt,5,BOX,10,90,450,{0}",
        "I2{0:%m},C2,Item,BOLT,Hex bolt,10,PCS,1,10,100,{0}",
    ),
    "ERPNext stock ledger": monthly(
        "Date,Item,Item Name,Stock UOM,In Qty,Out Qty,Balance Qty,Warehouse,Item Group,"
        "Incoming Rate,Valuation Rate,Balance Value,Voucher Type,Voucher #",
        "{0} 09:00:00.123,BOLT,Hex bolt,Nos,0,-50,10,Stores - AB,Parts,0,2.5,25,Delivery Note,DN-1",
        "{0} 10:00:00.123,BOLT,Hex bolt,Nos,0,-12,10,Stores - AB,Parts,0,2.5,25,Sales Invoice,SI-1",
        "{0} 11:00:00.123,BOLT,Hex bolt,Nos,2,0,10,Stores - AB,Parts,0,2.5,25,Delivery Note,DN-2",
        "{0:%Y-%m}-09 08:00:00,BOLT,Hex bolt,Nos,70,0,80,Stores - AB,Parts,2.5,2.5,25,Purchase Receipt,PR-1",
        "{0:%Y-%m}-11 08:00:00,BOLT,Hex bolt,Nos,0,-4,76,Stores - AB,Parts,0,2.5,25,Stock Reconciliation,SR-1",
    ),
    "ERPNext sales register": monthly(
        "Item Code,Item Name,Item Group,Invoice,Posting Date,Customer Group,Customer,Territory,"
        "Sales Order,Delivery Note,Stock Qty,Stock UOM,Rate,Amount,Total",
        "BOLT,Hex bolt,Parts,SI-{0:%m},{0},Trade,Acme,West,SO-1,DN-1,60,Nos,10,600,660",
    ),
    "Odoo stock moves": monthly(
        "Date,Reference,Product,From,To,Quantity,Unit of Measure,Status",
        "{0} 09:00:00,WH/OUT/001,[BOLT] Hex bolt,WH/Stock,Partners/Customers,5,Dozens,Done",
        "{0} 09:00:00,WH/OUT/002,[BOLT] Hex bolt,WH/Stock/Shelf 1,Partners/Customers,4,Units,Done",
        "{0} 09:00:00,WH/RET/001,[BOLT] Hex bolt,Partners/Customers,WH/Stock,4,Units,Done",
        "{0} 09:00:00,WH/OUT/003,[BOLT] Hex bolt,WH/Stock,Partners/Customers,8,Units,Cancelled",
        "{0} 09:00:00,WH/IN/001,[BOLT] Hex bolt,Partners/Vendors,WH/Stock,99,Units,Done",
        "{0} 09:00:00,WH/INT/001,[BOLT] Hex bolt,WH/Stock,WH/Stock/Shelf 1,30,Units,Done",
        "{0} 09:00:00,SP/001,[BOLT] Hex bolt,WH/Stock,Virtual Locations/Scrap,3,Units,Done",
        "{0} 09:00:00,Count,[BOLT] Hex bolt,Virtual Locations/Inventory adjustment,WH/Stock,2,Units,Done",
    ),
    "Odoo stock moves in German": monthly(
        "Datum,Referenz,Produkt,Von,Nach,Menge,Maßeinheit,Status",
        "{0},WH/OUT/001,BOLT,WH/Lager,Partner/Kunden,60,Einheit(en),Erledigt",
        "{0},WH/IN/001,BOLT,Partner/Lieferanten,WH/Lager,99,Einheit(en),Erledigt",
    ),
    "Odoo orders with their lines": monthly(
        "Order Reference,Order Date,Customer,Status,Order Lines/Product,Order Lines/Quantity,"
        "Order Lines/Delivery Quantity",
        "S1{0:%m},{0} 09:00:00,Acme,Sales Order,NUT,1,1",
        ",,,,BOLT,60,50",
        "S2{0:%m},{0} 10:00:00,Acme,Quotation,NUT,1,0",
        ",,,,BOLT,500,0",
    ),
    "NetSuite transactions": monthly(
        "Internal ID,Date,Type,Document Number,Name,Item,Quantity,Amount,Status,Location",
        "1{0:%m},{0},Invoice,INV1,Acme,BOLT,50,500.00,Paid In Full,Boston",
        "2{0:%m},{0},Cash Sale,CS1,Zenith,BOLT,12,120.00,Deposited,Boston",
        "3{0:%m},{0},Credit Memo,CM1,Acme,BOLT,-2,-20.00,Fully Applied,Boston",
        "4{0:%m},{0},Item Receipt,IR1,Maker,BOLT,200,500.00,,Boston",
    ),
    "Shopify orders": monthly(
        "Name,Email,Financial Status,Paid at,Fulfillment Status,Fulfilled at,Total,Created at,"
        "Lineitem quantity,Lineitem name,Lineitem price,Lineitem sku,Lineitem fulfillment status,"
        "Cancelled at,Refunded Amount,Vendor",
        "#1{0:%m},a@example.com,paid,{0:%Y-%m}-09 10:00:00 -0500,fulfilled,{0:%Y-%m}-12 10:00:00 -0500,610,{0} 10:00:00 -0500,1,Nut,10,NUT,fulfilled,,0,Acme",
        "#1{0:%m},a@example.com,,,,,,{0} 10:00:00 -0500,60,Hex bolt,10,BOLT,fulfilled,,,Acme",
        "#2{0:%m},b@example.com,refunded,,unfulfilled,,90,{0} 11:00:00 -0500,1,Nut,10,NUT,pending,{0} 12:00:00 -0500,90,Acme",
        "#2{0:%m},b@example.com,,,,,,{0} 11:00:00 -0500,8,Hex bolt,10,BOLT,pending,,,Acme",
    ),
    "QuickBooks sales by product": [
        "Sales by Product/Service Detail",
        ",Date,Transaction Type,Num,Customer,Memo/Description,Qty,Sales Price,Amount,Balance",
        *monthly("BOLT", ",{0},Invoice,1,Acme,Hex bolt,50,10,500,9", ",{0},Sales Receipt,2,Zed,Hex bolt,10,10,100,9"),
        "Total for BOLT,,,,,,720,,7200,",
        *monthly("NUT", ",{0},Invoice,1,Acme,Nut,1,10,10,9"),
        "Total for NUT,,,,,,12,,120,",
    ],
    "run together": monthly(
        "ORDERNUMBER,QUANTITYORDERED,PRICEEACH,ORDERLINENUMBER,SALES,ORDERDATE,STATUS,QTR_ID,"
        "MONTH_ID,YEAR_ID,PRODUCTLINE,PRODUCTCODE,REGION",
        "1{0:%m},60,9.5,1,570,{0} 0:00,Shipped,1,{0.month},2025,Parts,BOLT,West",
        "2{0:%m},7,9.5,2,66.5,{0} 0:00,Cancelled,1,{0.month},2025,Parts,BOLT,East",
    ),
    "German": monthly(
        "Belegnummer;Belegart;Belegdatum;Lieferdatum;Kunde;Artikelnummer;Bezeichnung;Menge;ME;Einzelpreis",
        "R{0:%m};Rechnung;{0:%d.%m.%Y};15.{0:%m.%Y};Meier;BOLT;Schraube;62,00;Stk;1,50",
        "G{0:%m};Gutschrift;{0:%d.%m.%Y};;Meier;BOLT;Schraube;2,00;Stk;1,50",
        "A{0:%m};Angebot;13.{0:%m.%Y};;Meier;BOLT;Schraube;900,00;Stk;1,50",
    ),
    "French": monthly(
        "N° pièce;Type de document;Date de commande;Client;Référence article;Désignation;Qté;Prix unitaire HT",
        "F{0:%m};Facture;{0:%d/%m/%Y};Dupont;BOLT;Vis;62;1,50",
        "A{0:%m};Avoir;{0:%d/%m/%Y};Dupont;BOLT;Vis;2;1,50",
        "D{0:%m};Devis;13/{0:%m/%Y};Dupont;BOLT;Vis;900;1,50",
    ),
    "Spanish": monthly(
        "Fecha;Almacén;Código;Descripción;Tipo de movimiento;Cantidad;Precio;Importe",
        "{0:%d/%m/%Y};Central;BOLT;Tornillo;Venta;62;1,5;93",
        "{0:%d/%m/%Y};Central;BOLT;Tornillo;Devolución;2;1,5;3",
        "14/{0:%m/%Y};Central;BOLT;Tornillo;Merma;5;1,5;7,5",
    ),
    "Portuguese": monthly(
        "Data da venda;Pedido;Cód. Produto;Produto;Qtde;Valor unitário;Valor total;Situação",
        "{0:%d/%m/%Y};1{0:%m};BOLT;Parafuso M8;60;1,5;90;Faturado",
        "14/{0:%m/%Y};2{0:%m};BOLT;Parafuso M8;9;1,5;13,5;Cancelado",
    ),
    "Italian": monthly(
        "Data;Cod. articolo;Descrizione;Magazzino;Causale;Carico;Scarico;Giacenza",
        "{0:%d/%m/%Y};BOLT;Vite;01;Vendita;;62;10",
        "{0:%d/%m/%Y};BOLT;Vite;01;Reso da cliente;2;;12",
        "14/{0:%m/%Y};BOLT;Vite;01;Acquisto;80;;92",
    ),
    "Dutch": monthly(
        "Ordernummer;Orderdatum;Afleverdatum;Klant;Artikelcode;Omschrijving;Aantal besteld;Aantal geleverd;Status",
        "1{0:%m};{0:%d-%m-%Y};20-{0:%m-%Y};Jansen;BOLT;Bout;60;55;Geleverd",
        "2{0:%m};14-{0:%m-%Y};20-{0:%m-%Y};Jansen;BOLT;Bout;9;0;Geannuleerd",
    ),
    "a pivot table of lines": [
        *monthly("Item,Month,Sum of Qty", ",{0:%b %Y},60")[:1],
        "BOLT,Jan 2025,60",
        *monthly("", ",{0:%b %Y},60")[2:],
        "BOLT Total,,720",
        "NUT,Jan 2025,1",
        *monthly("", ",{0:%b %Y},1")[2:],
        "NUT Total,,12",
    ],
    "key figures": [
        f"Material,Key figure,{ACROSS}",
        *(row(f"BOLT,{name}", units) for name, units in
          {"Sales qty": 62, "Returns": 2, "Forecast": 70, "Closing stock": 300, "Sales value": 600}.items()),
    ],
}  # fmt: skip


@pytest.mark.parametrize("sales", EXPORTS.values(), ids=EXPORTS)
def test_only_the_customers_demand_is_read(plan, sales):
    assert plan(sales, items=["Item", "BOLT"]).demand == {"BOLT": 720}
    alone = plan(sales)
    assert [x for key, x in alone.demand.items() if "BOLT" in key] == [720]
    assert alone.status == 0


def test_the_date_is_when_the_customer_wanted_the_goods(plan):
    said = plan(EXPORTS["Shopify orders"]).said
    assert '"Created at=date"' in said
    assert "Paid at=date" not in said


def test_unknown_headers_are_asked_about_all_at_once(plan):
    lines = ["货品,件数,价格,日期", *(f"{'AB'[d % 2]},{d},9,2025-03-{d:02}" for d in range(1, 15))]
    run = plan(lines, items=["Item", "A", "B"])
    assert run.status == 2
    assert '--history-column "货品=item" and --history-column "HEADER=quantity"' in run.said
    told = plan(lines, "--history-column=货品=item", "--history-column=件数=quantity")
    assert told.demand == pytest.approx({"A": 56 * 365 / 14, "B": 49 * 365 / 14})


def test_neither_an_order_number_nor_a_region_is_proposed(plan):
    said = plan(
        monthly("Order no,Date,Region,Zorp", "7{0:%m},{0},West,x", "8{0:%m},{0},East,y")
    ).said
    assert '"HEADER=quantity"' in said
    assert "Order no=" not in said and "Region=" not in said


def test_an_item_called_product_a_is_no_column_of_codes(plan):
    lines = ["Week,Product A,Product B", *(f"{w},{20 + w % 5},{40 + w % 7}" for w in range(1, 21))]
    demand = plan(lines, items=["Item", "Product A", "Product B"]).demand
    assert demand["Product A"] == pytest.approx(22 * 365 / 7)


def test_periods_counted_back_from_the_latest(plan):
    header = ",".join(["Item", "latest", *(f"last -{n}" for n in range(1, 12))])
    run = plan([header, row("BOLT", 5, 7), row("NUT", 2, 4)], "sales.csv", "--period=month")
    assert run.demand == {"BOLT": 72, "NUT": 36}
    assert "newest to oldest" in run.said


def test_an_error_in_a_column_that_the_history_replaces_refuses_nothing(plan):
    lines = [
        f"Item,{ACROSS},Std dev",
        row("ONCE", 0, 0, 9, *[0] * 9) + ",#DIV/0!",
        row("DEAD", 0) + ",#DIV/0!",
    ]
    for listed in ([], ["sales.csv"]):
        run = plan(lines, *listed)
        assert (run.demand["ONCE"], run.by_key("status")["DEAD"]) == (9, "no demand")
