"""Invented histories of the twelve months of 2025, whose total is their annual demand."""

from datetime import date

MONTHS = [date(2025, month, 1) for month in range(1, 13)]
ACROSS = ",".join(f"{month:%Y-%m}" for month in MONTHS)


def monthly(header, *lines):
    """Each line once a month, with {0} for the date."""
    return [header, *(line.format(month) for month in MONTHS for line in lines)]


def row(start, *figures):
    """Twelve figures, which are these again and again."""
    return ",".join([start, *(str(figures[month % len(figures)]) for month in range(12))])
