"""Today's stock of a list's items, and what is on its way."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from qrla.arrays import Floats, Indices
from qrla.errors import InputError
from qrla.fields.orders import STOCK


class Deliveries(NamedTuple):
    """Open order lines that have a due date."""

    item: Indices = np.zeros(0, np.intp)
    quantity: Floats = np.zeros(0)
    due: Floats = np.zeros(0)  # as the ordinal of a date
    order: tuple[str, ...] = ()  # the number of each line's order, where that is known


@dataclass
class Stock:
    """Items are counted as in their list. NaN is "not given"."""

    count: int
    values: dict[str, Floats] = field(default_factory=dict)  # named as in STOCK
    deliveries: Deliveries = field(default_factory=Deliveries)
    min_order_values: dict[str, float] = field(default_factory=dict)  # by supplier
    faults: dict[int, tuple[str, InputError]] = field(default_factory=dict)  # with their places
    warnings: dict[int, list[str]] = field(default_factory=dict)

    def value(self, name: str) -> Floats:
        return self.values[name] if name in self.values else np.full(self.count, np.nan)

    @property
    def on_order(self) -> Floats:
        return np.nan_to_num(self.value("on_order"))

    @property
    def backorders(self) -> Floats:
        return np.nan_to_num(self.value("backorders"))

    @property
    def position(self) -> Floats:
        """A figure that is already net is used as it stands."""
        given = self.value("stock_position")
        summed = self.value("on_hand") + self.on_order - self.backorders
        return np.where(np.isnan(given), summed, given)

    @property
    def free(self) -> Floats:
        """On hand after backorders. A position below it shows what else is owed."""
        on_hand = self.value("on_hand") - self.backorders
        return np.fmin(on_hand, self.position - self.on_order)

    def refuse(self, item: int, name: str, cause: str, place: str = "") -> None:
        """``place`` is where the fault is, if not in the item's own row."""
        self.faults.setdefault(item, (place, InputError(cause, name, out_of_range=False)))

    def warn(self, item: int, text: str) -> None:
        self.warnings.setdefault(item, []).append(text)

    def set_minimums(self, suppliers: list[str], amounts: Floats) -> None:
        """One row may speak for its supplier. Where rows differ, the highest is the safe one."""
        known = self.min_order_values
        for row in np.flatnonzero(amounts > 0).tolist():
            known[suppliers[row]] = max(known.get(suppliers[row], 0.0), float(amounts[row]))

    def check(self) -> None:
        """Refuse the items whose figures give no position."""
        for name, values in self.values.items():
            for item in np.flatnonzero(np.isinf(values)).tolist():
                self.refuse(item, name, f"{name} is infinite: it must be a number")
            self.values[name] = np.where(np.isinf(values), np.nan, values)
        for name in ("on_order", "backorders"):
            values = self.value(name)
            for item in np.flatnonzero(values < 0).tolist():
                self.refuse(item, name, f"{name} is {values[item]:.10g}: it cannot be negative")
        for item in np.flatnonzero(np.isnan(self.position)).tolist():
            cause = f'it has no stock figure: fill in "{STOCK["on_hand"].label}", with 0 for none'
            self.refuse(item, "on_hand", cause)


def repeated(keys: Sequence[Hashable]) -> list[int]:
    """The items that share their key with another."""
    counts = Counter(keys)
    return [i for i, key in enumerate(keys) if counts[key] > 1] if len(counts) < len(keys) else []


class SupplierNumbers:
    """A number for each supplier, and 0 for none. "ACME Ltd." and "Acme Ltd" are one."""

    def __init__(self) -> None:
        self._numbers = {"": 0}

    def __len__(self) -> int:
        return len(self._numbers)

    def of(self, names: Sequence[str]) -> Indices:
        def number(name: str) -> int:
            plain = normalize("NFKC", name).casefold().replace(".", "").replace(",", "")
            return self._numbers.setdefault(" ".join(plain.split()), len(self._numbers))

        known = {name: number(name) for name in dict.fromkeys(names)}
        return np.array(list(map(known.__getitem__, names)), np.intp)
