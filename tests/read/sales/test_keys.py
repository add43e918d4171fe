"""An item is a code and a location, and is counted in one unit."""

import numpy as np
import pytest

from tests.read.sales.year import ACROSS, MONTHS, monthly, row

LINES = monthly("Item,Warehouse,Date,Quantity", "BOLT,North,{0},90", "BOLT,South,{0},10")
BOTH = ["Item,Warehouse", "BOLT,North", "BOLT,South"]
APART = {"BOLT@North": 1080, "BOLT@South": 120}
LAYOUTS = {
    "lines": LINES,
    "lines with totals": [*LINES, *monthly("", "BOLT,All warehouses,{0},100")],
    "lines with subtotals": [*LINES, *monthly("", "BOLT Total,,{0},100", ",North Total,{0},90")],
    "periods across": [f"Warehouse,Item,{ACROSS}", row("North,BOLT", 90), row("South,BOLT", 10)],
    "pivot table": [
        f"Item,Warehouse,{ACROSS}",
        *(row("BOLT,North", 90), row(",South", 10), row("BOLT Total,", 100)),
        *(row("NUT,North", 1), row(",South", 2), row("NUT Total,", 3), row("Grand Total,", 103)),
    ],
    "outline": [
        f"Item,Site,{ACROSS}",
        *(row("BOLT,", 100), row("BOLT,North", 90), row("BOLT,South", 10)),
    ],
    "items across": monthly("Date,Warehouse,BOLT,NUT", "{0},North,90,1", "{0},South,10,2"),
    "two header rows": [
        "Warehouse,North,North,South",
        *monthly("Item,BOLT,NUT,BOLT", "{0},90,1,10"),
    ],
}


@pytest.mark.parametrize("sales", LAYOUTS.values(), ids=LAYOUTS)
def test_each_warehouse_gets_its_own_demand_unless_the_list_has_none(plan, sales):
    assert plan(sales, items=BOTH).demand == APART
    assert {key: x for key, x in plan(sales).demand.items() if "BOLT" in key} == APART
    pooled = plan(sales, items=["Item", "BOLT"])
    assert pooled.demand == {"BOLT": 1200}
    assert "North, South were pooled" in pooled.said


@pytest.mark.parametrize(
    ("sales", "items"),
    [
        (monthly("Item,Date,Quantity", "BOLT,{0},90"), BOTH),
        (LINES, ["Item,Warehouse", "BOLT,East", "BOLT,West"]),
        (LINES, ["Item", "BOLT", "BOLT"]),
    ],
)
def test_sales_that_would_be_counted_twice_stop_the_run(plan, sales, items):
    run = plan(sales, items=items)
    assert (run.status, "planned for all of its sales" in run.said) == (2, True)


def test_locations_match_in_any_case_and_by_their_other_name(plan):
    assert plan(LINES, items=["Item,Plant", "bolt,NORTH"]).demand == {"bolt@NORTH": 1080}
    coded = monthly(
        "Item,Site code,Site name,Date,Qty", "BOLT,01,North,{0},90", "BOLT,02,South,{0},10"
    )
    assert plan(coded, items=BOTH).demand == APART
    assert plan(coded, items=["Item,Site", "BOLT,1", "BOLT,2"]).demand == {
        "BOLT@1": 1080,
        "BOLT@2": 120,
    }


def test_a_bin_in_the_list_is_no_warehouse(plan):
    items = ["Item,Location", "BOLT,A-01-03"]
    assert plan(LINES, items=items).demand == {"BOLT@A-01-03": 1200}
    assert plan(monthly("Item,Date,Qty", "BOLT,{0},5"), items=items).demand == {"BOLT@A-01-03": 60}


def test_any_column_can_be_named_as_the_location(plan):
    lines = [LINES[0].replace("Warehouse", "Hub"), *LINES[1:]]
    assert plan(lines, "--history-column=Hub=location", items=BOTH).demand == APART


@pytest.mark.parametrize("seed", range(5))
def test_pooled_locations_plan_as_a_history_without_any(plan, seed):
    random = np.random.default_rng(seed)
    lines = [
        f"P{item},S{site},2025-03-{day:02},{random.integers(1, 9)}"
        for item, site, day in random.integers(1, [6, 4, 29], (150, 3))
    ]
    lines, items = ["Item,Store,Date,Qty", *lines], ["Item", "P1", "P2", "P5"]
    blind = plan(lines, "--history-column=Store=ignore", items=items)
    assert (blind.status, plan(lines, items=items).rows) == (0, blind.rows)


def test_an_items_rows_for_its_customers_add_up_and_others_are_asked_about(plan):
    rows = [row("BOLT,Acme", 5, 7), row("BOLT,Zenith", 1), row("NUT,Acme", 2)]
    assert plan([f"Item,Customer,{ACROSS}", *rows]).demand == {"BOLT": 84, "NUT": 24}
    run = plan([f"Item,Grade,{ACROSS}", *rows])
    assert '"Grade" is Acme, Zenith' in run.by_key("status")["BOLT"]
    assert plan([f"Item,Grade,{ACROSS}", *rows], "--keep=Grade=Acme").demand == {
        "BOLT": 72,
        "NUT": 24,
    }


def test_the_subtotals_of_a_compact_pivot_table_are_no_items(plan):
    tools = [row("Tools", 9, 8, 3), row("SAW", 5, 7, 0), row("AXE", 4, 1, 3)]
    parts = [row("Parts", 6, 2, 2), row("NUT", 6, 2, 2), row("Grand Total", 15, 10, 5)]
    assert plan([f"Row Labels,{ACROSS}", *tools, *parts]).demand == {
        "SAW": 48,
        "AXE": 32,
        "NUT": 40,
    }
    nested = [*tools, row("Parts", 6, 2, 2), row("SAW", 5, 1, 1), row("AXE", 1)]
    assert "tabular form" in plan([f"Row Labels,{ACROSS}", *nested]).said


def in_units(*units):
    lines = [f"BOLT,{month},{units[month.month % len(units)]}" for month in MONTHS]
    return ["Item,Date,Quantity,Unit of measure", *lines]


@pytest.mark.parametrize(
    ("sales", "listed", "demand"),
    [
        (in_units("4,Dozen", "48,Each"), "", 576),
        (in_units("4,Dozen"), "Each", 576),
        (in_units("48,pcs", "4,Box of 12"), "Dozen", 48),
        (in_units("500,g", "2,kg"), "kg", 15),
        (in_units("3,Box", "3,"), "BOX", 36),
        ([f"Item,UoM,{ACROSS}", row("BOLT,dozen", 4)], "EA", 576),
        (monthly("Item,Date,Quantity (kg)", "BOLT,{0},2"), "g", 24000),
    ],
)
def test_plain_factors_are_converted(plan, sales, listed, demand):
    assert plan(sales, items=["Item,Unit of measure", f"BOLT,{listed}"]).demand == {"BOLT": demand}


@pytest.mark.parametrize(
    ("sales", "listed"), [(in_units("4,Box", "48,Each"), "Each"), (in_units("4,Box"), "Each")]
)
def test_other_units_are_refused_by_name(plan, sales, listed):
    run = plan([*sales, "NUT,2025-01-01,5,kg"], items=["Item,UoM", f"BOLT,{listed}", "NUT,kg"])
    assert (run.status, run.demand["NUT"]) == (1, 5)
    assert all(unit in run.by_key("status")["BOLT"] for unit in ('"Box"', '"Each"'))
    assert '"Box"' in plan(sales, items=["Item,UoM", f"BOLT,{listed}"]).said
