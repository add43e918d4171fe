"""An extension that the first release installed still gets its answers."""

import json
import subprocess
import sys

from tests.reference import ROOT


def test_the_module_and_the_message_of_the_released_extension():
    request = {"function": "QRLA_Q", "arguments": [1000, 10, 2, 40, 0.95, 14], "doubtful": []}
    command, pipe = [sys.executable, "-m", "xl.calc.server"], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=ROOT) as server:
        server.stdin.write(json.dumps(request).encode() + b"\n")
        server.stdin.flush()
        assert server.stdout.readline() == b'\x1e{"answer": [[200.0]]}\n'
