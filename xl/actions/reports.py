"""The buttons that show the week's plan as a report of its own, in a new workbook."""

from functools import partial

from xl import names
from xl.actions.parameters import find
from xl.actions.plan import open_report
from xl.actions.week import write_week
from xl.errors import UserError
from xl.host import Host
from xl.jobs.week.run import Week
from xl.write import orders, plan
from xl.write.schedule import write_report as write_schedule

_TEMPORARY = "is in a new, temporary workbook: use Save As to keep it."


def plan_report(host: Host) -> str:
    open_report(host, "plan", partial(plan.write_report, _week(host).planned))
    return f"The report {_TEMPORARY}"


def order_report(host: Host) -> str:
    ordered = _week(host, ordering=True).ordered
    assert ordered is not None
    open_report(host, "orders", partial(orders.write_report, ordered))
    return f"Each supplier's order {_TEMPORARY}"


def schedule(host: Host) -> str:
    if (found := _week(host).plan.schedule()) is None:
        raise UserError("A schedule needs a forecast: import sales, and see Forecast on Settings.")
    open_report(host, "schedule", partial(write_schedule, found))
    return f"The schedule {_TEMPORARY}"


def _week(host: Host, *, ordering: bool = False) -> Week:
    """Planned anew, so that the report and the sheets agree."""
    find(host, names.ORDERS)
    week = write_week(host, ordering=ordering)
    host.progress("writing the report", 0.9)
    return week
