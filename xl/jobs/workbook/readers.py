"""The readers' steps that a workbook takes one at a time."""

from typing import Any

from xl.jobs.sources import Sources, _alone, _listed
from xl.jobs.sources import _Given as Given
from xl.read.items.reader import _best_header as best_header
from xl.read.sales.figures import Figures
from xl.read.sales.options import Options
from xl.read.sales.reader import _history_on
from xl.read.sales.record import Record
from xl.read.sheet import Sheet

__all__ = ["Given", "best_header", "figures_on", "from_sheet"]


def from_sheet(sheet: Sheet | None, record: Record | None, given: Given) -> Sources:
    if record and sheet is None:
        return _alone(record, given)
    return _listed([sheet] if sheet else [], record, given)


def figures_on(sheet: Sheet, options: Options) -> Figures | None:
    record: Any = _history_on(sheet, options)
    return record.listing.args[0] if record else None
