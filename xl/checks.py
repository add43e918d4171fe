"""What ``qrla doctor`` finds, in the same terms for Excel and LibreOffice."""

import platform
import sys
from enum import Enum
from typing import NamedTuple

import qrla


class Status(Enum):
    OK = "ok"
    NOTE = "note"  # worth knowing, or does not apply here
    FAIL = "FAIL"


class Check(NamedTuple):
    """One finding. ``mend`` says what to do about it, and a FAIL always has one."""

    status: Status
    finding: str
    mend: str = ""
    installed: bool | None = None  # whether a program that could have qrla's add-in has it

    @property
    def failed(self) -> bool:
        return self.status is Status.FAIL

    def __str__(self) -> str:
        line = f"{self.status.value:<5}{self.finding}"
        return f"{line}\n     -> {self.mend}" if self.mend else line


def installation() -> str:
    return (
        f"qrla {qrla.__version__}, Python {platform.python_version()}, {platform.platform()}\n"
        f"Python: {sys.executable}"
    )


def short_report() -> str:
    """A few lines for a message box: which qrla answers, and from where."""
    return f"{installation()}\nFor a full check, run: qrla doctor"
