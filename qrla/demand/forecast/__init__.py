"""A forecast of every item, and its measured error. docs/forecast-method.md explains it.

Arrays here have a row for each period and a column for each item, because the work goes through
time. The constants are the same for all data.
"""
