"""Histories of order lines: an item, a date and a quantity in each row."""
