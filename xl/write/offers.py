"""The report's sheets on offers: the savings to negotiate, every offer, and shared investments."""

from qrla.fields.offers import BEST, REPAID, REPORTED
from qrla.planning.offers import Choice, tables
from xl.cells import column_letters
from xl.write import style
from xl.write.sheet import Book
from xl.write.tables import table


def add_sheets(book: Book, choice: Choice) -> None:
    for name, columns in (
        ("Negotiate", tables.savings(choice)),
        ("Offers", tables.every_offer(choice)),
        ("Investments", tables.investments(choice)),
    ):
        if not columns:
            continue
        page, names = table(book, name, columns, REPORTED), list(columns)
        last = len(columns[names[0]]) + 1
        if "outcome" in names:
            letter = column_letters(names.index("outcome"))
            area, outcome = f"A2:{column_letters(len(names) - 1)}{last}", f"${letter}2"
            page.highlight(area, f'OR({outcome}="{BEST}",{outcome}="{REPAID}")', style.GOOD)
            page.highlight(area, f'LEFT({outcome},5)="error"', style.BAD)
        elif "offer_saving" in names:
            letter = column_letters(names.index("offer_saving"))
            page.highlight(f"A2:{letter}{last}", f"${letter}2>0", style.GOOD)
