"""Add the extension to LibreOffice, and remove it, with LibreOffice's own ``unopkg``."""

import os
import sys
import tempfile
from pathlib import Path

from xl.errors import UserError
from xl.files import replacing
from xl.libreoffice import package
from xl.libreoffice.extension.child import Child, Unavailable
from xl.libreoffice.office import Office, Result, find, find_usable


def install(dest: Path | None) -> list[str]:
    """Install the extension, or only write it to the folder ``dest``. Gives the lines to print."""
    if dest is not None:
        path = dest / package.FILE_NAME
        if path.exists() and not package.is_ours(path):
            raise UserError(f"{path} exists and is not qrla's: move it, or choose another folder")
        with replacing(path, overwrite=True) as temporary:
            temporary.write_bytes(package.build())
        return [f"Wrote {path}. It starts {sys.executable}, so it is for this computer only."]
    office = find_usable()
    _check_python()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, package.FILE_NAME)
        path.write_bytes(package.build())
        _insist("add", _unopkg(office, "add", "--force", str(path)))
    whom = "all users, who must be able to run" if _is_root() else "you. It runs"
    return [
        f"Installed the qrla extension in LibreOffice for {whom} {sys.executable}",
        "Restart LibreOffice if it is open. Then start with: qrla > New planner workbook.",
        *office.warnings(),
    ]


def uninstall() -> list[str]:
    office = find()
    if office is None or listing(office) is None:
        return []
    _insist("remove", _unopkg(office, "remove", package.IDENTIFIER))
    return ["Removed the qrla extension from LibreOffice. Restart LibreOffice if it is open."]


def listing(office: Office) -> str | None:
    """What LibreOffice says of this user's extension; None if there is none."""
    result = _unopkg(office, "list")
    _insist("list", result)
    entries = result.output.split("Identifier: ")
    return next((entry for entry in entries if entry.split()[:1] == [package.IDENTIFIER]), None)


def _check_python() -> None:
    """LibreOffice will start Python without this shell's settings, so try that now."""
    child = Child(sys.executable)
    try:
        child.ask({"action": "check_installation"})
    except Unavailable as failure:
        raise UserError(
            f"{sys.executable} cannot run qrla on its own: install qrla into it with pip, rather "
            f"than through PYTHONPATH. {failure}"
        ) from None
    finally:
        child.stop()


def _is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def _unopkg(office: Office, command: str, *arguments: str) -> Result:
    """For root, unopkg offers only the installation that all users share."""
    return office.run("unopkg", command, *(["--shared"] if _is_root() else []), *arguments)


def _insist(verb: str, result: Result) -> None:
    if not result.ok:
        raise UserError(
            f"LibreOffice could not {verb} extensions. Close all its windows and try again. "
            f"It said: {' '.join(result.output.split())}"
        )
