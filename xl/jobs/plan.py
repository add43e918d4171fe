"""Plan a list."""

from dataclasses import dataclass
from typing import NamedTuple

from qrla.planning.plan import Plan, make_plan
from xl.host import Host
from xl.jobs.sources import Sources
from xl.read.items.reader import ItemList
from xl.read.sales.matching import match


@dataclass(frozen=True)
class Request:
    """What the planner asks of a plan, beside the list and its history."""

    forecast: bool = False  # where there is a history


class Planned(NamedTuple):
    items: ItemList
    plan: Plan

    @property
    def notes(self) -> list[str]:
        return [*self.items.notes, *self.plan.notes]


def request_from_host(host: Host, *, forecast: bool = False) -> Request:
    """What a workbook asks of its plan."""
    return Request(forecast=forecast)


def run_plan(sources: Sources, request: Request = Request()) -> Planned:
    items, record = sources
    if record is None:
        return Planned(items, make_plan(items))
    history = match(record, items.keys)
    return Planned(items, make_plan(items, history, calibrate=record.options.calibrate))
