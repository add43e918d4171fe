"""What a planner can say about a history, by flag or on the History sheet."""

from dataclasses import dataclass

DATE_ORDERS = ("day-first", "month-first")
ROLES = ("item", "date", "quantity", "ignore")


@dataclass(frozen=True)
class Options:
    """Blank text means "find it out from the history"."""

    sheet: str = ""
    columns: tuple[tuple[str, str], ...] = ()  # (header, one of ROLES)
    period: str = ""
    date_order: str = ""
    blanks_are_zero: bool = False
    calibrate: bool = True
    encoding: str | None = None
    decimal: str | None = None
