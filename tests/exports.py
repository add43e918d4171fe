"""A planner's three invented exports, with all that a spreadsheet program would spoil."""

import csv
from datetime import date, timedelta
from random import Random

from xl.cli import main
from xl.jobs.week import layout

TODAY = "2025-03-03"
# Code, description, price and weekly sales.
GOODS = [
    ("00123", "=SUMME(A1)", "1,250", 40),
    ("123", "Größe 5 €", "12,5", 9),
    ("1E5", "'quoted", "3,40", 25),
    ("MAR-1", "+49 Schraube", "0,85", 120),
    ("4.10", "@home", "1.020,00", 2),
]
COSTS = {"Order cost": 50, "Holding rate": 0.25}
FLAGS = ["--set", "setup_cost=50", "--set", "holding_rate=25%", "--set", "fill_rate=95%"]
FLAGS += ["--whole-units", "--today", TODAY]


def save(path, rows, separator=";", encoding="cp1252"):
    with path.open("w", newline="", encoding=encoding) as file:
        csv.writer(file, delimiter=separator).writerows(rows)
    return path


def write(folder, weeks=20):
    """The item list, the order lines and the stock."""
    dice, last = Random(1), date.fromisoformat(TODAY) - timedelta(7)
    items = [["Artikelnummer", "Bezeichnung", "Einkaufspreis", "Lieferzeit (Tage)"]]
    items += [[code, text, price, 14] for code, text, price, _ in GOODS]
    sales = [["Datum", "Artikelnummer", "Menge"]]
    for week in range(weeks - 1, -1, -1):
        day = f"{last - timedelta(7 * week):%d.%m.%Y}"
        sales += [[day, code, 1 + round(n * (0.5 + dice.random()))] for code, *_, n in GOODS]
    tables = {"Artikel.csv": items, "Verkäufe.csv": sales}
    return *(save(folder / name, rows) for name, rows in tables.items()), write_stock(folder, 1)


def write_stock(folder, weeks):
    rows = [["Artikelnummer", "Bestand"], *([code, n * weeks] for code, *_, n in GOODS)]
    return save(folder / "Bestand.csv", rows)


def commands_orders(folder, *words):
    """By item: the order, the lot and the reorder point that the command gives."""
    path = folder / "commands-orders.csv"
    assert main(["orders", *map(str, words), "-o", str(path), "--force"]) == 0
    with path.open(encoding="utf-8-sig") as file:
        return {row["item"]: _figures(row) for row in csv.DictReader(file)}


def files_orders(items, sales, stock, *more):
    return commands_orders(items.parent, items, "--history", sales, "--stock", stock, *FLAGS, *more)


def sheets_orders(rows):
    """The same from the rows of the Orders sheet."""
    records = (dict(zip(layout.ORDERS.columns, row, strict=True)) for row in rows[1:])
    return {one["item"]: _figures(one) for one in records if one["item"]}


def _figures(record):
    return [float(record[name] or 0) for name in ("order_now", "order_quantity", "reorder_point")]
