"""``qrla uninstall``: remove what ``qrla install`` wrote."""

import argparse

from xl.errors import UserError
from xl.excel import install as excel
from xl.libreoffice import install as calc

EXAMPLES = "  qrla uninstall\n"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It has none."""


def run(args: argparse.Namespace) -> int:
    lines: list[str] = []
    problems: list[str] = []
    for uninstall in (excel.uninstall, calc.uninstall):  # one failing does not stop the other
        try:
            lines += uninstall()
        except UserError as error:
            problems.append(str(error))
    for line in lines:
        print(line)
    if problems:
        raise UserError("\n".join(problems))
    if not lines:
        print("Nothing to remove: qrla is installed in neither Excel nor LibreOffice.")
    return 0
