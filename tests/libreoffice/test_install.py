"""Install, doctor and uninstall: with the real LibreOffice, and with stand-ins for others."""

import ast
import shutil
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.libreoffice.running import private_profile
from tests.office import needs_libreoffice
from xl.checks import Status
from xl.cli import main
from xl.errors import UserError
from xl.libreoffice import doctor, office, package
from xl.libreoffice.install import install, uninstall

needs_shell = pytest.mark.skipif(sys.platform == "win32", reason="stand-ins are shell scripts")


@pytest.fixture(autouse=True)
def private(tmp_path, monkeypatch):
    for variable, value in (private_profile(tmp_path) | {"HOME": str(tmp_path)}).items():
        monkeypatch.setenv(variable, value)


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Make a LibreOffice of a given version, the only one there is."""

    def make(version, unopkg="true", folder="program", python_in="program"):
        for name, script in ("soffice", f"echo LibreOffice {version} 40b1c"), ("unopkg", unopkg):
            path = tmp_path / folder / name
            path.parent.mkdir(exist_ok=True, parents=True)
            path.write_text(f"#!/bin/sh\n{script}\n")
            path.chmod(0o755)
        if python_in:
            (tmp_path / python_in).mkdir(exist_ok=True)
            (tmp_path / python_in / "pythonloader.py").touch()
        monkeypatch.setenv("PATH", str(tmp_path / folder))

    return make


def failures():
    return [check.finding for check in doctor.checks() if check.status is Status.FAIL]


@needs_libreoffice
def test_install_twice_doctor_and_uninstall_twice(capsys):
    assert "not installed" in list(doctor.checks())[-1].finding
    install(None)
    assert sys.executable in install(None)[0]
    checks = list(doctor.checks())
    assert any("gives the right answer" in check.finding for check in checks)
    assert Status.FAIL not in {check.status for check in checks}
    assert "Removed" in uninstall()[0]
    assert uninstall() == []
    assert main(["doctor"]) == 1 and "Run: qrla install" in capsys.readouterr().out


@needs_shell
@pytest.mark.parametrize("version", ["7.4.7.2", "24.8.4.2"])
def test_too_old(stand_in, version):
    stand_in(version)
    with pytest.raises(UserError, match=f"{version} is too old: qrla needs 25.2.*--portable"):
        install(None)
    assert failures() == []  # they may well use Excel
    stand_in(version, f"echo Identifier: {package.IDENTIFIER}")
    assert failures() == [f"LibreOffice {version} is too old: qrla needs 25.2 or later"]


@needs_shell
@pytest.mark.parametrize("version", ["25.2.0.3", "25.10.1.1", "26.2.0.0"])
def test_new_enough_and_laid_out_as_on_a_mac(stand_in, version):
    stand_in(version, folder="MacOS", python_in="Resources")
    assert install(None)[0].startswith("Installed")


@needs_shell
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"python_in": None}, "python3-uno"),
        ({"folder": "snap/program"}, "is a Snap"),
        ({"unopkg": "echo ERROR: a lock file exists; false"}, "Close all.*a lock file exists"),
        ({"version": "; false"}, "does not start"),
    ],
)
def test_what_stops_an_install_is_named(stand_in, changes, message):
    stand_in(**{"version": "25.2.3.2"} | changes)
    with pytest.raises(UserError, match=message):
        install(None)


@needs_shell
def test_a_program_that_hangs_is_stopped(stand_in, monkeypatch):
    sleep = shutil.which("sleep")
    stand_in("25.2.3.2", f"{sleep} 600")
    monkeypatch.setattr(office, "_SECONDS", 0.2)
    with pytest.raises(UserError, match="did not finish"):
        uninstall()


@needs_shell
def test_a_switched_off_extension_is_found_in_utf_16_too(stand_in, tmp_path):
    listing = f"Identifier: {package.IDENTIFIER}\r\n  is registered: no\r\n"
    (tmp_path / "listing").write_text(listing, encoding="utf-16-le")
    stand_in("25.2.3.2", f"{shutil.which('cat')} '{tmp_path}/listing'")
    assert failures() == ["the LibreOffice extension is switched off or damaged"]


def test_without_libreoffice(monkeypatch, capsys):
    monkeypatch.setattr(office, "_folders", list)
    with pytest.raises(UserError, match="LibreOffice was not found"):
        install(None)
    assert uninstall() == []
    assert [check.status for check in doctor.checks()] == [Status.NOTE]
    assert main(["doctor"]) == 0 and "No spreadsheet program" in capsys.readouterr().out


def test_the_usual_places_on_windows_and_mac(monkeypatch):
    monkeypatch.setenv("PROGRAMFILES", "P")
    assert Path("P/LibreOffice/program") in office._usual_folders("win32")
    assert Path("/Applications/LibreOffice.app/Contents/MacOS") in office._usual_folders("darwin")


def test_dest_replaces_our_own_file_and_no_other(tmp_path):
    install(tmp_path)
    first = (tmp_path / "qrla.oxt").read_bytes()
    install(tmp_path)
    assert (tmp_path / "qrla.oxt").read_bytes() == first
    (tmp_path / "qrla.oxt").write_text("mine")
    with pytest.raises(UserError, match="is not qrla's"):
        install(tmp_path)
    assert (tmp_path / "qrla.oxt").read_text() == "mine"


def test_the_extension_needs_only_libreoffices_own_python(tmp_path, monkeypatch):
    python = 'C:\\Users\\Zoë "Z" <&>\\python.exe'
    monkeypatch.setattr(sys, "executable", python)
    install(tmp_path)
    allowed = {*sys.stdlib_module_names, "uno", "unohelper", "com", "qrla_calc"}
    constants = set()
    with zipfile.ZipFile(tmp_path / "qrla.oxt") as archive:
        for name in archive.namelist():
            if name.endswith((".xml", ".xcu")):
                ElementTree.fromstring(archive.read(name))
            elif name.endswith(".py"):
                for node in ast.walk(ast.parse(archive.read(name), feature_version=(3, 9))):
                    if isinstance(node, ast.Import):
                        assert {a.name.split(".")[0] for a in node.names} <= allowed
                    elif isinstance(node, ast.ImportFrom) and not node.level:
                        assert node.module.split(".")[0] in allowed
                    elif isinstance(node, ast.Constant):
                        constants.add(node.value)
    assert python in constants
