"""Item lists as ERPs and planners write them. All are invented."""

import math
import random

import numpy as np
import pytest

from tests.read.lists import REST, causes, read_text
from xl.errors import UserError
from xl.read.files.sources import read_sheets
from xl.read.items.keys import RepeatedItems
from xl.read.items.reader import read_items
from xl.read.items.subtotals import subtotals

RATES = {"holding_rate": 0.25, "setup_cost": 50.0, "fill_rate": 0.95}
NAN = math.nan


def beside_a_history(folder, table, settings=REST, **options):
    (folder / "list.csv").write_text(table, encoding="utf-8")
    return read_items(read_sheets(folder / "list.csv"), settings, with_history=True, **options)


def check(items, **expected):
    for name, values in expected.items():
        if name == "keys":
            assert list(map(str, items.keys)) == values
        elif name in items.texts:
            assert items.texts[name] == values, name
        else:
            assert items.values[name].tolist() == pytest.approx(values, nan_ok=True), name


@pytest.mark.parametrize(
    "header",
    [
        "ITEMCODE;WAREHOUSENAME;VENDOR;MONTHLYDEMAND;WeeklyStdDev;UNITCOST;LEADTIMEWEEKS;"
        "MINORDERQTY;CasePack;UOM",
        "Art.-Nr.;Lagerort;Lieferant;Ø Monatsbedarf;Standardabweichung Wochenbedarf;EK-Preis (€);"
        "Lieferzeit in Wochen;Mindestbestellmenge;VPE;Einheit",
        "Référence;Entrepôt;Fournisseur;Consommation mensuelle moyenne;Écart-type hebdomadaire;"
        "Prix d'achat HT;Délai (semaines);Quantité minimum de commande;Colisage;Unité",
        "Código;Almacén;Proveedor;Demanda mensual (uds);Desviación estándar semanal;Costo unitario;"
        "Plazo de entrega (semanas);Pedido mínimo;Unidades por caja;Unidad de medida",
        "Código do produto;Armazém;Fornecedor;Demanda média mensal;Desvio padrão semanal;"
        "Custo unitário (R$);Prazo de entrega (semanas);Lote mínimo;Múltiplo de compra;Unidade",
        "Codice articolo;Magazzino;Fornitore;Consumo mensile;Deviazione standard settimanale;"
        "Costo unitario;Tempo di consegna (settimane);Lotto minimo;Pezzi per confezione;U.M.",
        "Artikelnummer;Magazijn;Leverancier;Maandverbruik;Standaarddeviatie per week;Inkoopprijs;"
        "Levertijd (weken);Minimale bestelhoeveelheid;Bestelveelvoud;Eenheid",
    ],
    ids=["en", "de", "fr", "es", "pt", "it", "nl"],
)
def test_one_list_in_every_language(tmp_path, header):
    items = read_text(tmp_path, f"{header}\nA1;Nord;Acme;1.200;12,5;0,40;3;500;100;kg", RATES)
    check(items, keys=["A1 at Nord"], supplier=["Acme"], unit_of_measure=["kg"], demand=[14400])
    check(items, sigma=[12.5], holding_cost=[0.1], lead_time=[21], moq=[500], pack=[100])


def test_odoo_reordering_rules(tmp_path):
    items = beside_a_history(
        tmp_path,
        "Product,Location,Warehouse,On Hand,Forecast,Min Quantity,Max Quantity,Multiple Quantity,"
        "To Order,Vendors/Delivery Lead Time,Days to Purchase\n"
        "[A1] Bolt,WH/Stock,Main,5,7,10,50,6,45,10,3",
        RATES | {"unit_cost": 1},
    )
    check(items, keys=["[A1] Bolt at Main"], current_min=[10], current_max=[50], lead_time=[13])
    assert items.values.keys().isdisjoint({"demand", "moq", "max_quantity"})


def test_erpnext_items_with_their_further_warehouses(tmp_path):
    rule = "(Reorder level based on Warehouse)"
    items = beside_a_history(
        tmp_path,
        "ID,Item Name,Disabled,Valuation Rate,Last Purchase Rate,Shelf Life In Days,"
        f"Lead Time in days,Request for {rule},Re-order Level {rule},Re-order Qty {rule}\n"
        "A1,Bolt,0,0,1.5,0,7,Stores,10,50\n,,,,,,,Shop,5,20\n"
        "A2,Glue,1,2,9,30,4,Stores,1,2\n,,,,,,,Shop,3,4",
        RATES,
    )
    check(items, keys=["A1 at Stores", "A1 at Shop", "A2 at Stores", "A2 at Shop"])
    check(items, unit_cost=[1.5, 1.5, 2, 2], lead_time=[7, 7, 4, 4], discontinued=[0, 0, 1, 1])
    check(items, shelf_life=[NAN, NAN, 30, 30], current_reorder_point=[10, 5, 1, 3])


def test_business_central_items(tmp_path):
    items = beside_a_history(
        tmp_path,
        "No.,Description,Inventory,Standard Cost,Unit Cost,Unit Price,Vendor No.,Vendor Item No.,"
        "Blocked,Lead Time Calculation,Reorder Point,Reorder Quantity,Maximum Inventory\n"
        "1896-S,Desk,4,0,780.70,999,30000,X,No,2W,5,10,0\n"
        "1900-S,Chair,4,0,150.30,199,30000,Y,Yes,1M,2,0,9",
        RATES,
    )
    check(items, keys=["1896-S", "1900-S"], unit_cost=[780.7, 150.3], discontinued=[0, 1])
    check(items, lead_time=[14, 365 / 12], supplier=["30000", "30000"])
    assert items.current[0].tolist() == [10, 7]


@pytest.mark.parametrize(
    "header",
    [
        "Material;Plant;Planned Deliv. Time;GR processing time;Standard price;Moving price;"
        "Price unit;Unrestricted;Blocked",
        "MATNR;WERKS;PLIFZ;WEBAZ;STPRS;VERPR;PEINH;LABST;SPEME",
        "Material;Werk;Planlieferzeit;WE-Bearbeitungszeit;Standardpreis;Gleitender Preis;"
        "Preiseinheit;Frei verwendbar;Gesperrt",
    ],
)
def test_sap_materials(tmp_path, header):
    table = f"{header}\n0010;1000;10;2;0,00;550,00;100;5;1\n0010;1100;5;0;4,00;0,00;1;5;0"
    items = beside_a_history(tmp_path, table, RATES)
    check(items, keys=["0010 at 1000", "0010 at 1100"], unit_cost=[5.5, 4], lead_time=[12, 5])
    assert "discontinued" not in items.values


def test_netsuite_items(tmp_path):
    items = beside_a_history(
        tmp_path,
        "Internal ID,Name,Display Name,Base Price,Average Cost,Inventory Location,"
        "Location Reorder Point,Location Lead Time\n101,A1,Bolt,3,1.4,East,10,7",
        RATES,
    )
    check(items, keys=["A1 at East"], description=["Bolt"], unit_cost=[1.4], lead_time=[7])


@pytest.mark.parametrize("sold", [["A1", "A2"], ["Red pen", "Ink pot"]])
def test_the_codes_are_those_that_the_history_uses(tmp_path, sold):
    table = "Product,SKU\nRed pen,A1\nInk pot,A2"
    assert beside_a_history(tmp_path, table, sold=sold).codes == sold


def test_rows_that_would_share_an_items_sales_stop_the_run(tmp_path):
    with pytest.raises(RepeatedItems, match=r'"A" is in row 2, row 4.*--column "Region=location"'):
        beside_a_history(tmp_path, "Item,Region\nA,North\nB,North\nA,South")
    with pytest.raises(RepeatedItems, match='"A at North" is in row 2, row 3'):
        beside_a_history(tmp_path, "Item,Warehouse\nA,North\nA,North")


@pytest.mark.parametrize("header", ["Item,Date,Units sold", "Artikel,Belegdatum,Menge"])
def test_order_lines_are_no_item_list(tmp_path, header):
    with pytest.raises(RepeatedItems, match=r"holds sales.*--history"):
        read_text(tmp_path, f"{header}\nA,2025-01-01,5\nA,2025-02-01,6\nB,2025-01-01,2")


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Status", "Active,Discontinued"),
        ("Discontinued (Y/N)", "N,Y"),
        ("Active", "TRUE,FALSE"),
        ("Gesperrt", "nein,ja"),
        ("Estado", "Activo,Descatalogado"),
        ("Purchasing Blocked", "0,1"),
    ],
)
def test_discontinued_items(tmp_path, title, cells):
    table = "Item,{}\nA,{}\nB,{}".format(title, *cells.split(","))
    check(read_text(tmp_path, table), discontinued=[0, 1])


def test_a_status_that_is_not_known_is_pointed_out(tmp_path):
    items = read_text(tmp_path, "Item,Status,Discontinued\nA,Z4,soon\nB,Active,no")
    assert '"Status" is "Z4" were taken as active' in " ".join(items.notes)
    assert (list(items.warnings), items.faults) == ([0], {})


@pytest.mark.parametrize(
    ("titles", "hints", "days", "note"),
    [
        ("Lead time (weeks),Days to purchase", [], 17, "was added"),
        ("Total lead time,Days to purchase", [], 2, ""),
        ("Lead time,Transit time", [], 2, '--column "Transit time=extra_lead_time"'),
        ("Lead time,Transit time", [("Transit time", "extra_lead_time")], 5, "was added"),
        ("Production time (weeks),Transit time", [], 17, "The lead time is"),
    ],
)
def test_parts_of_a_lead_time(tmp_path, titles, hints, days, note):
    settings = {name: value for name, value in REST.items() if name != "lead_time"}
    items = read_text(tmp_path, f"Item,{titles}\nA,2,3", settings, hints)
    check(items, lead_time=[days])
    assert note in " ".join(items.notes)


@pytest.mark.parametrize(
    ("table", "moq", "pack"),
    [
        ("MOQ (cases),Units per case\nA,2,6", 12, 6),
        ("MOQ (dozen),Pack size\nA,2,6", 24, 6),
        ("MOQ,MOQ unit,Case pack\nA,2,Cases,6", 12, 6),
        ("UoM,MOQ,MOQ UOM,Pack size\nA,kg,500,g,6", 0.5, 6),
        ("MOQ,MOQ UOM,Conversion factor,Pack size\nA,2,Pallet,80,4", 160, 4),
        ("MOQ,Order multiple (cases),Units per case\nA,5,2,6", 5, 12),
        ("MOQ,Order multiple\nA,½,1/3", 0.5, 1 / 3),
    ],
)
def test_a_lot_in_another_unit_is_converted(tmp_path, table, moq, pack):
    items = read_text(tmp_path, f"Item,{table}")
    check(items, moq=[moq], pack=[pack])
    assert not items.faults


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("MOQ (cases)\nA,2", 'counts in "cases"'),
        ("MOQ (cases),Order multiple\nA,2,6", 'counts in "cases"'),
        ("UoM,MOQ,MOQ UOM,Units per case\nA,Each,2,Pallet,6", '"Pallet", but the item in "Each"'),
        ("UoM,MOQ (kg)\nA,Each,2", '"kg", but the item in "Each"'),
        ("Pack size\nA,6/12", "must be a number"),
        ("MOQ\nA,1.250\nB,800", "1250 or 1.25"),
    ],
)
def test_a_figure_in_doubt_refuses_its_row(tmp_path, table, cause):
    assert cause in causes(read_text(tmp_path, f"Item,{table}"))["A"]


def test_a_purchase_unit_of_its_own_is_pointed_out(tmp_path):
    items = read_text(tmp_path, "Item,UoM,Purchase UoM,MOQ\nA,Units,Box,5\nB,Units,pcs,5")
    assert list(items.warnings) == [0]


def test_zeros_that_mean_not_set(tmp_path):
    items = read_text(tmp_path, "Item,Holding cost,Lead time\nA,0,0\nB,3,0")
    check(items, holding_cost=[2, 3], lead_time=[0, 0])
    assert "lead time of 0 was planned as it stands, in row 2, row 3" in " ".join(items.notes)


def test_a_bare_price_yields_to_a_setting_and_to_a_cost(tmp_path):
    settings = {name: value for name, value in REST.items() if name != "holding_cost"} | RATES
    check(read_text(tmp_path, "Item,Price\nA,9", settings | {"unit_cost": 2}), unit_cost=[2])
    check(read_text(tmp_path, "Item,Unit price,Cost\nA,9,4\nB,9,", settings), unit_cost=[4, NAN])


def test_columns_that_a_history_replaces_stop_nothing(tmp_path):
    for table in ("Monthly demand,Std dev\nA,5,2", "Demand,Forecast\nA,5,2", "Demand\nA,#N/A"):
        assert beside_a_history(tmp_path, f"Item,{table}").faults == {}


@pytest.mark.parametrize(
    "rows",
    [
        "Row Labels,Sum of Demand\nFasteners,15\nA,10\nB,5\nTools,4\nC,4",
        "Item,Demand\nFasteners,15\nA,10\nB,5\nTools,4\nC,4\nGrand Total,19",
        "Item,Demand\nA,10\nB,5\nFasteners,15\nC,4\nTools,4\nTotal,19",
        "Item,Demand\nA,10\nB,5\nFasteners Total,15\nC,4\nTools Total,4\nTotal,19",
        "Zeilenbeschriftungen,Summe von Bedarf\nAlles,19\nX,15\nA,10\nB,5\nY,4\nC,4",
        "Warehouse,Item,Demand\nX,A,10\nX,B,5\nX Total,,15\nY,C,4\nTotal,C,4",
    ],
)
def test_subtotals_are_no_items(tmp_path, rows):
    assert read_text(tmp_path, rows).codes == ["A", "B", "C"]


def test_subtotals_are_found_in_any_pivot_and_not_in_plain_lists():
    rng = random.Random(1)
    for _ in range(200):
        groups = [rng.sample(range(1, 500), rng.randint(2, 5)) for _ in range(rng.randint(1, 6))]
        figures = np.array([x for group in groups for x in (sum(group), *group)], dtype=float)
        starts = np.cumsum([0, *(len(group) + 1 for group in groups)])[:-1].tolist()
        assert subtotals(figures, pivot=True) == starts
        assert subtotals(np.concatenate(groups).astype(float), pivot=False) == []
    assert subtotals(np.array([1000.0, 500, 500]), pivot=False) == []


def test_a_pivot_of_items_within_warehouses_is_refused(tmp_path):
    with pytest.raises(UserError, match="tabular form"):
        read_text(tmp_path, "Row Labels,Sum of Demand\nNorth,15\nA,10\nB,5\nSouth,3\nA,1\nB,2")


@pytest.mark.parametrize(
    "title",
    [
        "Stock levels", "Qty on hand", "On order", "Quantity", "Demand (000s)", "Demand value",
        "Demand variance", "Service level (Z)", "Safety stock", "Lead time demand", "Order count",
        "Sales price", "Total cost", "Lagerbestand", "Stock de sécurité", "Pack weight",
    ],
)  # fmt: skip
def test_nothing_is_suggested_rather_than_something_wrong(tmp_path, title):
    table = f"Item,Setup cost,{title}\nA,1,2"
    assert f"{title}=" not in " ".join(read_text(tmp_path, table).notes)
    with pytest.raises(UserError) as refusal:
        read_text(tmp_path, table, {})
    assert f"{title}=" not in str(refusal.value)


def test_all_that_is_wrong_is_named_at_once(tmp_path):
    with pytest.raises(UserError) as refusal:
        read_text(tmp_path, "Item,Monthly demand,Std dev,Min qty,Leadtiem\nA,1,2,3,4", {})
    for mend in ("Min qty=moq", "Std dev=sigma", "Leadtiem=lead_time", "fill_rate=", "setup_cost="):
        assert mend in str(refusal.value)


def test_a_capital_z_is_no_textbook_symbol(tmp_path):
    check(read_text(tmp_path, "Item,Service level (Z)\nA,0.84"), fill_rate=[0.95])


@pytest.mark.parametrize(
    ("title", "demand"), [("avg_daily_sales", 730), ("qtd_vendida_30d", 2 * 365 / 30)]
)
def test_sales_over_a_period_are_the_demand(tmp_path, title, demand):
    settings = {name: value for name, value in REST.items() if name != "demand"}
    check(read_text(tmp_path, f"Item,{title}\nA,2", settings), demand=[demand])


def test_the_contents_of_a_package_are_no_order_multiple(tmp_path):
    items = read_text(tmp_path, "Item,Package size\nA,1 Liter\nB,500 g")
    assert ("pack" in items.values, items.faults) == (False, {})


def test_codes_without_their_zeros_are_not_taken_for_row_numbers(tmp_path):
    assert beside_a_history(tmp_path, "ID,SKU\n1,002\n2,001", sold=["1", "2"]).codes[0] == "002"
