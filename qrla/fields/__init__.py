"""Every input, result and setting.

These tables feed validation, sheets, header matching, flags and the reference page.
"""

from dataclasses import dataclass
from typing import Literal

DAYS_A_YEAR = 365.0
DAYS_A_WEEK = 7.0
PERIOD_DAYS = {"day": 1.0, "week": DAYS_A_WEEK, "month": DAYS_A_YEAR / 12, "year": DAYS_A_YEAR}
HISTORY_PERIODS = ("day", "week", "month")

# The kind of unit. Given for another period, what is counted a year converts in proportion, a
# "spread" by the square root of time, and "days" as a length of time.
Measure = Literal[
    "units", "units_a_year", "spread", "money", "money_a_year", "rate", "days", "share", "count",
    "number", "yes_no", "text",
]  # fmt: skip


@dataclass(frozen=True)
class Field:
    """One named input or result."""

    name: str
    label: str
    unit: str  # as shown; code asks the measure
    measure: Measure
    help: str = ""
    symbol: str = ""
    required: bool = False
    positive: bool = False  # 0 is refused too, not only negative numbers
    choices: tuple[str, ...] = ()  # of a setting that is text; it is read as its place here
    decimals: int = 2  # for display; the paper's where it prints the figure

    @property
    def heading(self) -> str:
        """The label with its unit."""
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def is_money(self) -> bool:
        return self.measure in ("money", "money_a_year")

    @property
    def is_quantity(self) -> bool:
        return self.measure in ("units", "units_a_year", "spread")

    @property
    def has_period(self) -> bool:
        return self.measure in ("units_a_year", "money_a_year", "rate", "spread", "days")


def by_name(*fields: Field) -> dict[str, Field]:
    return {field.name: field for field in fields}
