"""What changed from one plan to the next."""

from collections.abc import Iterator, Mapping
from math import isnan, nan
from typing import NamedTuple

from qrla.planning.items import Key
from qrla.planning.overrides import POLICY
from qrla.planning.upload import WORTH_CHANGING
from qrla.words import amount

Figures = Mapping[str, float]  # of one item; NaN where it has none

_RULE = ("reorder_point", "order_quantity")
OWN = tuple(f"own_{name}" for name in POLICY)
CAUSES = {
    "forecast": "forecast",
    "fill_rate": "target",
    "sigma": "σ",
    "lead_time": "lead time",
    "setup_cost": "order cost",
    "holding_cost": "holding cost",
    "moq": "minimum order",
    "pack": "pack size",
    "review_period": "review period",
}
_NOTICED = 0.02  # of a cause


class Change(NamedTuple):
    key: Key
    what: str
    why: str
    before: Figures
    now: Figures

    @property
    def extra_cost(self) -> float:
        now, before = (one.get("annual_cost", nan) for one in (self.now, self.before))
        return (0 if isnan(now) else now) - (0 if isnan(before) else before)


def changes(before: Mapping[Key, Figures], now: Mapping[Key, Figures]) -> tuple[list[Change], int]:
    """The changes worth a look, with the most money first, and the number of smaller ones."""
    found, small = [], 0
    for key in {**now, **before}:
        old, new = before.get(key, {}), now.get(key, {})
        had, has = (one.get("annual_cost", nan) > 0 for one in (old, new))
        why = ""
        if not (old and new):
            what = "new in the list" if new else "gone from the list"
        elif had != has:
            what = "planned again" if has else "no longer planned"
        else:
            moved = [name for name in _RULE if has and _moved(old[name], new[name])]
            what = "; ".join(
                f"{name.replace('_', ' ')} {_step(old[name], new[name])}"
                for name in moved
                if _moved(old[name], new[name], WORTH_CHANGING)
            )
            small += bool(moved and not what)
            why = "; ".join(_causes(old, new)) if what else ""
        if what:
            found.append(Change(key, what, why, old, new))
    return sorted(found, key=lambda change: -abs(change.extra_cost)), small


def _moved(old: float, new: float, share: float = 1e-9) -> bool:
    return isnan(old) != isnan(new) or (new != old and abs(new - old) >= share * abs(old))


def _step(old: float, new: float) -> str:
    if isnan(old) or isnan(new):
        return "removed" if isnan(new) else "added"
    way = "up" if new > old else "down"
    return f"{way} {abs(new / old - 1):.0%}" if old > 0 else f"{way} by {amount(abs(new - old))}"


def _causes(old: Figures, new: Figures) -> Iterator[str]:
    if any(_moved(old.get(name, nan), new.get(name, nan)) for name in OWN):
        kept = any(not isnan(new.get(name, nan)) for name in OWN)
        yield "your override" if kept else "your override was removed"
    for name, label in CAUSES.items():
        before, now = old.get(name, nan), new.get(name, nan)
        if name == "fill_rate" and abs(now - before) > 1e-4:
            yield f"{label} from {before:.1%} to {now:.1%}"
        elif _moved(before, now, _NOTICED):
            yield f"{label} {_step(before, now)}"
