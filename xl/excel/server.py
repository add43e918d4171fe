"""The Python process that the add-in starts, and the entry for its actions."""

import atexit
from typing import Any

import xlwings as xw

from xl import actions
from xl.excel.host import ExcelHost
from xl.host import FIRST_ADDIN


def serve(class_id: str) -> None:
    """Answer Excel until it quits."""
    # On exit xlwings would kill every Excel without a window, whoever started it.
    atexit.unregister(xw._xlwindows.cleanup)
    xw.serve(class_id)


def run_action(name: str, application: Any, addin: int = FIRST_ADDIN) -> list[bool | str]:
    """Whether the action succeeded, its message, then any files to open."""
    host = ExcelHost(application, int(addin))
    outcome = actions.run(name, host)
    return [outcome.ok, outcome.message, *(str(path.absolute()) for path in host.files_to_open)]


# Marks it as one that xlwings may call, and hands it Excel's Application untouched.
xw.arg("application", "raw")(run_action)
