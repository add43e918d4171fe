"""Find LibreOffice on this computer, and run its programs."""

import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from xl.errors import UserError

# 7.4 does not resolve an extension's functions in an .xlsx, and those in between are untested.
OLDEST = "25.2"
GET_IT = f"Install LibreOffice {OLDEST} or later from libreoffice.org"

_SECONDS = 120
_SYSTEM_PROGRAMS = "/usr/bin"


class Result(NamedTuple):
    ok: bool
    output: str


class Office(NamedTuple):
    """One installation. ``folder`` holds its programs."""

    folder: Path

    def program(self, name: str) -> Path:
        # On Windows the .com twin of each .exe is the one that prints and waits.
        return self.folder / (f"{name}.com" if sys.platform == "win32" else name)

    def run(self, name: str, *arguments: str) -> Result:
        command = [str(self.program(name)), *arguments]
        try:
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                env=environment(),
                start_new_session=True,
            )
        except OSError as error:
            return Result(False, f"{command[0]} does not start: {error.strerror}")
        try:
            output, _ = process.communicate(timeout=_SECONDS)
        except subprocess.TimeoutExpired:
            return Result(False, f"{command[0]} did not finish within {_SECONDS} seconds")
        finally:
            if process.poll() is None:
                kill(process)
        # What we look for is ASCII, which this leaves intact even if it comes as UTF-16.
        return Result(process.returncode == 0, output.replace(b"\0", b"").decode(errors="replace"))

    def version(self) -> str | None:
        found = re.search(r"Office\w* (\d+(\.\d+)+)", self.run("soffice", "--version").output)
        return found[1] if found else None

    def warnings(self) -> Iterator[str]:
        """What may still get in a planner's way."""
        python = shutil.which("python3")
        borrows_python = sys.platform == "linux" and not self.program("python").exists()
        if borrows_python and python and Path(python).parent.resolve() != Path(_SYSTEM_PROGRAMS):
            yield (
                "Start LibreOffice from the desktop, or with: PATH=/usr/bin:$PATH soffice. From "
                f"this terminal it would take {python} for its own Python, and could crash on a "
                "QRLA_ formula."
            )
        yield (
            "A workbook's buttons need its macros: choose Medium in Tools > Options > LibreOffice "
            "> Security > Macro Security. The qrla menu and the functions need none."
        )

    def obstacle(self) -> tuple[str, str] | None:
        """Why the extension cannot work here, and the mend."""
        if "snap" in self.folder.parts:
            return "LibreOffice is a Snap, which may not start qrla's Python", GET_IT
        version = self.version()
        if version is None:
            return f"the LibreOffice in {self.folder} does not start", "Install LibreOffice again"
        if _numbers(version) < _numbers(OLDEST):
            return (
                f"LibreOffice {version} is too old: qrla needs {OLDEST} or later",
                f"{GET_IT}, or use the workbook from: qrla template --portable",
            )
        if not any(self.folder.parent.glob("*/pythonloader.py")):
            return (
                "this LibreOffice lacks its Python support",
                "Install the package python3-uno (Debian, Ubuntu) or libreoffice-pyuno (Fedora)",
            )
        return None


def find() -> Office | None:
    """The LibreOffice on the PATH, or else in the usual place."""
    offices = (Office(folder) for folder in _folders())
    return next((office for office in offices if office.program("soffice").is_file()), None)


def find_usable() -> Office:
    office = find()
    if office is None:
        raise UserError(
            f"LibreOffice was not found. {GET_IT} (not as a Flatpak or Snap), or add its "
            "program folder to PATH"
        )
    if obstacle := office.obstacle():
        raise UserError(". ".join(obstacle))
    return office


def environment() -> dict[str, str]:
    """A Linux distribution's LibreOffice takes the first python3 on the PATH for its own."""
    if sys.platform != "linux":
        return dict(os.environ)
    return {**os.environ, "PATH": os.pathsep.join([_SYSTEM_PROGRAMS, *os.get_exec_path()])}


def kill(process: "subprocess.Popen[bytes]") -> None:
    """End a program that was started in a session of its own, and those that it started."""
    if sys.platform == "win32":
        process.kill()
    else:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def _numbers(version: str) -> list[int]:
    return [int(part) for part in version.split(".")]


def _folders() -> Iterator[Path]:
    for name in ("soffice", "libreoffice"):
        if found := shutil.which(name):
            folder = Path(found).resolve().parent
            if Office(folder).program("unopkg").is_file():  # not so beside a wrapper script
                yield folder
    yield from _usual_folders(sys.platform)


def _usual_folders(platform: str) -> Iterator[Path]:
    if platform == "win32":
        yield from _registered_folders()
        for variable in ("PROGRAMFILES", "PROGRAMFILES(X86)"):
            if variable in os.environ:
                yield Path(os.environ[variable], "LibreOffice", "program")
    elif platform == "darwin":
        for root in (Path("/"), Path.home()):
            yield root / "Applications/LibreOffice.app/Contents/MacOS"
    else:
        yield from sorted(Path("/opt").glob("libreoffice*/program"), key=_release, reverse=True)
        yield from Path("/usr").glob("lib*/libreoffice/program")
        yield Path("/snap/libreoffice/current/lib/libreoffice/program")


def _release(folder: Path) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", folder.parent.name)]


def _registered_folders() -> list[Path]:
    folders: list[Path] = []
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            with suppress(OSError):
                key = r"SOFTWARE\LibreOffice\UNO\InstallPath"
                folders.append(Path(winreg.QueryValue(hive, key)))
    return folders
