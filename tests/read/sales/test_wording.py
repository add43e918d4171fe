"""Invented lines in the words that real exports use. In each, BOLT's customers take 60 a month."""

# ruff: noqa: E501

import pytest

from tests.read.sales.year import monthly
from xl.read.items.known import KNOWN
from xl.read.labels import meanings

EXPORTS = {
    "SAP in Spanish": monthly(
        "Material;Centro;Clase de movimiento;Documento material;Fe.contabilización;Ctd.en UM entrada;Un.medida de entrada",
        "BOLT;1000;201;490000{0:%m}1;{0:%d.%m.%Y};-60;UN",
        "BOLT;1000;101;500000{0:%m}2;{0:%d.%m.%Y};90;UN",
    ),
    "SAP in Spanish, short": monthly(
        "Material;Ce.;Alm.;CMv;Doc.mat.;Fe.contab.;Cantidad;UMB",
        "BOLT;1000;0001;201;490000{0:%m}1;{0:%d.%m.%Y};-60;UN",
        "BOLT;1000;0001;311;490000{0:%m}2;{0:%d.%m.%Y};-25;UN",
    ),
    "SAP in German, short": monthly(
        "Material;Werk;LOrt;BwA;Materialbeleg;Pos;Buch.dat.;Menge in ErfassME;EME",
        "BOLT;1000;0001;261;490000{0:%m}1;1;{0:%d.%m.%Y};60-;ST",
        "BOLT;1000;0001;551;490000{0:%m}2;1;{0:%d.%m.%Y};7-;ST",
    ),
    "SAP in Portuguese, by month": monthly(
        "Material;Qtd.  UM registro;Montante em MI;Mês",
        "BOLT;-40;-100,00;{0:%d/%m/%Y}",
        "BOLT;-23;-57,50;{0:%d/%m/%Y}",
        "BOLT;3;7,50;{0:%d/%m/%Y}",
    ),
    "months, the month first": monthly("Item,Month,Qty", "BOLT,{0:%m/%d/%Y},60"),
    "Business Central in German": monthly(
        "Buchungsdatum;Postenart;Artikelnr.;Menge",
        "{0:%d.%m.%Y};Verkauf;BOLT;-60",
        "{0:%d.%m.%Y};Abgang;BOLT;-9",
        "{0:%d.%m.%Y};Einkauf;BOLT;90",
    ),
    "Zugang and Abgang": monthly(
        "Datum;Artikel;Bewegung;Menge", "{0};BOLT;Abgang;60", "{0};BOLT;Zugang;90"
    ),
    "Odoo in French": monthly(
        "Date de la commande,Statut,Lignes de la commande/Produit,Lignes de la commande/Quantité",
        "{0},Bon de commande,BOLT,60",
        "{0},Devis envoyé,BOLT,9",
    ),
    "Oracle": monthly(
        "TRANSACTION_DATE,ITEM_NUMBER,TRANSACTION_TYPE_NAME,TRANSACTION_QUANTITY",
        "{0},BOLT,Sales order issue,-60",
        "{0},BOLT,Sales Order Pick,-60",
    ),
    "a supplier's papers": monthly(
        "Date,Item,Type,Qty",
        "{0},BOLT,Sales Invoice,60",
        "{0},BOLT,Vendor Invoice,61",
        "{0},BOLT,Work Order Completion,30",
        "{0},BOLT,RTV,2",
    ),
    "unpaid sales": monthly(
        "Date,Item,Status,Qty", "{0},BOLT,Not Deposited,50", "{0},BOLT,To Bill,10"
    ),
    "a restaurant": monthly(
        "Date,Item,Order type,Qty", "{0},BOLT,Dine In,50", "{0},BOLT,Delivery,10"
    ),
    "a pharmacy": monthly(
        "clinic_id,medicine_id,moved_on,kind,quantity",
        "1,BOLT,{0},dispense,60",
        "1,BOLT,{0},receipt,90",
    ),
    "add and remove": monthly("Date,Item,Action,Qty", "{0},BOLT,remove,60", "{0},BOLT,add,90"),
    "a warehouse's tasks": monthly("Date,Item,Task,Qty", "{0},BOLT,Pick,60", "{0},BOLT,Putaway,90"),
    "directions in Russian": monthly(
        "Date,Item,Операция,Qty", "{0},BOLT,Расход,60", "{0},BOLT,Приход,90"
    ),
    "Nombre in French": monthly("Date;Article;Nombre;Prix", "{0};BOLT;60;2,50"),
    "Nombre in Spanish": monthly("Fecha;Nombre;Vendedor;Cantidad", "{0};BOLT;Ana;60"),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_the_demand_of_an_export(plan, name):
    assert list(plan(EXPORTS[name]).demand.values()) == [720]


@pytest.mark.parametrize(
    "time", ["14h30", "1:02:03 AM PST", "03:15 p. m.", "10:00:00+01", "10:00:00 GMT+0100 (CET)"]
)
def test_a_time_of_day_is_ignored(plan, time):
    assert plan(monthly("Date,Item,Qty", f"{{0}} {time},BOLT,60")).demand == {"BOLT": 720}


@pytest.mark.parametrize(
    ("sale", "other"),
    [
        ("Sale", "Delivery"),
        ("Usage", "Order"),
        ("Auftrag", "Bestellung"),
        ("Invoice", "Bill"),
        ("Verkauf", "Abgang"),
    ],
)
def test_a_word_that_may_be_no_sale_is_asked(plan, sale, other):
    lines = monthly("Date,Item,Type,Qty", f"{{0}},BOLT,{sale},60", f"{{0}},BOLT,{other},61")
    run = plan(lines)
    assert run.status == 2 and f'whether to count "{other}"' in run.said
    assert plan(lines, f"--keep=Type={sale}").demand == {"BOLT": 720}


def test_letters_for_issue_and_receipt_are_asked(plan):
    run = plan(monthly("Date,Item,I/R,Qty", "{0},BOLT,I,60", "{0},BOLT,R,90"))
    assert run.status == 2 and '"I/R" holds' in run.said


def test_a_document_number_is_no_quantity(plan):
    run = plan(monthly("Date,Item,Papier", "{0},BOLT,490000{0:%m}"))
    assert run.status == 2 and "no column is headed as the quantity" in run.said


def test_long_numbers_may_be_the_items_where_no_title_is_understood(plan):
    run = plan(monthly("日期,编码,销量,类型", "{0},1029000711,60,销售", "{0},1029000722,3,退货"))
    assert run.status == 2 and "类型=item" not in run.said


TYPED = monthly("Date,Item,Qty", "{0},bolt,5", "{0},BOLT,30", "{0},BOLT,25", "{0},NUT,1")


@pytest.mark.parametrize("items", [None, ["Item,MOQ", "BOLT,1", "NUT,1"]])
def test_a_code_typed_in_another_case_is_the_same_item(plan, items):
    run = plan(TYPED, items=items)
    assert run.demand == {"BOLT": 720, "NUT": 12} and "BOLT = bolt" in run.said


def test_a_list_keeps_codes_apart_that_differ_in_case(plan):
    assert plan(TYPED, items=["Item,MOQ", "BOLT,1", "bolt,1"]).demand == {"BOLT": 660, "bolt": 60}


@pytest.mark.parametrize(
    ("title", "names"),
    [
        ("Nombre", ["description"]),
        ("UdM", ["unit_of_measure"]),
        ("Standaard leverancier", ["supplier"]),
        ("Plazo entrega prev.", ["lead_time"]),
        ("Ponto reabastecimento", ["current_reorder_point"]),
        ("Anzahl Bestellungen", []),
        ("Nombre de commandes", []),
    ],
)
def test_titles_of_lists(title, names):
    assert [meaning.field.name for meaning in meanings(title, KNOWN)] == names


@pytest.mark.parametrize("month", ["2025年{0.month}月", "2025년 {0.month}월 {0.day}일"])
def test_dates_of_east_asia(plan, month):
    assert plan(monthly("Date,Item,Qty", month + ",BOLT,60")).demand == {"BOLT": 720}


@pytest.mark.parametrize(
    "titles",
    ["Entradas,Salidas", "Entrada,Saída", "Eingang,Ausgang", "Entrées,Sorties", "Carico,Scarico"],
)
def test_what_came_and_went_is_not_on_order_or_owed(plan, titles):
    items = [f"Item,{titles},Stock", "BOLT,500,420,80"]
    run = plan(monthly("Date,Item,Qty", "{0},BOLT,60"), items=items, command="orders")
    assert float(run.by_key("stock_position")["BOLT"]) == 80
