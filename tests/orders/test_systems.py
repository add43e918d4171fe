"""Each system's documented trigger, applied to the file that qrla writes for it."""

import math
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import qrla
from qrla.planning.systems import SYSTEMS
from tests.orders.conftest import SET
from xl.cli import main


def erpnext(row, position):
    level, lot = (float(row[f"reorder_levels.warehouse_reorder_{n}"]) for n in ("level", "qty"))
    return max(lot, level - position) if position <= level else 0


def business_central(row, position):
    assert (row["Reordering Policy"], row["Safety Stock Quantity"]) == ("Fixed Reorder Qty.", "0")
    ordered = 0
    while position + ordered <= int(row["Reorder Point"]):
        ordered += int(row["Reorder Quantity"])
    return ordered


def sap(row, position):
    assert row["DISMM"] == "VB"
    if position >= int(row["MINBE"]):
        return 0
    level, lot = {"FX": ("MINBE", "BSTFE"), "HB": ("MABST", "BSTRF")}[row["DISLS"]]
    return math.ceil((int(row[level]) - position) / int(row[lot])) * int(row[lot])


def netsuite(row, position):
    return int(row["preferredStockLevel"]) - position if position <= int(row["reorderPoint"]) else 0


def odoo(rounded):
    def trigger(row, position):
        low, high = int(row["product_min_qty"]), int(row["product_max_qty"])
        multiple = int(row.get("qty_multiple", 1))
        return rounded((max(low, high) - position) / multiple) * multiple if position < low else 0

    return trigger


EXACT = {
    "business-central": business_central, "sap": sap, "odoo16": odoo(math.ceil),
    "odoo17": odoo(math.ceil), "odoo18": odoo(math.floor),
}  # fmt: skip
UP_TO = {"netsuite": netsuite, "odoo19": odoo(math.ceil)}


@pytest.fixture(scope="module")
def items():
    random = np.random.default_rng(14)
    rows = ["item,warehouse,demand,sigma,unit_cost,pack,review_period"]
    for number in range(25):
        demand, pack = random.lognormal(5, 2), random.choice(["", "", "6", "2.5"])
        rows.append(f"I{number},W,{demand},{demand / 40},{random.lognormal(3, 1.5)},{pack},7")
    return "\n".join(rows)


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_system_orders_as_qrla_does_or_as_stated(command, items, system):
    status, rows, notes = command("export", items, f"--to={system}", settings=SET[:-1])
    assert status == 0 and "To import it" in notes and "It overwrites" in notes
    planned = command("plan", items.replace(",2.5,", ",5,"))[1]
    for row, plan in zip(rows, planned, strict=True):
        q, r = int(float(plan["order_quantity"])), int(float(plan["reorder_point"]))
        for position in {r + 2, r + 1, r, r - 1, r - q + 1, r - q, r - q - 1, r - 3 * q}:
            ours = q * ((r - position) // q + 1) if position <= r else 0
            if system in EXACT:
                assert EXACT[system](row, position) == ours
            elif system in UP_TO:
                assert UP_TO[system](row, position) == (ours and q + r - position)
            elif position > r - q:
                assert erpnext(row, position) == ours
            else:  # up to r, and a lot more at its next run
                first = erpnext(row, position)
                assert (first, erpnext(row, position + first)) == (r - position, q)


def test_the_other_odoo_would_order_double_or_nothing(command):
    items = "item,demand,sigma,unit_cost\nA,1000,10,8\n"  # q is 200
    [old], [new] = (command("export", items, f"--to=odoo{n}")[1] for n in (17, 18))
    position = int(old["product_min_qty"]) - 2
    assert (EXACT["odoo17"](new, position), EXACT["odoo18"](old, position)) == (400, 0)


LIST = "item,warehouse,demand,sigma,unit_cost,discontinued,reorder point,order quantity\n"


def codes(rows):
    names = ("ID", "Item No.", "MATNR", "itemId", "product_id")
    return [next(row[name] for name in names if name in row) for row in rows]


@pytest.mark.parametrize("system", SYSTEMS)
def test_codes_stay_as_they_came_and_the_unfit_are_left_out(command, system):
    kept = ["007", "1E5", "-5", "A, B", 'Pipe 1/2"', "Größe", "O'Neil"]
    left = ["=1+1", "+A", "@B", "-C"]
    rows = "".join('"' + code.replace('"', '""') + '",W,1000,10,8,,,\n' for code in kept + left)
    rows += "BAD,W,-1,10,8,,,\nOLD,W,1000,10,8,yes,5,5\nIDLE,W,0,0,8,,,\nX,=W,1000,10,8,,,\n"
    rows += "TWIN,W,1000,10,8,,,\n" * 2
    status, written, notes = command("export", LIST + rows, f"--to={system}")
    assert (status, codes(written)) == (1, kept)
    for code in [*left, "BAD", "OLD", "IDLE", "=W", "TWIN"]:
        assert code in notes
    assert not any(cell.endswith(".0") for row in written for cell in row.values())


def test_erpnext_keeps_an_items_other_warehouses_or_leaves_the_item(command):
    rows = [
        "A,North,1000,10,8,,1,1", "B,North,1000,10,8,,1,1", "A,South,-1,10,8,,33,44",
        "B,South,-1,10,8,,many,44", "C,North,1000,10,8,,1,1", "C,South,0,0,8,,,",
    ]  # fmt: skip
    status, written, notes = command("export", LIST + "\n".join(rows), "--to=erpnext")
    assert status == 1
    assert [[*row.values()][:2] for row in written] == [
        ["A", "North"],
        ["", "South"],
        ["C", "North"],
    ]
    assert [*written[1].values()][2:] == ["33", "44", "Purchase"]
    assert "would delete the rule of B at South" in notes and "keeps them: A at South" in notes
    bare = "item,warehouse,demand,sigma,unit_cost\nA,N,1000,10,8\nA,S,0,0,8\nB,N,1000,10,8\n"
    status, written, notes = command("export", bare, "--to=erpnext")
    assert (status, codes(written)) == (1, ["B"]) and "rule of A at S" in notes


def test_the_systems_own_columns_go_back(command):
    items = "item,warehouse,demand,sigma,unit_cost,Material Request Type\nA,N,1000,10,8,Transfer\n"
    [row] = command("export", items, "--to=erpnext")[1]
    assert row["reorder_levels.material_request_type"] == "Transfer"
    items = "id,Product,Location,demand,sigma,unit_cost\n{},[A] Bolt,WH/Stock,1000,10,8\n"
    [row] = command(
        "export", items.format("__export__.stock_warehouse_orderpoint_3"), "--to=odoo18"
    )[1]
    assert [*row.items()][:3] == [
        ("id", "__export__.stock_warehouse_orderpoint_3"), ("product_id", "[A] Bolt"),
        ("location_id", "WH/Stock"),
    ]  # fmt: skip
    assert "id" not in command("export", items.format("__export__.product_3"), "--to=odoo18")[1][0]


def test_sap_gets_the_lead_time_without_what_it_adds_itself(command):
    items = "MATNR,demand,sigma,unit_cost,PLIFZ,GR processing time\nA,1000,10,8,10,3\n"
    _, [row], notes = command("export", items, "--to=sap")
    assert (row["PLIFZ"], row["WERKS"]) == ("10", "") and '"WERKS" is blank' in notes
    assert command("export", items, "--to=sap", "--location=1000")[1][0]["WERKS"] == "1000"


def test_only_the_changes_that_matter(command):
    [plan] = command("plan", LIST + "A,W,1000,40,8,,,")[1]
    q, r = float(plan["order_quantity"]), float(plan["reorder_point"])
    todays = {
        "same": (r, q), "near": (r * 1.05, q * 1.05), "high": (r * 1.3, q), "big": (r, q * 1.3),
        "short": (r * 0.92, q * 0.92), "unset": ("", ""),
    }  # fmt: skip
    items = LIST + "".join(f"{code},W,1000,40,8,,{a},{b}\n" for code, (a, b) in todays.items())
    written = command("export", items, "--to=netsuite", "--changes-only")[1]
    assert codes(written) == ["high", "big", "short", "unset"]
    status, _, notes = command("export", LIST + "A,W,1000,40,8,,,", "--to=sap", "--changes-only")
    assert status == 2 and "nothing to compare with" in notes


@pytest.mark.parametrize("system", SYSTEMS)
def test_an_upload_that_comes_back_needs_no_change(command, system):
    items = "item,warehouse,demand,sigma,unit_cost\nA,W,12,1,900\nB,W,1000,10,8\n"
    rows = command("export", items, f"--to={system}")[1]
    names = [
        n
        for n in rows[0]
        if any(
            w in n.lower()
            for w in ("level", "_qty", "qty_", "point", "r quantity", "minbe", "bstfe")
        )
    ]
    names = [name for name in names if rows[0][name].isdecimal()]
    cells = [names, *([row[name] for name in names] for row in rows)]
    back = "\n".join(",".join([a, *b]) for a, b in zip(items.split(), cells, strict=True))
    status, rows, notes = command("export", back, f"--to={system}", "--changes-only")
    assert (status, rows) == (0, []) and "No rule needs to change" in notes


def test_files_hold_the_codes_as_text_with_no_mark(command):
    command("export", "item,demand,sigma,unit_cost\n007,1000,10,8\nÄ,1000,10,8\n", "--to=odoo19")
    for output in ([], [], ["-o", "upload.xlsx"]):
        assert main(["export", "list.csv", "--to", "Odoo 19", *SET, *output]) == 0
    assert Path("list-odoo19.csv").read_bytes().startswith(b"product_id,")
    assert Path("list-odoo19 2.csv").exists()
    rows = list(openpyxl.load_workbook("upload.xlsx").active.values)
    assert [row[0] for row in rows] == ["product_id", "007", "Ä"] and rows[1][2] - rows[1][1] == 199


def test_the_python_call_rounds_up_and_checks_its_arguments():
    plan = qrla.plan(
        demand=1000, sigma=0, holding_cost=2, setup_cost=41, fill_rate=0.95, lead_time=14
    )
    columns = qrla.export(plan, "business-central").columns
    assert (columns["Reorder Quantity"][0], columns["Reorder Point"][0]) == (203, 39)  # 202.5, 38.4
    for wrong in (dict(to="odoo"), dict(to="sap", span=0)):
        with pytest.raises(qrla.InputError):
            qrla.export(plan, **wrong)
