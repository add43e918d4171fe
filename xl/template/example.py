"""Invented figures: a short item list, as in templates/items.csv, some offers and overrides."""

from xl.cells import Cell, Grid
from xl.host import Host
from xl.jobs.week import layout

# fmt: off
ITEMS: Grid = [
    ["Item", "Description", "Annual demand", "Std dev (weekly)", "Unit cost", "Order cost",
     "Fill rate", "Lead time (days)", "MOQ", "Pack size", "Current order qty",
     "Current reorder point", "Expediting cost", "Expediting exponent", "Delta"],
    ["BRG-6204", "Ball bearing 20 mm", 5200, 28, 3.4, 45, 0.98, 14, 200, 50, 2000, 450,
     None, None, None],
    ["BRG-6310", "Ball bearing 50 mm", 780, 6.5, 18.9, 45, 0.98, 21, None, 10, 300, 50,
     None, None, None],
    ["SEAL-035", "Shaft seal 35 mm", 2600, 19, 6.25, 45, 0.98, 28, 100, 25, 200, 210,
     None, None, None],
    ["FLT-0450", "Oil filter element", 9100, 42, 4.8, 60, 0.97, 10, None, 24, 2400, 700,
     None, None, None],
    ["BLT-A42", "V-belt A42", 1560, 11, 7.15, 35, 0.95, 7, None, None, 500, 90,
     None, None, None],
    ["HSE-012", "Hydraulic hose 12 mm", 3900, 31, 5.6, 80, 0.95, 35, 500, 100, 500, 350,
     None, None, None],
    ["VLV-2050", "Ball valve DN50", 620, 5.5, 42.5, 90, 0.97, 42, 20, None, 200, 110,
     None, None, None],
    ["MTR-0750", "Motor 0.75 kW", 260, 2.8, 168, 120, 0.95, 56, 5, None, 60, 45,
     400, 2, None],
    ["PMP-3100", "Gear pump", 700, 5.7, 100, 300, 0.975, 49, None, None, 180, 105,
     1000, 3, 0.0001],
    ["IMP-0160", "Impeller 160 mm", 1300, 9, 36, 420, 0.98, 21, None, 10, 650, 100,
     None, None, 0.0005],
    ["004711", "Grease cartridge", 6200, 35, 2.15, 25, 0.95, 5, None, 12, 600, 240,
     None, None, None],
    ["GSK-0080", "Flange gasket DN80", 1040, 12, 1.3, 25, 0.95, 14, 250, 50, 250, 40,
     None, None, None],
]
# fmt: on

# The file has these in two more columns.
RATES = {"Holding rate (per year)": 0.25, "Cost of capital (per year)": 0.1}

# The Offers sheet's example, for the paper's item.
UNIT_COST = 100
OFFERS: list[dict[str, Cell]] = [
    {"offer": "Air freight", "lead_time": 7, "lead_time_cost": 180},
    {"offer": "Sea freight", "unit_cost": 99.5, "lead_time": 77, "lead_time_sd": 10},
    {"offer": "2% off from 250", "discount": 0.02, "moq": 250},
    {"offer": "Second supplier", "unit_cost": 98.5, "lead_time": 42, "investment": 9000},
    {"offer": "Ordering link", "setup_cost": 100, "investment": 7500},
]


def standalone() -> Grid:
    """The list with its rates as columns, so that it needs no settings."""
    return [[*ITEMS[0], *RATES], *([*row, *RATES.values()] for row in ITEMS[1:])]


_OVERRIDES: dict[str, dict[str, Cell]] = {
    "EX-100": {"reorder_point": 120, "note": "Example: a key customer"},
    "EX-101": {"order_quantity": 300, "note": "Example: a full pallet"},
    "EX-110": {"forecast": 250, "note": "Example: a new contract"},
}


def with_overrides(host: Host) -> Grid:
    """The Overrides sheet, with some for the workbook's example."""
    table = layout.OVERRIDES
    rows = ({"item": code, "location": "North"} | own for code, own in _OVERRIDES.items())
    return [table.find(host).rows[0], *([*map(row.get, table.columns)] for row in rows)]
