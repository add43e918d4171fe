"""Histories with a line for each item: periods across the columns, or items across them."""
