"""Start LibreOffice with a private profile, and work it through ``driver.Planner``."""

import json
import os
import subprocess
import sys
import threading
from functools import partial
from pathlib import Path

import pytest

from xl.libreoffice import office
from xl.libreoffice.install import install

SECONDS = 120


def private_profile(folder):
    """The variables that keep a user's profile, and root's shared extensions, in one folder."""
    return {
        "UserInstallation": (folder / "profile").as_uri(),
        "UNO_SHARED_PACKAGES_CACHE": (folder / "shared").as_uri(),
    }


def fresh_installation(home):
    """The environment of a new user who has run ``qrla install libreoffice``."""
    if sys.platform != "linux":
        pytest.skip("LibreOffice is driven without a screen, which needs Linux")
    environment = private_profile(home) | {"HOME": str(home), "TMPDIR": str(home)}
    with pytest.MonkeyPatch.context() as patch:
        for variable, value in environment.items():
            patch.setenv(variable, value)
        install(None)
    return environment


class Calc:
    """Has the methods of ``driver.Planner``."""

    def __init__(self, profile):
        found = office.find_usable()
        environment = office.environment() | profile
        environment["SAL_USE_VCLPLUGIN"] = "svp"  # no screen, but unlike --headless, real dialogs
        pipe = f"qrla{os.urandom(6).hex()}"
        options = "--norestore", "--nologo", "--nodefault", f"--accept=pipe,name={pipe};urp;"
        self.process = subprocess.Popen(
            [found.program("soffice"), *options], env=environment, start_new_session=True
        )
        own = found.folder / "python"
        self._driver = subprocess.Popen(
            [
                own if own.exists() else "/usr/bin/python3",
                Path(__file__).with_name("driver.py"),
                pipe,
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
        )

    def __getattr__(self, method):
        return partial(self._call, method)

    def _call(self, method, *arguments, **keywords):
        watchdog = threading.Timer(SECONDS, self._driver.kill)
        watchdog.start()
        self._driver.stdin.write(
            json.dumps([method, arguments, keywords], default=str).encode() + b"\n"
        )
        self._driver.stdin.flush()
        line = self._driver.stdout.readline()
        watchdog.cancel()
        assert line, f"LibreOffice hung or crashed in {method}{arguments}"
        reply = json.loads(line)
        assert "error" not in reply, reply["error"]
        return reply["result"]

    def servers(self):
        """The process ids of the qrla servers that this LibreOffice started, if they still run."""
        found = []
        for folder in Path("/proc").glob("[0-9]*"):
            try:
                ours = os.getsid(int(folder.name)) == self.process.pid
                if ours and b"xl.libreoffice.server" in (folder / "cmdline").read_bytes():
                    found.append(int(folder.name))
            except OSError:
                continue
        return found

    def __enter__(self):
        return self

    def __exit__(self, *_):
        office.kill(self.process)
        with self._driver:
            self._driver.kill()
