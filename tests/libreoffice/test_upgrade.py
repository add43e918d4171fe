"""An extension that the first release installed still gets its answers."""

import json
import subprocess
import sys

import pytest

from tests.reference import ROOT
from xl.libreoffice import server, wire
from xl.template.saved import SavedWorkbook

FIRST_FORMAT = "tests/data/format-1.xlsm"


def test_the_module_and_the_message_of_the_released_extension():
    request = {"function": "QRLA_Q", "arguments": [1000, 10, 2, 40, 0.95, 14], "doubtful": []}
    command, pipe = [sys.executable, "-m", "xl.calc.server"], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=ROOT) as server:
        server.stdin.write(json.dumps(request).encode() + b"\n")
        server.stdin.flush()
        assert server.stdout.readline() == b'\x1e{"answer": [[200.0]]}\n'


class ReleasedExtension:
    """It names no version, and knows only to read, write, give the selection and open a file."""

    def __init__(self, workbook):
        self.book = SavedWorkbook(ROOT / workbook)

    def send(self, message):
        name, *rows = message["arguments"]
        self.answer = {"read": self.read, "write": self.book.write}[message["host"]](name, *rows)

    def receive(self):
        return {"answer": self.answer}

    def read(self, name):
        block = self.book.read(name)
        rest = {"meanings": [], "day_zero": [1899, 12, 30]}
        return block and block._asdict() | {"rows": wire.encode(block.rows)} | rest


def test_the_released_extension_still_plans_its_workbook():
    ok, message = server.answer({"action": "plan_items"}, ReleasedExtension(FIRST_FORMAT))
    assert ok and message.startswith("Planned 12 of 12")


@pytest.mark.parametrize("action", ["import_items", "plan_items"])
def test_with_a_later_workbook_it_is_told_to_install_again(action):
    ok, message = server.answer({"action": action}, ReleasedExtension("templates/planner.xlsm"))
    assert not ok and '"qrla install"' in message
