"""The readers' steps that a workbook takes one at a time."""

from xl.jobs.sources import Sources, _alone, _listed
from xl.jobs.sources import _Given as Given
from xl.read.items.reader import _best_header as best_header
from xl.read.sales.figures import Figures
from xl.read.sales.grid.reader import items_across, periods_across
from xl.read.sales.layout import Across, find_layout
from xl.read.sales.lines.reader import Ledger
from xl.read.sales.lines.rows import holds_lines, table_down
from xl.read.sales.options import Options
from xl.read.sales.record import Record
from xl.read.sheet import Sheet
from xl.read.stock.table import _best_header as best_stock_header

__all__ = ["Given", "best_header", "best_stock_header", "figures_on", "from_sheets"]


def from_sheets(sheets: list[Sheet], record: Record | None, given: Given) -> Sources:
    if record and not sheets:
        return _alone(record, given)
    return _listed(sheets, record, given)


def figures_on(sheet: Sheet, options: Options) -> Figures | None:
    layout = find_layout(sheet, options)
    if layout is None:
        return None
    if isinstance(layout, Across):
        figures = periods_across(sheet, layout, options)
    elif holds_lines(table := table_down(sheet, layout, options), layout):
        figures = Ledger(table, layout).figures()
    else:
        figures = items_across(table, layout)
    figures.notes[:0] = sheet.notes
    return figures
