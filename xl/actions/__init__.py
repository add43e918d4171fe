"""The one list of actions behind the buttons, Excel's ribbon and LibreOffice's menu."""

from dataclasses import dataclass
from importlib import import_module
from typing import NamedTuple

from qrla import InputError
from xl import names
from xl.actions.live import LiveHost
from xl.errors import UserError
from xl.host import Host


@dataclass(frozen=True)
class Action:
    """Something a planner can click. ``target`` is "module:function" under ``xl.actions``.

    The function takes a Host and returns a message for the planner, or "" where the result speaks
    for itself. If it raises UserError or InputError, the host takes back what it wrote.
    """

    name: str  # stored in workbooks, so it never changes
    label: str
    help: str
    target: str
    button: bool = False  # the template has a button for it

    @property
    def macro(self) -> str:
        """The name of the template's macro that forwards to this action."""
        return "Qrla" + self.name.title().replace("_", "")

    @property
    def face(self) -> tuple[str, str, str]:
        """What its button runs, says, and says when pointed at."""
        return self.macro, self.label, self.help


class Outcome(NamedTuple):
    ok: bool
    message: str


# fmt: off
ACTIONS = {action.name: action for action in (
    Action("new_workbook", "New planner workbook", "Open a fresh copy of the template.",
           "start:new_workbook"),
    Action("run_sensitivity", "Run sensitivity", "Solve for a range of values of one input.",
           "sensitivity:run_sensitivity", button=True),
    Action("run_tornado", "What matters most", "Rank the inputs by their effect on annual cost.",
           "tornado:run_tornado", button=True),
    Action("plan_items", "Plan items", "Plan every item on the Items sheet.",
           "plan:plan_items", button=True),
    Action("plan_selection", "Plan selected table", "Plan the selected table in a new workbook.",
           "plan:plan_selection"),
    Action("orders", "Today's orders", "List what to order now, from the stock on the Items sheet.",
           "orders:orders", button=True),
    Action("export", "Export to ERP", "Write the plan as a file for your ERP system to import.",
           "orders:export", button=True),
    Action("backtest", "Backtest", "Replay the History sheet to see the fill rate delivered.",
           "backtest:backtest", button=True),
    Action("import_items", "Import items", "Replace the Items sheet with a file's item list.",
           "imports:import_items", button=True),
    Action("import_history", "Import sales", "Replace the History sheet with a file's sales.",
           "imports:import_history", button=True),
    Action("import_stock", "Import stock", "Replace the Stock sheet with a file's stock.",
           "imports:import_stock", button=True),
    Action("import_purchases", "Import purchases",
           "Replace the Purchases sheet with a file's purchase order lines.",
           "imports:import_purchases", button=True),
    Action("import_quotes", "Import offers", "Replace the Quotes sheet with a file's offers.",
           "imports:import_quotes", button=True),
    Action("refresh", "Refresh", "Import the same files again, and plan.",
           "imports:refresh", button=True),
    Action("read_columns", "Read columns", "Show how each column of the data is read.",
           "imports:read_columns", button=True),
    Action("clear_example", "Clear example", "Remove the invented example, and keep your own data.",
           "example:clear_example", button=True),
    Action("load_example", "Load example", "Fill the workbook with an invented example.",
           "example:load_example", button=True),
    Action("show_item", "Show item", "Chart one item's sales, forecast and stock.",
           "view:show_item", button=True),
    Action("send_item", "Send to Parameters", "Copy the item in view to the Parameters sheet.",
           "view:send_item", button=True),
    Action("plan_report", "Plan report", "Open the full plan in a workbook of its own.",
           "reports:plan_report", button=True),
    Action("order_report", "Orders by supplier", "Open today's orders, a sheet for each supplier.",
           "reports:order_report", button=True),
    Action("schedule", "Year's schedule", "Open each item's forecast and policy for the year.",
           "reports:schedule", button=True),
    Action("check_installation", "Check installation", "Check that qrla works on this computer.",
           "start:check_installation"),
    Action("help", "Help", "List the functions and what they give.", "start:show_help"),
)}
# fmt: on


def run(name: str, host: Host) -> Outcome:
    """Carry out an action. The host shows the message, if there is one."""
    if name not in ACTIONS:
        return Outcome(False, f'This qrla has no action "{name}": upgrade it to use this workbook.')
    module, function = ACTIONS[name].target.split(":")
    try:
        if ACTIONS[name].button:
            check_format(host)
        message = getattr(import_module(f"xl.actions.{module}"), function)(host)
        if isinstance(host, LiveHost):
            host.finish()
        return Outcome(True, _in_cells(host, message) if ACTIONS[name].button else message)
    except (UserError, InputError) as error:
        return Outcome(False, _in_cells(host, str(error)) if ACTIONS[name].button else str(error))


def _in_cells(host: Host, message: str) -> str:
    """From format 2 on, a message names the cell that stands for a flag."""
    if "--" not in message:
        return message
    from xl.jobs.workbook import is_format_2  # the readers are slow to import
    from xl.read.workbook.wording import Wording

    return Wording(host)(message) if is_format_2(host) else message


def check_format(host: Host) -> None:
    """Refuse a workbook whose layout is newer than this release knows."""
    block = host.read(names.FORMAT_NAME)
    version = block.rows[0][0] if block else None
    if isinstance(version, int | float) and version > names.FORMAT:
        raise UserError(
            f"This workbook is of format {version:g}, from a newer qrla than this one (format "
            f"{names.FORMAT}): upgrade qrla to use it."
        )
