"""Backtest a list."""

from qrla.planning.backtest import Backtest, make_backtest
from xl.read.items.reader import ItemList
from xl.read.sales.matching import match
from xl.read.sales.record import Record


def run_backtest(items: ItemList, record: Record) -> Backtest:
    return make_backtest(items, match(record, items.keys), calibrated=record.options.calibrate)
