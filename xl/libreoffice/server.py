"""The process that the extension starts: it runs the functions and actions in qrla's own Python."""

import json
import os
import threading
from pathlib import Path
from queue import SimpleQueue
from typing import Any, BinaryIO

from xl import actions
from xl.actions.live import Filled, LiveHost
from xl.cells import Block, CellError, Grid
from xl.errors import UserError
from xl.functions import FUNCTIONS
from xl.host import FIRST_ADDIN
from xl.libreoffice import wire
from xl.libreoffice.extension import EXPLAINER
from xl.libreoffice.extension.child import MARK
from xl.template import WritesTemplates


class Channel:
    """Standard input and output, out of reach of anything else that reads or prints."""

    def __init__(self) -> None:
        self._output = os.fdopen(os.dup(1), "wb")
        self._lines: SimpleQueue[bytes] = SimpleQueue()
        source = os.fdopen(os.dup(0), "rb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        threading.Thread(target=self._listen, args=(source,), daemon=True).start()

    def _listen(self, source: BinaryIO) -> None:
        for line in source:
            self._lines.put(line)
        os._exit(0)  # LibreOffice has gone, so even work in hand is of no use

    def receive(self) -> Any:
        return json.loads(self._lines.get())

    def send(self, message: dict[str, Any]) -> None:
        self._output.write(MARK + json.dumps(message).encode() + b"\n")
        self._output.flush()


class CalcHost(LiveHost, WritesTemplates):
    """The Host for LibreOffice. ``extension.workbook`` answers what it asks."""

    def __init__(self, channel: Channel, addin: int) -> None:
        super().__init__(addin)
        self._channel = channel

    def _ask(self, method: str, *arguments: Any) -> Any:
        self._channel.send({"host": method, "arguments": arguments})
        reply = self._channel.receive()
        if "refusal" in reply:
            raise UserError(reply["refusal"])
        return reply["answer"]

    def read(self, name: str) -> Block | None:
        block = self._ask("read", name)
        return None if block is None else wire.decode_block(block)

    def selection(self) -> Block:
        return wire.decode_block(self._ask("selection"))

    def open(self, path: Path) -> None:
        self._ask("open", str(path.resolve()))

    def _write(self, name: str, rows: Grid) -> None:
        self._ask("write", name, wire.encode(rows, dates=self._is_current))

    def _replace(self, name: str, rows: Grid) -> None:
        self._ask("replace", name, wire.encode(rows, dates=True))

    def _fit(self, name: str, height: int, filled: Filled) -> None:
        self._ask("fit", name, height, filled)

    def _show(self, name: str) -> None:
        self._ask("show", name)

    def _progress(self, text: str, done: float) -> None:
        self._ask("progress", text, done)

    def _choose_file(self, title: str, patterns: str) -> str | None:
        path: str | None = self._ask("choose_file", title, patterns)
        return path

    def _confirm(self, question: str) -> bool:
        return self._ask("confirm", question) is True

    def _cursor(self) -> Block:
        return wire.decode_block(self._ask("cursor"))


def call(name: str, arguments: list[Any], doubtful: list[int]) -> Grid:
    """``doubtful`` are the arguments whose 0 may stand for a blank: refused if it matters which."""
    function = FUNCTIONS[name]
    values = [wire.decode(argument) for argument in arguments]
    result = function(*values)
    for position in doubtful:
        if function(*values[:position], None, *values[position + 1 :]) != result:
            doubt = (
                f"LibreOffice does not say whether {function.arguments[position].name} is 0 or "
                'an empty cell. Put &"" after that argument, as in VLOOKUP(...)&"".'
            )
            return [[doubt if name == EXPLAINER else CellError.VALUE]]
    return result


def answer(request: dict[str, Any], channel: Channel) -> Any:
    try:
        if "action" in request:
            host = CalcHost(channel, request.get("addin", FIRST_ADDIN))
            return actions.run(request["action"], host)
        return wire.encode(call(request["function"], request["arguments"], request["doubtful"]))
    except Exception as error:  # a bug in one call must not take the other cells down
        message = f"qrla failed unexpectedly ({error!r}). Please report this."
        if "action" in request:
            return actions.Outcome(False, message)
        return wire.encode([[message if request["function"] == EXPLAINER else CellError.VALUE]])


def main() -> None:
    channel = Channel()
    while True:
        channel.send({"answer": answer(channel.receive(), channel)})


if __name__ == "__main__":
    main()
