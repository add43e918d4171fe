"""Small item lists, and ways to read them."""

import xlsxwriter

from xl.read.files.sources import read_sheets
from xl.read.items.hints import read_hints
from xl.read.items.reader import read_items

# Fills whatever a test's table leaves out.
REST = {
    "demand": 1000.0,
    "sigma": 10.0,
    "holding_cost": 2.0,
    "setup_cost": 50.0,
    "fill_rate": 0.95,
    "lead_time": 14.0,
}


def read_file(path, settings=REST, hints=(), **options):
    return read_items(read_sheets(path, **options), settings, read_hints(hints))


def read_text(folder, content, *args, **options):
    path = folder / "list.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_file(path, *args, **options)


def save_workbook(path, **sheets):
    """A cell is a value, or (value, number format)."""
    with xlsxwriter.Workbook(path, {"strings_to_formulas": False}) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    value, code = cell if isinstance(cell, tuple) else (cell, "General")
                    sheet.write(row, column, value, workbook.add_format({"num_format": code}))
    return path


def causes(items):
    return {items.codes[item]: str(error) for item, error in items.faults.items()}
