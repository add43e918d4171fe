"""The Python process that answers LibreOffice: one line of JSON each way."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

FUNCTION_SECONDS = 60.0
ACTION_SECONDS = 600.0
# After a failure, so that ten thousand cells do not each wait for the same one.
PAUSE_SECONDS = 5.0
_CLOCK_SECONDS = 0.05  # a timer may fire a tick early

# Begins each message from the process, since a site's start-up scripts may print too.
MARK = b"\x1e"

Serve = Callable[[dict[str, Any]], Any]

# LibreOffice points these at its own Python and libraries.
_NOT_INHERITED = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")


class Unavailable(Exception):
    """The process gave no answer. The message is for the planner."""


class _Ended(Exception):
    """The process has gone."""


class Child:
    """Starts on first use, and again when it has ended. It exits when its input closes."""

    def __init__(self, python: str) -> None:
        self._python = python
        self._process: subprocess.Popen[bytes] | None = None
        self._failure = ""
        self._paused_until = 0.0
        self._lock = threading.Lock()

    def ask(
        self,
        request: dict[str, Any],
        seconds: float = FUNCTION_SECONDS,
        serve: Serve | None = None,
    ) -> Any:
        """The answer to a request. ``serve`` answers what the process asks in the meantime.

        If an older process turns out to have ended, a new one is asked. So a request that must not
        run twice needs a Child of its own.
        """
        with self._lock:
            if time.monotonic() < self._paused_until:
                raise Unavailable(self._failure)
            try:
                return self._ask(request, seconds, serve)
            except (_Ended, Unavailable) as failure:
                self._failure = f'{failure}. Try again; if it persists, run "qrla doctor".'
                self._paused_until = time.monotonic() + PAUSE_SECONDS
                raise Unavailable(self._failure) from None

    def stop(self) -> str:
        """End the process, and give the last line of what it complained of."""
        process, self._process = self._process, None
        if process is None:
            return ""
        process.kill()
        process.wait()
        for pipe in filter(None, (process.stdin, process.stdout)):
            with suppress(OSError):
                pipe.close()
        with self._complaints as complaints:
            complaints.seek(0)
            return complaints.read().decode(errors="replace").strip().rpartition("\n")[2]

    def _ask(self, request: dict[str, Any], seconds: float, serve: Serve | None) -> Any:
        if self._process is not None:
            with suppress(_Ended):  # most likely since the last call
                return self._talk(self._process, request, seconds, serve)
        return self._talk(self._start(), request, seconds, serve)

    def _start(self) -> subprocess.Popen[bytes]:
        self._complaints = tempfile.TemporaryFile()  # noqa: SIM115 (stop closes it)
        try:
            self._process = subprocess.Popen(
                [self._python, "-m", "xl.libreoffice.server"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._complaints,
                cwd=Path(self._python).parent,  # so nothing is imported from beside a workbook
                env={k: v for k, v in os.environ.items() if k not in _NOT_INHERITED},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            self._complaints.close()
            raise Unavailable(
                f"qrla cannot start {self._python} ({error.strerror}). If Python has moved, "
                'run "qrla install libreoffice" again'
            ) from None
        return self._process

    def _talk(
        self,
        process: subprocess.Popen[bytes],
        request: dict[str, Any],
        seconds: float,
        serve: Serve | None,
    ) -> Any:
        while True:  # each turn has its own clock, since a planner may linger in a dialog
            deadline = time.monotonic() + seconds
            watchdog = threading.Timer(seconds, process.kill)  # frees a blocked read or write
            watchdog.daemon = True
            watchdog.start()
            try:
                message = _exchange(process, request)
            finally:
                watchdog.cancel()
            if message is None or "answer" in message or serve is None:
                break
            request = serve(message)
        if message is not None:
            return message["answer"]
        late = time.monotonic() >= deadline - _CLOCK_SECONDS
        complaint = self.stop() or "no reason given"
        if late:
            raise Unavailable(f"qrla gave no answer within {seconds:g} seconds, and was stopped")
        raise _Ended(f"qrla's Python process ended ({complaint})")


def _exchange(process: subprocess.Popen[bytes], message: Any) -> Any:
    """Send a message and read the next; None if the process has gone."""
    assert process.stdin and process.stdout
    with suppress(OSError):
        process.stdin.write(json.dumps(message).encode() + b"\n")
        process.stdin.flush()
        for line in process.stdout:
            if MARK in line and line.endswith(b"\n"):
                return json.loads(line.partition(MARK)[2])
    return None
