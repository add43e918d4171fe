"""The buttons that bring one item into view, and send it to Parameters."""

from qrla.fields.model import INPUTS
from xl import names
from xl.actions.parameters import find
from xl.cells import Cell, is_blank
from xl.errors import UserError
from xl.host import Host
from xl.jobs.week import layout
from xl.jobs.week.memory import key_of


def show_item(host: Host) -> str:
    """The item in the cursor's row."""
    find(host, names.VIEW_ITEM)
    cursor = host.cursor()
    for table in (layout.PLAN, layout.ORDERS, layout.OVERRIDES, layout.CHANGES):
        block = table.find(host)
        inside = block.sheet == cursor.sheet and 0 < cursor.top - block.top < len(block.rows)
        if inside and (key := key_of(*block.rows[cursor.top - block.top][:2])).code:
            host.write(names.VIEW_ITEM, [[str(key)]])
            host.show(names.VIEW_ITEM)
            return ""
    raise UserError("Click a cell in an item's row on Plan or Orders, and then Show item.")


def send_item(host: Host) -> str:
    """All the inputs are replaced, so that none of the item before stays behind."""
    picked = find(host, names.VIEW_ITEM)
    inputs = {str(name): value for name, value in find(host, names.VIEW_INPUTS).rows}
    if not isinstance(inputs["demand"], int | float):
        raise UserError(f"Pick an item that has a plan in {picked.address()}, and click again.")
    for name, value in inputs.items():
        cell: Cell = None if is_blank(value) else value
        if INPUTS[name].measure == "yes_no" and cell is not None:
            cell = "yes" if cell else "no"
        host.write(names.input_name(name), [[cell]])
    host.write(names.SENT, [[picked.rows[0][0], inputs["demand"]]])
    host.show(names.input_name("demand"))
    return ""
